<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Restriction;
use Beadle\Forum\Acting;
use Beadle\Forum\Phrases;
use Beadle\Forum\Rows;
use Beadle\Storage\Changes;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;
use Beadle\Text;

final class Warnings
{
    private Rows $rows;
    private Database $database;
    private Changes $changes;

    public function __construct(Rows $rows, Database $database, Changes $changes)
    {
        $this->rows = $rows;
        $this->database = $database;
        $this->changes = $changes;
    }

    public function give(Delivery $delivery): void
    {
        global $mybb;

        $user = $this->rows->ordinaryMember($delivery->targetId);
        if (!$mybb->settings['enablewarningsystem']) {
            throw new Rejected("The forum's warning system is switched off.");
        }
        if (!usergroup_permissions("{$user['usergroup']},{$user['additionalgroups']}")['canreceivewarnings']) {
            throw new Rejected("The user's group cannot receive warnings.");
        }

        $reason = $delivery->text('reason') ?: Phrases::get('default_reason');
        $handler = new WarningHandler('insert', $user, $this->warningOf($delivery, $reason));
        if (!$handler->validate_warning()) {
            throw new Rejected(html_entity_decode(strip_tags(implode(' ', $handler->get_friendly_errors())), ENT_QUOTES));
        }
        // MyBB takes only whole hours, days, weeks or months from now.
        $handler->data['expires'] = min($delivery->expiresAt ?? 0, Restriction::FOREVER);
        $wid = (int) $handler->insert_warning()['wid'];

        $this->changes->remember($delivery->target, $delivery->matter, $wid);
        Acting::logOnUser($user, $delivery);
        Messages::send($delivery->targetId, 'pm_warning', $reason);
    }

    public function revoke(Delivery $delivery): void
    {
        $wid = (int) $this->changes->recall($delivery->target, $delivery->matter);
        $warning = $this->database->row('SELECT * FROM {warnings} WHERE wid = ? AND expired = 0', $wid);
        $user = $this->rows->user($delivery->targetId);
        if ($warning !== null && $user !== null) {
            $handler = new WarningHandler('update', $user, ['reason' => Phrases::get('warning_revoked')] + $warning);
            if ($delivery->cause === 'EXPIRY') {
                $handler->expire_warnings();
            } else {
                $handler->update_warning();
                Acting::logOnUser($user, $delivery);
            }
        }
        $this->changes->forget($delivery->target, $delivery->matter);
    }

    /** One of the forum's types if it has the same title and points, since a forum may allow no others. */
    private function warningOf(Delivery $delivery, string $reason): array
    {
        $points = (int) ($delivery->settings['points'] ?? 1);
        $types = $this->database->integers('SELECT tid FROM {warningtypes} WHERE title = ? AND points = ?', $reason, $points);
        $post = $this->rows->post($delivery->postId ?? 0);
        return ($post === null ? [] : ['pid' => $post['pid']]) + [
            'uid' => $delivery->targetId,
            'type' => $types[0] ?? 'custom',
            'notes' => Phrases::get('log_by', $reason, $delivery->askedBy),
            'custom_reason' => Text::cut($reason, 120),
            'custom_points' => $points,
            'expires_period' => 'never',
        ];
    }
}
