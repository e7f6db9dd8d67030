<?php

declare(strict_types=1);

namespace Beadle\Hooks;

/** Changes to posts that pass no data handler. Only posts that Beadle knows are followed. */
final class Rearranging extends Listener
{
    public function onMove(): void
    {
        $this->registry->listener(Background::class)->defer('moves', function (): void {
            foreach ($this->plugin->known->moved() as $pid) {
                $this->resend($pid, 0);
            }
        });
    }

    public function onMerge(array $merge): void
    {
        array_map([$this, 'resendLater'], array_map('intval', $merge['pids']));
    }

    /** A file that is added while editing is shown at once, whether or not the edit is then saved. */
    public function onAttachment(array $attachment): void
    {
        $this->resendLater((int) $attachment['pid']);
    }

    /** MyBB passes no row for a file that is gone already, and never the post's id. */
    public function onAttachmentRemoval($attachment): void
    {
        $pids = $this->plugin->database->integers('SELECT pid FROM {attachments} WHERE aid = ?', (int) ($attachment['aid'] ?? 0));
        array_map([$this, 'resendLater'], $pids);
    }

    private function resendLater(int $pid): void
    {
        if ($this->plugin->known->has($pid)) {
            $this->registry->listener(Background::class)->defer("post:{$pid}", fn () => $this->resend($pid, TIME_NOW));
        }
    }

    /** @param int $editedAt 0 if the text is as it was. */
    private function resend(int $pid, int $editedAt): void
    {
        global $mybb;

        $post = $this->plugin->rows->post($pid);
        if ($post === null) {
            $this->registry->listener(Decisions::class)->onErasePost($pid);
        } else {
            $edit = ['edittime' => $editedAt, 'bymoderator' => (int) $mybb->user['uid'] !== (int) $post['uid']];
            $this->plugin->recorder->post($this->plugin->inputs->post($edit + $post));
        }
    }
}
