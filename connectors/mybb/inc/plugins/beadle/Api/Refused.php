<?php

declare(strict_types=1);

namespace Beadle\Api;

/** Beadle is up, and will not take this request. */
final class Refused extends Failure
{
    /** The error's `code`, and whatever else Beadle says of it. */
    public array $extensions;

    public function __construct(string $message, array $extensions)
    {
        parent::__construct($message);
        $this->extensions = $extensions;
    }

    public function isServerFault(): bool
    {
        return ($this->extensions['code'] ?? '') === 'INTERNAL_SERVER_ERROR';
    }
}
