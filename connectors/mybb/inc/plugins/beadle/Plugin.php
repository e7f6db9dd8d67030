<?php

declare(strict_types=1);

namespace Beadle;

use Beadle\Actions\Sanction;
use Beadle\Actions\Visibility;
use Beadle\Api\Client;
use Beadle\Api\Connection;
use Beadle\Forum\Acting;
use Beadle\Forum\Actions\Ban;
use Beadle\Forum\Actions\ModeratedPosts;
use Beadle\Forum\Actions\PostingRestriction;
use Beadle\Forum\Actions\Repertoire;
use Beadle\Forum\Inputs;
use Beadle\Forum\Rows;
use Beadle\Storage\Changes;
use Beadle\Storage\Database;
use Beadle\Storage\Health;
use Beadle\Storage\Holds;
use Beadle\Storage\KnownPosts;
use Beadle\Storage\Ledger;
use Beadle\Storage\Outbox;
use Beadle\Storage\Values;
use Beadle\Sync\Dispatcher;
use Beadle\Sync\Exchange;
use Beadle\Sync\FeedReader;
use Beadle\Sync\Questions;
use Beadle\Sync\Recorder;
use Beadle\Sync\Releaser;
use Beadle\Sync\Sender;

/** Wires the parts together. */
final class Plugin
{
    public Database $database;
    public Values $values;
    public Settings $settings;
    public Health $health;
    public Outbox $outbox;
    public KnownPosts $known;
    public Holds $holds;
    public Changes $changes;
    public Ledger $ledger;
    public Recorder $recorder;
    public Connection $connection;
    public Questions $questions;
    public Rows $rows;
    public Acting $acting;
    public ModeratedPosts $posts;
    public Visibility $visibility;
    public Sanction $moderation;
    public Sanction $suspension;
    public Sanction $ban;
    public Inputs $inputs;

    public function __construct(object $db)
    {
        $database = $this->database = new Database($db);
        $this->values = new Values($database);
        $settings = $this->settings = Settings::load($this->values);
        $this->health = new Health($this->values, 'time');
        $this->outbox = new Outbox($database);
        $this->known = new KnownPosts($database);
        $this->holds = new Holds($database);
        $changes = $this->changes = new Changes($database);
        $this->ledger = new Ledger($database);

        $this->recorder = new Recorder($this->outbox, $this->known);
        $this->connection = new Connection(new Client($settings->address, $settings->token), $this->health, $settings->timeout);
        $this->questions = new Questions($this->connection, $this->health);

        $rows = $this->rows = new Rows($database);
        $this->acting = new Acting($rows, $this->recorder, $settings->actingUserId);
        $this->posts = new ModeratedPosts($rows, $this->acting);
        $this->visibility = new Visibility($this->posts, $changes, $this->holds, $this->outbox);
        $this->moderation = new Sanction(new PostingRestriction($rows, $database, PostingRestriction::MODERATION), $changes, 'time');
        $this->suspension = new Sanction(new PostingRestriction($rows, $database, PostingRestriction::SUSPENSION), $changes, 'time');
        $this->ban = new Sanction(new Ban($rows, $database), $changes, 'time');
        $this->inputs = new Inputs($rows, [$this->suspension, $this->ban], (string) $this->values->get('guest_secret'));
    }

    /** @return array<string, Sanction> By `SanctionKind`. */
    public function sanctions(): array
    {
        return ['BAN' => $this->ban, 'SUSPEND' => $this->suspension, 'MODERATE_POSTS' => $this->moderation];
    }

    public function exchange(): Exchange
    {
        return new Exchange(
            new Sender($this->connection, $this->outbox),
            new FeedReader($this->connection, new Dispatcher($this->ledger, Repertoire::of($this))),
            new Releaser($this->connection, $this->holds, $this->visibility),
            $this->health
        );
    }

    /** For the task and the Admin CP, which can wait, and try even after a recent failure. */
    public function catchUpFor(int $seconds): void
    {
        $this->connection->allow($seconds);
        $this->connection->ignorePause();
        $exchange = $this->exchange();
        $deadline = time() + $seconds;
        do {
            $hasMore = $exchange->catchUp();
        } while ($hasMore && time() < $deadline);
    }
}
