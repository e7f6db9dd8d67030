<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Posts;

/** Sends Beadle a thread, a reply or an edit that MyBB has saved, and carries out what follows. */
final class Submitting extends Listener
{
    public function onInsert(\PostDataHandler $handler): void
    {
        $visibility = (int) $handler->return_values['visible'];
        if ($visibility === Posts::DRAFT) {
            return;
        }
        if ($visibility === Posts::HELD && $handler->action === 'post') {
            $this->recountHeldReplies((int) $handler->data['tid']);
        }
        $attempt = $this->registry->listener(Screening::class)->takeAttemptOf($handler);
        // MyBB heeds `moderateposts` only for the visitor's own post, and another plugin may post for anyone.
        $this->holdIfShown($attempt);
        $this->submit($attempt, $this->plugin->rows->post((int) $handler->pid));
    }

    public function beforeEdit(\PostDataHandler $handler): void
    {
        $attempt = $this->registry->listener(Screening::class)->attemptOf($handler);
        $post = $this->plugin->rows->post((int) $handler->pid);
        // A rule on added links needs the earlier text. What a moderator is editing out should not be judged.
        if ($attempt->isEditByAuthorOf($post)) {
            $this->introduce($post);
        }
        $this->holdIfShown($attempt);
    }

    public function onEdit(\PostDataHandler $handler): void
    {
        $this->registry->listener(Decisions::class)->overlookHoldOf(null);
        $attempt = $this->registry->listener(Screening::class)->takeAttemptOf($handler);
        $post = $this->plugin->rows->post((int) $handler->pid);
        $isByAuthor = $attempt->isEditByAuthorOf($post);
        // Beadle would judge a post that it does not know as new, and all of it as the author's.
        if ((int) $post['visible'] !== Posts::DRAFT && ($isByAuthor || $this->plugin->known->has((int) $post['pid']))) {
            // MyBB records the time of an edit only if it is set to show it.
            $this->submit($attempt, ['edittime' => TIME_NOW, 'bymoderator' => !$isByAuthor] + $post);
        }
    }

    /** Sends a post that is older than the plugin, as it is now. */
    public function introduce(array $post): void
    {
        if ((int) $post['visible'] !== Posts::DRAFT && !$this->plugin->known->has((int) $post['pid'])) {
            $this->plugin->recorder->post($this->plugin->inputs->post($post));
        }
    }

    /** MyBB 1.8.37 adds an unapproved reply to its thread's counter twice. */
    private function recountHeldReplies(int $tid): void
    {
        [$count] = $this->plugin->database->integers(
            'SELECT COUNT(*) FROM {posts} p JOIN {threads} t ON t.tid = p.tid WHERE p.tid = ? AND p.visible = 0 AND p.pid <> t.firstpost',
            $tid
        );
        update_thread_counters($tid, ['unapprovedposts' => (string) $count]);
    }

    private function holdIfShown(Attempt $attempt): void
    {
        $pid = (int) $attempt->handler->pid;
        if ($attempt->shouldHold && $this->plugin->posts->visibilityOf($pid) === Posts::VISIBLE) {
            $this->plugin->posts->setVisibility($pid, Posts::HELD, null);
            $attempt->isOnlyOursToHold = true;
        }
    }

    private function submit(Attempt $attempt, array $post): void
    {
        $pid = (int) $post['pid'];
        $this->plugin->recorder->post($this->plugin->inputs->post($post, $attempt->author) + $attempt->browser());
        if ($attempt->isOnlyOursToHold) {
            $this->plugin->visibility->awaitVerdict($pid);
        }
        $this->plugin->exchange()->settle('post', $pid);

        // MyBB's page tells the author what became of the post from these. It has no words for a deleted one.
        $outcome = &$attempt->handler->return_values;
        $outcome['visible'] = (int) ($this->plugin->posts->visibilityOf($pid) === Posts::VISIBLE);
        if (isset($outcome['closed'])) {
            $outcome['closed'] = $this->plugin->rows->thread((int) $post['tid'])['closed'];
        }
    }
}
