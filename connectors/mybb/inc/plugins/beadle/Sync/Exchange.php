<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Api\Refused;
use Beadle\Api\Unavailable;
use Beadle\Storage\Health;

/** Sends events, then carries out what follows. What there is no time for waits for the next exchange. */
final class Exchange
{
    private Sender $sender;
    private FeedReader $feed;
    private Releaser $releaser;
    private Health $health;

    public function __construct(Sender $sender, FeedReader $feed, Releaser $releaser, Health $health)
    {
        $this->sender = $sender;
        $this->feed = $feed;
        $this->releaser = $releaser;
        $this->health = $health;
    }

    /** For a post or a user that a visitor is waiting on: its events go ahead of any backlog. */
    public function settle(string $entityType, int $id): void
    {
        $this->attempt(function () use ($entityType, $id): bool {
            $this->sender->sendAbout($entityType, $id);
            return false;
        });
    }

    /** @return bool Whether there is more to do, and it is worth going on. */
    public function catchUp(): bool
    {
        return $this->attempt([$this->sender, 'sendOldest']);
    }

    private function attempt(callable $send): bool
    {
        try {
            $hasMoreEvents = $send();
            $hasMoreDeliveries = $this->unlessRefused([$this->feed, 'read']);
            $this->unlessRefused([$this->releaser, 'release']);
            return $hasMoreEvents || $hasMoreDeliveries;
        } catch (Unavailable $failure) {
            return false;
        }
    }

    private function unlessRefused(callable $step): bool
    {
        try {
            return (bool) $step();
        } catch (Refused $refusal) {
            $this->health->noteProblem($refusal->getMessage());
            return false;
        }
    }
}
