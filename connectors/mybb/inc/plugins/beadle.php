<?php

declare(strict_types=1);

use Beadle\Admin\Module;
use Beadle\Hooks\Registry;
use Beadle\Installer;

defined('IN_MYBB') || exit;

require_once __DIR__ . '/beadle/autoload.php';

// The Admin CP also loads plugins that are not active, to list them.
if (beadle_is_active()) {
    beadle_registry()->register($GLOBALS['plugins']);
    if (defined('IN_ADMINCP')) {
        Module::register($GLOBALS['plugins'], beadle_registry());
    }
}

/** One for the request, so that the hooks know what the task and the Admin CP are doing. */
function beadle_registry(): Registry
{
    static $registry;

    return $registry ??= new Registry();
}

function beadle_version(): string
{
    return '1.0.0';
}

function beadle_is_active(): bool
{
    return in_array('beadle', $GLOBALS['cache']->read('plugins')['active'] ?? [], true);
}

function beadle_info(): array
{
    global $lang;

    $lang->load('config_beadle');
    $link = ' <a href="' . Module::link('settings') . "\">{$lang->beadle_tab_settings}</a>";
    return [
        'name' => 'Beadle',
        'description' => $lang->beadle_description . (beadle_is_active() ? $link : ''),
        'website' => '',
        'author' => 'Beadle',
        'authorsite' => '',
        'version' => beadle_version(),
        'codename' => 'beadle',
        'compatibility' => '18*',
    ];
}

function beadle_is_installed(): bool
{
    return Installer::isInstalled();
}

function beadle_install(): void
{
    Installer::install();
}

function beadle_activate(): void
{
    Installer::activate();
}

function beadle_deactivate(): void
{
    Installer::deactivate();
}

function beadle_uninstall(): void
{
    Installer::uninstall();
}
