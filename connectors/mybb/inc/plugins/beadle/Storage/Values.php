<?php

declare(strict_types=1);

namespace Beadle\Storage;

use Beadle\Json;

/** A few named values, read with one query a page. */
final class Values
{
    private Database $database;
    private array $stored;

    public function __construct(Database $database)
    {
        $this->database = $database;
        $this->stored = array_column($database->rows('SELECT name, value FROM {beadle_values}'), 'value', 'name');
    }

    public function get(string $name)
    {
        return Json::decode($this->stored[$name] ?? 'null');
    }

    public function set(string $name, $value): void
    {
        $json = Json::encode($value);
        if ($json === ($this->stored[$name] ?? 'null')) {
            return;
        }
        if (!$this->database->insertIfNew('beadle_values', ['name' => $name, 'value' => $json])) {
            $this->database->run('UPDATE {beadle_values} SET value = ? WHERE name = ?', $json, $name);
        }
        $this->stored[$name] = $json;
    }

    /** True for only one of all the requests in an interval. */
    public function claimTurn(string $name, int $now, int $seconds): bool
    {
        $seen = $this->stored[$name] ?? null;
        if ($seen !== null && $now < (int) $seen + $seconds) {
            return false;
        }
        $mine = $this->stored[$name] = (string) $now;
        return $seen === null
            ? $this->database->insertIfNew('beadle_values', ['name' => $name, 'value' => $mine])
            : $this->database->run('UPDATE {beadle_values} SET value = ? WHERE name = ? AND value = ?', $mine, $name, $seen) === 1;
    }
}
