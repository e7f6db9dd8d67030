<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Plugin;

/** A group of hooks. One instance serves a whole request. */
abstract class Listener
{
    protected Plugin $plugin;
    protected Registry $registry;

    public function __construct(Plugin $plugin, Registry $registry)
    {
        $this->plugin = $plugin;
        $this->registry = $registry;
    }
}
