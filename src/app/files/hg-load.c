/* The sources of a document, and reading one. */
#include "app/files/hg-load.h"

#include <glib/gi18n.h>

#include "analysis/hg-call-tree.h"
#include "check/hg-interfaces.h"
#include "explain/hg-explain.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-packed.h"
#include "formats/hg-summary.h"
#include "formats/hg-text.h"
#include "formats/hg-writer.h"
#include "replay/hg-recording.h"
#include "values/hg-stepping.h"

#define LONGEST_SITE 50

/* A larger file is a trace unless its name says that it is C, and is not kept twice. */
#define LARGEST_UNNAMED_SOURCE ((gsize)16 << 20)

/* Takes the title. */
static HgLoad *new_load(char *title) {
  HgLoad *self = g_new(HgLoad, 1);
  *self = (HgLoad){HG_NO_ORIGIN, .opening_step = G_MAXUINT32};
  self->origin.title = title;
  return self;
}

HgLoad *hg_load_file(const char *path, const HgOverrides *overrides) {
  HgLoad *self = new_load(g_filename_display_basename(path));
  self->path = g_strdup(path);
  self->origin.overrides = *overrides;
  return self;
}

HgLoad *hg_load_draft(const HgDraft *draft) {
  HgLoad *self = new_load(NULL);
  hg_draft_read_origin(draft, &self->origin);
  self->path = hg_draft_text_path(draft);
  self->is_draft = self->is_unsaved = self->allow_bad_lines = TRUE;
  return self;
}

HgLoad *hg_load_empty(const HgOverrides *overrides) {
  HgLoad *self = new_load(NULL);
  self->text = g_string_new(NULL);
  self->origin.overrides = *overrides;
  hg_write_heap(self->text,
                &(HgSetup){.shape = hg_shape_default(&overrides->layout, HG_DEFAULT_SHAPE)});
  return self;
}

HgLoad *hg_load_exercise(GString *text) {
  HgLoad *self = new_load(NULL);
  self->text = text;
  self->opening_step = 0;
  self->is_unsaved = TRUE;
  return self;
}

HgLoad *hg_load_recording(GString *recording, const char *command) {
  g_autofree char *name = g_filename_display_basename(command);
  HgLoad *self = new_load(g_strconcat(name, ".rec", NULL));
  self->text = recording;
  self->is_unsaved = TRUE;
  return self;
}

HgLoad *hg_load_example(const HgExample *example) {
  HgLoad *self = new_load(g_strdup(example->file));
  self->text = hg_example_text(example);
  self->opening_step = example->opening_step;
  self->is_example = TRUE;
  return self;
}

HgLoad *hg_load_study_point(const HgStudyPlan *plan, const HgStudyPoint *point) {
  HgLoad *self = new_load(g_strdup_printf("study-%s-%.0f-%.0f.heap", hg_policy_name(point->policy),
                                          point->mean, point->deviation));
  self->plan = g_memdup2(plan, sizeof *plan);
  self->point = *point;
  return self;
}

static GString *write_study_run(const HgLoad *self) {
  g_autoptr(HgProgram) run = hg_study_replay(self->plan, &self->point);
  GString *text = g_string_new("# ");
  g_string_append(text, _("One run of the study: request until a request fails, then free a block "
                          "at random."));
  g_string_append_c(text, '\n');
  hg_write_program(text, run);
  return text;
}

static GString *read_file(HgLoad *self) {
  gboolean compressed = FALSE;
  /* First, so that a change during the reading counts as one. */
  if (!self->is_draft)
    hg_origin_set_file(&self->origin, self->path);
  g_autoptr(GError) error = NULL;
  g_autoptr(GString) text = hg_file_read(self->path, &compressed, &error);
  self->origin.writable = self->origin.writable && !compressed;
  if (text && hg_is_packed_recording(text->str, text->len))
    return g_steal_pointer(&text);
  if (text && hg_text_unwrap(text, &error) &&
      (text->len <= LARGEST_UNNAMED_SOURCE || hg_path_is_source(self->origin.title)))
    self->source = g_string_new(text->str);
  if (!error && hg_text_decode(text, &error))
    return g_steal_pointer(&text);
  hg_problems_add(&self->problems, 0, error->message);
  return NULL;
}

static char *make_remark(const HgLoad *self, const HgProgram *program) {
  if (self->is_example)
    return self->opening_step < hg_program_length(program)
               ? g_strdup(_("The lesson starts here: step forward."))
               : NULL;
  if (program->recording) {
    g_autofree char *summary = hg_explain_summary(program->recording);
    GString *text = g_string_new(summary);
    if (hg_program_is_command(program))
      hg_say(text, "%s", hg_explain_whose_heap(program));
    return g_string_free(text, FALSE);
  }
  return program->warnings->len ? hg_explain_warnings(program) : hg_explain_assumed_size(program);
}

/* An allocator is checked with traces, and a program is built with other C files. */
static char *mention_unused_files(const HgLoad *self) {
  const gboolean is_allocator = hg_document_kind(self->document) == HG_DOCUMENT_ALLOCATOR;
  char **unused = is_allocator ? self->other_files : self->traces;
  if (!unused || !*unused)
    return NULL;
  g_autofree char *name = g_filename_display_basename(*unused);
  return g_strdup_printf(
      is_allocator ? _("“%s” is not used: an allocator is checked as one file.")
                   : _("“%s” is not used: it is not C, and only an allocator takes traces."),
      name);
}

