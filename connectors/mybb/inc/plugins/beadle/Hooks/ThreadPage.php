<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Forum\Phrases;
use Beadle\Text;

/** Adds to variables that every theme prints, so that no template is edited. */
final class ThreadPage extends Listener
{
    /** Each has a shape of its own, not only a colour. */
    private const ICONS = [
        'UNKNOWN' => 'M5 8h6',
        'NOT_INSPECTED' => 'M5 8h6',
        'INSPECTED' => 'M4.8 8.2l2.2 2.2 4.2-4.6',
        'ACTIONS_TAKEN' => 'M8 4.3v4.2M8 11.3v.2',
    ];

    /** @var array<int, string|null> Null where Beadle gave no answer. */
    private array $statuses = [];

    public function addAssets(): void
    {
        global $mybb, $headerinclude;

        $version = beadle_version();
        $headerinclude .= "\n<link rel=\"stylesheet\" href=\"{$mybb->asset_url}/jscripts/beadle/thread.css?ver={$version}\" />"
            . "\n<script defer src=\"{$mybb->asset_url}/jscripts/beadle/thread.js?ver={$version}\"></script>";
    }

    public function addStatus(array &$post): void
    {
        $pid = (int) $post['pid'];
        $status = is_moderator($post['fid']) ? $this->statusOf($pid) : null;
        if ($status === null) {
            return;
        }
        $name = strtolower($status);
        $label = Phrases::html("status_{$name}");
        $attributes = "class=\"beadle_status beadle_status_{$name}\" title=\"{$label}\"";
        $icon = "<svg viewBox=\"0 0 16 16\" width=\"16\" height=\"16\" role=\"img\" aria-label=\"{$label}\">"
            . '<circle cx="8" cy="8" r="7" /><path d="' . self::ICONS[$status] . '" /></svg>';
        $link = Text::asHtml($this->plugin->settings->dashboardLink("/posts/{$pid}"));
        $post['posturl'] .= $status === 'UNKNOWN'
            ? "<span {$attributes}>{$icon}</span>"
            : "<a {$attributes} href=\"{$link}\" target=\"_blank\" rel=\"noopener\">{$icon}</a>";
    }

    /** The first post asks for all: by then the page has their ids in `$pids`, as a piece of SQL. */
    private function statusOf(int $pid): ?string
    {
        global $pids;

        if (!array_key_exists($pid, $this->statuses)) {
            preg_match_all('/\d+/', is_string($pids) ? $pids : '', $onPage);
            $wanted = array_values(array_unique([$pid, ...array_map('intval', $onPage[0])]));
            $this->statuses += $this->plugin->questions->statuses($wanted) + array_fill_keys($wanted, null);
        }
        return $this->statuses[$pid];
    }
}
