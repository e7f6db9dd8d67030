<?php

declare(strict_types=1);

namespace Beadle\Storage;

/** The posts that Beadle has been told of, and where they were then. */
final class KnownPosts
{
    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    public function has(int $pid): bool
    {
        return $this->database->row('SELECT pid FROM {beadle_posts} WHERE pid = ?', $pid) !== null;
    }

    public function add(int $pid, int $tid, int $fid): void
    {
        if (!$this->database->insertIfNew('beadle_posts', ['pid' => $pid, 'tid' => $tid, 'fid' => $fid])) {
            $this->database->run('UPDATE {beadle_posts} SET tid = ?, fid = ? WHERE pid = ?', $tid, $fid, $pid);
        }
    }

    public function remove(int $pid): void
    {
        $this->database->run('DELETE FROM {beadle_posts} WHERE pid = ?', $pid);
    }

    /** @return int[] */
    public function inThread(int $tid): array
    {
        return $this->database->integers('SELECT p.pid FROM {posts} p JOIN {beadle_posts} k ON k.pid = p.pid WHERE p.tid = ?', $tid);
    }

    /** @return int[] Those that are in another thread or forum now. */
    public function moved(): array
    {
        return $this->database->integers(
            'SELECT p.pid FROM {posts} p JOIN {beadle_posts} k ON k.pid = p.pid
             WHERE p.tid <> k.tid OR p.fid <> k.fid ORDER BY p.pid'
        );
    }
}
