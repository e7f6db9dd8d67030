<?php

declare(strict_types=1);

namespace Beadle\Hooks;

/** One post or edit, from its validation until it is saved. */
final class Attempt
{
    /** Holding on to it keeps its object id from being used again. */
    public \PostDataHandler $handler;
    /** As before the post, so that screening and inspection judge the same facts. Null if it was not screened. */
    public ?array $author = null;
    public bool $shouldHold = false;
    /** Whether it is held although MyBB would have shown it. */
    public bool $isOnlyOursToHold = false;

    public function __construct(\PostDataHandler $handler)
    {
        $this->handler = $handler;
    }

    public function isEditByAuthorOf(array $post): bool
    {
        return (int) ($this->handler->data['edit_uid'] ?? 0) === (int) $post['uid'];
    }

    /** For Akismet. Only a screened post is known to come from this browser. */
    public function browser(): array
    {
        return $this->author === null ? [] : [
            'userAgent' => substr($_SERVER['HTTP_USER_AGENT'] ?? '', 0, 500),
            'referrer' => substr($_SERVER['HTTP_REFERER'] ?? '', 0, 500),
        ];
    }
}
