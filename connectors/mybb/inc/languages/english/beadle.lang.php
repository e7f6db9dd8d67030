<?php

$l['beadle_refused'] = "This post goes against the forum's rules, and has not been saved.";
$l['beadle_will_be_held'] = 'Your post will be held for review before others can see it.';
$l['beadle_will_be_refused'] = 'You cannot post here at the moment.';

$l['beadle_status_unknown'] = 'Beadle has not been sent this post';
$l['beadle_status_not_inspected'] = 'Not inspected by Beadle';
$l['beadle_status_inspected'] = 'Inspected by Beadle';
$l['beadle_status_actions_taken'] = 'Inspected by Beadle, and acted on';

$l['beadle_default_reason'] = "Breaking the forum's rules";
$l['beadle_warning_revoked'] = 'Taken back in Beadle.';

$l['beadle_pm_notice_subject'] = 'A message from the moderators';
$l['beadle_pm_notice'] = '{1}';
$l['beadle_pm_warning_subject'] = 'You have been warned';
$l['beadle_pm_warning'] = "You have been given a warning:\n\n{1}";
$l['beadle_pm_removed_subject'] = 'Your post has been removed';
$l['beadle_pm_removed'] = "Your post \"{1}\" has been removed:\n\n{2}";
$l['beadle_pm_moderation_subject'] = 'Your posts are being held for review';
$l['beadle_pm_moderation'] = "A moderator will review your new posts before others can see them:\n\n{1}";
$l['beadle_pm_suspension_subject'] = 'Your posting has been suspended';
$l['beadle_pm_suspension'] = "You cannot post for the time being:\n\n{1}";

$l['beadle_log'] = 'Beadle: {1}';
$l['beadle_log_by'] = 'Beadle: {1} ({2})';
$l['beadle_did_post_softDelete'] = 'Soft deleted the post';
$l['beadle_did_post_unapprove'] = 'Unapproved the post';
$l['beadle_did_post_approve'] = 'Approved the post';
$l['beadle_did_thread_lock'] = 'Closed the thread';
$l['beadle_did_thread_unlock'] = 'Opened the thread';
$l['beadle_did_thread_pin'] = 'Stuck the thread';
$l['beadle_did_thread_unpin'] = 'Unstuck the thread';
$l['beadle_did_user_warn'] = 'Warned the user';
$l['beadle_did_user_revokeWarning'] = 'Revoked a warning';
$l['beadle_did_user_moderatePosts'] = "Set the moderation of the user's posts";
$l['beadle_did_user_unmoderatePosts'] = "Ended its moderation of the user's posts";
$l['beadle_did_user_suspend'] = "Suspended the user's posting";
$l['beadle_did_user_unsuspend'] = 'Lifted its suspension';
$l['beadle_did_user_ban'] = 'Banned the user';
$l['beadle_did_user_unban'] = 'Lifted its ban';
$l['beadle_did_user_addToGroup'] = 'Added the user to a group';
$l['beadle_did_user_removeFromGroup'] = 'Removed the user from a group';
$l['beadle_did_user_activateEmail'] = 'Activated the account';
$l['beadle_did_user_deactivateEmail'] = 'Took back its activation of the account';
