<?php

declare(strict_types=1);

namespace Beadle\Hooks;

/**
 * SQLite gives the id of the newest row out again once that row is deleted. To Beadle, the next post would
 * be an edit of the deleted spam, and the next member would have the spammer's ban.
 */
final class FreshIds extends Listener
{
    private const ID_COLUMNS = ['posts' => 'pid', 'threads' => 'tid', 'users' => 'uid'];

    /** @param string $property Where the handler has the row that it is about to write. */
    public function beforeInsert(\DataHandler $handler, string $table, string $property): void
    {
        // A draft that is being posted has its row already, and comes without a `uid`.
        $isNewRow = $table === 'users' || isset($handler->{$property}['uid']);
        $highestEver = (int) $this->plugin->values->get("highest_in_{$table}");
        if ($isNewRow && $highestEver > 0 && $highestEver > $this->highestIn($table)) {
            $handler->{$property}[self::ID_COLUMNS[$table]] = $highestEver + 1;
        }
    }

    public function noteHighest(): void
    {
        if ($this->plugin->database->dialect() !== 'sqlite') {
            return;
        }
        foreach (array_keys(self::ID_COLUMNS) as $table) {
            $name = "highest_in_{$table}";
            $this->plugin->values->set($name, max((int) $this->plugin->values->get($name), $this->highestIn($table)));
        }
    }

    private function highestIn(string $table): int
    {
        return $this->plugin->database->integers('SELECT MAX(' . self::ID_COLUMNS[$table] . ') FROM {' . $table . '}')[0];
    }
}
