<?php

declare(strict_types=1);

namespace Beadle\Forum\Actions;

use Beadle\Forum\Globals;

require_once MYBB_ROOT . 'inc/datahandlers/warnings.php';
require_once MYBB_ROOT . 'inc/functions_warnings.php';

/** MyBB's handler, on a fresh row. It would add a request's second warning to the points from before the first. */
final class WarningHandler extends \WarningsHandler
{
    private array $warnedUser;

    public function __construct(string $method, array $warnedUser, array $warning)
    {
        parent::__construct($method);
        $this->warnedUser = $warnedUser;
        $this->set_data($warning);
    }

    public function validate_user()
    {
        global $mybb;

        $isAtMaximum = $this->warnedUser['warningpoints'] >= $mybb->settings['maxwarningpoints'];
        if ($isAtMaximum) {
            $this->set_error('error_user_reached_max_warning');
        }
        return !$isAtMaximum;
    }

    /** The daily limit is for people. Beadle has its breaker. */
    public function validate_maximum()
    {
        return true;
    }

    public function update_user($method = 'insert')
    {
        global $mybb, $db;

        $uid = (int) $this->warnedUser['uid'];
        $updated = Globals::asUser($this->warnedUser, fn () => parent::update_user($method));
        // A warning level's ban is signed by `$mybb->user`, which was the warned user just now.
        $db->update_query('banned', ['admin' => (int) $mybb->user['uid']], "uid = {$uid} AND admin = {$uid}");
        return $updated;
    }
}
