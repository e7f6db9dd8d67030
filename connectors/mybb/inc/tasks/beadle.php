<?php

declare(strict_types=1);

/** Sends what Beadle has missed, and carries out what it has decided. */
function task_beadle(): void
{
    $seconds = 25;

    // MyBB runs tasks even while its plugins are switched off.
    if (!function_exists('beadle_registry') || !beadle_is_active()) {
        return;
    }
    beadle_registry()->guarded(static function () use ($seconds): void {
        $plugin = beadle_registry()->plugin();
        if ($plugin->settings->isConnected()) {
            $plugin->catchUpFor($seconds);
            $plugin->ledger->prune(time());
        }
    });
}
