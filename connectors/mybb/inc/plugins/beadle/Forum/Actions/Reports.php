<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Forum\Globals;
use Beadle\Forum\Phrases;
use Beadle\Forum\Rows;
use Beadle\Storage\Changes;
use Beadle\Storage\Database;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;
use Beadle\Text;

/** Entries in MyBB's Report Center, which has one open report for a post or a profile. */
final class Reports
{
    /** "Other": the one reason that cannot be deleted, and that shows a comment. */
    private const REASON_ID = 1;

    private Rows $rows;
    private Database $database;
    private Changes $changes;

    public function __construct(Rows $rows, Database $database, Changes $changes)
    {
        $this->rows = $rows;
        $this->database = $database;
        $this->changes = $changes;
    }

    public function reportPost(Delivery $delivery): void
    {
        $post = $this->rows->post($delivery->targetId);
        if ($post === null) {
            throw new Rejected('The post is no longer on the forum.');
        }
        $subject = ['post' => $post, 'thread' => $this->rows->thread((int) $post['tid']), 'forum' => get_forum($post['fid'])];
        $this->open($delivery, 'post', ['id2' => $post['tid'], 'id3' => $post['fid']], $subject);
    }

    public function reportProfile(Delivery $delivery): void
    {
        $this->open($delivery, 'profile', ['id2' => 0, 'id3' => 0], ['user' => $this->rows->member($delivery->targetId), 'forum' => null]);
    }

    /** A moderator's decision answers the members' reports too. An undo takes back only Beadle's own. */
    public function close(Delivery $delivery, string $type): void
    {
        global $cache;

        $report = $this->openReport($type, $delivery->targetId);
        $ownId = $this->changes->recall($delivery->target, $delivery->matter);
        $isDecided = $type === 'post' && $delivery->cause === 'MODERATOR';
        if ($report !== null && ($isDecided || ((int) $report['rid'] === $ownId && (int) $report['reports'] === 1))) {
            $this->database->run('UPDATE {reportedcontent} SET reportstatus = 1 WHERE rid = ?', (int) $report['rid']);
            $cache->update_reportedcontent();
        }
        $this->changes->forget($delivery->target, $delivery->matter);
    }

    /** @param array $subject The globals from which MyBB writes its notice to the moderators. */
    private function open(Delivery $delivery, string $type, array $place, array $subject): void
    {
        global $mybb;

        require_once MYBB_ROOT . 'inc/functions_modcp.php';

        if ($this->openReport($type, $delivery->targetId) !== null) {
            return;
        }
        $reason = Text::cut(Phrases::get('log', $delivery->text('reason') ?: $delivery->askedBy), 250);
        $report = $place + [
            'id' => $delivery->targetId,
            'uid' => $mybb->user['uid'],
            'reasonid' => self::REASON_ID,
            // The same text may go out as a private message.
            'reason' => $mybb->settings['reportmethod'] === 'pms' ? Text::cut(Text::asMyCode($reason), 250) : $reason,
        ];
        $rid = Globals::with($subject, static fn () => add_report($report, $type));
        $this->changes->remember($delivery->target, $delivery->matter, (int) $rid);
    }

    private function openReport(string $type, int $id): ?array
    {
        $types = $type === 'post' ? ['post', ''] : [$type];
        return $this->database->row('SELECT rid, reports FROM {reportedcontent} WHERE reportstatus = 0 AND id = ? AND type IN (?)', $id, $types);
    }
}
