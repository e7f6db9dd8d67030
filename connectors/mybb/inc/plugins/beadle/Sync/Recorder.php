<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Storage\KnownPosts;
use Beadle\Storage\Outbox;

/** Writes what happens on the forum to the outbox. */
final class Recorder
{
    public const DECISION = 'decision';
    public const LIFTING = 'lifting';

    private Outbox $outbox;
    private KnownPosts $known;
    private bool $muted = false;
    private bool $hasRecorded = false;

    public function __construct(Outbox $outbox, KnownPosts $known)
    {
        $this->outbox = $outbox;
        $this->known = $known;
    }

    /** MyBB's hooks fire for the plugin's own doings too. Reporting those would start a loop. */
    public function muted(callable $work)
    {
        [$wasMuted, $this->muted] = [$this->muted, true];
        try {
            return $work();
        } finally {
            $this->muted = $wasMuted;
        }
    }

    public function isMuted(): bool
    {
        return $this->muted;
    }

    public function hasRecorded(): bool
    {
        return $this->hasRecorded;
    }

    public function post(array $input): void
    {
        $this->add('post', 'post', (int) $input['id'], ['input' => $input]);
        $this->known->add((int) $input['id'], (int) $input['threadId'], (int) $input['boardId']);
    }

    /** Beadle has nothing to update for a post that it never saw. */
    public function decision(int $pid, string $event): void
    {
        if ($this->known->has($pid)) {
            $this->add(self::DECISION, 'post', $pid, ['id' => (string) $pid, 'event' => $event]);
        }
    }

    public function report(int $pid, int $reporterId, ?string $reason): void
    {
        $this->add('report', 'post', $pid, ['id' => (string) $pid, 'reporterId' => (string) $reporterId, 'reason' => $reason]);
    }

    public function user(array $input, string $event, int $amount = 1): void
    {
        $variables = ['input' => $input, 'event' => $event, 'amount' => $amount, 'occurredAt' => gmdate(DATE_ATOM)];
        $this->add('user', 'user', (int) $input['id'], $variables);
    }

    /** @param string $kind A `SanctionKind`. */
    public function lifting(int $uid, string $kind): void
    {
        $this->add(self::LIFTING, 'user', $uid, ['id' => (string) $uid, 'kind' => $kind]);
    }

    private function add(string $kind, string $entityType, int $entityId, array $variables): void
    {
        $this->outbox->add($kind, $entityType, $entityId, $variables);
        $this->hasRecorded = true;
    }
}
