<?php

declare(strict_types=1);

namespace Beadle\Forum;

use Beadle\Actions\Sanction;
use Beadle\Input\PostInput;
use Beadle\Input\UserInput;

/** Gathers what Beadle is told of a user or a post. */
final class Inputs
{
    private const GROUP_PERMISSIONS = ['cancp', 'issupermod', 'canmodcp'];
    private const MODERATOR_PERMISSIONS = [
        'caneditposts', 'cansoftdeleteposts', 'canrestoreposts', 'candeleteposts',
        'cansoftdeletethreads', 'canrestorethreads', 'candeletethreads',
        'canapproveunapproveposts', 'canapproveunapprovethreads',
        'canopenclosethreads', 'canstickunstickthreads', 'canmanagethreads', 'canpostclosedthreads',
    ];

    private Rows $rows;
    /** @var Sanction[] Those that count as being suspended. */
    private array $bars;
    private string $guestSecret;

    public function __construct(Rows $rows, array $bars, string $guestSecret)
    {
        $this->rows = $rows;
        $this->bars = $bars;
        $this->guestSecret = $guestSecret;
    }

    public function user(int $uid): ?array
    {
        $user = $this->rows->user($uid);
        return $user === null ? null : $this->member($user);
    }

    /** With the permissions that they have in the post's forum. */
    public function author(array $post): array
    {
        $user = $this->rows->user((int) $post['uid']);
        return $user === null
            ? UserInput::guest((string) $post['username'], $post['ipaddress'], $this->guestSecret, TIME_NOW) + ['permissions' => []]
            : $this->member($user) + ['permissions' => self::permissions($user, (int) $post['fid'])];
    }

    public function place(array $post): array
    {
        return PostInput::place($post, $this->rows->thread((int) $post['tid']), $this->author($post));
    }

    /** @param array $files Rows of `attachments`. By default, those of the saved post. */
    public function post(array $post, ?array $author = null, ?array $files = null): array
    {
        $files = array_map([self::class, 'withDimensions'], $files ?? $this->rows->attachments((int) $post['pid']));
        return PostInput::whole($post, $this->rows->thread((int) $post['tid']), $author ?? $this->author($post), $files);
    }

    /** Beadle knows its own sanctions. Reported back, one would outlast its lifting. */
    private function member(array $user): array
    {
        $uid = (int) $user['uid'];
        $barsByStaff = array_filter($this->bars, static fn (Sanction $bar): bool => $bar->isImposedByStaff($uid));
        return UserInput::member($user, [$user['signature'], ...$this->rows->longProfileFields($uid)], (bool) $barsByStaff);
    }

    private static function permissions(array $user, int $fid): array
    {
        $group = usergroup_permissions("{$user['usergroup']},{$user['additionalgroups']}");
        $permissions = array_filter(self::GROUP_PERMISSIONS, static fn (string $name): bool => !empty($group[$name]));
        if (!is_moderator($fid, '', $user['uid'])) {
            return array_values($permissions);
        }
        $mayDo = static fn (string $name): bool => is_moderator($fid, $name, $user['uid']);
        return [...$permissions, 'ismoderator', ...array_filter(self::MODERATOR_PERMISSIONS, $mayDo)];
    }

    private static function withDimensions(array $attachment): array
    {
        global $mybb;

        $folder = $mybb->settings['uploadspath'];
        $file = (preg_match('~^([/\\\\]|\w:)~', $folder) ? '' : MYBB_ROOT) . "{$folder}/{$attachment['attachname']}";
        $size = strpos($attachment['filetype'], 'image/') === 0 ? @getimagesize($file) : false;
        return $size ? $attachment + ['width' => $size[0], 'height' => $size[1]] : $attachment;
    }
}
