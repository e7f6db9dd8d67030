<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Actions\Sanction;

/** Registrations, logins, profile changes and the staff's own warnings and bans. */
final class Members extends Listener
{
    public function onRegister(\UserDataHandler $handler): void
    {
        $this->record((int) $handler->uid, 'register');
    }

    public function onLogin(\LoginDataHandler $handler): void
    {
        $this->noticeLiftings((int) $handler->login_data['uid']);
        $this->record((int) $handler->login_data['uid'], 'login');
    }

    public function onWarning(\WarningsHandler $handler): void
    {
        $this->record((int) $handler->data['uid'], 'warning', (int) $handler->data['points']);
    }

    public function onHandledChange(\DataHandler $handler): void
    {
        $this->recordChange((int) $handler->data['uid']);
    }

    public function onOwnChange(): void
    {
        global $mybb;

        $this->recordChange((int) $mybb->user['uid']);
    }

    /** @param string $variable The page's global that holds a row with the `uid`. */
    public function onChangeOf($nothing, string $variable): void
    {
        $this->recordChange((int) ($GLOBALS[$variable]['uid'] ?? 0));
    }

    /** Some ways of lifting a sanction pass no hook. Beadle must hear of it before it is asked about their post. */
    public function beforePosting(int $uid): void
    {
        if ($this->noticeLiftings($uid)) {
            $this->plugin->exchange()->settle('user', $uid);
        }
    }

    private function noticeLiftings(int $uid): bool
    {
        $lifted = array_filter($this->plugin->sanctions(), static fn (Sanction $sanction): bool => $sanction->noticeLifting($uid));
        foreach (array_keys($lifted) as $kind) {
            $this->plugin->recorder->lifting($uid, $kind);
        }
        return (bool) $lifted;
    }

    private function recordChange(int $uid): void
    {
        $this->registry->listener(Background::class)->defer("user:{$uid}", function () use ($uid): void {
            $this->noticeLiftings($uid);
            $this->record($uid, 'update');
        });
    }

    private function record(int $uid, string $event, int $amount = 1): void
    {
        $input = $this->plugin->inputs->user($uid);
        if ($input !== null) {
            $this->plugin->recorder->user($input, $event, $amount);
        }
    }
}
