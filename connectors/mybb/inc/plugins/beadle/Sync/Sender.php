<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Api\Connection;
use Beadle\Api\Intercepted;
use Beadle\Api\Refused;
use Beadle\Api\Unavailable;
use Beadle\Json;
use Beadle\Storage\Outbox;

/**
 * Empties the outbox. It needs no lock: an event leaves only once Beadle has it, so concurrent requests
 * keep the order, and its key makes a second copy harmless.
 */
final class Sender
{
    private const BATCH = 50;
    private const MOST_FAULTS = 5;
    private const PROBE = '{ viewer { role } }';
    private const LATEST_WINS = ['post', Recorder::DECISION];
    private const RECEIPT = '{ id inspection @include(if: $wait) { status } }';
    private const MUTATIONS = [
        'post' => 'mutation ($input: PostInput!, $key: String, $wait: Boolean!) {
            submitPost(input: $input, idempotencyKey: $key) ' . self::RECEIPT . ' }',
        Recorder::DECISION => 'mutation ($id: ID!, $event: PostEvent!, $key: String, $wait: Boolean!) {
            submitPostEvent(id: $id, event: $event, byPerson: true, idempotencyKey: $key) ' . self::RECEIPT . ' }',
        'report' => 'mutation ($id: ID!, $reporterId: ID!, $reason: String, $wait: Boolean!) {
            reportPost(id: $id, reporterId: $reporterId, reason: $reason) ' . self::RECEIPT . ' }',
        'user' => 'mutation ($input: UserInput!, $event: String, $amount: Int, $occurredAt: DateTime, $key: String, $wait: Boolean!) {
            submitUser(input: $input, event: $event, amount: $amount, occurredAt: $occurredAt, byPerson: true, idempotencyKey: $key) '
            . self::RECEIPT . ' }',
    ];
    private const SANCTIONS = 'query ($id: ID!) { user(id: $id) { sanctions { id kind } } }';
    private const LIFT = 'mutation ($id: ID!) { liftSanction(id: $id) { id } }';

    private Connection $connection;
    private Outbox $outbox;

    public function __construct(Connection $connection, Outbox $outbox)
    {
        $this->connection = $connection;
        $this->outbox = $outbox;
    }

    /**
     * @return bool Whether more may be waiting.
     * @throws Unavailable
     */
    public function sendOldest(): bool
    {
        $events = $this->outbox->oldest(self::BATCH);
        return $this->send($events) && count($events) === self::BATCH;
    }

    /** @throws Unavailable */
    public function sendAbout(string $entityType, int $id): void
    {
        $this->send($this->outbox->waitingOn($entityType, $id));
    }

    /** @return bool Whether all are dealt with. */
    private function send(array $events): bool
    {
        $stuck = [];
        foreach ($events as $event) {
            $entity = "{$event['entity_type']}:{$event['entity_id']}";
            if (isset($stuck[$entity]) || !$this->sendOne($event)) {
                $stuck[$entity] = true;
            }
        }
        return !$stuck;
    }

    /** @return bool False if it is to be tried again, and its entity's later events must wait. */
    private function sendOne(array $event): bool
    {
        $id = (int) $event['id'];
        // Waiting for the verdict lets the actions follow at once, but a slow one must not fail every retry.
        $variables = Json::decode($event['variables']) + ['wait' => !$event['attempts']];
        $isBeadleUp = false;
        try {
            $isBeadleUp = $event['attempts'] > 1 && $this->connection->ask(self::PROBE);
            if ($event['kind'] === Recorder::LIFTING) {
                $this->lift($variables['id'], $variables['kind']);
            } else {
                $this->connection->ask(self::MUTATIONS[$event['kind']], $variables, $variables['wait']);
            }
            if (in_array($event['kind'], self::LATEST_WINS, true)) {
                $this->outbox->dropRefusedBefore($event);
            }
            $this->outbox->remove($id);
        } catch (Unavailable $failure) {
            // A firewall that takes one post for an attack must not keep back everything after it.
            if ($failure instanceof Intercepted && $isBeadleUp) {
                $this->outbox->setAside($id, $failure->getMessage());
            }
            $this->outbox->noteAttempt($id);
            throw $failure;
        } catch (Refused $refusal) {
            if ($refusal->isServerFault() && $event['faults'] + 1 < self::MOST_FAULTS) {
                $this->outbox->noteFault($id);
                return false;
            }
            $this->outbox->setAside($id, $refusal->getMessage());
        }
        return true;
    }

    /** Otherwise Beadle would go on holding or refusing the posts of a user whom the staff have let off. */
    private function lift(string $userId, string $kind): void
    {
        foreach ($this->connection->ask(self::SANCTIONS, ['id' => $userId])['user']['sanctions'] ?? [] as $sanction) {
            if ($sanction['kind'] === $kind) {
                $this->connection->ask(self::LIFT, ['id' => $sanction['id']]);
            }
        }
    }
}
