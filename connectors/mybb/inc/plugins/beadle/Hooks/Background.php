<?php

declare(strict_types=1);

namespace Beadle\Hooks;

/** The work that is left until the page has been sent. */
final class Background extends Listener
{
    private const SECONDS_BETWEEN_POLLS = 3;
    private const SECONDS_UNOBSERVED = 10;

    private bool $isRegistered = false;
    private bool $isPageView = false;
    private bool $isUrgent = false;
    /** @var array<string, callable> */
    private array $deferred = [];

    public function runAtShutdown(): void
    {
        if (!$this->isRegistered) {
            $this->isRegistered = true;
            register_shutdown_function(fn () => $this->finish());
        }
    }

    public function onPageView(): void
    {
        $this->isPageView = true;
    }

    /** Reads the feed after this page, even if another has just done so. */
    public function expectDeliveries(): void
    {
        $this->isUrgent = true;
    }

    /** For hooks that fire before MyBB has written the change. Each key's work is done once. */
    public function defer(string $key, callable $work): void
    {
        $this->deferred[$key] = $work;
    }

    private function finish(): void
    {
        global $error_handler;

        // After a database error, another query would only end the request again.
        if (!empty($error_handler->has_errors)) {
            return;
        }
        array_map([$this->registry, 'guarded'], $this->deferred);
        $this->registry->guarded(function (): void {
            if ($this->isDue()) {
                $this->letVisitorGo();
                $this->plugin->exchange()->catchUp();
            }
        });
    }

    private function isDue(): bool
    {
        if ($this->plugin->health->isPaused()) {
            return false;
        }
        return $this->isUrgent
            || $this->plugin->recorder->hasRecorded()
            || ($this->isPageView && $this->plugin->values->claimTurn('polled_at', time(), self::SECONDS_BETWEEN_POLLS));
    }

    private function letVisitorGo(): void
    {
        global $db;

        ignore_user_abort(true);
        // MyBB leaves SQLite's cursors open, and their lock would stall other pages while this one waits.
        if ($db->type === 'sqlite') {
            $db->close_cursors();
        }
        foreach (['fastcgi_finish_request', 'litespeed_finish_request'] as $finishRequest) {
            if (function_exists($finishRequest) && $finishRequest()) {
                $this->plugin->connection->allow(max(self::SECONDS_UNOBSERVED, $this->plugin->settings->timeout));
                return;
            }
        }
        if (ob_get_level() > 0) {
            ob_flush();
        }
        flush();
    }
}
