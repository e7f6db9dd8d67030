<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Flag;
use Beadle\Forum\Acting;
use Beadle\Forum\Rows;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** To MyBB, an email address is confirmed once its user has left the group "Awaiting Activation". */
final class ActivationFlag implements Flag
{
    private const REGISTERED = 2;
    private const AWAITING = 5;

    private Rows $rows;
    private Database $database;

    public function __construct(Rows $rows, Database $database)
    {
        $this->rows = $rows;
        $this->database = $database;
    }

    public function isOn(Delivery $delivery): bool
    {
        return (int) $this->rows->member($delivery->targetId)['usergroup'] !== self::AWAITING;
    }

    public function turn(Delivery $delivery, bool $on): void
    {
        global $cache;

        $uid = $delivery->targetId;
        $user = $this->rows->ordinaryMember($uid);
        if ($on && $user['coppauser']) {
            throw new Rejected("The user is waiting for a parent's consent, so only an administrator can activate them.");
        }
        if (!$on && (int) $user['usergroup'] !== self::REGISTERED) {
            throw new Rejected('The user has moved to another primary group since they were activated.');
        }
        $this->database->run('UPDATE {users} SET usergroup = ? WHERE uid = ?', $on ? self::REGISTERED : self::AWAITING, $uid);
        $this->database->run("DELETE FROM {awaitingactivation} WHERE uid = ? AND type IN ('r', 'b')", $uid);
        $cache->update_awaitingactivation();
        Acting::logOnUser($user, $delivery);
    }
}
