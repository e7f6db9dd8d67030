<?php

declare(strict_types=1);

namespace Beadle\Api;

/** Proves an address and a token, and opens the feed. */
final class Handshake
{
    private const SECONDS = 10;
    private const VIEWER = '{ viewer { role forum { name } } }';
    private const OPEN_FEED = 'mutation ($supports: [String!]!) { openFeed(software: "MyBB", supports: $supports) { name } }';

    /**
     * @return string The name of the token's forum in Beadle.
     * @throws Failure
     */
    public static function forumOf(Client $client, string $role): string
    {
        $viewer = $client->ask(self::VIEWER, [], self::SECONDS)['viewer'];
        if ($viewer['role'] !== $role) {
            throw new Refused("The token's role is {$viewer['role']}, and {$role} is needed.", ['code' => 'FORBIDDEN']);
        }
        return $viewer['forum']['name'];
    }

    /**
     * @param string[] $supports The types of delivery that can be carried out.
     * @throws Failure
     */
    public static function connect(Client $client, array $supports): string
    {
        $forum = self::forumOf($client, 'FORUM');
        $client->ask(self::OPEN_FEED, ['supports' => $supports], self::SECONDS);
        return $forum;
    }
}
