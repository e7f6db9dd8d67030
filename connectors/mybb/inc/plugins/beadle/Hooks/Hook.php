<?php

declare(strict_types=1);

namespace Beadle\Hooks;

/** MyBB takes no closure for a hook, and replaces the hook's argument with whatever is returned. */
final class Hook
{
    /** After other plugins, so that Beadle sees a post as it will be saved. */
    private const PRIORITY = 100;

    private \Closure $listener;

    public static function add(object $plugins, string $name, \Closure $listener): void
    {
        $hook = new self();
        $hook->listener = $listener;
        $plugins->add_hook($name, [$hook, 'run'], self::PRIORITY);
    }

    public function run(&$argument): void
    {
        ($this->listener)($argument);
    }
}
