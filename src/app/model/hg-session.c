/* Applies actions to the document, moves through its steps, and tells the widgets what changed. */
#include "app/model/hg-session.h"

#include "app/hg-theme.h"
#include "replay/hg-recording.h"

#define MILLISECONDS_A_PHASE 1100
#define MOST_MILLISECONDS 8000

struct _HgSession {
  GObject parent_instance;
  HgDocument *document;
  guint survey_source;
  guint phase_source;
  gboolean has_had_holes;
};

G_DEFINE_FINAL_TYPE(HgSession, hg_session, G_TYPE_OBJECT)

static guint changed_signal;
static guint flush_signal;

void hg_session_watch(HgSession *self, HgSessionHandler handler, gpointer widget) {
  g_signal_connect_object(self, "changed", G_CALLBACK(handler), widget, G_CONNECT_SWAPPED);
  handler(widget, HG_CHANGE_REPLACED | HG_CHANGE_TEXT | HG_CHANGE_STEP);
}

static gboolean survey(gpointer data) {
  HgSession *self = data;
  if (hg_history_survey(hg_session_history(self)))
    return G_SOURCE_CONTINUE;
  self->survey_source = 0;
  g_signal_emit(self, changed_signal, 0, HG_CHANGE_SAMPLES);
  return G_SOURCE_REMOVE;
}

/* One hole at the end is just the rest of the heap. */
static gboolean has_holes_to_speak_of(const HgSession *self) {
  HgHeap *heap = hg_machine_heap(hg_history_machine(hg_session_history(self)));
  const guint32 holes = hg_heap_totals(heap)->holes;
  const HgBlockId after_first =
      holes ? hg_heap_block(heap, hg_heap_nth_hole(heap, 0))->next : HG_NONE;
  return holes > 1 || hg_state_is_allocated(hg_heap_block(heap, after_first)->state);
}

gboolean hg_session_has_had_holes(const HgSession *self) {
  return self->has_had_holes;
}

void hg_session_announce(HgSession *self, HgChange change) {
  self->has_had_holes =
      (self->has_had_holes && !(change & HG_CHANGE_REPLACED)) || has_holes_to_speak_of(self);
  change |= HG_CHANGE_STEP | (change & HG_CHANGE_REPLACED ? HG_CHANGE_TEXT : 0);
  if (!hg_history_is_surveyed(hg_session_history(self)) && !self->survey_source)
    self->survey_source = g_idle_add_full(G_PRIORITY_LOW, survey, self, NULL);
  g_clear_handle_id(&self->phase_source, g_source_remove);
  g_signal_emit(self, changed_signal, 0, change);
}

void hg_session_replace(HgSession *self, HgDocument *document) {
  g_clear_pointer(&self->document, hg_document_free);
  self->document = document;
  hg_session_announce(self, HG_CHANGE_REPLACED);
}

HgDocument *hg_session_document(const HgSession *self) {
  return self->document;
}

gboolean hg_session_has_allocated(const HgSession *self, HgChange change) {
  return change & HG_CHANGE_INSERTED &&
         hg_machine_outcome(hg_session_machine(self))->effect == HG_EFFECT_PLACED;
}

HgSymbol hg_session_read_symbol(const HgSession *self, HgSymbolRow row) {
  HgHistory *history = hg_session_history(self);
  HgSymbol symbol = hg_symbols_read(hg_session_machine(self), row);
  if (hg_history_phase(history))
    symbol.address += (guint64)hg_phases_shift(hg_history_phases(history),
                                               hg_history_phase(history), symbol.block);
  return symbol;
}

gboolean hg_session_has_name(const HgSession *self, const char *name) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
  return hg_variable(pointers, hg_names_find(hg_session_names(self), name))->declared != 0;
}

/* a to z, then a2 to z2, and so on. A name that later steps use is taken, too. */
char *hg_session_unused_name(const HgSession *self) {
  const HgHistory *history = hg_session_history(self);
  const gboolean at_end = hg_history_position(history) == hg_history_length(history);
  for (guint i = 0;; i++) {
    const guint round = i / 26;
    g_autofree char *name =
        g_strdup_printf("%c%s", 'a' + i % 26, round ? HG_NUMBER(round + 1) : "");
    if (at_end ? !hg_session_has_name(self, name) : !hg_names_find(hg_session_names(self), name))
      return g_steal_pointer(&name);
  }
}

