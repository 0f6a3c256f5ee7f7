/* The thread that works out lifetimes. */
#include "app/hg-lifetimes-cache.h"

#include <gio/gio.h>

/* So many steps take less than a frame. */
#define FEW_STEPS 5000

typedef struct {
  HgProgram *program;
  HgLifetimes *lifetimes;
  HgProgress progress;
} Job;

static void free_job(gpointer data) {
  Job *job = data;
  hg_program_free(job->program);
  g_clear_pointer(&job->lifetimes, hg_lifetimes_free);
  g_free(job);
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable) {
  Job *job = data;
  job->lifetimes = hg_lifetimes_new(job->program, &job->progress);
  g_task_return_boolean(task, TRUE);
}

static void on_finished(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer cache) {
  Job *job = g_task_get_task_data(G_TASK(result));
  HgLifetimesCache *self = cache;
  if (hg_progress_cancelled(&job->progress))
    return;
  self->running = NULL;
  self->lifetimes = g_steal_pointer(&job->lifetimes);
  self->ready(self->owner);
}

const HgLifetimes *hg_lifetimes_cache_get(HgLifetimesCache *self, const HgProgram *program) {
  if (!self->lifetimes && hg_program_length(program) <= FEW_STEPS)
    self->lifetimes = hg_lifetimes_new(program, NULL);
  if (self->lifetimes || self->running)
    return self->lifetimes;
  Job *job = g_new0(Job, 1);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_finished, self);
  job->program = hg_program_copy(program);
  self->running = &job->progress;
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, work);
  return NULL;
}

void hg_lifetimes_cache_clear(HgLifetimesCache *self) {
  if (self->running)
    hg_progress_cancel(g_steal_pointer(&self->running));
  g_clear_pointer(&self->lifetimes, hg_lifetimes_free);
}
