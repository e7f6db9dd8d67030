<?php

declare(strict_types=1);

namespace Beadle\AdRem;

use Beadle\Api\Client;
use Beadle\Api\Failure;
use Beadle\Api\Handshake;
use Beadle\Api\Refused;

/** Checks and publishes a ruleset with an admin's token, which lives only as long as this object. */
final class Publisher
{
    private const SECONDS = 20;
    private const CHECK = 'query ($source: String!) { ruleset { version } validateRuleset(source: $source) { severity line message } }';
    private const PUBLISH = 'mutation ($source: String!, $basedOn: Int) {
        publishRuleset(source: $source, basedOn: $basedOn, comment: "Imported from Ad Rem") { version } }';
    private const KEEP_OUT_OF_LOG = 'mutation ($names: [String!]) { updateLogSettings(input: { unloggedAssessments: $names }) { retentionDays } }';

    private Client $admin;

    /** @throws Failure If the tokens are not for one forum: the import would replace another's rules. */
    public function __construct(Client $admin, Client $forum)
    {
        [$adminsForum, $ownForum] = [Handshake::forumOf($admin, 'ADMIN'), Handshake::forumOf($forum, 'FORUM')];
        if ($adminsForum !== $ownForum) {
            throw new Refused("The token is for the forum \"{$adminsForum}\", and this board is \"{$ownForum}\".", ['code' => 'FORBIDDEN']);
        }
        $this->admin = $admin;
    }

    /**
     * @return array{replaces: int, diagnostics: array[]}
     * @throws Failure
     */
    public function check(string $source): array
    {
        $data = $this->admin->ask(self::CHECK, ['source' => $source], self::SECONDS);
        return ['replaces' => $data['ruleset']['version'], 'diagnostics' => $data['validateRuleset']];
    }

    /**
     * @return int The new version.
     * @throws Failure Also if someone has published since the check.
     */
    public function publish(string $source, int $replaces): int
    {
        return $this->admin->ask(self::PUBLISH, ['source' => $source, 'basedOn' => $replaces], self::SECONDS)['publishRuleset']['version'];
    }

    /** @throws Failure */
    public function keepOutOfLog(array $assessments): void
    {
        $this->admin->ask(self::KEEP_OUT_OF_LOG, ['names' => $assessments], self::SECONDS);
    }
}
