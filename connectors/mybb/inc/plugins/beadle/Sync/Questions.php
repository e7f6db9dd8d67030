<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Api\Connection;
use Beadle\Api\Refused;
use Beadle\Api\Unavailable;
use Beadle\Storage\Health;

/** What a page asks while its visitor waits. Each gives null or nothing if Beadle does not answer. */
final class Questions
{
    private const SCREEN = 'mutation ($input: PostInput!) { screenPost(input: $input) { verdict messages } }';
    private const OUTLOOK = 'query ($input: PostingInput!) { postingOutlook(input: $input) { outlook messages } }';
    private const STATUSES = 'query ($ids: [ID!]!) { posts(ids: $ids) { inspectionStatus } }';
    private const MOST_IDS = 200;

    private Connection $connection;
    private Health $health;

    public function __construct(Connection $connection, Health $health)
    {
        $this->connection = $connection;
        $this->health = $health;
    }

    /**
     * A post that Beadle will not look at is held, or writing one would be a way past every rule.
     *
     * @return array{verdict: string, messages: string[]}|null
     */
    public function screen(array $input): ?array
    {
        $held = ['screenPost' => ['verdict' => 'HOLD', 'messages' => []]];
        return $this->ask(self::SCREEN, ['input' => $input], $held)['screenPost'] ?? null;
    }

    /** @return array{outlook: string, messages: string[]}|null */
    public function outlook(array $input): ?array
    {
        return $this->ask(self::OUTLOOK, ['input' => $input])['postingOutlook'] ?? null;
    }

    /** @return array<int, string> By post. `UNKNOWN` for one that Beadle was never sent. */
    public function statuses(array $pids): array
    {
        $statuses = [];
        foreach (array_chunk($pids, self::MOST_IDS) as $chunk) {
            foreach ($this->ask(self::STATUSES, ['ids' => array_map('strval', $chunk)])['posts'] ?? [] as $index => $post) {
                $statuses[$chunk[$index]] = $post['inspectionStatus'] ?? 'UNKNOWN';
            }
        }
        return $statuses;
    }

    private function ask(string $query, array $variables, ?array $ifRefused = null): ?array
    {
        try {
            return $this->connection->ask($query, $variables);
        } catch (Refused $refusal) {
            $this->health->noteProblem($refusal->getMessage());
            return $refusal->isServerFault() ? null : $ifRefused;
        } catch (Unavailable $failure) {
            return null;
        }
    }
}
