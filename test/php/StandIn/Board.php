<?php

declare(strict_types=1);

namespace StandIn;

use Beadle\Actions\Flag;
use Beadle\Actions\Posts;
use Beadle\Actions\Restriction;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** A forum in a JSON file, which a test reads and changes. */
final class Board implements Posts, Flag, Restriction
{
    private string $file;

    public function __construct(string $file)
    {
        $this->file = $file;
    }

    public function visibilityOf(int $pid): ?int
    {
        return $this->read()['posts'][$pid] ?? null;
    }

    public function setVisibility(int $pid, int $visibility, ?Delivery $delivery): void
    {
        $this->change('posts', $pid, $visibility);
    }

    public function isOn(Delivery $delivery): bool
    {
        return $this->read()['locks'][$delivery->targetId] ?? false;
    }

    public function turn(Delivery $delivery, bool $on): void
    {
        $this->change('locks', $delivery->targetId, $on);
    }

    public function name(): string
    {
        return 'ban';
    }

    public function endFor(int $uid): int
    {
        return $this->read()['bans'][$uid] ?? self::NONE;
    }

    public function setEnd(int $uid, int $end, Delivery $delivery): void
    {
        $this->change('bans', $uid, $end);
    }

    public function warn(Delivery $delivery): void
    {
        if ($this->read()['unwarnable'][$delivery->targetId] ?? false) {
            throw new Rejected('This user cannot be warned.');
        }
        $this->change('warnings', $delivery->targetId, $delivery->postId);
    }

    private function read(): array
    {
        return is_file($this->file) ? json_decode(file_get_contents($this->file), true) : [];
    }

    private function change(string $part, int $id, $value): void
    {
        $state = $this->read();
        $state[$part][$id] = $value;
        $state['done'][] = [$part, $id, $value];
        file_put_contents($this->file, json_encode($state));
        if ($state['crashes'][$part] ?? false) {
            exit;
        }
    }
}
