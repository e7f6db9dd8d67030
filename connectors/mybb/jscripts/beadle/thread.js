/* global jQuery, document, my_post_key */
jQuery(($) => {
  const form = $('#quick_reply_form');

  form.one('focusin', () => {
    const request = { action: 'beadle_notice', tid: form.find('[name=tid]').val(), my_post_key };
    $.post('xmlhttp.php', request, (notice) => {
      // Beadle's notice stands in for MyBB's own, as it does in the full editor.
      if (notice) form.prev('.red_alert').remove();
      form.before(notice);
    });
  });

  // On any error MyBB closes the quick edit box, and what was typed is lost.
  $(document).on('ajaxSuccess', (event, response, { url, data }) => {
    const pid = /do=update_post&pid=(\d+)/.exec(url)?.[1];
    if (!pid || !JSON.parse(response.responseText).errors) return;
    const typed = new URLSearchParams(data);
    $(`#quick_edit_post_${pid}`).trigger('click');
    $(`#quickedit_${pid}`).val(typed.get('value'));
    $(`#quickedit_${pid}_editreason`).val(typed.get('editreason'));
  });
});
