<?php

declare(strict_types=1);

namespace Beadle\Input;

use Beadle\Actions\Posts;

/** Beadle's `PostingInput` and `PostInput`, from rows of MyBB's `posts` and `threads`. */
final class PostInput
{
    /**
     * @param array $post Without a `pid` while it is not saved.
     * @param array|null $thread Null for one that is yet to be started.
     */
    public static function place(array $post, ?array $thread, array $author): array
    {
        $place = ['author' => $author, 'boardId' => (string) $post['fid'], 'ip' => $post['ipaddress'] ?: null];
        if ($thread === null) {
            return $place + ['startsThread' => true, 'thread' => ['authorId' => $author['id'], 'replyCount' => 0]];
        }
        $startsThread = (int) $thread['firstpost'] === (int) ($post['pid'] ?? -1);
        // MyBB counts only the replies that are shown, and Beadle wants this one counted.
        $isUncounted = !$startsThread && (int) ($post['visible'] ?? Posts::HELD) !== Posts::VISIBLE;
        return $place + [
            'threadId' => (string) $thread['tid'],
            'startsThread' => $startsThread,
            'thread' => [
                'authorId' => $startsThread ? $author['id'] : (string) $thread['uid'],
                'replyCount' => (int) $thread['replies'] + (int) $isUncounted,
            ],
        ];
    }

    /** @param array $attachments Rows of `attachments`, an image's with its `width` and `height`. */
    public static function whole(array $post, ?array $thread, array $author, array $attachments): array
    {
        return self::place($post, $thread, $author) + [
            'id' => isset($post['pid']) ? (string) $post['pid'] : null,
            'title' => $post['subject'],
            // The reason for an edit is shown under the post, so it is part of what was written.
            'content' => $post['message'] . (($post['editreason'] ?? '') === '' ? '' : "\n\n{$post['editreason']}"),
            'format' => 'BBCODE',
            'createdAt' => gmdate(DATE_ATOM, (int) $post['dateline']),
            'editedAt' => empty($post['edittime']) ? null : gmdate(DATE_ATOM, (int) $post['edittime']),
            'editedByModerator' => !empty($post['bymoderator']),
            'attachments' => array_map([self::class, 'attachment'], $attachments),
        ];
    }

    private static function attachment(array $row): array
    {
        return [
            'id' => (string) $row['aid'],
            'name' => $row['filename'],
            'type' => $row['filetype'],
            'bytes' => (int) $row['filesize'],
            'width' => self::dimension($row['width'] ?? null),
            'height' => self::dimension($row['height'] ?? null),
        ];
    }

    /** A file's header can claim more than the API's integers hold, and the whole post would be refused. */
    private static function dimension(?int $pixels): ?int
    {
        return $pixels === null ? null : max(0, min($pixels, 2 ** 31 - 1));
    }
}
