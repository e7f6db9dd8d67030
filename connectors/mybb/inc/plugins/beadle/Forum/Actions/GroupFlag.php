<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Flag;
use Beadle\Forum\Acting;
use Beadle\Forum\Globals;
use Beadle\Forum\Rows;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** A user's place in an additional group. */
final class GroupFlag implements Flag
{
    private Rows $rows;
    private Database $database;

    public function __construct(Rows $rows, Database $database)
    {
        $this->rows = $rows;
        $this->database = $database;
    }

    public function isOn(Delivery $delivery): bool
    {
        return in_array(self::groupOf($delivery), $this->groupsOf($this->rows->member($delivery->targetId)), true);
    }

    public function turn(Delivery $delivery, bool $on): void
    {
        global $cache;

        $gid = self::groupOf($delivery);
        $user = $this->rows->member($delivery->targetId);
        $additional = $this->groupsOf($user);
        if (array_shift($additional) === $gid) {
            throw new Rejected("That is the user's primary group, which they cannot be taken out of.");
        }

        if ($this->rows->ban($delivery->targetId) === null) {
            Globals::asUser($user, static fn () => $on ? join_usergroup($user['uid'], $gid) : leave_usergroup($user['uid'], $gid));
        } else {
            $list = implode(',', $on ? [...$additional, $gid] : array_diff($additional, [$gid]));
            $this->database->run('UPDATE {banned} SET oldadditionalgroups = ? WHERE uid = ?', $list, $delivery->targetId);
        }
        $cache->update_moderators();
        Acting::logOnUser($user, $delivery);
    }

    /** @return int[] The primary one first. A ban keeps a user's groups aside until it ends. */
    private function groupsOf(array $user): array
    {
        $ban = $this->rows->ban((int) $user['uid']);
        $list = $ban === null ? "{$user['usergroup']},{$user['additionalgroups']}" : "{$ban['oldgroup']},{$ban['oldadditionalgroups']}";
        return array_values(array_filter(array_map('intval', explode(',', $list))));
    }

    private static function groupOf(Delivery $delivery): int
    {
        global $cache;

        $gid = $delivery->text('group');
        $group = $cache->read('usergroups')[$gid] ?? null;
        if ($group === null) {
            throw new Rejected("The forum has no group \"{$gid}\". Name a group by its number.");
        }
        // Otherwise whoever can publish a ruleset could take the Admin CP.
        if ($group['cancp'] || $group['isbannedgroup']) {
            throw new Rejected("\"{$group['title']}\" is a group of administrators or of banned users, which no rule may change.");
        }
        return (int) $gid;
    }
}
