<?php

declare(strict_types=1);

namespace Beadle\Admin;

use Beadle\Forum\Phrases;
use Beadle\Text;

final class StatusPage extends Page
{
    private const SECONDS_TO_SEND = 20;
    private const MOST_LISTED = 50;

    public function submit(): array
    {
        if (self::typed('discard') !== '') {
            $this->plugin->outbox->discardRefused();
            log_admin_action();
            Module::redirect('status', Phrases::html('discarded'));
        }
        if (self::typed('retry') !== '') {
            $this->plugin->outbox->retryRefused();
        }
        $this->plugin->health->forgetProblem();
        $this->plugin->catchUpFor(self::SECONDS_TO_SEND);

        $failure = $this->plugin->health->outage() ?? $this->plugin->health->problem();
        if ($failure !== null) {
            Module::redirect('status', Text::asHtml($failure['message']), 'error');
        }
        Module::redirect('status', Phrases::html('exchanged'));
        return [];
    }

    public function show(): void
    {
        $form = new \Form(Module::link('status'), 'post');
        $this->showSummary();
        $form->output_submit_wrapper([$form->generate_submit_button(Phrases::get('exchange'))]);
        if ($this->plugin->outbox->countRefused() > 0) {
            echo '<br />';
            $this->showRefused();
            $form->output_submit_wrapper([
                $form->generate_submit_button(Phrases::get('retry'), ['name' => 'retry']),
                $form->generate_submit_button(Phrases::get('discard'), ['name' => 'discard']),
            ]);
        }
        $form->end();
    }

    private function showSummary(): void
    {
        [$outage, $problem] = [$this->plugin->health->outage(), $this->plugin->health->problem()];
        $task = $this->plugin->database->row("SELECT lastrun FROM {tasks} WHERE file = 'beadle' AND enabled = 1");
        $facts = [
            'connection' => $outage === null ? Phrases::html('is_up') : Phrases::html('is_down', self::time($outage['since']), $outage['message']),
            'waiting' => my_number_format($this->plugin->outbox->countWaiting()),
            'holding' => my_number_format($this->plugin->holds->count()),
            'refused_events' => my_number_format($this->plugin->outbox->countRefused()),
            'task' => $task === null ? Phrases::html('task_off') : ($task['lastrun'] ? self::time((int) $task['lastrun']) : Phrases::html('not_yet')),
            'problem' => $problem === null ? Phrases::html('none') : self::time($problem['at']) . ': ' . Text::asHtml($problem['message']),
        ];
        $table = new \Table();
        foreach ($facts as $name => $html) {
            $table->construct_cell('<strong>' . Phrases::html($name) . '</strong>', ['width' => '30%']);
            $table->construct_cell($html);
            $table->construct_row();
        }
        $table->output(Phrases::html('tab_status'));
    }

    private function showRefused(): void
    {
        global $mybb;

        $table = new \Table();
        foreach (['when', 'event', 'why'] as $heading) {
            $table->construct_header(Phrases::html($heading));
        }
        foreach ($this->plugin->outbox->refused(self::MOST_LISTED) as $event) {
            $id = (int) $event['entity_id'];
            $path = $event['entity_type'] === 'post' ? get_post_link($id) . "#pid{$id}" : get_profile_link($id);
            $table->construct_cell(self::time((int) $event['created_at']));
            $table->construct_cell("<a href=\"{$mybb->settings['bburl']}/{$path}\">" . Phrases::html("event_{$event['kind']}", $id) . '</a>');
            $table->construct_cell(Text::asHtml($event['refusal']));
            $table->construct_row();
        }
        $table->output(Phrases::html('refused_events'));
    }

    private static function time(int $time): string
    {
        global $mybb;

        return my_date($mybb->settings['dateformat'], $time, '', 0) . ' ' . my_date($mybb->settings['timeformat'], $time);
    }
}