static void print_summary(const HgLoad *self, const HgProgram *program) {
  g_autofree char *assumption = hg_explain_assumed_size(program);
  hg_summary_print(stdout, program);
  fflush(stdout);
  if (assumption)
    fprintf(stderr, _("%s: note: %s So does --heap.\n"), self->origin.title, assumption);
}

static void say_largest_holder(GString *text, const HgProgram *program) {
  g_autoptr(HgCallTree) tree = hg_call_tree_new(program, FALSE);
  g_autoptr(GPtrArray) sites = hg_call_tree_list(tree, HG_SITES_BY_PEAK, FALSE);
  if (!sites->len || hg_recording_is_replayed_in_part(program->recording))
    return;
  const HgCallNode *site = sites->pdata[0];
  g_autofree char *name = hg_site_abridge(site->place, LONGEST_SITE);
  hg_say(text, _("%s holds the most of that: %s."), name,
         HG_BYTES(site->figures[HG_SITES_BY_PEAK]));
}

static void open_at_peak(HgLoad *self) {
  HgHistory *history = hg_document_history(self->document);
  guint64 bytes = 0;
  const guint32 step = hg_machine_peak(hg_history_machine(history), &bytes);
  if (!step)
    return;
  hg_history_seek(history, step);
  g_autofree char *peak = hg_explain_peak(hg_document_program(self->document), bytes);
  /* The summary leaves this to the last step, which is not the one shown. */
  g_autofree char *stop = hg_explain_stop(hg_document_program(self->document)->recording);
  GString *text = g_string_new(peak);
  say_largest_holder(text, hg_document_program(self->document));
  if (stop && step < hg_history_length(history))
    hg_say(text, "%s", stop);
  hg_say(text, "%s", self->remark);
  g_free(self->remark);
  self->remark = g_string_free(text, FALSE);
}

/* What is then read is its first file. */
static gboolean enter_folder(HgLoad *self) {
  g_autoptr(GError) error = NULL;
  const char *name = hg_survey_folder(&self->project, self->path, &error)
                         ? hg_survey_first_file(&self->project, &error)
                         : NULL;
  if (!name) {
    hg_problems_add(&self->problems, 0, error->message);
    return FALSE;
  }
  const char *allocator = hg_find_allocator_file(self->project.root, self->project.files);
  g_free(self->path);
  self->path = g_build_filename(self->project.root, allocator ? allocator : name, NULL);
  self->is_folder = TRUE;
  return TRUE;
}

void hg_load_run(gpointer load, HgProgress *progress) {
  HgLoad *self = load;
  if (self->path && g_file_test(self->path, G_FILE_TEST_IS_DIR) && !enter_folder(self))
    return;
  if (!self->text)
    self->text = self->plan ? write_study_run(self) : read_file(self);
  if (!self->text)
    return;
  const gboolean is_c_file =
      hg_path_is_source(self->origin.title) || hg_path_is_header(self->origin.title);
  HgProgram *program =
      is_c_file ? NULL
                : hg_read_program(self->text, &self->origin.overrides, &self->problems, progress);
  if (is_c_file || self->problems.is_c) {
    self->document =
        hg_document_open_c(self->source ? self->source : self->text, &self->origin.overrides);
    self->remark = mention_unused_files(self);
    if (!self->is_folder && self->origin.path &&
        hg_document_kind(self->document) == HG_DOCUMENT_SOURCE)
      hg_survey_around(&self->project, self->origin.path);
    return;
  }
  if (!program) {
    self->document = self->allow_bad_lines ? hg_document_open_broken(self->text) : NULL;
    return;
  }

  /* A trace is shown as the program that replays it, which must not be saved over the trace. */
  self->origin.writable = self->origin.writable && !program->is_trace;
  self->remark = make_remark(self, program);
  if (self->print_summary && !program->is_trace)
    print_summary(self, program);
  if (program->recording && !program->recording->is_command)
    self->opening_step = hg_step_to_open_at(program->recording);
  self->document = hg_document_open(self->text, program, progress);
  /* Short of cancelling, only an override written into a very long line can make that fail. */
  if (self->document && hg_document_kind(self->document) == HG_DOCUMENT_COMMAND)
    open_at_peak(self);
  else if (self->document)
    hg_history_seek(hg_document_history(self->document), self->opening_step);
  else
    hg_problems_add(&self->problems, 0, _("the line is longer than the limit of 64 KiB"));
}

void hg_load_free(gpointer load) {
  HgLoad *self = load;
  if (self->text)
    g_string_free(self->text, TRUE);
  if (self->source)
    g_string_free(self->source, TRUE);
  g_clear_pointer(&self->document, hg_document_free);
  hg_problems_clear(&self->problems);
  hg_origin_clear(&self->origin);
  hg_survey_clear(&self->project);
  g_free(self->path);
  g_strfreev(self->traces);
  g_strfreev(self->other_files);
  g_free(self->plan);
  g_free(self->remark);
  g_free(self);
}
