<?php

declare(strict_types=1);

namespace Beadle;

use Beadle\Storage\Database;
use Beadle\Storage\Schema;
use Beadle\Storage\Values;

final class Installer
{
    public static function isInstalled(): bool
    {
        global $db;

        return $db->table_exists('beadle_values');
    }

    public static function install(): void
    {
        global $db, $mybb;

        $database = new Database($db);
        Schema::create($database, $database->dialect() === 'mysql' ? $db->build_create_table_collation() : '');
        $values = new Values($database);
        $values->set('guest_secret', bin2hex(random_bytes(16)));
        $settings = new Settings();
        $settings->actingUserId = (int) $mybb->user['uid'];
        $settings->save($values);
        // Super administrators have it regardless. They can grant it to others.
        change_admin_permission('config', 'beadle', 0);
    }

    public static function activate(): void
    {
        global $db, $cache, $lang;

        require_once MYBB_ROOT . 'inc/functions_task.php';

        $lang->load('config_beadle');
        $task = [
            'title' => 'Beadle',
            'description' => $lang->beadle_task_description,
            'file' => 'beadle',
            'minute' => '*',
            'hour' => '*',
            'day' => '*',
            'month' => '*',
            'weekday' => '*',
            'logging' => 0,
        ];
        $db->delete_query('tasks', "file = 'beadle'");
        (new Database($db))->insert('tasks', $task + ['nextrun' => (int) fetch_next_run($task)]);
        $cache->update_tasks();
    }

    /** The settings and the unsent events stay, for when it is activated again. */
    public static function deactivate(): void
    {
        global $db, $cache;

        $db->delete_query('tasks', "file = 'beadle'");
        $cache->update_tasks();
    }

    public static function uninstall(): void
    {
        global $db;

        // SQLite drops no table while a cursor is open.
        if ($db->type === 'sqlite') {
            $db->close_cursors();
        }
        Schema::drop(new Database($db));
        change_admin_permission('config', 'beadle', -1);
    }
}
