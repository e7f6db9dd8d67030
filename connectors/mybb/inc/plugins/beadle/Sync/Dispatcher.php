<?php

declare(strict_types=1);

namespace Beadle\Sync;

use Beadle\Storage\Ledger;
use Beadle\Text;

/** Carries each delivery out once, however often it comes. */
final class Dispatcher
{
    /** Each adds something. All others set a state, and can be run again after a crash. */
    private const NOT_REPEATABLE = ['user.warn', 'user.notify'];

    private Ledger $ledger;
    /** @var array<string, callable(Delivery): void> By type. */
    private array $actions;

    public function __construct(Ledger $ledger, array $actions)
    {
        $this->ledger = $ledger;
        $this->actions = $actions;
    }

    /** @return array A `DeliveryResult`. */
    public function carryOut(Delivery $delivery): array
    {
        $interruptions = $this->ledger->start($delivery->id);
        try {
            if ($interruptions !== null) {
                $this->run($delivery, $interruptions);
                $this->ledger->finish($delivery->id);
            }
            return ['id' => $delivery->id, 'outcome' => 'DONE'];
        } catch (\Throwable $error) {
            $this->ledger->forget($delivery->id);
            $reason = ($error instanceof Rejected ? '' : 'MyBB failed: ') . $error->getMessage();
            return ['id' => $delivery->id, 'outcome' => 'REJECTED', 'reason' => Text::cut($reason, 1000)];
        }
    }

    private function run(Delivery $delivery, int $interruptions): void
    {
        if (!isset($this->actions[$delivery->type])) {
            throw new Rejected("MyBB has no way to carry out {$delivery->type}.");
        }
        if ($interruptions > (in_array($delivery->type, self::NOT_REPEATABLE, true) ? 0 : 1)) {
            throw new Rejected('MyBB stopped while carrying this out. See on the forum whether it took effect before you send it again.');
        }
        $this->actions[$delivery->type]($delivery);
    }
}
