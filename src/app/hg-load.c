#include "app/hg-load.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "app/hg-resources.h"
#include "formats/hg-summary.h"
#include "formats/hg-writer.h"

/* Takes the title. */
static HgLoad *new_load(char *title) {
  HgLoad *self = g_new0(HgLoad, 1);
  self->title = title;
  self->overrides = HG_NO_OVERRIDES;
  return self;
}

HgLoad *hg_load_file(const char *path, const HgOverrides *overrides) {
  HgLoad *self = new_load(g_filename_display_basename(path));
  self->path = g_strdup(path);
  self->overrides = *overrides;
  return self;
}

HgLoad *hg_load_empty(const HgOverrides *overrides) {
  HgLoad *self = new_load(NULL);
  self->text = g_string_new(NULL);
  self->overrides = *overrides;
  hg_write_heap(self->text, &HG_DEFAULT_SHAPE);
  return self;
}

HgLoad *hg_load_example(const char *name) {
  HgLoad *self = new_load(g_strconcat(name, ".heap", NULL));
  g_autofree char *path = g_strconcat(HG_RESOURCE("examples/"), self->title, NULL);
  g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  self->text = g_string_new(bytes ? g_bytes_get_data(bytes, NULL) : NULL);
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

void hg_load_run(gpointer load, HgProgress *progress) {
  HgLoad *self = load;
  if (self->plan)
    self->text = write_study_run(self);
  else if (!self->text)
    self->text = hg_read_file(self->path, &self->problems);
  if (self->allow_bad_lines) {
    self->document = hg_document_open_broken(self->text);
    return;
  }
  HgProgram *program =
      self->text ? hg_read_program(self->text, &self->overrides, &self->problems, progress) : NULL;
  if (!program)
    return;

  self->is_trace = program->is_trace;
  g_autoptr(GString) warnings = g_string_new(NULL);
  for (guint i = 0; i < program->warnings->len; i++)
    g_string_append_printf(warnings, "%s%s", i ? "; " : "",
                           (const char *)program->warnings->pdata[i]);
  self->warnings = g_strdup(warnings->str);
  if (self->print_summary && !program->is_trace) {
    hg_summary_print(stdout, program);
    fflush(stdout);
  }
  self->document = hg_document_open(self->text, program, progress);
  /* Short of cancelling, only an override written into a very long line can make that fail. */
  if (!self->document)
    hg_problems_add(&self->problems, 0, _("the line is longer than the limit of 64 KiB"));
}

void hg_load_free(gpointer load) {
  HgLoad *self = load;
  if (self->text)
    g_string_free(self->text, TRUE);
  g_clear_pointer(&self->document, hg_document_free);
  hg_problems_clear(&self->problems);
  g_free(self->title);
  g_free(self->path);
  g_free(self->plan);
  g_free(self->warnings);
  g_free(self);
}
