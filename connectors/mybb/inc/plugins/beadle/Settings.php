<?php

declare(strict_types=1);

namespace Beadle;

use Beadle\Storage\Values;

/** Kept out of MyBB's own settings and cache, whose pages would show the token. */
final class Settings
{
    public const SHORTEST_TIMEOUT = 0.5;
    public const LONGEST_TIMEOUT = 30;

    public string $address = '';
    public string $token = '';
    public string $dashboardAddress = '';
    public float $timeout = 2.0;
    public bool $holdInOutage = false;
    public int $actingUserId = 0;

    public static function load(Values $values): self
    {
        $settings = new self();
        foreach (array_intersect_key($values->get('settings') ?? [], get_object_vars($settings)) as $name => $value) {
            $settings->$name = $value;
        }
        return $settings;
    }

    public function save(Values $values): void
    {
        $values->set('settings', get_object_vars($this));
    }

    public function isConnected(): bool
    {
        return $this->address !== '' && $this->token !== '';
    }

    public function dashboardLink(string $path): string
    {
        return ($this->dashboardAddress ?: $this->address) . $path;
    }

    /** Without the trailing slash or `/graphql` that people paste along. Null if it is no plain web address. */
    public static function tidyAddress(string $typed): ?string
    {
        $address = preg_replace('~(/graphql)?/*$~', '', trim($typed));
        return preg_match('~^https?://[^\s/?#@"<>]+(/[^\s?#"<>]*)?$~i', $address) && parse_url($address) ? $address : null;
    }
}
