<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Sync\Delivery;

/** The forum's posts, as far as `Visibility` needs them. The values are those of MyBB's `visible` column. */
interface Posts
{
    public const VISIBLE = 1;
    public const HELD = 0;
    public const DELETED = -1;
    public const DRAFT = -2;

    /** Null if there is no such post. */
    public function visibilityOf(int $pid): ?int;

    /** @param Delivery|null $delivery Null for the plugin's own hold or release. */
    public function setVisibility(int $pid, int $visibility, ?Delivery $delivery): void;
}
