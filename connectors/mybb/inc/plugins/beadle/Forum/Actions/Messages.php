<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Forum\Phrases;
use Beadle\Text;

/** Private messages from the board itself, to which nobody can reply. */
final class Messages
{
    private const BOARD = -1;

    /**
     * @param string $phrase The key of the text. With `_subject` after it, that of the subject.
     * @return bool False if MyBB would not send it.
     */
    public static function send(int $uid, string $phrase, string ...$values): bool
    {
        $message = [
            'subject' => Phrases::get("{$phrase}_subject"),
            'message' => Phrases::get($phrase, ...array_map([Text::class, 'asMyCode'], $values)),
            'touid' => $uid,
            'sender' => ['uid' => self::BOARD],
        ];
        return $uid > 0 && send_pm($message, self::BOARD, true);
    }
}
