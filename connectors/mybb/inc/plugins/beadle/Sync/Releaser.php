<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Actions\Visibility;
use Beadle\Api\Connection;
use Beadle\Api\Failure;
use Beadle\Storage\Holds;

/** Publishes the posts that the plugin held and Beadle allows. No delivery says so: Beadle never held them. */
final class Releaser
{
    private const BATCH = 100;
    private const VERDICTS = 'query ($ids: [ID!]!) {
        posts(ids: $ids) { visibility inspections(first: 20) { nodes { status verdict screening } } } }';

    private Connection $connection;
    private Holds $holds;
    private Visibility $visibility;

    public function __construct(Connection $connection, Holds $holds, Visibility $visibility)
    {
        $this->connection = $connection;
        $this->holds = $holds;
        $this->visibility = $visibility;
    }

    /** @throws Failure */
    public function release(): void
    {
        $pids = $this->holds->sent(self::BATCH);
        $posts = $pids ? $this->connection->ask(self::VERDICTS, ['ids' => array_map('strval', $pids)])['posts'] : [];
        foreach ($posts as $index => $post) {
            // A refused edit was never saved, and says nothing of the post.
            $ofSaved = array_filter($post['inspections']['nodes'] ?? [], static fn (array $each): bool => !$each['screening']);
            $latest = array_values($ofSaved)[0] ?? ['status' => 'PENDING'];
            if ($post !== null && in_array($latest['status'], ['PENDING', 'RUNNING'], true)) {
                continue;
            }
            $isAllowed = $latest['status'] === 'COMPLETED' && $latest['verdict'] === 'ALLOW' && $post['visibility'] === 'VISIBLE';
            if ($this->holds->end($pids[$index]) && $isAllowed) {
                $this->visibility->release($pids[$index]);
            }
        }
    }
}
