/* Applies actions to the document, and tells the widgets what changed. */
#include "app/hg-session-private.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

#define NEW_DOCUMENT (HG_CHANGE_REPLACED | HG_CHANGE_SELECTION | NEW_TEXT)

G_DEFINE_FINAL_TYPE(HgSession, hg_session, G_TYPE_OBJECT)

static guint changed_signal;
static guint flush_signal;

void hg_session_emit(HgSession *self, HgChange change) {
  g_signal_emit(self, changed_signal, 0, change);
}

void hg_session_watch(HgSession *self, HgSessionHandler handler, gpointer widget) {
  g_signal_connect_object(self, "changed", G_CALLBACK(handler), widget, G_CONNECT_SWAPPED);
  handler(widget, NEW_DOCUMENT);
}

HgDocument *hg_session_document(const HgSession *self) {
  return self->document;
}

const HgProgram *hg_session_program(const HgSession *self) {
  return hg_document_program(self->document);
}

HgHistory *hg_session_history(const HgSession *self) {
  return hg_document_history(self->document);
}

HgMachine *hg_session_machine(const HgSession *self) {
  return hg_history_shown_machine(hg_session_history(self));
}

HgHeap *hg_session_heap(const HgSession *self) {
  return hg_machine_heap(hg_session_machine(self));
}

gboolean hg_session_is_c(const HgSession *self) {
  return hg_document_is_c(self->document);
}

gboolean hg_session_is_command(const HgSession *self) {
  return hg_program_is_command(hg_session_program(self));
}

gboolean hg_session_has_source(const HgSession *self) {
  return hg_session_is_c(self) && !hg_session_is_command(self);
}

HgUnit hg_session_unit(const HgSession *self) {
  return hg_session_program(self)->setup.unit;
}

HgNames *hg_session_names(const HgSession *self) {
  return hg_document_program(self->document)->names;
}

static gboolean survey(gpointer data) {
  HgSession *self = data;
  if (hg_history_survey(hg_session_history(self)))
    return G_SOURCE_CONTINUE;
  self->survey_source = 0;
  hg_session_emit(self, HG_CHANGE_SAMPLES);
  return G_SOURCE_REMOVE;
}

static void finish(HgSession *self, HgChange change) {
  const HgHistory *history = hg_session_history(self);
  if (!hg_history_is_surveyed(history) && !self->survey_source)
    self->survey_source = g_idle_add_full(G_PRIORITY_LOW, survey, self, NULL);
  if (change & HG_CHANGE_STEP) {
    g_clear_handle_id(&self->phase_source, g_source_remove);
    change |= self->question ? HG_CHANGE_QUESTION : 0;
    g_clear_pointer(&self->question, hg_question_free);
  }
  if (change & HG_CHANGE_TEXT) {
    hg_lifetimes_cache_clear(&self->lifetimes);
    self->lit_site = 0;
  }
  if (self->check && !hg_session_program(self)->trial) {
    g_clear_pointer(&self->check, hg_check_free);
    self->verdict = NULL;
    change |= HG_CHANGE_CHECK;
  }
  hg_session_follow_selected_name(self);
  hg_session_emit(self, change);
}

void hg_session_announce(HgSession *self, HgChange change) {
  if (change & HG_CHANGE_MESSAGE)
    hg_session_explain(self);
  finish(self, change);
}

void hg_session_replace(HgSession *self, HgDocument *document) {
  g_clear_pointer(&self->document, hg_document_free);
  self->document = document;
  hg_session_set_selection(self, HG_NONE, NULL);
  hg_session_explain(self);
  finish(self, NEW_DOCUMENT);
}

void hg_session_flush(HgSession *self) {
  g_signal_emit(self, flush_signal, 0);
}

void hg_session_act(HgSession *self, const HgAction *action) {
  g_autoptr(GError) error = NULL;
  hg_session_flush(self);
  if (!hg_document_act(self->document, action, &error)) {
    hg_session_say(self, HG_MESSAGE_ERROR, _("Nothing was done: %s."), error->message);
    return;
  }
  if (hg_session_is_c(self)) {
    hg_session_explain(self);
    finish(self, NEW_TEXT);
    return;
  }
  const gboolean allocated =
      hg_machine_outcome(hg_session_machine(self))->effect == HG_EFFECT_PLACED;
  if (allocated)
    hg_session_set_selection(self, HG_NONE, NULL);
  hg_session_explain(self);
  hg_session_mention_later_steps(self);
  finish(self, NEW_TEXT | HG_CHANGE_FORWARD | (allocated ? HG_CHANGE_ALLOCATED : 0));
  hg_session_play_phases(self);
}

void hg_session_edit(HgSession *self, const char *text) {
  hg_document_edit(self->document, text);
  hg_session_explain(self);
  finish(self, NEW_TEXT);
}

void hg_session_remove_heap_line(HgSession *self) {
  const char *text = hg_document_text(self->document)->str;
  if (g_regex_match_simple("^heap \\w+\n", text, 0, 0))
    hg_session_edit(self, strchr(text, '\n') + 1);
}

