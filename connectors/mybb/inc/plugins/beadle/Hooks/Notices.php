<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Forum\Phrases;
use Beadle\Text;

/** Tells a user, before they write, that their post will be held or refused. */
final class Notices extends Listener
{
    public function onNewThread(): void
    {
        global $moderation_notice, $forum;

        $moderation_notice = $this->notice((int) $forum['fid'], 0) ?: $moderation_notice;
    }

    public function onNewReply(): void
    {
        global $moderation_notice, $thread;

        $moderation_notice = $this->notice((int) $thread['fid'], (int) $thread['tid']) ?: $moderation_notice;
    }

    /** Asked for when the quick reply box is first used, so that reading a thread never waits for Beadle. */
    public function onQuickReply(): void
    {
        global $mybb, $charset;

        if ($mybb->get_input('action') !== 'beadle_notice') {
            return;
        }
        $thread = $this->plugin->rows->thread($mybb->get_input('tid', \MyBB::INPUT_INT));
        $may = $thread === null ? [] : forum_permissions($thread['fid']);
        $mayReply = !empty($may['canview']) && !empty($may['canviewthreads']) && !empty($may['canpostreplys']);

        header("Content-Type: text/html; charset={$charset}");
        if ($mayReply && verify_post_check($mybb->get_input('my_post_key'), true)) {
            echo $this->notice((int) $thread['fid'], (int) $thread['tid']);
        }
        exit;
    }

    private function notice(int $fid, int $tid): string
    {
        global $mybb, $templates;

        $this->registry->listener(Members::class)->beforePosting((int) $mybb->user['uid']);
        $post = ['uid' => $mybb->user['uid'], 'username' => '', 'ipaddress' => get_ip(), 'fid' => $fid, 'tid' => $tid];
        $answer = $this->plugin->questions->outlook($this->plugin->inputs->place($post));
        $isHeldByOutage = $this->plugin->settings->holdInOutage && !is_moderator($fid);
        $outlook = $answer['outlook'] ?? ($isHeldByOutage ? 'HELD' : 'ALLOWED');

        if ($outlook === 'HELD') {
            $text = Phrases::get('will_be_held');
        } elseif ($outlook === 'REFUSED') {
            $text = implode(' ', $answer['messages']) ?: Phrases::get('will_be_refused');
        } else {
            return '';
        }
        $moderation_text = Text::asHtml($text);
        return eval($templates->render('global_moderation_notice'));
    }
}
