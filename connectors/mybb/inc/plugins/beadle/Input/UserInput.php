<?php

declare(strict_types=1);

namespace Beadle\Input;

use Beadle\Text;

/** Beadle's `UserInput`, from rows of MyBB's `users` whose addresses are already text. */
final class UserInput
{
    private const GUESTS = '1';
    private const AWAITING_ACTIVATION = 5;
    /** Within Beadle's limits, past which it would refuse every post of the member's. */
    private const LONGEST_BIO = 100000;
    private const LONGEST_WEBSITE = 1000;

    /** @param string[] $about The signature, and the profile's fields of several lines. */
    public static function member(array $user, array $about, bool $isSuspended): array
    {
        $groups = array_filter(explode(',', "{$user['usergroup']},{$user['additionalgroups']}"));
        return [
            'id' => (string) $user['uid'],
            'name' => $user['username'],
            'email' => $user['email'],
            'emailConfirmed' => (int) $user['usergroup'] !== self::AWAITING_ACTIVATION,
            'groups' => array_values(array_unique($groups)),
            'registeredAt' => gmdate(DATE_ATOM, (int) $user['regdate']),
            'registrationIp' => $user['regip'] ?: null,
            'lastIp' => $user['lastip'] ?: null,
            'postCount' => max(0, (int) $user['postnum']),
            'threadCount' => max(0, (int) $user['threadnum']),
            'secondsSpent' => max(0, (int) $user['timeonline']),
            'warningPoints' => max(0, (int) $user['warningpoints']),
            // MyBB's form offers the bare scheme, and old versions saved it.
            'website' => Text::cut(preg_replace('~^https?://$~', '', $user['website']), self::LONGEST_WEBSITE),
            'bio' => Text::cut(implode("\n\n", array_filter(array_map('trim', $about), 'strlen')), self::LONGEST_BIO),
            'suspended' => $isSuspended,
        ];
    }

    /** One user for each address. Under MyBB's single id 0, a ban of one guest would bar them all. */
    public static function guest(string $name, string $ip, string $secret, int $now): array
    {
        return [
            'id' => 'guest-' . substr(hash_hmac('sha256', $ip, $secret), 0, 12),
            'name' => $name === '' ? 'Guest' : $name,
            'groups' => [self::GUESTS],
            'registeredAt' => gmdate(DATE_ATOM, $now),
            'lastIp' => $ip ?: null,
            'postCount' => 0,
            'threadCount' => 0,
            'website' => '',
        ];
    }
}
