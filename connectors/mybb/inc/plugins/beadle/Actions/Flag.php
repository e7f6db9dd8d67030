<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Sync\Delivery;

/** Something on the forum that is on or off, such as a thread's lock or a user's place in a group. */
interface Flag
{
    public function isOn(Delivery $delivery): bool;

    public function turn(Delivery $delivery, bool $on): void;
}
