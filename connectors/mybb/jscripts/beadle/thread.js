/* global jQuery, document, my_post_key */
jQuery(($) => {
  const quickReply = $('#quick_reply_form');

  quickReply.one('focusin', () => {
    const request = { action: 'beadle_notice', tid: quickReply.find('[name=tid]').val(), my_post_key };
    $.post('xmlhttp.php', request, (notice) => {
      // Beadle's notice stands in for MyBB's own, as it does in the full editor.
      if (notice) quickReply.prev('.red_alert').remove();
      quickReply.before(notice);
    });
  });

  /** MyBB shows these for only a moment. They are HTML, which the server has escaped. */
  function showErrors(editor, errors) {
    $('<div class="red_alert beadle_errors" role="alert">')
      .html(errors.flat().join('<br>'))
      .prependTo(editor);
  }

  /** On any error MyBB closes the quick edit box, and what was typed is lost. */
  function reopenQuickEdit(pid, typed) {
    $(`#quick_edit_post_${pid}`).trigger('click');
    $(`#quickedit_${pid}_editreason`).val(typed.get('editreason'));
    return $(`#quickedit_${pid}`).val(typed.get('value')).closest('form');
  }

  $(document).on('ajaxSuccess', (event, response, { url, data }) => {
    const editedPid = /do=update_post&pid=(\d+)/.exec(url)?.[1];
    if (!editedPid && !url.startsWith('newreply.php')) return;
    $('.beadle_errors').remove();
    const { errors } = JSON.parse(response.responseText);
    if (errors)
      showErrors(editedPid ? reopenQuickEdit(editedPid, new URLSearchParams(data)) : quickReply, errors);
  });
});
