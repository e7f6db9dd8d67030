<?php

declare(strict_types=1);

namespace Beadle\Api;

/** Nothing is wrong with the request: it can be sent again once Beadle, or the way to it, is mended. */
class Unavailable extends Failure
{
}