static void travel(HgSession *self, void (*move)(HgDocument *document)) {
  hg_session_flush(self);
  const guint revision = hg_document_revision(self->document);
  move(self->document);
  hg_session_explain(self);
  finish(self, revision == hg_document_revision(self->document) ? NEW_STEP : NEW_TEXT);
}

void hg_session_undo(HgSession *self) {
  travel(self, hg_document_undo);
}

void hg_session_redo(HgSession *self) {
  travel(self, hg_document_redo);
}

void hg_session_seek(HgSession *self, gint64 step) {
  hg_session_flush(self);
  HgHistory *history = hg_session_history(self);
  const guint32 from = hg_history_position(history);
  const guint32 to = (guint32)CLAMP(step, 0, hg_history_length(history));
  hg_history_seek(history, to);
  hg_session_explain(self);
  finish(self, NEW_STEP | (to == from + 1 ? HG_CHANGE_FORWARD : 0));
}

void hg_session_seek_line(HgSession *self, guint32 file, guint32 line) {
  const HgProgram *program = hg_session_program(self);
  const guint32 step = hg_history_position(hg_session_history(self));
  if (program->trial)
    return;
  hg_session_seek(self, program->recording
                            ? hg_recording_next_step_on(program->recording, file, line, step)
                            : hg_program_steps_through(program, line));
}

void hg_session_seek_by(HgSession *self, gint64 steps) {
  hg_session_flush(self);
  hg_session_seek(self, hg_history_position(hg_session_history(self)) + steps);
}

void hg_session_take_run(HgSession *self, HgDocument *recorded, HgProblems *problems) {
  if (!recorded) {
    hg_session_set_message(
        self, HG_MESSAGE_ERROR,
        g_strdup_printf(_("It could not be run: %s."), problems->items[0].message));
    hg_document_take_problems(self->document, problems);
    finish(self, NEW_TEXT);
    return;
  }
  hg_document_swap_runs(self->document, recorded);
  hg_session_set_selection(self, HG_NONE, NULL);
  hg_session_explain(self);
  finish(self, NEW_TEXT | HG_CHANGE_SELECTION);
  g_autofree char *summary = hg_explain_summary(hg_session_program(self)->recording);
  hg_session_remark(self, summary);
}

void hg_session_reword(HgSession *self) {
  hg_session_explain(self);
  finish(self, NEW_STEP | HG_CHANGE_NOTATION);
}

gboolean hg_session_save(HgSession *self, const char *path, GError **error) {
  hg_session_flush(self);
  return hg_document_save(self->document, path, error);
}

void hg_session_set_by_time(HgSession *self, gboolean by_time) {
  self->by_time = by_time;
  hg_session_emit(self, HG_CHANGE_BY_TIME);
}

gboolean hg_session_by_time(const HgSession *self) {
  return self->by_time;
}

const HgLifetimes *hg_session_lifetimes(HgSession *self) {
  return hg_lifetimes_cache_get(&self->lifetimes, hg_session_program(self));
}

const HgLifetime *hg_session_lifetime_of(HgSession *self, HgBlockId block) {
  const HgBlock *found = hg_heap_block(hg_session_heap(self), block);
  const HgLifetimes *all =
      block && hg_state_is_allocated(found->state) ? hg_session_lifetimes(self) : NULL;
  return all ? hg_lifetimes_at(all, hg_history_position(hg_session_history(self)), found->start)
             : NULL;
}

static void on_lifetimes_ready(gpointer session) {
  hg_session_emit(session, HG_CHANGE_LIFETIMES);
}

static void finalize(GObject *object) {
  HgSession *self = HG_SESSION(object);
  g_clear_handle_id(&self->survey_source, g_source_remove);
  g_clear_handle_id(&self->phase_source, g_source_remove);
  hg_lifetimes_cache_clear(&self->lifetimes);
  hg_document_free(self->document);
  g_free(self->selected_name);
  g_free(self->request_name);
  g_free(self->message);
  g_strfreev(self->traces);
  g_clear_pointer(&self->question, hg_question_free);
  g_array_unref(self->chosen);
  g_clear_pointer(&self->check, hg_check_free);
  G_OBJECT_CLASS(hg_session_parent_class)->finalize(object);
}

static void hg_session_class_init(HgSessionClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_UINT);
  g_signal_new("answered", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_BOOLEAN);
  flush_signal = g_signal_new("flush", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 0);
}

static void hg_session_init(HgSession *self) {
  g_autoptr(HgProgram) empty = hg_program_new();
  self->document = hg_document_new(&empty->setup);
  self->chosen = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  self->lifetimes = (HgLifetimesCache){.ready = on_lifetimes_ready, .owner = self};
  hg_session_explain(self);
}

HgSession *hg_session_new(void) {
  return g_object_new(HG_TYPE_SESSION, NULL);
}
