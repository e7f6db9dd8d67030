<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Posts;
use Beadle\Forum\Phrases;
use Beadle\Text;

/** Threads, replies and edits: screened while MyBB validates them, and submitted once it has saved them. */
final class Posting extends Listener
{
    private ?\PostDataHandler $screened = null;
    /** As they were before the post, so that the screening and the inspection judge the same facts. */
    private ?array $author = null;
    private bool $shouldHold = false;
    /** Whether MyBB would have shown the post. */
    private bool $isOnlyOursToHold = false;
    private ?int $lentModeratePosts = null;

    public function screen(\PostDataHandler $handler): void
    {
        // MyBB validates a reply again when it merges it, and then ignores errors.
        if ($handler === $this->screened) {
            $this->introduceMergeTarget($handler);
            return;
        }
        $this->stopHolding();
        [$this->screened, $this->author, $this->shouldHold, $this->isOnlyOursToHold] = [null, null, false, false];
        if ($handler->get_errors() || !empty($handler->data['savedraft']) || self::isPreview()) {
            return;
        }
        $this->screened = $handler;
        if ($handler->method === 'update') {
            $this->screenEdit($handler);
        } else {
            $this->screenNew($handler);
        }
    }

    public function stopHolding(): void
    {
        global $mybb;

        if ($this->lentModeratePosts !== null) {
            $mybb->user['moderateposts'] = $this->lentModeratePosts;
            $this->lentModeratePosts = null;
        }
    }

    public function submit(\PostDataHandler $handler): void
    {
        $pid = (int) $handler->pid;
        $visibility = (int) $handler->return_values['visible'];
        if ($visibility === Posts::DRAFT) {
            return;
        }
        // MyBB 1.8.37 adds an unapproved reply to its thread's counter twice.
        if ($visibility === Posts::HELD && $handler->action === 'post') {
            require_once MYBB_ROOT . 'inc/functions_rebuild.php';
            rebuild_thread_counters((int) $handler->data['tid']);
        }
        // MyBB heeds `moderateposts` only for the visitor's own post, and another plugin may post for anyone.
        $this->hideIfShown($pid);
        $this->send($handler, $this->plugin->rows->post($pid));
    }

    public function submitMerged(\PostDataHandler $handler): void
    {
        $this->hideIfShown((int) $handler->pid);
        $this->send($handler, $this->plugin->rows->post((int) $handler->pid));
    }

    public function beforeEdit(\PostDataHandler $handler): void
    {
        $post = $this->plugin->rows->post((int) $handler->pid);
        // A rule on added links needs the earlier text. What a moderator is editing out should not be judged.
        if (self::isEditByAuthor($handler, $post)) {
            $this->introduce($post);
        }
        $this->hideIfShown((int) $handler->pid);
    }

    public function submitEdit(\PostDataHandler $handler): void
    {
        $this->registry->listener(Decisions::class)->overlookHoldOf(null);
        $post = $this->plugin->rows->post((int) $handler->pid);
        if ((int) $post['visible'] !== Posts::DRAFT) {
            // MyBB records the time of an edit only if it is set to show it.
            $this->send($handler, ['edittime' => TIME_NOW] + $post);
        }
    }

    /** Sends a post that is older than the plugin, as it is now. */
    public function introduce(array $post): void
    {
        if ((int) $post['visible'] !== Posts::DRAFT && !$this->plugin->known->has((int) $post['pid'])) {
            $this->plugin->recorder->post($this->plugin->inputs->post($post));
        }
    }

    private function screenNew(\PostDataHandler $handler): void
    {
        global $mybb;

        $data = $handler->data;
        $isThread = $handler->action !== 'post';
        // A draft has ids already, but to Beadle it is new.
        $post = ['tid' => $isThread ? 0 : $data['tid'], 'ipaddress' => get_ip()] + array_diff_key($data, ['pid' => 0]);
        $this->judge($handler, $post, $this->plugin->rows->attachments((int) ($data['pid'] ?? 0), $data['posthash'] ?? ''));

        if ($this->shouldHold && (int) $data['uid'] === (int) ($mybb->user['uid'] ?? -1)) {
            $isForumModerated = forum_permissions($data['fid'], $data['uid'])[$isThread ? 'modthreads' : 'modposts']
                && !is_moderator($data['fid'], '', $data['uid']);
            $this->lentModeratePosts = (int) ($mybb->user['moderateposts'] ?? 0);
            $this->isOnlyOursToHold = !$isForumModerated && !$this->lentModeratePosts;
            // The one switch that has MyBB save a post as unapproved, with the right counters and no mail.
            $mybb->user['moderateposts'] = 1;
        }
    }

