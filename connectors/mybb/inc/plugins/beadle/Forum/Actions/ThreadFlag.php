<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Flag;
use Beadle\Forum\Acting;
use Beadle\Forum\Rows;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

final class ThreadFlag implements Flag
{
    /** For each column, the methods of `Moderation` that turn it off and on. */
    private const METHODS = ['closed' => ['open_threads', 'close_threads'], 'sticky' => ['unstick_threads', 'stick_threads']];

    private Rows $rows;
    private string $column;

    public function __construct(Rows $rows, string $column)
    {
        $this->rows = $rows;
        $this->column = $column;
    }

    public function isOn(Delivery $delivery): bool
    {
        return (int) $this->threadOf($delivery)[$this->column] === 1;
    }

    public function turn(Delivery $delivery, bool $on): void
    {
        require_once MYBB_ROOT . 'inc/class_moderation.php';

        (new \Moderation())->{self::METHODS[$this->column][(int) $on]}([$delivery->targetId]);
        Acting::log(['fid' => $this->threadOf($delivery)['fid'], 'tid' => $delivery->targetId], $delivery);
    }

    private function threadOf(Delivery $delivery): array
    {
        $thread = $this->rows->thread($delivery->targetId);
        if ($thread === null) {
            throw new Rejected('The thread is no longer on the forum.');
        }
        return $thread;
    }
}
