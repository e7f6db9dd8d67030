<?php

declare(strict_types=1);

namespace Beadle\Actions;

use Beadle\Storage\Changes;
use Beadle\Storage\Holds;
use Beadle\Storage\Outbox;
use Beadle\Sync\Delivery;
use Beadle\Sync\Recorder;
use Beadle\Sync\Rejected;

/** Decides what a post's visibility becomes. The lower of two values is the stricter. */
final class Visibility
{
    private const MATTER = 'visibility';

    private Posts $posts;
    private Changes $changes;
    private Holds $holds;
    private Outbox $outbox;

    public function __construct(Posts $posts, Changes $changes, Holds $holds, Outbox $outbox)
    {
        $this->posts = $posts;
        $this->changes = $changes;
        $this->holds = $holds;
        $this->outbox = $outbox;
    }

    public function carryOut(Delivery $delivery, int $wanted): void
    {
        $pid = $delivery->targetId;
        $current = $this->posts->visibilityOf($pid);
        if ($current === null) {
            if ($wanted === Posts::DELETED) {
                return;
            }
            throw new Rejected('The post is no longer on the forum.');
        }
        if (in_array(Recorder::DECISION, array_column($this->outbox->waitingOn('post', $pid), 'kind'), true)) {
            throw new Rejected('Someone on the forum has decided on the post since.');
        }

        $this->holds->end($pid);
        $original = $this->changes->recall("post:{$pid}", self::MATTER);
        if ($delivery->cause !== 'MODERATOR') {
            $wanted = self::withinBounds($delivery, $wanted, $current, $original);
        }
        if ($original === null && $wanted < $current) {
            $this->changes->remember("post:{$pid}", self::MATTER, $current);
        }
        if ($wanted !== $current) {
            $this->posts->setVisibility($pid, $wanted, $delivery);
        }
        if ($wanted === Posts::VISIBLE) {
            $this->changes->forget("post:{$pid}", self::MATTER);
        }
    }

    /** Notes that a post which MyBB would have shown was saved as held, to wait for Beadle's verdict. */
    public function awaitVerdict(int $pid): void
    {
        $this->changes->remember("post:{$pid}", self::MATTER, Posts::VISIBLE);
        $this->holds->add($pid);
    }

    public function release(int $pid): void
    {
        if ($this->posts->visibilityOf($pid) === Posts::HELD) {
            $this->posts->setVisibility($pid, Posts::VISIBLE, null);
        }
        $this->changes->forget("post:{$pid}", self::MATTER);
    }

    /** Once someone on the forum has decided, the post is theirs: no release or undo changes it. */
    public function leaveToForum(int $pid): void
    {
        $this->holds->end($pid);
        $this->changes->forget("post:{$pid}", self::MATTER);
    }

    /** A rule only ever hides. An undo goes back no further than to how the forum had the post. */
    private static function withinBounds(Delivery $delivery, int $wanted, int $current, ?int $original): int
    {
        if ($delivery->cause !== 'UNDO') {
            return min($wanted, $current);
        }
        return $original === null ? $current : min($wanted, $original);
    }
}
