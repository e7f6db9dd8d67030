<?php

declare(strict_types=1);

namespace Beadle\Sync;

/** The forum will not carry a delivery out. Beadle's moderators see the message. */
final class Rejected extends \RuntimeException
{
}
