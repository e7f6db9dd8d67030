<?php

declare(strict_types=1);

namespace Beadle\Forum;

use Beadle\Text;

final class Phrases
{
    /** A string of the language files, with its `{1}`, `{2}`… filled in at one go, so that no value is searched. */
    public static function get(string $key, ...$values): string
    {
        global $lang;

        if (!isset($lang->{"beadle_{$key}"})) {
            $lang->load('beadle', true);
        }
        return preg_replace_callback(
            '/\{(\d)\}/',
            static fn (array $match): string => (string) ($values[$match[1] - 1] ?? $match[0]),
            $lang->{"beadle_{$key}"}
        );
    }

    public static function html(string $key, ...$values): string
    {
        return Text::asHtml(self::get($key, ...$values));
    }
}
