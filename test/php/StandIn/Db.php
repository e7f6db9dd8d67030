<?php

declare(strict_types=1);

namespace StandIn;

/** As much of MyBB's `$db` as the plugin uses, on SQLite. */
final class Db
{
    public string $type = 'sqlite';
    public string $table_prefix = 'mybb_';
    private \PDO $pdo;
    private \PDOStatement $last;

    public function __construct(string $file)
    {
        $this->pdo = new \PDO("sqlite:{$file}", null, null, [\PDO::ATTR_ERRMODE => \PDO::ERRMODE_EXCEPTION]);
        $this->pdo->exec('PRAGMA synchronous = OFF');
    }

    public function write_query(string $sql): \PDOStatement
    {
        return $this->last = $this->pdo->query($sql);
    }

    public function fetch_array(\PDOStatement $result)
    {
        return $result->fetch(\PDO::FETCH_ASSOC);
    }

    public function affected_rows(): int
    {
        return $this->last->rowCount();
    }

    public function escape_string(string $text): string
    {
        return substr($this->pdo->quote($text), 1, -1);
    }
}
