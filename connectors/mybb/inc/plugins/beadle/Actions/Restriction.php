<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Sync\Delivery;

/** Something that the forum holds against a user until a time: a ban, a suspension, or moderation of posts. */
interface Restriction
{
    public const NONE = 0;
    /** The last second that MyBB's columns hold. */
    public const FOREVER = 2147483647;

    public function name(): string;

    /** A Unix time, which may have passed, or one of the constants. */
    public function endFor(int $uid): int;

    public function setEnd(int $uid, int $end, Delivery $delivery): void;
}
