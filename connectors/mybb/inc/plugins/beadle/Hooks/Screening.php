<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Posts;
use Beadle\Forum\Phrases;
use Beadle\Text;

/** Asks Beadle about a thread, a reply or an edit while MyBB validates it. */
final class Screening extends Listener
{
    /** @var array<int, Attempt> By handler, since another plugin may post in the middle of a post. */
    private array $attempts = [];
    private ?int $ownModeratePosts = null;

    public function screen(\PostDataHandler $handler): void
    {
        if (isset($this->attempts[spl_object_id($handler)])) {
            $this->beforeMerge($handler);
            return;
        }
        if ($handler->get_errors() || !empty($handler->data['savedraft']) || self::isPreview()) {
            return;
        }
        $attempt = $this->attempts[spl_object_id($handler)] = new Attempt($handler);
        if ($handler->method === 'update') {
            $this->screenEdit($attempt);
        } else {
            $this->screenNew($attempt);
        }
    }

    /** Once MyBB has settled a post's visibility, or has gone back to the editor. */
    public function stopHolding(): void
    {
        global $mybb;

        if ($this->ownModeratePosts !== null) {
            $mybb->user['moderateposts'] = $this->ownModeratePosts;
            $this->ownModeratePosts = null;
        }
    }

    public function attemptOf(\PostDataHandler $handler): Attempt
    {
        return $this->attempts[spl_object_id($handler)] ??= new Attempt($handler);
    }

    /** The handler may be used again, for another post. */
    public function takeAttemptOf(\PostDataHandler $handler): Attempt
    {
        $attempt = $this->attemptOf($handler);
        unset($this->attempts[spl_object_id($handler)]);
        return $attempt;
    }

    private function screenNew(Attempt $attempt): void
    {
        global $mybb;

        $data = $attempt->handler->data;
        $isThread = $attempt->handler->action !== 'post';
        // A draft has ids already, but to Beadle it is new.
        $post = ['tid' => $isThread ? 0 : $data['tid'], 'ipaddress' => get_ip()] + array_diff_key($data, ['pid' => 0]);
        $this->judge($attempt, $post, $this->plugin->rows->attachments((int) ($data['pid'] ?? 0), $data['posthash'] ?? ''));

        if ($attempt->shouldHold && (int) $data['uid'] === (int) ($mybb->user['uid'] ?? -1)) {
            $isForumModerated = forum_permissions($data['fid'], $data['uid'])[$isThread ? 'modthreads' : 'modposts']
                && !is_moderator($data['fid'], '', $data['uid']);
            $this->ownModeratePosts ??= (int) ($mybb->user['moderateposts'] ?? 0);
            $attempt->isOnlyOursToHold = !$isForumModerated && !$this->ownModeratePosts;
            // The one switch that has MyBB save a post as unapproved, and mail no subscriber.
            $mybb->user['moderateposts'] = 1;
        }
    }

    private function screenEdit(Attempt $attempt): void
    {
        $data = $attempt->handler->data;
        $saved = $this->plugin->rows->post((int) $data['pid']);
        if ($saved === null || (int) $saved['visible'] === Posts::DRAFT) {
            return;
        }
        $this->registry->listener(Decisions::class)->overlookHoldOf((int) $saved['pid']);
        $edited = array_intersect_key($data, ['subject' => 0, 'message' => 0, 'editreason' => 0]) + $saved;
        if (array_diff_assoc($edited, $saved) && $attempt->isEditByAuthorOf($saved)) {
            $this->judge($attempt, ['edittime' => TIME_NOW] + $edited, $this->plugin->rows->attachments((int) $saved['pid']));
        }
    }

    private function judge(Attempt $attempt, array $post, array $attachments): void
    {
        $this->registry->listener(Members::class)->beforePosting((int) $post['uid']);
        $attempt->author = $this->plugin->inputs->author($post);
        $input = $this->plugin->inputs->post($post, $attempt->author, $attachments) + $attempt->browser();
        $screening = $this->plugin->questions->screen($input);

        if ($screening === null) {
            $isModerator = in_array('ismoderator', $attempt->author['permissions'], true);
            $attempt->shouldHold = $this->plugin->settings->holdInOutage && !$isModerator;
        } elseif ($screening['verdict'] === 'BLOCK') {
            // MyBB shows an error code that it has no phrase for as it is, unescaped.
            foreach (array_filter($screening['messages']) ?: [Phrases::get('refused')] as $message) {
                $attempt->handler->set_error(Text::asHtml($message));
            }
            $this->registry->listener(Background::class)->expectDeliveries();
        } else {
            $attempt->shouldHold = $screening['verdict'] !== 'ALLOW';
        }
    }

    /** MyBB validates a reply again just before it merges it. A refusal now would only have it saved unmerged. */
    private function beforeMerge(\PostDataHandler $handler): void
    {
        $target = $handler->method === 'insert' ? $handler->verify_post_merge() : null;
        if (is_array($target)) {
            $this->registry->listener(Submitting::class)->introduce($this->plugin->rows->post((int) $target['pid']));
        }
    }

    /** The page of an edit validates its preview just as it does the real thing. */
    private static function isPreview(): bool
    {
        global $mybb;

        return defined('THIS_SCRIPT') && THIS_SCRIPT === 'editpost.php' && $mybb->get_input('action') !== 'do_editpost';
    }
}
