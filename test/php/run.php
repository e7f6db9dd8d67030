<?php

declare(strict_types=1);

// Reads a request from test/support/php.ts, calls that method of the stand-in's page, and prints the result.
require __DIR__ . '/../../connectors/mybb/inc/plugins/beadle/autoload.php';
require __DIR__ . '/StandIn/Db.php';
require __DIR__ . '/StandIn/Board.php';
require __DIR__ . '/StandIn/Page.php';

$request = json_decode(stream_get_contents(STDIN), true, 512, JSON_THROW_ON_ERROR);
try {
    $result = (new StandIn\Page($request))->{$request['method']}(...$request['values']);
} catch (Beadle\Api\Failure | InvalidArgumentException $failure) {
    $result = ['failure' => $failure->getMessage()];
}
echo json_encode($result, JSON_THROW_ON_ERROR);
