<?php

declare(strict_types=1);

namespace Beadle\Hooks;

use Beadle\Plugin;

/** Which of MyBB's hooks leads where. Nothing is loaded or queried until one of them fires. */
final class Registry
{
    /** For each hook, the method to call, and what to pass it after the hook's own argument. */
    private const HOOKS = [
        Screening::class => [
            'datahandler_post_validate_post' => ['screen'],
            'datahandler_post_validate_thread' => ['screen'],
            'datahandler_post_insert_post' => ['stopHolding'],
            'datahandler_post_insert_thread' => ['stopHolding'],
            'newreply_start' => ['stopHolding'],
            'newthread_start' => ['stopHolding'],
        ],
        Submitting::class => [
            'datahandler_post_insert_post_end' => ['onInsert'],
            'datahandler_post_insert_thread_end' => ['onInsert'],
            'datahandler_post_insert_merge' => ['onInsert'],
            'datahandler_post_update' => ['beforeEdit'],
            'datahandler_post_update_end' => ['onEdit'],
        ],
        Decisions::class => [
            'class_moderation_approve_posts' => ['onPosts', 'APPROVE'],
            'class_moderation_unapprove_posts' => ['onPosts', 'UNAPPROVE'],
            'class_moderation_soft_delete_posts' => ['onPosts', 'DELETE'],
            'class_moderation_restore_posts' => ['onPosts', 'RESTORE'],
            'class_moderation_approve_threads' => ['onThreads', 'APPROVE'],
            'class_moderation_unapprove_threads' => ['onThreads', 'UNAPPROVE'],
            'class_moderation_soft_delete_threads' => ['onThreads', 'DELETE'],
            'class_moderation_restore_threads' => ['onThreads', 'RESTORE'],
            'class_moderation_delete_post_start' => ['onErasePost'],
            'class_moderation_delete_thread_start' => ['onEraseThread'],
        ],
        Reporting::class => [
            'report_do_report_end' => ['onReport'],
            'modcp_do_reports' => ['onDismiss'],
        ],
        Rearranging::class => [
            'class_moderation_move_simple' => ['onMove'],
            'class_moderation_move_thread_redirect' => ['onMove'],
            'class_moderation_move_threads' => ['onMove'],
            'class_moderation_merge_threads' => ['onMove'],
            'class_moderation_split_posts' => ['onMove'],
            'class_moderation_merge_posts' => ['onMerge'],
            'upload_attachment_do_insert' => ['onAttachment'],
            'remove_attachment_do_delete' => ['onAttachmentRemoval'],
        ],
        Members::class => [
            'datahandler_user_insert_end' => ['onRegister'],
            'datahandler_login_complete_end' => ['onLogin'],
            'datahandler_user_update' => ['onHandledChange'],
            'datahandler_warnings_update_warning' => ['onHandledChange'],
            'datahandler_warnings_insert_warning' => ['onWarning'],
            'usercp_do_editsig_end' => ['onOwnChange'],
            'usercp_usergroups_join_group' => ['onOwnChange'],
            'usercp_usergroups_leave_group' => ['onOwnChange'],
            'usercp_usergroups_accept_invite' => ['onOwnChange'],
            'member_activate_accountactivated' => ['onChangeOf', 'user'],
            'modcp_do_banuser_end' => ['onChangeOf', 'user'],
            'modcp_liftban_end' => ['onChangeOf', 'ban'],
            'admin_user_users_coppa_activate_commit' => ['onChangeOf', 'user'],
            'admin_user_banning_start_commit' => ['onChangeOf', 'user'],
            'admin_user_banning_lift_commit' => ['onChangeOf', 'ban'],
        ],
        FreshIds::class => [
            'datahandler_post_insert_post' => ['beforeInsert', 'posts', 'post_insert_data'],
            'datahandler_post_insert_thread_post' => ['beforeInsert', 'posts', 'post_insert_data'],
            'datahandler_post_insert_thread' => ['beforeInsert', 'threads', 'thread_insert_data'],
            'datahandler_user_insert' => ['beforeInsert', 'users', 'user_insert_data'],
            'datahandler_post_insert_post_end' => ['noteHighest'],
            'datahandler_post_insert_thread_end' => ['noteHighest'],
            'datahandler_user_insert_end' => ['noteHighest'],
            'class_moderation_delete_post_start' => ['noteHighest'],
            'class_moderation_delete_thread_start' => ['noteHighest'],
            'datahandler_user_delete_start' => ['noteHighest'],
        ],
        Notices::class => [
            'newthread_end' => ['onNewThread'],
            'newreply_end' => ['onNewReply'],
            'xmlhttp' => ['onQuickReply'],
        ],
        ThreadPage::class => [
            'showthread_start' => ['addAssets'],
            'postbit' => ['addStatus'],
        ],
        Background::class => [
            'global_end' => ['onPageView'],
        ],
    ];

    private ?Plugin $plugin = null;
    /** @var array<string, Listener> */
    private array $listeners = [];

    public function register(object $plugins): void
    {
        foreach (self::HOOKS as $class => $hooks) {
            foreach ($hooks as $name => $call) {
                Hook::add($plugins, $name, fn (&$argument) => $this->dispatch($class, $call, $argument));
            }
        }
    }

    public function plugin(): Plugin
    {
        return $this->plugin ??= new Plugin($GLOBALS['db']);
    }

    /**
     * @template T of Listener
     * @param class-string<T> $class
     * @return T
     */
    public function listener(string $class): Listener
    {
        return $this->listeners[$class] ??= new $class($this->plugin(), $this);
    }

    /** A fault in the plugin must not cost anyone their post. */
    public function guarded(callable $work): void
    {
        try {
            $work();
        } catch (\Throwable $error) {
            error_log("Beadle: {$error}");
            if ($this->plugin !== null) {
                $this->plugin->health->noteProblem(sprintf('%s (%s:%d)', $error->getMessage(), basename($error->getFile()), $error->getLine()));
            }
        }
    }

    private function dispatch(string $class, array $call, &$argument): void
    {
        $this->guarded(function () use ($class, $call, &$argument): void {
            if ($this->plugin()->settings->isConnected() && !$this->plugin()->recorder->isMuted()) {
                $this->listener(Background::class)->runAtShutdown();
                $this->listener($class)->{$call[0]}($argument, ...array_slice($call, 1));
            }
        });
    }
}
