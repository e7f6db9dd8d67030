<?php

declare(strict_types=1);

namespace Beadle\Storage;

/** The deliveries that have been started or done, since one whose acknowledgement is lost comes again. */
final class Ledger
{
    private const KEPT_SECONDS = 90 * 86400;

    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    /** @return int|null How often it was started before and cut short. Null if it is done. */
    public function start(string $id): ?int
    {
        if ($this->database->insertIfNew('beadle_deliveries', ['id' => $id, 'starts' => 1, 'done' => 0, 'created_at' => time()])) {
            return 0;
        }
        $earlier = $this->database->row('SELECT starts, done FROM {beadle_deliveries} WHERE id = ?', $id);
        if ($earlier['done']) {
            return null;
        }
        $this->database->run('UPDATE {beadle_deliveries} SET starts = starts + 1 WHERE id = ?', $id);
        return (int) $earlier['starts'];
    }

    public function finish(string $id): void
    {
        $this->database->run('UPDATE {beadle_deliveries} SET done = 1 WHERE id = ?', $id);
    }

    /** A moderator can send a rejected delivery again, under the same id. */
    public function forget(string $id): void
    {
        $this->database->run('DELETE FROM {beadle_deliveries} WHERE id = ?', $id);
    }

    public function prune(int $now): void
    {
        $this->database->run('DELETE FROM {beadle_deliveries} WHERE created_at < ?', $now - self::KEPT_SECONDS);
    }
}
