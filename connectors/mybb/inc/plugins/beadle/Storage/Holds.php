<?php

declare(strict_types=1);

namespace Beadle\Storage;

/** Posts that only the plugin is holding, until Beadle has given its verdict. */
final class Holds
{
    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    public function add(int $pid): void
    {
        $this->database->insertIfNew('beadle_holds', ['pid' => $pid]);
    }

    /** @return bool True for only one of the requests that try. */
    public function end(int $pid): bool
    {
        return $this->database->run('DELETE FROM {beadle_holds} WHERE pid = ?', $pid) === 1;
    }

    public function count(): int
    {
        return $this->database->integers('SELECT COUNT(*) FROM {beadle_holds}')[0];
    }

    /** @return int[] Those whose latest text Beadle has. */
    public function sent(int $count): array
    {
        return $this->database->integers(
            "SELECT h.pid FROM {beadle_holds} h WHERE NOT EXISTS
             (SELECT 1 FROM {beadle_outbox} o WHERE o.entity_type = 'post' AND o.entity_id = h.pid)
             ORDER BY h.pid LIMIT ?",
            $count
        );
    }
}
