<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Restriction;
use Beadle\Forum\Acting;
use Beadle\Forum\Phrases;
use Beadle\Forum\Rows;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;
use Beadle\Text;

/** MyBB has no class for bans. These are the rows that its Mod CP lists and its task lifts. */
final class Ban implements Restriction
{
    private const PERMANENT = '---';

    private Rows $rows;
    private Database $database;

    public function __construct(Rows $rows, Database $database)
    {
        $this->rows = $rows;
        $this->database = $database;
    }

    public function name(): string
    {
        return 'ban';
    }

    public function endFor(int $uid): int
    {
        // As for MyBB, it is the group that bans. Editing a user can leave the row behind.
        if (!in_array((int) ($this->rows->user($uid)['usergroup'] ?? 0), self::bannedGroups(), true)) {
            return self::NONE;
        }
        return (int) ($this->rows->ban($uid)['lifted'] ?? 0) ?: self::FOREVER;
    }

    public function setEnd(int $uid, int $end, Delivery $delivery): void
    {
        global $cache;

        $user = $this->rows->ordinaryMember($uid);
        $ban = $this->rows->ban($uid);
        if ($end === self::NONE) {
            $this->setGroups($uid, (int) $ban['oldgroup'], $ban['oldadditionalgroups'], (int) $ban['olddisplaygroup']);
            $this->database->run('DELETE FROM {banned} WHERE uid = ?', $uid);
        } elseif ($this->endFor($uid) === self::NONE) {
            $this->database->run('DELETE FROM {banned} WHERE uid = ?', $uid);
            $this->begin($user, $end, $delivery->text('reason') ?: Phrases::get('default_reason'));
        } else {
            $term = self::term((int) $ban['dateline'], $end);
            $this->database->run('UPDATE {banned} SET bantime = ?, lifted = ? WHERE uid = ?', $term['bantime'], $term['lifted'], $uid);
        }
        $cache->update_moderators();
        Acting::logOnUser($user, $delivery);
    }

    private function begin(array $user, int $end, string $reason): void
    {
        global $mybb;

        $gid = self::bannedGroups()[0] ?? null;
        if ($gid === null) {
            throw new Rejected('The forum has no group for banned users.');
        }
        $this->database->insert('banned', self::term(TIME_NOW, $end) + [
            'uid' => (int) $user['uid'],
            'gid' => $gid,
            'oldgroup' => (int) $user['usergroup'],
            'oldadditionalgroups' => $user['additionalgroups'],
            'olddisplaygroup' => (int) $user['displaygroup'],
            'admin' => (int) $mybb->user['uid'],
            'dateline' => TIME_NOW,
            'reason' => Text::cut($reason, 255),
        ]);
        $this->setGroups((int) $user['uid'], $gid, '', 0);
    }

    private function setGroups(int $uid, int $primary, string $additional, int $display): void
    {
        $this->database->run(
            'UPDATE {users} SET usergroup = ?, additionalgroups = ?, displaygroup = ? WHERE uid = ?',
            $primary,
            $additional,
            $display,
            $uid
        );
    }

    /** The end is exact. `bantime` is only its label, and must be one of MyBB's lengths: the nearest. */
    private static function term(int $start, int $end): array
    {
        if ($end === self::FOREVER) {
            return ['bantime' => self::PERMANENT, 'lifted' => 0];
        }
        $distances = [];
        foreach (array_diff(array_keys(fetch_ban_times()), [self::PERMANENT]) as $length) {
            $distances[$length] = abs(ban_date2timestamp($length, $start) - $end);
        }
        return ['bantime' => array_search(min($distances), $distances, true), 'lifted' => $end];
    }

    /** @return int[] */
    private static function bannedGroups(): array
    {
        global $cache;

        $gids = array_keys(array_filter($cache->read('usergroups'), static fn (array $group): bool => (bool) $group['isbannedgroup']));
        sort($gids);
        return $gids;
    }
}
