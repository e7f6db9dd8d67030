<?php

declare(strict_types=1);

namespace Beadle;

final class Json
{
    /** Pure ASCII, which any database takes. Old boards hold bytes that are not UTF-8: they become U+FFFD. */
    public static function encode($value): string
    {
        return json_encode($value, JSON_THROW_ON_ERROR | JSON_INVALID_UTF8_SUBSTITUTE | JSON_UNESCAPED_SLASHES);
    }

    public static function decode(string $json)
    {
        return json_decode($json, true, 512, JSON_THROW_ON_ERROR);
    }
}
