<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Storage\Changes;
use Beadle\Sync\Delivery;

/** Turns a flag, and turns it back on a reversal only if it was the plugin that turned it. */
final class Toggle
{
    private const REMEMBERED_TURNS = 10;

    private Flag $flag;
    private Changes $changes;

    public function __construct(Flag $flag, Changes $changes)
    {
        $this->flag = $flag;
        $this->changes = $changes;
    }

    public function carryOut(Delivery $delivery, bool $on): void
    {
        $turns = $this->changes->recall($delivery->target, $delivery->matter) ?? [];
        if ($delivery->reversal && array_pop($turns) !== !$on) {
            return;
        }
        if ($this->flag->isOn($delivery) !== $on) {
            $this->flag->turn($delivery, $on);
            $turns = $delivery->reversal ? $turns : [...$turns, $on];
        }
        $this->changes->remember($delivery->target, $delivery->matter, array_slice($turns, -self::REMEMBERED_TURNS));
    }
}
