<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Storage\Changes;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** MyBB keeps one end for a restriction. This makes it the later of Beadle's and the one that its own staff gave. */
final class Sanction
{
    private Restriction $restriction;
    private Changes $changes;
    /** @var callable(): int */
    private $clock;

    public function __construct(Restriction $restriction, Changes $changes, callable $clock)
    {
        $this->restriction = $restriction;
        $this->changes = $changes;
        $this->clock = $clock;
    }

    public function impose(Delivery $delivery): void
    {
        // A sanction that is only being shortened does not come back if the staff have lifted it.
        if (!$delivery->isNew() && !$delivery->reversal && $this->restriction->endFor($delivery->targetId) === Restriction::NONE) {
            return;
        }
        $this->endAt($delivery, min($delivery->expiresAt ?? Restriction::FOREVER, Restriction::FOREVER));
    }

    public function lift(Delivery $delivery): void
    {
        $this->endAt($delivery, Restriction::NONE);
        if (!$delivery->reversal && $this->isImposedByStaff($delivery->targetId)) {
            throw new Rejected("The forum's own staff gave this {$this->restriction->name()}, so only they can lift it.");
        }
    }

    public function isImposedByStaff(int $uid): bool
    {
        return $this->staffEnd($uid, $this->restriction->endFor($uid)) !== Restriction::NONE;
    }

    /** True once, after the staff have lifted what Beadle gave. */
    public function noticeLifting(int $uid): bool
    {
        $memo = $this->changes->recall("user:{$uid}", $this->restriction->name());
        if (!($memo['isInForce'] ?? false) || $this->restriction->endFor($uid) !== Restriction::NONE) {
            return false;
        }
        $this->changes->forget("user:{$uid}", $this->restriction->name());
        return $this->unlessPast($memo['given']) !== Restriction::NONE;
    }

    private function endAt(Delivery $delivery, int $wanted): void
    {
        $uid = $delivery->targetId;
        $current = $this->restriction->endFor($uid);
        $staffEnd = $this->staffEnd($uid, $current);
        $end = max($staffEnd, $this->unlessPast($wanted));

        // Until it is in force, a page that looks meanwhile must not take it for lifted.
        $memo = ['given' => $end, 'staff' => $staffEnd];
        if ($end !== $staffEnd) {
            $this->changes->remember("user:{$uid}", $this->restriction->name(), $memo);
        }
        if ($end !== $current) {
            $this->restriction->setEnd($uid, $end, $delivery);
        }
        if ($end === $staffEnd) {
            $this->changes->forget("user:{$uid}", $this->restriction->name());
        } else {
            $this->changes->remember("user:{$uid}", $this->restriction->name(), $memo + ['isInForce' => true]);
        }
    }

    /** An end that the plugin did not set is the staff's, also one that they changed afterwards. */
    private function staffEnd(int $uid, int $current): int
    {
        $memo = $current === Restriction::NONE ? null : $this->changes->recall("user:{$uid}", $this->restriction->name());
        return $this->unlessPast($memo !== null && $memo['given'] === $current ? $memo['staff'] : $current);
    }

    private function unlessPast(int $end): int
    {
        return $end > ($this->clock)() ? $end : Restriction::NONE;
    }
}
