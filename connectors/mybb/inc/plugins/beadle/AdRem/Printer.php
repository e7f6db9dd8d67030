<?php

declare(strict_types=1);

namespace Beadle\AdRem;

/** JSON as a person would lay it out. PHP's own way spreads each rule over five lines. */
final class Printer
{
    private const WIDTH = 90;
    private const FLAGS = JSON_THROW_ON_ERROR | JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES | JSON_INVALID_UTF8_SUBSTITUTE;

    public static function print($value, string $indent = ''): string
    {
        if (!is_array($value) && !is_object($value)) {
            return json_encode($value, self::FLAGS);
        }
        $items = [];
        foreach ($value as $key => $item) {
            $items[] = (is_object($value) ? self::print((string) $key) . ': ' : '') . self::print($item, "{$indent}  ");
        }
        [$open, $close] = is_object($value) ? ['{', '}'] : ['[', ']'];
        $line = implode(', ', $items);
        if (!$items || (strpos($line, "\n") === false && strlen($indent . $line) <= self::WIDTH)) {
            return $open . $line . $close;
        }
        return "{$open}\n{$indent}  " . implode(",\n{$indent}  ", $items) . "\n{$indent}{$close}";
    }
}
