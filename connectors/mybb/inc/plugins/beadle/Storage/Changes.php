<?php

declare(strict_types=1);

namespace Beadle\Storage;

use Beadle\Json;

/** What the plugin has changed on the forum, so that a reversal takes back that and nothing else. */
final class Changes
{
    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    /** @param string $target Such as `post:12`. */
    public function recall(string $target, string $matter)
    {
        $row = $this->database->row('SELECT memo FROM {beadle_changes} WHERE target = ? AND matter = ?', $target, sha1($matter));
        return $row === null ? null : Json::decode($row['memo']);
    }

    public function remember(string $target, string $matter, $memo): void
    {
        // A matter may name a group of any length.
        $row = ['memo' => Json::encode($memo), 'target' => $target, 'matter' => sha1($matter)];
        if (!$this->database->insertIfNew('beadle_changes', $row)) {
            $this->database->run('UPDATE {beadle_changes} SET memo = ? WHERE target = ? AND matter = ?', ...array_values($row));
        }
    }

    public function forget(string $target, string $matter): void
    {
        $this->database->run('DELETE FROM {beadle_changes} WHERE target = ? AND matter = ?', $target, sha1($matter));
    }
}