    private function screenEdit(\PostDataHandler $handler): void
    {
        $saved = $this->plugin->rows->post((int) $handler->data['pid']);
        if ($saved === null || (int) $saved['visible'] === Posts::DRAFT) {
            return;
        }
        $this->registry->listener(Decisions::class)->overlookHoldOf((int) $saved['pid']);
        $edited = array_intersect_key($handler->data, ['subject' => 0, 'message' => 0]) + $saved;
        $isChanged = $edited['subject'] !== $saved['subject'] || $edited['message'] !== $saved['message'];
        // A refusal warns the author, who should not answer for a moderator's words.
        if ($isChanged && self::isEditByAuthor($handler, $saved)) {
            $this->judge($handler, ['edittime' => TIME_NOW] + $edited, $this->plugin->rows->attachments((int) $saved['pid']));
        }
    }

    private function judge(\PostDataHandler $handler, array $post, array $attachments): void
    {
        $this->author = $this->plugin->inputs->author($post);
        $screening = $this->plugin->questions->screen($this->plugin->inputs->post($post, $this->author, $attachments) + self::browser());

        if ($screening === null) {
            $this->shouldHold = $this->plugin->settings->holdInOutage && !in_array('ismoderator', $this->author['permissions'], true);
        } elseif ($screening['verdict'] === 'BLOCK') {
            // MyBB shows an error code that it has no phrase for as it is, unescaped.
            foreach (array_filter($screening['messages']) ?: [Phrases::get('refused')] as $message) {
                $handler->set_error(Text::asHtml($message));
            }
            $this->registry->listener(Background::class)->expectDeliveries();
        } else {
            $this->shouldHold = $screening['verdict'] !== 'ALLOW';
        }
    }

    private function introduceMergeTarget(\PostDataHandler $handler): void
    {
        $target = $handler->method === 'insert' ? $handler->verify_post_merge() : null;
        if (is_array($target)) {
            $this->introduce($this->plugin->rows->post((int) $target['pid']));
        }
    }

    private function hideIfShown(int $pid): void
    {
        if ($this->shouldHold && $this->plugin->posts->visibilityOf($pid) === Posts::VISIBLE) {
            $this->plugin->posts->setVisibility($pid, Posts::HELD, null);
            $this->isOnlyOursToHold = true;
        }
    }

    private function send(\PostDataHandler $handler, array $post): void
    {
        $pid = (int) $post['pid'];
        $browser = $this->author === null ? [] : self::browser();
        $this->plugin->recorder->post($this->plugin->inputs->post($post, $this->author) + $browser);
        if ($this->isOnlyOursToHold) {
            $this->plugin->visibility->awaitVerdict($pid);
        }
        $this->plugin->exchange()->settlePost($pid);

        // MyBB's page tells the author what became of the post from these. It has no words for a deleted one.
        $handler->return_values['visible'] = (int) ($this->plugin->posts->visibilityOf($pid) === Posts::VISIBLE);
        if (isset($handler->return_values['closed'])) {
            $handler->return_values['closed'] = $this->plugin->rows->thread((int) $post['tid'])['closed'];
        }
    }

    private static function isEditByAuthor(\PostDataHandler $handler, array $post): bool
    {
        return (int) ($handler->data['edit_uid'] ?? 0) === (int) $post['uid'];
    }

    /** The page of an edit validates its preview just as it does the real thing. */
    private static function isPreview(): bool
    {
        global $mybb;

        return defined('THIS_SCRIPT') && THIS_SCRIPT === 'editpost.php' && $mybb->get_input('action') !== 'do_editpost';
    }

    private static function browser(): array
    {
        return [
            'userAgent' => substr($_SERVER['HTTP_USER_AGENT'] ?? '', 0, 500),
            'referrer' => substr($_SERVER['HTTP_REFERER'] ?? '', 0, 500),
        ];
    }
}
