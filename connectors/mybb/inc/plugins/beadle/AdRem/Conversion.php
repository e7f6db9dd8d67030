<?php

declare(strict_types=1);

namespace Beadle\AdRem;

/** An Ad Rem ruleset and what MyBB kept beside it, as one ruleset for Beadle. */
final class Conversion
{
    private const EVERYTHING = '-1';
    private const DAYS_IN = [1, 30, 365];

    public string $ruleset;
    /** @var array[] What was not carried over: each a phrase's key, then its values. */
    public array $notes = [];

    private array $settings;
    private array $warningTypes;

    /**
     * @param array $settings MyBB's settings. Ad Rem's begin with `adrem_`, and may be missing.
     * @param array $wordFilters Rows of `badwords`.
     * @param array $warningTypes Rows of `warningtypes`, by `tid`.
     * @throws \InvalidArgumentException If the source is no JSON object.
     */
    public function __construct(string $source, array $settings, array $wordFilters, array $warningTypes)
    {
        $this->settings = $settings;
        $this->warningTypes = $warningTypes;

        $parsed = json_decode(preg_replace('/^\xEF\xBB\xBF/', '', $source), false, 200, JSON_INVALID_UTF8_SUBSTITUTE);
        if (!$parsed instanceof \stdClass) {
            throw new \InvalidArgumentException(json_last_error() ? json_last_error_msg() : 'It does not begin with {');
        }
        $ruleset = (array) $parsed;
        $ownSettings = (array) ($ruleset['$settings'] ?? []);
        unset($ruleset['$settings']);
        foreach ($ruleset as $contentType => $conditionals) {
            foreach (is_array($conditionals) ? $conditionals : [] as $conditional) {
                $this->fillInActions($conditional, (string) $contentType);
            }
        }
        $this->ruleset = Printer::print((object) (['$settings' => (object) ($ownSettings + $this->listsOf($wordFilters))] + $ruleset));
        $this->noteWhatStays($ruleset, $wordFilters);
    }

    /** @return string[]|null Null if Ad Rem has no such setting here. */
    public function unloggedAssessments(): ?array
    {
        return $this->entries('unlogged_assessment_names', ',');
    }

    private function listsOf(array $wordFilters): array
    {
        $asFilter = static fn (array $row): object => (object) ['pattern' => $row['badword'], 'regex' => (bool) $row['regex']];
        $lists = array_filter([
            'wordFilters' => array_map($asFilter, $wordFilters),
            'triggerWords' => $this->entries('assessment_core_trigger_words', '\r\n'),
            'linkExceptionHosts' => $this->entries('assessment_core_link_exception_hosts', '\r\n'),
        ]);
        foreach (['monitoredBoards' => 'contententity_post_monitored_forums', 'monitoredGroups' => 'monitored_groups'] as $list => $name) {
            $ids = $this->entries($name, ',');
            if ($ids !== null && !in_array(self::EVERYTHING, $ids, true)) {
                $lists[$list] = $ids;
            }
        }
        return $lists;
    }

    /** What is malformed stays as it is, for Beadle to point out. */
    private function fillInActions($conditional, string $contentType): void
    {
        if (!is_array($conditional->actions ?? null)) {
            return;
        }
        foreach ($conditional->actions as $index => $action) {
            $with = is_string($action) ? $this->settingsOf(strpos($action, ':') === false ? "{$contentType}:{$action}" : $action) : null;
            if ($with !== null) {
                $conditional->actions[$index] = (object) ['action' => $action, 'with' => (object) $with];
            }
        }
    }

    private function settingsOf(string $action): ?array
    {
        if ($action === 'user:warn') {
            $type = $this->warningTypes[(int) $this->setting('contententity_user_warning_type_id')] ?? null;
            return $type === null
                ? $this->note('no_warning_type')
                : ['points' => (int) $type['points'], 'expires' => self::duration((int) $type['expirationtime']), 'reason' => $type['title']];
        }
        if ($action === 'user:moderatePosts') {
            $seconds = (int) $this->setting('contententity_user_moderation_time');
            return $seconds > 0 ? ['expires' => self::duration($seconds)] : $this->note('no_moderation_time');
        }
        return $action === 'user:ban' ? $this->banSettings() : null;
    }

    /** MyBB writes a ban's length as days-months-years. */
    private function banSettings(): ?array
    {
        $length = (string) $this->setting('contententity_user_ban_time');
        if ($length === '---') {
            return ['expires' => 'never'];
        }
        if (!preg_match('/^(\d+)-(\d+)-(\d+)$/', $length, $parts) || !($parts[1] + $parts[2] + $parts[3])) {
            return $this->note('no_ban_time');
        }
        $days = array_sum(array_map(static fn (string $count, int $unit): int => $count * $unit, array_slice($parts, 1), self::DAYS_IN));
        if ($parts[2] > 0) {
            $this->note('ban_months', $days);
        }
        return ['expires' => self::duration($days * 86400)];
    }

    private function noteWhatStays(array $ruleset, array $wordFilters): void
    {
        if ($this->setting('ruleset') === null) {
            $this->note('no_settings');
        }
        if ($wordFilters) {
            $this->note('word_filters');
        }
        if (!empty($ruleset['user'])) {
            $this->note('user_rules');
        }
        if (strpos($this->ruleset, '"perspective:') || strpos($this->ruleset, 'Δperspective:')) {
            $this->note('perspective');
        }
        if (strpos($this->ruleset, 'stopForumSpam:')) {
            $this->note('stop_forum_spam');
        }
        $this->note('log');
    }

    private function note(string $key, ...$values): ?array
    {
        $this->notes[$key] = [$key, ...$values];
        return null;
    }

    private function setting(string $name): ?string
    {
        return isset($this->settings["adrem_{$name}"]) ? (string) $this->settings["adrem_{$name}"] : null;
    }

    private function entries(string $name, string $separators): ?array
    {
        $text = $this->setting($name);
        return $text === null ? null : array_values(array_filter(array_map('trim', preg_split("/[{$separators}]/", $text)), 'strlen'));
    }

    private static function duration(int $seconds): string
    {
        if ($seconds <= 0) {
            return 'never';
        }
        foreach (['d' => 86400, 'h' => 3600, 'm' => 60] as $unit => $size) {
            if ($seconds % $size === 0) {
                return intdiv($seconds, $size) . $unit;
            }
        }
        return "{$seconds}s";
    }
}
