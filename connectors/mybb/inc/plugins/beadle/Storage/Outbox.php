<?php

declare(strict_types=1);

namespace Beadle\Storage;

use Beadle\Json;

/** Events that Beadle has yet to confirm. One that it has refused is set aside, and holds up no other. */
final class Outbox
{
    private Database $database;

    public function __construct(Database $database)
    {
        $this->database = $database;
    }

    public function add(string $kind, string $entityType, int $entityId, array $variables): void
    {
        $this->database->insert('beadle_outbox', [
            'kind' => $kind,
            'entity_type' => $entityType,
            'entity_id' => $entityId,
            'variables' => Json::encode($variables + ['key' => 'mybb-' . bin2hex(random_bytes(16))]),
            'created_at' => time(),
        ]);
    }

    public function oldest(int $count): array
    {
        return $this->database->rows('SELECT * FROM {beadle_outbox} WHERE refusal IS NULL ORDER BY id LIMIT ?', $count);
    }

    public function waitingOn(string $entityType, int $entityId): array
    {
        return $this->database->rows(
            'SELECT * FROM {beadle_outbox} WHERE refusal IS NULL AND entity_type = ? AND entity_id = ? ORDER BY id',
            $entityType,
            $entityId
        );
    }

    public function noteAttempt(int $id): void
    {
        $this->database->run('UPDATE {beadle_outbox} SET attempts = attempts + 1 WHERE id = ?', $id);
    }

    public function noteFault(int $id): void
    {
        $this->database->run('UPDATE {beadle_outbox} SET faults = faults + 1 WHERE id = ?', $id);
    }

    public function remove(int $id): void
    {
        $this->database->run('DELETE FROM {beadle_outbox} WHERE id = ?', $id);
    }

    /** Sent again after this event, an older text or decision would replace it. */
    public function dropRefusedBefore(array $event): void
    {
        $this->database->run(
            'DELETE FROM {beadle_outbox} WHERE refusal IS NOT NULL AND entity_type = ? AND entity_id = ? AND kind = ? AND id < ?',
            $event['entity_type'],
            (int) $event['entity_id'],
            $event['kind'],
            (int) $event['id']
        );
    }

    public function setAside(int $id, string $refusal): void
    {
        $this->database->run('UPDATE {beadle_outbox} SET refusal = ? WHERE id = ?', $refusal, $id);
    }

    public function countWaiting(): int
    {
        return $this->database->integers('SELECT COUNT(*) FROM {beadle_outbox} WHERE refusal IS NULL')[0];
    }

    public function countRefused(): int
    {
        return $this->database->integers('SELECT COUNT(*) FROM {beadle_outbox} WHERE refusal IS NOT NULL')[0];
    }

    public function refused(int $count): array
    {
        return $this->database->rows(
            'SELECT kind, entity_type, entity_id, created_at, refusal FROM {beadle_outbox}
             WHERE refusal IS NOT NULL ORDER BY id DESC LIMIT ?',
            $count
        );
    }

    public function retryRefused(): void
    {
        $this->database->run('UPDATE {beadle_outbox} SET refusal = NULL, faults = 0 WHERE refusal IS NOT NULL');
    }

    /** A post whose text Beadle will never see is left to MyBB's moderators, not released on an older verdict. */
    public function discardRefused(): void
    {
        $this->database->run(
            "DELETE FROM {beadle_holds} WHERE pid IN
             (SELECT entity_id FROM {beadle_outbox} WHERE refusal IS NOT NULL AND entity_type = 'post')"
        );
        $this->database->run('DELETE FROM {beadle_outbox} WHERE refusal IS NOT NULL');
    }
}
