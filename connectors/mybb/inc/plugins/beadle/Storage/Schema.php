<?php

declare(strict_types=1);

namespace Beadle\Storage;

final class Schema
{
    public const TABLES = [
        'beadle_values' => 'name VARCHAR(40) NOT NULL PRIMARY KEY, value TEXT NOT NULL',
        'beadle_outbox' => 'id %serial%, kind VARCHAR(10) NOT NULL, entity_type VARCHAR(10) NOT NULL,
            entity_id INTEGER NOT NULL, variables %long% NOT NULL, created_at INTEGER NOT NULL,
            attempts INTEGER NOT NULL DEFAULT 0, faults INTEGER NOT NULL DEFAULT 0, refusal TEXT,
            UNIQUE (entity_type, entity_id, id)',
        'beadle_posts' => 'pid INTEGER NOT NULL PRIMARY KEY, tid INTEGER NOT NULL, fid INTEGER NOT NULL',
        'beadle_holds' => 'pid INTEGER NOT NULL PRIMARY KEY',
        'beadle_deliveries' => 'id VARCHAR(100) NOT NULL PRIMARY KEY, starts INTEGER NOT NULL,
            done INTEGER NOT NULL, created_at INTEGER NOT NULL',
        'beadle_changes' => 'target VARCHAR(40) NOT NULL, matter VARCHAR(40) NOT NULL, memo TEXT NOT NULL,
            PRIMARY KEY (target, matter)',
    ];

    private const TYPES = [
        'mysql' => ['%serial%' => 'INTEGER NOT NULL AUTO_INCREMENT PRIMARY KEY', '%long%' => 'LONGTEXT'],
        'pgsql' => ['%serial%' => 'SERIAL PRIMARY KEY', '%long%' => 'TEXT'],
        'sqlite' => ['%serial%' => 'INTEGER PRIMARY KEY AUTOINCREMENT', '%long%' => 'TEXT'],
    ];

    public static function create(Database $database, string $tableOptions = ''): void
    {
        foreach (self::TABLES as $table => $columns) {
            $columns = strtr($columns, self::TYPES[$database->dialect()]);
            $database->run('CREATE TABLE IF NOT EXISTS {' . $table . "} ({$columns}) {$tableOptions}");
        }
    }

    public static function drop(Database $database): void
    {
        foreach (array_keys(self::TABLES) as $table) {
            $database->run('DROP TABLE IF EXISTS {' . $table . '}');
        }
    }
}
