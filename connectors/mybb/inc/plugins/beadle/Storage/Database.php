<?php

declare(strict_types=1);

namespace Beadle\Storage;

/** SQL with placeholders over MyBB's `$db`: `{name}` is a table, and `?` is a value or a list of them. */
final class Database
{
    private object $db;

    public function __construct(object $db)
    {
        $this->db = $db;
    }

    /** @return 'mysql'|'pgsql'|'sqlite' */
    public function dialect(): string
    {
        return preg_match('/pgsql|sqlite/', $this->db->type, $match) ? $match[0] : 'mysql';
    }

    public function rows(string $sql, ...$values): array
    {
        $result = $this->query($sql, $values);
        $rows = [];
        while ($row = $this->db->fetch_array($result)) {
            $rows[] = $row;
        }
        return $rows;
    }

    public function row(string $sql, ...$values): ?array
    {
        return $this->rows($sql, ...$values)[0] ?? null;
    }

    /** @return int[] The first column of each row. */
    public function integers(string $sql, ...$values): array
    {
        return array_map(static fn (array $row): int => (int) reset($row), $this->rows($sql, ...$values));
    }

    /** @return int How many rows changed. */
    public function run(string $sql, ...$values): int
    {
        $this->query($sql, $values);
        return (int) $this->db->affected_rows();
    }

    public function insert(string $table, array $row): void
    {
        $this->run('INSERT ' . self::into($table, $row), array_values($row));
    }

    /** @return bool False if its key was taken. */
    public function insertIfNew(string $table, array $row): bool
    {
        $form = ['mysql' => 'INSERT IGNORE %s', 'pgsql' => 'INSERT %s ON CONFLICT DO NOTHING', 'sqlite' => 'INSERT OR IGNORE %s'];
        return $this->run(sprintf($form[$this->dialect()], self::into($table, $row)), array_values($row)) === 1;
    }

    private static function into(string $table, array $row): string
    {
        return 'INTO {' . $table . '} (' . implode(', ', array_keys($row)) . ') VALUES (?)';
    }

    private function query(string $sql, array $values)
    {
        $fill = function (array $match) use (&$values): string {
            return $match[0] === '?' ? $this->literal(array_shift($values)) : $this->db->table_prefix . $match[1];
        };
        // Reads go to the write connection too: a replica may not have what was written a moment ago.
        return $this->db->write_query(preg_replace_callback('/\?|\{(\w+)\}/', $fill, $sql));
    }

    private function literal($value): string
    {
        if (is_array($value)) {
            return $value ? implode(', ', array_map([$this, 'literal'], $value)) : 'NULL';
        }
        return is_int($value) ? (string) $value : "'" . $this->db->escape_string($value) . "'";
    }
}
