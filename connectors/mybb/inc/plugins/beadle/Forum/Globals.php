<?php

declare(strict_types=1);

namespace Beadle\Forum;

/** MyBB's classes take much of their input from globals, so an action lends them others for a while. */
final class Globals
{
    public static function with(array $globals, callable $work)
    {
        $saved = [];
        foreach ($globals as $name => $value) {
            $saved[$name] = $GLOBALS[$name] ?? null;
            $GLOBALS[$name] = $value;
        }
        try {
            return $work();
        } finally {
            foreach ($saved as $name => $value) {
                $GLOBALS[$name] = $value;
            }
        }
    }

    /** Also the only way to make `get_user` give a fresh row: it prefers `$mybb->user` to its cache. */
    public static function asUser(array $user, callable $work)
    {
        global $mybb;

        $saved = [$mybb->user, $mybb->usergroup];
        $mybb->user = $user;
        $mybb->usergroup = usergroup_permissions("{$user['usergroup']},{$user['additionalgroups']}");
        try {
            return $work();
        } finally {
            [$mybb->user, $mybb->usergroup] = $saved;
        }
    }
}
