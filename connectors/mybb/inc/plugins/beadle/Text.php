<?php

declare(strict_types=1);

namespace Beadle;

/** Beadle's messages may quote what a user wrote, so they stay text wherever they go. */
final class Text
{
    public static function asHtml(string $text): string
    {
        return htmlspecialchars($text, ENT_QUOTES | ENT_SUBSTITUTE, 'UTF-8');
    }

    /** MyCode has no escape, but its parser passes numeric entities on: no tag, link or smilie survives. */
    public static function asMyCode(string $text): string
    {
        return preg_replace_callback(
            '~[][<>()&:;/@]|(?<=www|ftp)\.~i',
            static fn (array $match): string => '&#' . ord($match[0]) . ';',
            $text
        );
    }

    /** PostgreSQL and strict MySQL refuse a value that is longer than its column. */
    public static function cut(string $text, int $characters): string
    {
        return mb_strlen($text, 'UTF-8') > $characters ? mb_substr($text, 0, $characters - 1, 'UTF-8') . '…' : $text;
    }
}
