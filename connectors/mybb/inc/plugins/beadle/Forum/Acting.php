<?php

declare(strict_types=1);

namespace Beadle\Forum;

use Beadle\Sync\Delivery;
use Beadle\Sync\Recorder;

/** Makes an action the same on any page or in a task: in the board's language, and not in the visitor's name. */
final class Acting
{
    private const NOBODY = ['uid' => 0, 'username' => 'Beadle', 'usergroup' => 1, 'additionalgroups' => '', 'language' => ''];

    private Rows $rows;
    private Recorder $recorder;
    private int $uid;
    private ?\MyLanguage $language = null;

    public function __construct(Rows $rows, Recorder $recorder, int $uid)
    {
        $this->rows = $rows;
        $this->recorder = $recorder;
        $this->uid = $uid;
    }

    public function run(callable $action): void
    {
        global $mybb, $cache;

        // A task has no session, and a visitor's address does not belong in the moderator log.
        $session = (object) ['packedip' => inet_pton('127.0.0.1')];
        $globals = ['lang' => $this->boardLanguage(), 'session' => $session, 'groupscache' => $cache->read('usergroups')];
        [$visitorSession, $mybb->session] = [$mybb->session, $session];
        try {
            Globals::with($globals, fn () => Globals::asUser(
                $this->rows->user($this->uid) ?? self::NOBODY,
                fn () => $this->recorder->muted($action)
            ));
        } finally {
            $mybb->session = $visitorSession;
        }
    }

    /** @param array $subject As for `log_moderator_action`: `fid`, `tid` and `pid`, or `uid` and `username`. */
    public static function log(array $subject, Delivery $delivery): void
    {
        $what = Phrases::get('did_' . strtr($delivery->type, '.', '_'));
        log_moderator_action($subject, Phrases::get($delivery->askedBy === '' ? 'log' : 'log_by', $what, $delivery->askedBy));
    }

    public static function logOnUser(array $user, Delivery $delivery): void
    {
        self::log(['uid' => $user['uid'], 'username' => $user['username']], $delivery);
    }

    private function boardLanguage(): \MyLanguage
    {
        global $mybb;

        if ($this->language === null) {
            $this->language = new \MyLanguage();
            $this->language->set_path(MYBB_ROOT . 'inc/languages');
            $this->language->set_language($mybb->settings['orig_bblanguage'] ?? $mybb->settings['bblanguage']);
            array_map([$this->language, 'load'], ['global', 'messages', 'warnings', 'beadle']);
        }
        return $this->language;
    }
}
