<?php

declare(strict_types=1);

namespace Beadle\Api;

/** Something in front of Beadle turned the request away: all of them, or only this one for what it says. */
final class Intercepted extends Unavailable
{
}
