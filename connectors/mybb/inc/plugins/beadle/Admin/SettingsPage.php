<?php

declare(strict_types=1);

namespace Beadle\Admin;

use Beadle\Api\Client;
use Beadle\Api\Failure;
use Beadle\Api\Handshake;
use Beadle\Forum\Actions\Repertoire;
use Beadle\Forum\Phrases;
use Beadle\Settings;

final class SettingsPage extends Page
{
    public function submit(): array
    {
        $saved = $this->plugin->settings;
        $settings = clone $saved;
        $errors = array_merge(self::readConnection($settings), self::readBehaviour($settings));
        if ($errors) {
            return $errors;
        }

        try {
            $forum = Handshake::connect(new Client($settings->address, $settings->token), array_keys(Repertoire::of($this->plugin)));
            $this->plugin->health->noteAnswer();
            $this->plugin->health->forgetProblem();
            $outcome = [Phrases::html('connected', $forum), 'success'];
        } catch (Failure $failure) {
            // A slip must not replace a connection that works. The other settings can be changed during an outage.
            if ($settings->address !== $saved->address || $settings->token !== $saved->token) {
                return [Phrases::html('not_saved', $failure->getMessage())];
            }
            $outcome = [Phrases::html('saved_unconnected', $failure->getMessage()), 'error'];
        }
        $settings->save($this->plugin->values);
        log_admin_action();
        Module::redirect('settings', ...$outcome);
        return [];
    }

    public function show(): void
    {
        global $mybb;

        $settings = $this->plugin->settings;
        $shown = static fn (string $name, $saved): string => $mybb->request_method === 'post' ? self::typed($name) : (string) $saved;
        $form = new \Form(Module::link('settings'), 'post');
        $box = static fn (string $name, $saved): string => $form->generate_text_box($name, $shown($name, $saved), ['id' => $name]);

        $container = new \FormContainer(Phrases::html('connection'));
        self::field($container, 'address', $box('address', $settings->address));
        self::field($container, 'token', self::tokenBox($form, 'token'), $settings->isConnected() ? 'field_token_saved' : '');
        self::field($container, 'dashboard', $box('dashboard', $settings->dashboardAddress));
        $container->end();

        $container = new \FormContainer(Phrases::html('behaviour'));
        self::field($container, 'timeout', $box('timeout', $settings->timeout));
        $choices = ['publish' => Phrases::html('outage_publish'), 'hold' => Phrases::html('outage_hold')];
        $choice = $shown('outage', $settings->holdInOutage ? 'hold' : 'publish');
        self::field($container, 'outage', $form->generate_select_box('outage', $choices, $choice, ['id' => 'outage']));
        self::field($container, 'account', $box('account', $this->plugin->rows->user($settings->actingUserId)['username'] ?? ''));
        $container->end();

        $form->output_submit_wrapper([$form->generate_submit_button(Phrases::get('save'))]);
        $form->end();
    }

    private static function readConnection(Settings $settings): array
    {
        $address = Settings::tidyAddress(self::typed('address'));
        $dashboard = self::typed('dashboard') === '' ? '' : Settings::tidyAddress(self::typed('dashboard'));
        // The saved token goes only to the address that it was given for.
        $token = self::typed('token') ?: ($address === $settings->address ? $settings->token : '');

        [$settings->address, $settings->dashboardAddress, $settings->token] = [(string) $address, (string) $dashboard, $token];
        return self::errorsOf([
            'bad_address' => $address === null,
            'bad_token' => $address !== null && !self::isToken($token),
            'bad_dashboard' => $dashboard === null,
        ]);
    }

    private static function readBehaviour(Settings $settings): array
    {
        $timeout = strtr(self::typed('timeout'), ',', '.');
        $settings->timeout = is_numeric($timeout) ? (float) $timeout : 0;
        $settings->holdInOutage = self::typed('outage') === 'hold';
        $settings->actingUserId = (int) (get_user_by_username(self::typed('account'))['uid'] ?? 0);
        return self::errorsOf([
            'bad_timeout' => $settings->timeout < Settings::SHORTEST_TIMEOUT || $settings->timeout > Settings::LONGEST_TIMEOUT,
            'bad_account' => $settings->actingUserId === 0,
        ]);
    }

    /** @param array<string, bool> $faults By phrase. */
    private static function errorsOf(array $faults): array
    {
        return array_map([Phrases::class, 'html'], array_keys(array_filter($faults)));
    }
}
