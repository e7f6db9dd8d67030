<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Posts;

/** What people on the forum decide about posts, by whichever page or tool. */
final class Decisions extends Listener
{
    private const VISIBILITY_AFTER = [
        'APPROVE' => Posts::VISIBLE,
        'RESTORE' => Posts::VISIBLE,
        'UNAPPROVE' => Posts::HELD,
        'DELETE' => Posts::DELETED,
    ];

    private ?int $beingEdited = null;

    /** A forum that moderates edits unapproves the post through the same class, but nobody has decided anything. */
    public function overlookHoldOf(?int $pid): void
    {
        $this->beingEdited = $pid;
    }

    public function onPosts(array $pids, string $event): void
    {
        foreach (array_map('intval', $pids) as $pid) {
            // MyBB also passes on threads that it has left as they were.
            if ($pid !== $this->beingEdited && $this->plugin->posts->visibilityOf($pid) === self::VISIBILITY_AFTER[$event]) {
                $this->record($pid, $event);
            }
        }
    }

    /** A thread's visibility is that of its first post. Its replies keep their own. */
    public function onThreads(array $tids, string $event): void
    {
        $this->onPosts($this->plugin->database->integers('SELECT firstpost FROM {threads} WHERE tid IN (?)', $tids), $event);
    }

    public function onErasePost($pid): void
    {
        global $mybb;

        // Purging a spammer also deletes what others replied in their threads.
        $isSpam = $mybb->get_input('action') === 'do_purgespammer'
            && (int) ($this->plugin->rows->post((int) $pid)['uid'] ?? 0) === $mybb->get_input('uid', \MyBB::INPUT_INT);
        $this->record((int) $pid, $isSpam ? 'SPAM' : 'DELETE');
        $this->plugin->known->remove((int) $pid);
    }

    public function onEraseThread($tid): void
    {
        array_map([$this, 'onErasePost'], $this->plugin->known->inThread((int) $tid));
    }

    private function record(int $pid, string $event): void
    {
        $this->plugin->visibility->leaveToForum($pid);
        $this->plugin->recorder->decision($pid, $event);
    }
}
