/* Chooses the step at which lit blocks can be seen, and counts them for the message. */
#include "app/model/hg-lighting.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"

static HgBlockTotals add_up(const HgModels *models, HgBlockFilter filter) {
  return hg_block_filter_add_up(&filter, hg_session_machine(models->session));
}

void hg_light_sources(const HgModels *models, GByteArray *sources, const char *name) {
  const HgBlockFilter filter = {sources, hg_selection_lit(models->selection)->first_step};
  const guint32 step = add_up(models, filter).blocks || filter.first_step
                           ? 0
                           : hg_find_step_with_blocks(hg_session_program(models->session), sources);
  if (step)
    hg_session_seek(models->session, step);
  const HgBlockTotals totals = add_up(models, filter);
  hg_selection_light_sources(models->selection, sources);
  if (!totals.blocks) {
    hg_messages_say(models->messages, HG_MESSAGE_NOTICE, _("%s has no blocks here."), name);
    return;
  }
  g_autoptr(GString) text = g_string_new(NULL);
  hg_say(text,
         ngettext("The blocks of %s are lit: %s block with %s.",
                  "The blocks of %s are lit: %s blocks with %s.", totals.blocks),
         name, HG_COUNT(totals.blocks), HG_BYTES(totals.bytes));
  if (step)
    hg_say(text, "%s", _("It had none at the step that you were on."));
  hg_messages_say(models->messages, HG_MESSAGE_NOTICE, "%s", text->str);
}

void hg_unlight_sources(const HgModels *models) {
  if (!hg_selection_lit(models->selection)->sources)
    return;
  hg_selection_light_sources(models->selection, NULL);
  hg_messages_say(models->messages, HG_MESSAGE_NOTICE, "%s", _("All call sites are shown again."));
}

void hg_light_survivors(const HgModels *models, guint32 first_step, guint32 last_step) {
  hg_session_seek(models->session, last_step);
  hg_selection_light_sources(models->selection, NULL);
  hg_selection_light_since(models->selection, first_step);
  const HgBlockTotals totals = add_up(models, *hg_selection_lit(models->selection));
  hg_messages_say(
      models->messages, HG_MESSAGE_NOTICE,
      ngettext("Of what steps %s to %s allocate, %s block with %s is still live at their end.",
               "Of what steps %s to %s allocate, %s blocks with %s are still live at their end.",
               totals.blocks),
      HG_COUNT(first_step), HG_COUNT(last_step), HG_COUNT(totals.blocks),
      HG_SIZE(hg_session_unit(models->session), totals.bytes));
}
