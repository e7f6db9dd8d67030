<?php

declare(strict_types=1);

namespace Beadle\Api;

/** Beadle is up, and one of its limits has told the request to wait. Nothing of it was done. */
final class Busy extends Unavailable
{
    public int $seconds;

    public function __construct(string $message, int $seconds)
    {
        parent::__construct($message);
        $this->seconds = $seconds;
    }
}
