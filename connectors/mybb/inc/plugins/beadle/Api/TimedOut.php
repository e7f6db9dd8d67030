<?php

declare(strict_types=1);

namespace Beadle\Api;

final class TimedOut extends Unavailable
{
}
