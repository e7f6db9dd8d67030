<?php

declare(strict_types=1);

namespace Beadle\Admin;

use Beadle\Forum\Phrases;
use Beadle\Plugin;

abstract class Page
{
    protected Plugin $plugin;

    public function __construct(Plugin $plugin)
    {
        $this->plugin = $plugin;
    }

    /** @return string[] Errors, as HTML, unless it has redirected. */
    abstract public function submit(): array;

    abstract public function show(): void;

    protected static function typed(string $name): string
    {
        global $mybb;

        return trim($mybb->get_input($name));
    }

    protected static function field(\FormContainer $container, string $name, string $control, string $about = ''): void
    {
        $container->output_row(Phrases::html("field_{$name}"), Phrases::get($about ?: "field_{$name}_about"), $control, $name);
    }

    /** Always empty, and not for the browser to fill with the admin's password. */
    protected static function tokenBox(\Form $form, string $name): string
    {
        return str_replace('<input ', '<input autocomplete="new-password" ', $form->generate_password_box($name, '', ['id' => $name]));
    }

    /** Anything else could not be a token, and could break out of its header. */
    protected static function isToken(string $text): bool
    {
        return (bool) preg_match('/^[\x20-\x7e]+$/D', $text);
    }
}
