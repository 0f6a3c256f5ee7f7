/* Applies actions to the document, and tells the widgets what changed. */
#include "app/hg-session-private.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"

#define NEW_DOCUMENT (HG_CHANGE_REPLACED | HG_CHANGE_SELECTION | NEW_TEXT)

G_DEFINE_FINAL_TYPE(HgSession, hg_session, G_TYPE_OBJECT)

static guint changed_signal;
static guint flush_signal;

static void emit(HgSession *self, HgChange change) {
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

static void set_message(HgSession *self, HgMessageKind kind, char *message) {
  g_free(self->message);
  self->message = message;
  self->message_kind = kind;
}

static gboolean went_wrong(const HgMachine *machine) {
  const HgRun *run = hg_machine_program(machine)->run;
  return hg_machine_outcome(machine)->refusal ||
         hg_trial_fails_at(hg_machine_program(machine)->trial, hg_machine_steps(machine)) ||
         (run && hg_run_has_finding_in(run, hg_machine_steps(machine)));
}

static void explain(HgSession *self) {
  HgMachine *machine = hg_session_machine(self);
  const HgOutcome *outcome = hg_machine_outcome(machine);
  /* Its explanation would say what has become garbage. */
  if (hg_session_keeps_secrets(self) && outcome->dropped && outcome->effect == HG_EFFECT_POINTED &&
      !outcome->cascade.freed && !hg_history_phase(hg_session_history(self)))
    set_message(self, HG_MESSAGE_STEP,
                hg_describe_statement(hg_session_program(self), hg_machine_steps(machine)));
  else if (hg_machine_steps(machine) || hg_session_program(self)->trial)
    set_message(self,
                went_wrong(machine) && !hg_history_phase(hg_session_history(self))
                    ? HG_MESSAGE_REFUSAL
                    : HG_MESSAGE_STEP,
                hg_explain_shown(hg_session_history(self)));
  else if (hg_session_is_allocator(self))
    set_message(self, HG_MESSAGE_STEP,
                g_strdup(_("This is an allocator. Press Check to compile it, run it on traces with "
                           "your rights, and see its heap.")));
  else if (hg_session_is_c(self) && !hg_document_recording(self->document))
    set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_(
            "This is C. Press Run to compile it, run it with your rights, and follow its heap.")));
  else if (hg_history_length(hg_session_history(self)))
    set_message(self, HG_MESSAGE_STEP,
                g_strdup(_("The heap before the first step. Step forward to run the program.")));
  else
    set_message(
        self, HG_MESSAGE_STEP,
        g_strdup(_("Press Allocate, drag across some cells, or open one of the Examples.")));
}

static gboolean survey(gpointer data) {
  HgSession *self = data;
  if (hg_history_survey(hg_session_history(self)))
    return G_SOURCE_CONTINUE;
  self->survey_source = 0;
  emit(self, HG_CHANGE_SAMPLES);
  return G_SOURCE_REMOVE;
}

static HgBlockId block_held_by(const HgSession *self, const char *name) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
  const HgVariable *variable = hg_variable(pointers, hg_names_find(hg_session_names(self), name));
  return hg_pointer(pointers, variable->holdings)->target;
}

static void set_selection(HgSession *self, HgBlockId block, const char *name) {
  /* In C several variables may have one name. */
  char *copy = hg_session_is_c(self) ? NULL : g_strdup(name);
  g_free(self->selected_name);
  self->selected_name = copy;
  self->has_selected_address = block != HG_NONE;
  self->selected_address = hg_heap_block(hg_session_heap(self), block)->start;
}

/* A selected name takes the selection along when its block moves. */
static void follow_selected_name(HgSession *self) {
  const HgBlockId block = self->selected_name ? block_held_by(self, self->selected_name) : HG_NONE;
  if (block)
    set_selection(self, block, self->selected_name);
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
  follow_selected_name(self);
  emit(self, change);
}

void hg_session_announce(HgSession *self, HgChange change) {
  if (change & HG_CHANGE_MESSAGE)
    explain(self);
  finish(self, change);
}

void hg_session_replace(HgSession *self, HgDocument *document) {
  g_clear_pointer(&self->document, hg_document_free);
  self->document = document;
  set_selection(self, HG_NONE, NULL);
  explain(self);
  finish(self, NEW_DOCUMENT);
}

void hg_session_flush(HgSession *self) {
  g_signal_emit(self, flush_signal, 0);
}

static void mention_later_steps(HgSession *self) {
  const HgHistory *history = hg_session_history(self);
  const guint32 later = hg_history_length(history) - hg_history_position(history);
  if (later == 0)
    return;
  GString *text = g_string_new(self->message);
  hg_end_sentence(text);
  g_string_append_printf(text,
                         ngettext("(Inserted here; %u later step is kept.)",
                                  "(Inserted here; %u later steps are kept.)", later),
                         later);
  set_message(self, self->message_kind, g_string_free(text, FALSE));
}

void hg_session_act(HgSession *self, const HgAction *action) {
  g_autoptr(GError) error = NULL;
  hg_session_flush(self);
  if (!hg_document_act(self->document, action, &error)) {
    hg_session_say(self, HG_MESSAGE_ERROR, _("Nothing was done: %s."), error->message);
    return;
  }
  if (hg_session_is_c(self)) {
    explain(self);
    finish(self, NEW_TEXT);
    return;
  }
  const gboolean allocated =
      hg_machine_outcome(hg_session_machine(self))->effect == HG_EFFECT_PLACED;
  if (allocated)
    set_selection(self, HG_NONE, NULL);
  explain(self);
  mention_later_steps(self);
  finish(self, NEW_TEXT | HG_CHANGE_FORWARD | (allocated ? HG_CHANGE_ALLOCATED : 0));
  hg_session_play_phases(self);
}

