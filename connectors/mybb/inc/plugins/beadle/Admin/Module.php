<?php

declare(strict_types=1);

namespace Beadle\Admin;

use Beadle\Forum\Phrases;
use Beadle\Hooks\Hook;
use Beadle\Hooks\Registry;
use Beadle\Plugin;

/** Configuration → Beadle. MyBB checks the permission, and turns a POST with a wrong key into a GET. */
final class Module
{
    private const PAGES = ['settings' => SettingsPage::class, 'status' => StatusPage::class, 'import' => ImportPage::class];

    public static function register(object $plugins, Registry $registry): void
    {
        Hook::add($plugins, 'admin_config_menu', static function (array &$menu): void {
            $menu[] = ['id' => 'beadle', 'title' => 'Beadle', 'link' => self::link('settings')];
        });
        Hook::add($plugins, 'admin_config_action_handler', static function (array &$actions): void {
            $actions['beadle'] = ['active' => 'beadle', 'file' => ''];
        });
        Hook::add($plugins, 'admin_config_permissions', static function (array &$permissions): void {
            $GLOBALS['lang']->load('config_beadle');
            $permissions['beadle'] = Phrases::get('permission');
        });
        Hook::add($plugins, 'admin_load', static function () use ($registry): void {
            if ($GLOBALS['page']->active_module === 'config' && $GLOBALS['page']->active_action === 'beadle') {
                self::show($registry->plugin());
            }
        });
    }

    public static function link(string $tab): string
    {
        return "index.php?module=config-beadle&amp;action={$tab}";
    }

    /** @param 'success'|'error' $kind */
    public static function redirect(string $tab, string $html, string $kind = 'success'): void
    {
        flash_message($html, $kind);
        admin_redirect(html_entity_decode(self::link($tab)));
    }

    private static function show(Plugin $plugin): void
    {
        global $mybb, $page;

        $tab = isset(self::PAGES[$mybb->get_input('action')]) ? $mybb->get_input('action') : 'settings';
        $class = self::PAGES[$tab];
        if ($tab !== 'settings' && !$plugin->settings->isConnected()) {
            self::redirect('settings', Phrases::html('connect_first'), 'error');
        }
        $content = new $class($plugin);
        $errors = $mybb->request_method === 'post' ? $content->submit() : [];

        $tabs = [];
        foreach (array_keys(self::PAGES) as $name) {
            $tabs[$name] = ['title' => Phrases::html("tab_{$name}"), 'link' => self::link($name), 'description' => Phrases::html("tab_{$name}_about")];
        }
        $page->add_breadcrumb_item('Beadle', self::link('settings'));
        $page->output_header("Beadle - {$tabs[$tab]['title']}");
        $page->output_nav_tabs($tabs, $tab);
        if ($errors) {
            $page->output_inline_error($errors);
        }
        if (in_array('adrem', $GLOBALS['cache']->read('plugins')['active'], true)) {
            $page->output_alert(Phrases::html('adrem_active'));
        }
        $content->show();
        $page->output_footer();
    }
}
