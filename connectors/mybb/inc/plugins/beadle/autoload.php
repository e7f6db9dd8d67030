<?php

declare(strict_types=1);

namespace Beadle;

spl_autoload_register(static function (string $class): void {
    $file = __DIR__ . strtr(substr($class, strlen(__NAMESPACE__)), '\\', '/') . '.php';
    if (strpos($class, __NAMESPACE__ . '\\') === 0 && is_file($file)) {
        require $file;
    }
});
