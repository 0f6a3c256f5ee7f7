/* Steps through the phases of a collection, by hand or on a timer. */
#include <glib/gi18n.h>

#include "app/hg-session-private.h"
#include "app/hg-theme.h"

#define MILLISECONDS_A_PHASE 1100
#define MOST_MILLISECONDS 8000

static guint count_phases(const HgSession *self) {
  const HgPhases *phases = hg_history_phases(hg_session_history(self));
  return phases ? phases->phases->len : 0;
}

void hg_session_step(HgSession *self, gboolean forward) {
  hg_session_flush(self);
  HgHistory *history = hg_session_history(self);
  const guint phase = hg_history_phase(history);
  const guint32 position = hg_history_position(history);
  if (forward && !phase && position == hg_history_length(history))
    return;
  HgQuestion *question = forward && !phase && self->predicts && !self->question
                             ? hg_question_predict(hg_history_machine(history))
                             : NULL;
  if (question) {
    hg_session_ask(self, question);
    return;
  }
  if (forward ? !phase : phase == 1 || !count_phases(self))
    hg_history_seek(history, forward ? position + 1 : MAX(position, 1) - 1);
  else if (!forward)
    hg_history_set_phase(history, phase ? phase - 1 : count_phases(self));
  if (forward)
    hg_history_set_phase(history, phase + 1);
  hg_session_announce(self, NEW_STEP | (forward ? HG_CHANGE_FORWARD : 0));
}

static void schedule(HgSession *self);

static void on_phase_over(gpointer data) {
  HgSession *self = data;
  self->phase_source = 0;
  hg_session_step(self, TRUE);
  schedule(self);
}

static void schedule(HgSession *self) {
  if (hg_history_phase(hg_session_history(self)))
    self->phase_source = g_timeout_add_once(
        (guint)(MIN(MILLISECONDS_A_PHASE, (double)MOST_MILLISECONDS / count_phases(self)) /
                hg_theme_animation_speed()),
        on_phase_over, self);
}

void hg_session_play_phases(HgSession *self) {
  if (hg_theme_animation_speed() <= 0 || !count_phases(self))
    return;
  hg_history_set_phase(hg_session_history(self), 1);
  hg_session_announce(self, NEW_STEP);
  schedule(self);
}

void hg_session_set_collecting(HgSession *self, HgCollecting collecting) {
  g_autoptr(GError) error = NULL;
  hg_session_flush(self);
  if (!hg_document_set_collecting(self->document, collecting, &error)) {
    hg_session_say(self, HG_MESSAGE_ERROR, _("Nothing was done: %s."), error->message);
    return;
  }
  hg_session_announce(self, NEW_TEXT);
  /* Translators: "The collector is now Copying. Copy what the names reach to the other half of the
   * heap." */
  hg_session_say(self, HG_MESSAGE_NOTICE, _("The collector is now %s. %s."),
                 hg_collector_title(collecting.kind), hg_collector_description(collecting.kind));
  if (collecting.is_automatic)
    hg_session_remark(self, _("It runs by itself when a request finds no room."));
}

HgSymbol hg_session_read_symbol(const HgSession *self, HgSymbolRow row) {
  HgHistory *history = hg_session_history(self);
  HgSymbol symbol = hg_symbols_read(hg_session_machine(self), row);
  if (hg_history_phase(history))
    symbol.address += (guint64)hg_phases_shift(hg_history_phases(history),
                                               hg_history_phase(history), symbol.block);
  return symbol;
}
