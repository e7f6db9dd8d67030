<?php

declare(strict_types=1);

namespace StandIn;

use Beadle\Actions\Posts;
use Beadle\Actions\Sanction;
use Beadle\Actions\Toggle;
use Beadle\Actions\Visibility;
use Beadle\AdRem\Conversion;
use Beadle\AdRem\Publisher;
use Beadle\Api\Client;
use Beadle\Api\Connection;
use Beadle\Api\Handshake;
use Beadle\Input\PostInput;
use Beadle\Input\UserInput;
use Beadle\Settings;
use Beadle\Storage;
use Beadle\Sync;
use Beadle\Sync\Delivery;
use Beadle\Text;

/** The plugin's parts wired to the stand-in, for one request. Tests call its public methods. */
final class Page
{
    private const THREAD = ['tid' => '3', 'uid' => '2', 'firstpost' => '1000', 'replies' => '4'];
    private const USER = [
        'uid' => '7', 'username' => 'ann', 'email' => 'ann@example.org', 'usergroup' => '2', 'additionalgroups' => '9,2',
        'regdate' => '1600000000', 'regip' => '', 'lastip' => '192.0.2.7', 'postnum' => '12', 'threadnum' => '1',
        'timeonline' => '60', 'warningpoints' => '0', 'website' => 'http://',
    ];

    private array $request;
    private Client $client;
    private Storage\Values $values;
    private Storage\Health $health;
    private Storage\Outbox $outbox;
    private Storage\Holds $holds;
    private Visibility $visibility;
    private Sanction $ban;
    private Sync\Recorder $recorder;
    private Sync\Questions $questions;
    private Sync\Exchange $exchange;
    private array $actions;

    public function __construct(array $request)
    {
        $this->request = $request;
        $clock = static fn (): int => $request['now'];
        $board = new Board("{$request['folder']}/board.json");
        $database = new Storage\Database(new Db("{$request['folder']}/board.db"));
        Storage\Schema::create($database);

        $this->values = new Storage\Values($database);
        $this->health = new Storage\Health($this->values, $clock);
        $this->outbox = new Storage\Outbox($database);
        $this->holds = new Storage\Holds($database);
        $changes = new Storage\Changes($database);
        $this->client = new Client($request['address'], $request['token']);
        $connection = new Connection($this->client, $this->health, $request['timeout']);
        $this->recorder = new Sync\Recorder($this->outbox, new Storage\KnownPosts($database));
        $this->questions = new Sync\Questions($connection, $this->health);
        $this->visibility = new Visibility($board, $changes, $this->holds, $this->outbox);
        $this->ban = new Sanction($board, $changes, $clock);
        $lock = new Toggle($board, $changes);

        $this->actions = [
            'post.softDelete' => fn (Delivery $it) => $this->visibility->carryOut($it, Posts::DELETED),
            'post.unapprove' => fn (Delivery $it) => $this->visibility->carryOut($it, Posts::HELD),
            'post.approve' => fn (Delivery $it) => $this->visibility->carryOut($it, Posts::VISIBLE),
            'thread.lock' => static fn (Delivery $it) => $lock->carryOut($it, true),
            'thread.unlock' => static fn (Delivery $it) => $lock->carryOut($it, false),
            'user.warn' => [$board, 'warn'],
            'user.ban' => [$this->ban, 'impose'],
            'user.unban' => [$this->ban, 'lift'],
        ];
        $this->exchange = new Sync\Exchange(
            new Sync\Sender($connection, $this->outbox),
            new Sync\FeedReader($connection, new Sync\Dispatcher(new Storage\Ledger($database), $this->actions)),
            new Sync\Releaser($connection, $this->holds, $this->visibility),
            $this->health
        );
    }

    public function connect(): string
    {
        return Handshake::connect($this->client, array_keys($this->actions));
    }

    /** The message's `\xE9` stands for that byte, which JSON cannot carry. */
    public function write(int $pid, string $message, bool $isHeld): void
    {
        $this->recorder->post(self::post(['pid' => $pid, 'visible' => 1, 'message' => str_replace('\xE9', "\xE9", $message)]));
        if ($isHeld) {
            $this->awaitVerdict($pid);
        }
    }

    public function awaitVerdict(int $pid): void
    {
        $this->visibility->awaitVerdict($pid);
    }

    public function screen(string $message): ?array
    {
        return $this->questions->screen(self::post(['message' => $message]));
    }

    public function screenAsGuest(string $ip): ?array
    {
        return $this->questions->screen(self::post(['message' => 'hello'], UserInput::guest('', $ip, 'secret', time())));
    }

    public function outlook(): ?array
    {
        return $this->questions->outlook(PostInput::place(['fid' => '2', 'ipaddress' => ''], null, self::user()));
    }

    public function statuses(array $pids): object
    {
        return (object) $this->questions->statuses($pids);
    }

    public function decide(int $pid, string $event): void
    {
        $this->visibility->leaveToForum($pid);
        $this->recorder->decision($pid, $event);
    }

    public function report(int $pid, int $reporterId, string $reason): void
    {
        $this->recorder->report($pid, $reporterId, $reason);
    }

    public function logIn(): void
    {
        $this->recorder->user(self::user(), 'login');
    }

    public function noticeLiftedBan(int $uid): void
    {
        if ($this->ban->noticeLifting($uid)) {
            $this->recorder->lifting($uid, 'BAN');
        }
    }

    public function settlePost(int $pid): void
    {
        $this->exchange->settle('post', $pid);
    }

    public function catchUp(): void
    {
        do {
            $hasMore = $this->exchange->catchUp();
        } while ($hasMore);
    }

    public function claimTurn(): bool
    {
        return $this->values->claimTurn('polled_at', $this->request['now'], 5);
    }

    public function status(): array
    {
        return [
            'waiting' => $this->outbox->countWaiting(),
            'refused' => array_column($this->outbox->refused(10), 'refusal'),
            'holds' => $this->holds->count(),
            'outage' => $this->health->outage()['message'] ?? null,
            'problem' => $this->health->problem()['message'] ?? null,
        ];
    }

    public function discardRefused(): void
    {
        $this->outbox->discardRefused();
    }

    public function convert(string $source, array $settings, array $wordFilters = [], array $warningTypes = []): array
    {
        $conversion = new Conversion($source, $settings, $wordFilters, $warningTypes);
        return ['ruleset' => $conversion->ruleset, 'notes' => array_keys($conversion->notes)];
    }

    public function import(string $adminToken, string $ruleset, int $replaces): array
    {
        $publisher = new Publisher(new Client($this->request['address'], $adminToken), $this->client);
        return $publisher->check($ruleset) + ['version' => $publisher->publish($ruleset, $replaces)];
    }

    public function tidyAddresses(array $typed): array
    {
        return array_map([Settings::class, 'tidyAddress'], $typed);
    }

    public function asMyCode(string $text): string
    {
        return Text::asMyCode($text);
    }

    private static function post(array $post, ?array $author = null): array
    {
        $post += ['fid' => '2', 'subject' => 'RE: Leeks', 'dateline' => time(), 'ipaddress' => '192.0.2.7'];
        $file = ['aid' => '5', 'filename' => 'leek.png', 'filetype' => 'image/png', 'filesize' => '900', 'width' => 30, 'height' => 0xFFFFFFFF];
        return PostInput::whole($post, self::THREAD, $author ?? self::user(), [$file]);
    }

    private static function user(): array
    {
        return UserInput::member(self::USER, ['My signature', '', 'I grow leeks.'], false);
    }
}
