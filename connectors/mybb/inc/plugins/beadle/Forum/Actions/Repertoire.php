<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Actions\Posts;
use Beadle\Actions\Toggle;
use Beadle\Plugin;
use Beadle\Sync\Delivery;
use Beadle\Sync\Rejected;

/** Every type of delivery that MyBB can carry out, and how. */
final class Repertoire
{
    /** @return array<string, callable(Delivery): void> */
    public static function of(Plugin $plugin): array
    {
        [$rows, $database, $changes] = [$plugin->rows, $plugin->database, $plugin->changes];
        $reports = new Reports($rows, $database, $changes);
        $warnings = new Warnings($rows, $database, $changes);
        $lock = new Toggle(new ThreadFlag($rows, 'closed'), $changes);
        $pin = new Toggle(new ThreadFlag($rows, 'sticky'), $changes);
        $group = new Toggle(new GroupFlag($rows, $database), $changes);
        $activation = new Toggle(new ActivationFlag($rows, $database), $changes);

        $impose = static fn (string $kind) => static function (Delivery $it) use ($plugin, $kind): void {
            // It is rejected, and Beadle would otherwise go on holding or refusing their posts.
            if (is_super_admin($it->targetId)) {
                $plugin->recorder->lifting($it->targetId, $kind);
            }
            $plugin->sanctions()[$kind]->impose($it);
        };

        $actions = [
            'post.softDelete' => static fn (Delivery $it) => $plugin->visibility->carryOut($it, Posts::DELETED),
            'post.unapprove' => static fn (Delivery $it) => $plugin->visibility->carryOut($it, Posts::HELD),
            'post.approve' => static fn (Delivery $it) => $plugin->visibility->carryOut($it, Posts::VISIBLE),
            'post.report' => [$reports, 'reportPost'],
            'post.closeReport' => static fn (Delivery $it) => $reports->close($it, 'post'),
            'thread.lock' => static fn (Delivery $it) => $lock->carryOut($it, true),
            'thread.unlock' => static fn (Delivery $it) => $lock->carryOut($it, false),
            'thread.pin' => static fn (Delivery $it) => $pin->carryOut($it, true),
            'thread.unpin' => static fn (Delivery $it) => $pin->carryOut($it, false),
            'user.warn' => [$warnings, 'give'],
            'user.revokeWarning' => [$warnings, 'revoke'],
            'user.moderatePosts' => $impose('MODERATE_POSTS'),
            'user.unmoderatePosts' => [$plugin->moderation, 'lift'],
            'user.suspend' => $impose('SUSPEND'),
            'user.unsuspend' => [$plugin->suspension, 'lift'],
            'user.ban' => $impose('BAN'),
            'user.unban' => [$plugin->ban, 'lift'],
            'user.addToGroup' => static fn (Delivery $it) => $group->carryOut($it, true),
            'user.removeFromGroup' => static fn (Delivery $it) => $group->carryOut($it, false),
            'user.activateEmail' => static fn (Delivery $it) => $activation->carryOut($it, true),
            'user.deactivateEmail' => static fn (Delivery $it) => $activation->carryOut($it, false),
            'user.flag' => [$reports, 'reportProfile'],
            'user.unflag' => static fn (Delivery $it) => $reports->close($it, 'profile'),
            'user.notify' => static function (Delivery $it) use ($rows): void {
                if (!Messages::send((int) $rows->member($it->targetId)['uid'], 'pm_notice', $it->text('message'))) {
                    throw new Rejected('MyBB would not send the private message. They may be switched off.');
                }
            },
        ];
        $asBeadle = static fn (callable $action) => static fn (Delivery $it) => $plugin->acting->run(static fn () => $action($it));
        return array_map($asBeadle, $actions);
    }
}
