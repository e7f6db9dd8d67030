<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Posts;
use Beadle\Text;

/** MyBB's Report Center. Its hooks pass nothing, so these read their pages' variables. */
final class Reporting extends Listener
{
    public function onReport(): void
    {
        global $mybb, $lang, $report_type, $post, $reason, $new_report;

        if ($report_type !== 'post') {
            return;
        }
        // MyBB asks only the first reporter for a reason.
        $words = isset($new_report) ? implode(': ', array_filter([$lang->parse($reason['title']), $new_report['reason']])) : null;
        $this->registry->listener(Submitting::class)->introduce($this->plugin->rows->post((int) $post['pid']));
        $this->plugin->recorder->report((int) $post['pid'], (int) $mybb->user['uid'], $words === null ? null : Text::cut($words, 1000));
    }

    /** Marking a report as read and leaving the post up is how a moderator of MyBB says that it may stay. */
    public function onDismiss(): void
    {
        global $sql, $flist_reports;

        $pids = $this->plugin->database->integers(
            "SELECT id FROM {reportedcontent} WHERE reportstatus = 0 AND type IN ('post', '') AND {$sql}{$flist_reports}"
        );
        foreach (array_unique($pids) as $pid) {
            if ($this->plugin->posts->visibilityOf($pid) === Posts::VISIBLE) {
                $this->plugin->recorder->decision($pid, 'APPROVE');
            }
        }
    }
}
