<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Api\Connection;
use Beadle\Api\Failure;

final class FeedReader
{
    private const TAKE = 'takeDeliveries(first: 20) { ' . Delivery::FIELDS . ' }';
    private const FIRST = 'mutation { ' . self::TAKE . ' }';
    private const NEXT = 'mutation ($results: [DeliveryResult!]!) { acknowledgeDeliveries(results: $results) ' . self::TAKE . ' }';
    private const LAST = 'mutation ($results: [DeliveryResult!]!) { acknowledgeDeliveries(results: $results) }';
    /** The connection's budget counts only the waiting, not MyBB's own work. */
    private const MOST_ROUNDS = 10;

    private Connection $connection;
    private Dispatcher $dispatcher;

    public function __construct(Connection $connection, Dispatcher $dispatcher)
    {
        $this->connection = $connection;
        $this->dispatcher = $dispatcher;
    }

    /**
     * @return bool Whether more may be waiting.
     * @throws Failure
     */
    public function read(): bool
    {
        $taken = $this->connection->ask(self::FIRST)['takeDeliveries'];
        for ($round = 1; $taken; $round++) {
            $results = array_map(fn (array $fields): array => $this->dispatcher->carryOut(new Delivery($fields)), $taken);
            if ($round === self::MOST_ROUNDS) {
                $this->connection->ask(self::LAST, ['results' => $results]);
                return true;
            }
            $taken = $this->connection->ask(self::NEXT, ['results' => $results])['takeDeliveries'];
        }
        return false;
    }
}
