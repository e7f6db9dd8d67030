<?php

declare(strict_types=1);

namespace Beadle\Api;

abstract class Failure extends \RuntimeException
{
}
