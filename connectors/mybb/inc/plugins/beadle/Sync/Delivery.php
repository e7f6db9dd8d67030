<?php

declare(strict_types=1);

namespace Beadle\Sync;

/** One thing that Beadle wants done on the forum. */
final class Delivery
{
    public const FIELDS = 'id type targetType targetId settings expiresAt matter reversal cause conditionals
        actor { name } subjectType subjectId';

    public string $id;
    public string $type;
    /** Such as `post:12`. */
    public string $target;
    /** 0 for what MyBB has no row for, such as a guest. */
    public int $targetId;
    public array $settings;
    /** Null for never. */
    public ?int $expiresAt;
    public string $matter;
    public bool $reversal;
    public string $cause;
    /** The moderator or the rules that asked for it. */
    public string $askedBy;
    /** The post that was inspected, if one was saved. */
    public ?int $postId;

    public function __construct(array $fields)
    {
        $this->id = $fields['id'];
        $this->type = $fields['type'];
        $this->targetId = self::numberOf($fields['targetId']);
        $this->target = "{$fields['targetType']}:{$this->targetId}";
        $this->settings = $fields['settings'] ?? [];
        $this->expiresAt = isset($fields['expiresAt']) ? (new \DateTimeImmutable($fields['expiresAt']))->getTimestamp() : null;
        $this->matter = $fields['matter'];
        $this->reversal = $fields['reversal'];
        $this->cause = $fields['cause'];
        $this->askedBy = $fields['actor']['name'] ?? implode(', ', $fields['conditionals']);
        $this->postId = $fields['subjectType'] === 'post' ? (self::numberOf($fields['subjectId'] ?? '') ?: null) : null;
    }

    /** Whether someone has just decided it. An undo or an expiry only adjusts what was decided before. */
    public function isNew(): bool
    {
        return in_array($this->cause, ['RULE', 'MODERATOR'], true);
    }

    public function text(string $setting): string
    {
        return trim((string) ($this->settings[$setting] ?? ''));
    }

    /** A cast alone would take another system's `12-a` for MyBB's 12. */
    private static function numberOf(string $id): int
    {
        return preg_match('/^[1-9]\d{0,8}$/D', $id) ? (int) $id : 0;
    }
}
