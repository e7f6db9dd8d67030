<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Restriction;
use Beadle\Forum\Acting;
use Beadle\Forum\Rows;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;

/** A flag and an end in `users`, which MyBB's own task clears when it has passed. */
final class PostingRestriction implements Restriction
{
    public const MODERATION = 'moderation';
    public const SUSPENSION = 'suspension';
    private const COLUMNS = [
        self::MODERATION => ['moderateposts', 'moderationtime'],
        self::SUSPENSION => ['suspendposting', 'suspensiontime'],
    ];

    private Rows $rows;
    private Database $database;
    private string $name;

    public function __construct(Rows $rows, Database $database, string $name)
    {
        $this->rows = $rows;
        $this->database = $database;
        $this->name = $name;
    }

    public function name(): string
    {
        return $this->name;
    }

    public function endFor(int $uid): int
    {
        [$flag, $time] = self::COLUMNS[$this->name];
        $user = $this->rows->user($uid);
        return empty($user[$flag]) ? self::NONE : ((int) $user[$time] ?: self::FOREVER);
    }

    public function setEnd(int $uid, int $end, Delivery $delivery): void
    {
        [$flag, $time] = self::COLUMNS[$this->name];
        $user = $this->rows->ordinaryMember($uid);
        $this->database->run(
            "UPDATE {users} SET {$flag} = ?, {$time} = ? WHERE uid = ?",
            (int) ($end !== self::NONE),
            $end === self::FOREVER ? 0 : $end,
            $uid
        );
        Acting::logOnUser($user, $delivery);
        if ($end !== self::NONE && $delivery->isNew() && $delivery->text('reason') !== '') {
            Messages::send($uid, "pm_{$this->name}", $delivery->text('reason'));
        }
    }
}
