<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Posts;
use Beadle\Forum\Acting;
use Beadle\Forum\Rows;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** Through MyBB's `Moderation`, which keeps the counters, and takes a thread along with its first post. */
final class ModeratedPosts implements Posts
{
    private Rows $rows;
    private Acting $acting;

    public function __construct(Rows $rows, Acting $acting)
    {
        $this->rows = $rows;
        $this->acting = $acting;
    }

    public function visibilityOf(int $pid): ?int
    {
        $post = $this->rows->post($pid);
        return $post === null || (int) $post['visible'] === self::DRAFT ? null : (int) $post['visible'];
    }

    public function setVisibility(int $pid, int $visibility, ?Delivery $delivery): void
    {
        require_once MYBB_ROOT . 'inc/class_moderation.php';

        $post = $this->rows->post($pid);
        $method = [
            self::VISIBLE => (int) $post['visible'] === self::HELD ? 'approve_posts' : 'restore_posts',
            self::HELD => 'unapprove_posts',
            self::DELETED => 'soft_delete_posts',
        ][$visibility];
        $this->acting->run(static fn () => (new \Moderation())->$method([$pid]));
        // MyBB leaves the board's totals to its shutdown work, which is over by the time of a task or a late exchange.
        update_stats([], true);

        if ($delivery === null) {
            return;
        }
        if ($this->visibilityOf($pid) !== $visibility) {
            throw new Rejected("MyBB's {$method} left the post as it was.");
        }
        Acting::log(['fid' => $post['fid'], 'tid' => $post['tid'], 'pid' => $pid], $delivery);
        if ($visibility === self::DELETED && $delivery->text('message') !== '') {
            Messages::send((int) $post['uid'], 'pm_removed', $post['subject'], $delivery->text('message'));
        }
    }
}
