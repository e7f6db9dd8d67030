<?php

declare(strict_types=1);

namespace Beadle\Api;

use Beadle\Storage\Health;

/** Bounds how long one page waits for Beadle in all, and keeps pages from waiting for one that is down. */
final class Connection
{
    /** A request that is cut off may still lease deliveries, so none starts with less time than this. */
    private const LEAST_SECONDS = 0.2;

    private Client $client;
    private Health $health;
    private float $budget;
    private float $remaining;
    private bool $heedsPause = true;

    public function __construct(Client $client, Health $health, float $seconds)
    {
        $this->client = $client;
        $this->health = $health;
        $this->allow($seconds);
    }

    /** Starts a new budget, for work that no visitor is waiting for. */
    public function allow(float $seconds): void
    {
        $this->budget = $this->remaining = $seconds;
    }

    /** Tries even though a recent request failed. */
    public function ignorePause(): void
    {
        $this->heedsPause = false;
    }

    /**
     * @param bool $mayTakeLong Running out of time is then no sign that Beadle is down.
     * @throws Failure
     */
    public function ask(string $query, array $variables = [], bool $mayTakeLong = false): array
    {
        while (true) {
            try {
                return $this->askOnce($query, $variables, $mayTakeLong);
            } catch (Busy $refusal) {
                if ($this->remaining - $refusal->seconds < self::LEAST_SECONDS) {
                    // Not an outage: its pause would let every post of the next seconds go by unscreened.
                    $this->health->noteProblem($refusal->getMessage());
                    throw $refusal;
                }
                sleep($refusal->seconds);
                $this->remaining -= $refusal->seconds;
            }
        }
    }

    private function askOnce(string $query, array $variables, bool $mayTakeLong): array
    {
        if ($this->heedsPause && $this->health->isPaused()) {
            throw new Unavailable('Beadle failed a moment ago.');
        }
        $seconds = $this->remaining;
        if ($seconds < self::LEAST_SECONDS) {
            throw new TimedOut('The time for Beadle is used up.');
        }

        $started = microtime(true);
        try {
            $data = $this->client->ask($query, $variables, $seconds);
        } catch (Busy $refusal) {
            throw $refusal;
        } catch (Unavailable $failure) {
            // Missing the last scrap of a budget says nothing about Beadle.
            if (!$failure instanceof TimedOut || (!$mayTakeLong && $seconds > $this->budget / 2)) {
                $this->health->noteOutage($failure->getMessage());
            }
            throw $failure;
        } finally {
            $this->remaining -= microtime(true) - $started;
        }
        $this->health->noteAnswer();
        return $data;
    }
}
