/* Builds and runs the program, and reads its recordings, off the main thread. */
#include "app/source/hg-run-job.h"

#include "follow/hg-follow.h"
#include "formats/hg-file.h"
#include "values/hg-memory.h"

static void free_job(gpointer data) {
  HgRunJob *self = data;
  hg_record_request_clear(&self->request);
  g_strfreev(self->other_files);
  g_clear_pointer(&self->so_far, hg_document_free);
  g_clear_pointer(&self->recorded, hg_document_free);
  hg_problems_clear(&self->problems);
  g_free(self);
}

static HgDocument *open_recording(const HgRunJob *self, const GString *recording,
                                  HgProblems *problems) {
  HgProgram *program = hg_read_program(recording, &self->overrides, problems, NULL);
  /* Here, rather than in the window when it first needs them. */
  if (program)
    hg_memory_of(program);
  return program ? hg_document_open(recording, program, NULL) : NULL;
}

static void on_waiting(GString *text, gpointer data) {
  HgRunJob *self = data;
  g_autoptr(GString) recording = text;
  g_auto(HgProblems) problems = {0};
  HgDocument *unseen =
      g_atomic_pointer_exchange(&self->so_far, open_recording(self, recording, &problems));
  g_clear_pointer(&unseen, hg_document_free);
}

HgDocument *hg_run_job_take_so_far(HgRunJob *self) {
  return g_atomic_pointer_exchange(&self->so_far, NULL);
}

HgRunJob *hg_run_job_new(void) {
  HgRunJob *self = g_new0(HgRunJob, 1);
  self->request = hg_record_request_new();
  self->request.on_waiting = on_waiting;
  self->request.data = self;
  return self;
}

static gboolean add_other_file(HgRunJob *self, const char *name) {
  g_auto(HgProblems) problems = {0};
  g_autofree char *path = hg_file_absolute_path(name, self->request.folder);
  g_autoptr(GString) text = hg_read_source(path, &problems);
  g_autofree char *headline = text ? NULL : hg_problem_headline(&problems.items[0], name);
  if (text)
    hg_record_request_add(&self->request, name, text->str);
  else
    hg_problems_add(&self->problems, 0, headline);
  return text != NULL;
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable) {
  HgRunJob *self = data;
  g_autoptr(GString) messages = g_string_new(NULL);
  gboolean ok = TRUE;
  for (char **name = self->other_files; ok && name && *name; name++)
    ok = add_other_file(self, *name);
  g_autoptr(GString) recording =
      ok ? hg_follow_source(&self->request, &self->progress, &self->problems, messages) : NULL;
  self->recorded = recording ? open_recording(self, recording, &self->problems) : NULL;
  g_task_return_boolean(task, TRUE);
}

void hg_run_job_start(HgRunJob *self, GAsyncReadyCallback finished, gpointer data) {
  g_autoptr(GTask) task = g_task_new(NULL, NULL, finished, data);
  g_task_set_task_data(task, self, free_job);
  g_task_run_in_thread(task, work);
}