void hg_session_edit(HgSession *self, const char *text) {
  hg_document_edit(self->document, text);
  explain(self);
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
  explain(self);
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
  explain(self);
  finish(self, NEW_STEP | (to == from + 1 ? HG_CHANGE_FORWARD : 0));
}

void hg_session_seek_line(HgSession *self, guint32 file, guint32 line) {
  const HgProgram *program = hg_session_program(self);
  const guint32 step = hg_history_position(hg_session_history(self));
  if (program->trial)
    return;
  hg_session_seek(self, program->run ? hg_run_next_step_on(program->run, file, line, step)
                                     : hg_program_steps_through(program, line));
}

void hg_session_seek_by(HgSession *self, gint64 steps) {
  hg_session_flush(self);
  hg_session_seek(self, hg_history_position(hg_session_history(self)) + steps);
}

void hg_session_take_run(HgSession *self, HgDocument *recorded, HgProblems *problems) {
  if (!recorded) {
    set_message(self, HG_MESSAGE_ERROR,
                g_strdup_printf(_("It could not be run: %s."), problems->items[0].message));
    hg_document_take_problems(self->document, problems);
    finish(self, NEW_TEXT);
    return;
  }
  hg_document_swap_runs(self->document, recorded);
  set_selection(self, HG_NONE, NULL);
  explain(self);
  finish(self, NEW_TEXT | HG_CHANGE_SELECTION);
  g_autofree char *summary = hg_explain_run(hg_session_program(self));
  hg_session_remark(self, summary);
}

void hg_session_reword(HgSession *self) {
  explain(self);
  finish(self, NEW_STEP | HG_CHANGE_NOTATION);
}

gboolean hg_session_save(HgSession *self, const char *path, GError **error) {
  hg_session_flush(self);
  return hg_document_save(self->document, path, error);
}

void hg_session_select(HgSession *self, HgBlockId block, const char *name) {
  if (!name && block && hg_state_is_allocated(hg_heap_block(hg_session_heap(self), block)->state)) {
    const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
    const HgName holder = hg_pointer(pointers, hg_block_links(pointers, block)->holders)->owner;
    name = holder ? hg_names_text(hg_session_names(self), holder) : NULL;
  }
  set_selection(self, block, name);
  emit(self, HG_CHANGE_SELECTION);
}

HgBlockId hg_session_selected_block(const HgSession *self) {
  return self->has_selected_address
             ? hg_heap_block_at(hg_session_heap(self), self->selected_address)
             : HG_NONE;
}

const char *hg_session_selected_name(const HgSession *self) {
  return self->selected_name;
}

void hg_session_light_site(HgSession *self, guint32 site) {
  self->lit_site = site;
  emit(self, HG_CHANGE_SITE);
}

guint32 hg_session_lit_site(const HgSession *self) {
  return self->lit_site;
}

void hg_session_set_by_time(HgSession *self, gboolean by_time) {
  self->by_time = by_time;
  emit(self, HG_CHANGE_BY_TIME);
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
  emit(session, HG_CHANGE_LIFETIMES);
}

void hg_session_set_request(HgSession *self, const char *name, guint64 size) {
  g_free(self->request_name);
  self->request_name = g_strdup(name);
  self->request_size = size;
  emit(self, HG_CHANGE_REQUEST);
}

const char *hg_session_request_name(const HgSession *self) {
  return self->request_name;
}

guint64 hg_session_request_size(const HgSession *self) {
  return hg_session_is_c(self) ? 0 : self->request_size;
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

void hg_session_say(HgSession *self, HgMessageKind kind, const char *format, ...) {
  va_list args;
  va_start(args, format);
  set_message(self, kind, g_strdup_vprintf(format, args));
  va_end(args);
  emit(self, HG_CHANGE_MESSAGE);
}

void hg_session_report_writing(HgSession *self, const char *path, const GError *error) {
  g_autofree char *name = g_filename_display_name(path);
  g_autofree char *question = self->question ? hg_question_text(self->question) : NULL;
  if (error)
    hg_session_say(self, HG_MESSAGE_ERROR, _("Could not write %s: %s. Nothing is lost."), name,
                   error->message);
  else
    hg_session_say(self, HG_MESSAGE_NOTICE, _("Saved %s."), name);
  if (question)
    hg_session_remark(self, question);
}

void hg_session_remark(HgSession *self, const char *remark) {
  GString *text = g_string_new(self->message);
  hg_end_sentence(text);
  /* A refusal may have said it already. */
  if (!strstr(self->message, remark))
    g_string_append(text, remark);
  set_message(self, self->message_kind, g_strchomp(g_string_free(text, FALSE)));
  emit(self, HG_CHANGE_MESSAGE);
}

const char *hg_session_message(const HgSession *self, HgMessageKind *kind) {
  *kind = self->message_kind;
  return self->message;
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
  explain(self);
}

HgSession *hg_session_new(void) {
  return g_object_new(HG_TYPE_SESSION, NULL);
}
