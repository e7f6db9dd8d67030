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

    private function resendLater(int $pid): void
    {
        if ($this->plugin->known->has($pid)) {
            $this->registry->listener(Background::class)->defer("post:{$pid}", fn () => $this->resend($pid, TIME_NOW));
        }
    }

    /** @param int $editedAt 0 if the text is as it was. */
    private function resend(int $pid, int $editedAt): void
    {
        $post = $this->plugin->rows->post($pid);
        if ($post === null) {
            $this->registry->listener(Decisions::class)->onErasePost($pid);
        } else {
            $this->plugin->recorder->post($this->plugin->inputs->post(['edittime' => $editedAt] + $post));
        }
    }
}