void hg_session_flush(HgSession *self) {
  g_signal_emit(self, flush_signal, 0);
}

static guint count_phases(const HgSession *self) {
  const HgPhases *phases = hg_history_phases(hg_session_history(self));
  return phases ? phases->phases->len : 0;
}

gboolean hg_session_step(HgSession *self, gboolean forward) {
  hg_session_flush(self);
  HgHistory *history = hg_session_history(self);
  const guint phase = hg_history_phase(history);
  const guint32 position = hg_history_position(history);
  gboolean is_held_back = forward && !phase && position == hg_history_length(history);
  if (forward && !phase && !is_held_back)
    g_signal_emit_by_name(self, "stepping-forward", &is_held_back);
  if (is_held_back)
    return FALSE;
  if (forward ? !phase : phase == 1 || !count_phases(self))
    hg_history_seek(history, forward ? position + 1 : MAX(position, 1) - 1);
  else if (!forward)
    hg_history_set_phase(history, phase ? phase - 1 : count_phases(self));
  if (forward)
    hg_history_set_phase(history, phase + 1);
  hg_session_announce(self, forward ? HG_CHANGE_FORWARD : HG_CHANGE_STEP);
  return TRUE;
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

/* Until something else changes the step. */
static void play_phases(HgSession *self) {
  if (hg_theme_animation_speed() <= 0 || !count_phases(self))
    return;
  hg_history_set_phase(hg_session_history(self), 1);
  hg_session_announce(self, HG_CHANGE_STEP);
  schedule(self);
}

void hg_session_act(HgSession *self, const HgAction *action) {
  g_autoptr(GError) error = NULL;
  hg_session_flush(self);
  const guint revision = hg_document_revision(self->document);
  if (!hg_document_act(self->document, action, &error)) {
    g_signal_emit_by_name(self, "refused", error->message);
  } else if (revision == hg_document_revision(self->document)) {
    /* Steps that were observed take a policy without a statement. */
    hg_session_announce(self, HG_CHANGE_TEXT);
  } else {
    hg_session_announce(self, HG_CHANGE_TEXT | HG_CHANGE_FORWARD | HG_CHANGE_INSERTED);
    play_phases(self);
  }
}

gboolean hg_session_set_collecting(HgSession *self, HgCollecting collecting) {
  g_autoptr(GError) error = NULL;
  hg_session_flush(self);
  if (hg_document_set_collecting(self->document, collecting, &error))
    hg_session_announce(self, HG_CHANGE_TEXT);
  else
    g_signal_emit_by_name(self, "refused", error->message);
  return !error;
}

void hg_session_edit(HgSession *self, const char *text) {
  hg_document_edit(self->document, text);
  hg_session_announce(self, HG_CHANGE_TEXT);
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
  hg_session_announce(self, revision == hg_document_revision(self->document) ? HG_CHANGE_STEP
                                                                             : HG_CHANGE_TEXT);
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
  hg_session_announce(self, to == from + 1 ? HG_CHANGE_FORWARD : HG_CHANGE_STEP);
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

static void finalize(GObject *object) {
  HgSession *self = HG_SESSION(object);
  g_clear_handle_id(&self->survey_source, g_source_remove);
  g_clear_handle_id(&self->phase_source, g_source_remove);
  hg_document_free(self->document);
  G_OBJECT_CLASS(hg_session_parent_class)->finalize(object);
}

static void hg_session_class_init(HgSessionClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  changed_signal = g_signal_new("changed", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_UINT);
  flush_signal = hg_signal_new(class, "flush");
  g_signal_new("refused", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
  g_signal_new("stepping-forward", HG_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0,
               g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 0);
}

static void hg_session_init(HgSession *self) {
  g_autoptr(HgProgram) empty = hg_program_new();
  self->document = hg_document_new(&empty->setup);
}

HgSession *hg_session_new(void) {
  return g_object_new(HG_TYPE_SESSION, NULL);
}
