<?php

declare(strict_types=1);

namespace Beadle\Admin;

use Beadle\AdRem\Conversion;
use Beadle\AdRem\Publisher;
use Beadle\Api\Client;
use Beadle\Api\Failure;
use Beadle\Forum\Phrases;
use Beadle\Text;

/** Two steps: convert and check, then publish what was shown. */
final class ImportPage extends Page
{
    private ?Conversion $conversion = null;
    /** The converted ruleset, with the admin's changes. */
    private ?string $draft = null;
    private ?int $replaces = null;
    private ?array $diagnostics = null;

    public function submit(): array
    {
        global $mybb;

        try {
            $this->conversion = $this->convert(self::typed('source'));
        } catch (\InvalidArgumentException $error) {
            return [Phrases::html('bad_source', $error->getMessage())];
        }
        if (isset($mybb->input['draft'])) {
            [$this->draft, $this->replaces] = [str_replace("\r\n", "\n", self::typed('draft')), (int) self::typed('replaces')];
        }
        if (!self::isToken(self::typed('admin_token'))) {
            return [Phrases::html('bad_admin_token')];
        }
        try {
            return $this->checkOrPublish();
        } catch (Failure $failure) {
            return [Text::asHtml($failure->getMessage())];
        }
    }

    public function show(): void
    {
        global $mybb;

        $form = new \Form(Module::link('import'), 'post');
        $source = isset($mybb->input['source']) ? self::typed('source') : $mybb->settings['adrem_ruleset'] ?? '';
        if ($this->draft === null) {
            $container = new \FormContainer(Phrases::html('import_first_step'));
            self::field($container, 'source', self::editor('source', $source));
            $buttons = [$form->generate_submit_button(Phrases::get('convert'))];
        } else {
            $this->showFindings();
            echo '<input type="hidden" name="source" value="' . Text::asHtml($source) . '" />';
            echo $form->generate_hidden_field('replaces', (string) $this->replaces);
            $container = new \FormContainer(Phrases::html('import_second_step', $this->replaces));
            self::field($container, 'draft', self::editor('draft', $this->draft));
            $buttons = [
                $form->generate_submit_button(Phrases::get('check_again')),
                $form->generate_submit_button(Phrases::get('publish'), ['name' => 'publish']),
            ];
        }
        self::field($container, 'admin_token', self::tokenBox($form, 'admin_token'));
        $container->end();
        $form->output_submit_wrapper($buttons);
        $form->end();
    }

    private function convert(string $source): Conversion
    {
        global $mybb;

        $wordFilters = $this->plugin->database->rows('SELECT badword, regex FROM {badwords} ORDER BY bid');
        $warningTypes = array_column($this->plugin->database->rows('SELECT * FROM {warningtypes}'), null, 'tid');
        return new Conversion($source, $mybb->settings, $wordFilters, $warningTypes);
    }

    private function checkOrPublish(): array
    {
        $settings = $this->plugin->settings;
        $publisher = new Publisher(new Client($settings->address, self::typed('admin_token')), new Client($settings->address, $settings->token));
        $isPublishing = $this->draft !== null && self::typed('publish') !== '';

        $check = $publisher->check($this->draft ?? $this->conversion->ruleset);
        $this->draft ??= $this->conversion->ruleset;
        $this->diagnostics = $check['diagnostics'];
        if (!$isPublishing) {
            $this->replaces = $check['replaces'];
            return [];
        }
        if (in_array('ERROR', array_column($this->diagnostics, 'severity'), true)) {
            return [Phrases::html('has_errors')];
        }
        $version = $publisher->publish($this->draft, $this->replaces);
        log_admin_action();
        $this->takeOverActingAccount();
        $this->finish($publisher, $version);
        return [];
    }

    private function takeOverActingAccount(): void
    {
        global $mybb;

        $user = $this->plugin->rows->user((int) ($mybb->settings['adrem_action_user'] ?? 0));
        if ($user !== null) {
            $this->plugin->settings->actingUserId = (int) $user['uid'];
            $this->plugin->settings->save($this->plugin->values);
        }
    }

    private function finish(Publisher $publisher, int $version): void
    {
        try {
            if ($this->conversion->unloggedAssessments()) {
                $publisher->keepOutOfLog($this->conversion->unloggedAssessments());
            }
            Module::redirect('import', Phrases::html('published', $version));
        } catch (Failure $failure) {
            Module::redirect('import', Phrases::html('published_but_logged', $version, $failure->getMessage()), 'error');
        }
    }

    private function showFindings(): void
    {
        if ($this->diagnostics !== null) {
            $lines = explode("\n", $this->draft);
            $describe = static fn (array $it): string => '<strong>' . Phrases::html(strtolower($it['severity']) . '_at', $it['line'])
                . '</strong> ' . Text::asHtml($it['message'])
                . '<br /><code>' . Text::asHtml(Text::cut(trim($lines[$it['line'] - 1] ?? ''), 160)) . '</code>';
            self::showList('diagnostics', array_map($describe, $this->diagnostics) ?: [Phrases::html('no_diagnostics')]);
        }
        $describe = static fn (array $note): string => Phrases::html("note_{$note[0]}", ...array_slice($note, 1));
        self::showList('notes', array_map($describe, $this->conversion->notes));
    }

    private static function showList(string $heading, array $items): void
    {
        $table = new \Table();
        foreach ($items as $html) {
            $table->construct_cell($html);
            $table->construct_row();
        }
        $table->output(Phrases::html($heading));
    }

    /** MyBB's own text area would turn an `&#39;` in a pattern into a quote. */
    private static function editor(string $name, string $text): string
    {
        return "<textarea name=\"{$name}\" id=\"{$name}\" rows=\"20\" wrap=\"off\" spellcheck=\"false\""
            . ' style="width: 100%; box-sizing: border-box; font-family: monospace">' . Text::asHtml($text) . '</textarea>';
    }
}
