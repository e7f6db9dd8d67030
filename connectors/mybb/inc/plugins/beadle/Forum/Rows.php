<?php

declare(strict_types=1);

namespace Beadle\Forum;

use Beadle\Storage\Database;
use Beadle\Sync\Rejected;

/** Reads afresh. MyBB's `get_post` and `get_user` keep the first answer for the whole request. */
final class Rows
{
    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    public function post(int $pid): ?array
    {
        $post = $this->database->row('SELECT * FROM {posts} WHERE pid = ?', $pid);
        return $post === null ? null : self::withAddresses($post, 'ipaddress');
    }

    public function thread(int $tid): ?array
    {
        return $this->database->row('SELECT * FROM {threads} WHERE tid = ?', $tid);
    }

    public function user(int $uid): ?array
    {
        $user = $this->database->row('SELECT * FROM {users} WHERE uid = ?', $uid);
        return $user === null ? null : self::withAddresses($user, 'regip', 'lastip');
    }

    /** @throws Rejected */
    public function member(int $uid): array
    {
        $user = $this->user($uid);
        if ($user === null) {
            throw new Rejected('The user is a guest, or is no longer on the forum.');
        }
        return $user;
    }

    /** @throws Rejected For a super administrator, whom no rule may lock out of the forum. */
    public function ordinaryMember(int $uid): array
    {
        $user = $this->member($uid);
        if (is_super_admin($uid)) {
            throw new Rejected('The user is a super administrator of the forum.');
        }
        return $user;
    }

    public function ban(int $uid): ?array
    {
        return $this->database->row('SELECT * FROM {banned} WHERE uid = ?', $uid);
    }

    /** @return string[] The user's profile fields of several lines, such as the bio. */
    public function longProfileFields(int $uid): array
    {
        $values = $this->database->row('SELECT * FROM {userfields} WHERE ufid = ?', $uid);
        $fields = $this->database->integers("SELECT fid FROM {profilefields} WHERE type LIKE 'textarea%' ORDER BY fid");
        return array_map(static fn (int $fid): string => (string) ($values["fid{$fid}"] ?? ''), $fields);
    }

    /** Until a post is saved, its files are tied to it only by the form's `posthash`. */
    public function attachments(int $pid, string $posthash = ''): array
    {
        return $this->database->rows(
            "SELECT * FROM {attachments} WHERE (pid = ? AND pid > 0) OR (pid = 0 AND posthash = ? AND posthash <> '') ORDER BY aid",
            $pid,
            preg_replace('/[^\x20-\x7e]/', '', $posthash)
        );
    }

    private static function withAddresses(array $row, string ...$columns): array
    {
        global $db;

        foreach ($columns as $column) {
            $packed = (string) $db->unescape_binary($row[$column] ?? '');
            $row[$column] = in_array(strlen($packed), [4, 16], true) ? inet_ntop($packed) : '';
        }
        return $row;
    }
}
