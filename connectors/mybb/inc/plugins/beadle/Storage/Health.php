<?php

declare(strict_types=1);

namespace Beadle\Storage;

/** What has gone wrong lately, for the pause after a failure and for the status page. */
final class Health
{
    private const PAUSE_SECONDS = 15;

    private Values $values;
    /** @var callable(): int */
    private $clock;

    public function __construct(Values $values, callable $clock)
    {
        $this->values = $values;
        $this->clock = $clock;
    }

    /** @return array{since: int, at: int, message: string}|null */
    public function outage(): ?array
    {
        return $this->values->get('outage');
    }

    public function isPaused(): bool
    {
        $outage = $this->outage();
        return $outage !== null && ($this->clock)() < $outage['at'] + self::PAUSE_SECONDS;
    }

    public function noteOutage(string $message): void
    {
        $now = ($this->clock)();
        $this->values->set('outage', ['since' => $this->outage()['since'] ?? $now, 'at' => $now, 'message' => $message]);
    }

    public function noteAnswer(): void
    {
        $this->values->set('outage', null);
    }

    /** @return array{at: int, message: string}|null The last failure that was no outage. */
    public function problem(): ?array
    {
        return $this->values->get('problem');
    }

    public function noteProblem(string $message): void
    {
        $this->values->set('problem', ['at' => ($this->clock)(), 'message' => $message]);
    }

    public function forgetProblem(): void
    {
        $this->values->set('problem', null);
    }
}
