/* The thread that works out lifetimes. */
#include "app/model/hg-lifetimes-cache.h"

#include <gio/gio.h>

/* So many steps take less than a frame. */
#define FEW_STEPS 5000

typedef struct {
  HgProgram *program;
  HgLifetimes *lifetimes;
  HgProgress progress;
} Job;

struct _HgLifetimesCache {
  GObject parent_instance;
  HgSession *session;
  HgLifetimes *lifetimes;
  HgProgress *running;
};

G_DEFINE_FINAL_TYPE(HgLifetimesCache, hg_lifetimes_cache, G_TYPE_OBJECT)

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
  g_signal_emit_by_name(self, "ready");
}

const HgLifetimes *hg_lifetimes_cache_get(HgLifetimesCache *self) {
  const HgProgram *program = hg_session_program(self->session);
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

const HgLifetime *hg_lifetimes_cache_of_block(HgLifetimesCache *self, HgBlockId block) {
  const HgBlock *found = hg_heap_block(hg_session_heap(self->session), block);
  const HgLifetimes *all =
      block && hg_state_is_allocated(found->state) ? hg_lifetimes_cache_get(self) : NULL;
  return all ? hg_lifetimes_at(all, hg_history_position(hg_session_history(self->session)),
                               found->start)
             : NULL;
}

static void forget(HgLifetimesCache *self) {
  if (self->running)
    hg_progress_cancel(g_steal_pointer(&self->running));
  g_clear_pointer(&self->lifetimes, hg_lifetimes_free);
}

static void on_changed(gpointer cache, HgChange change) {
  if (change & HG_CHANGE_TEXT)
    forget(cache);
}

HgLifetimesCache *hg_lifetimes_cache_new(HgSession *session) {
  HgLifetimesCache *self = g_object_new(HG_TYPE_LIFETIMES_CACHE, NULL);
  self->session = session;
  hg_session_watch(session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgLifetimesCache *self = HG_LIFETIMES_CACHE(object);
  forget(self);
  G_OBJECT_CLASS(hg_lifetimes_cache_parent_class)->finalize(object);
}

static void hg_lifetimes_cache_class_init(HgLifetimesCacheClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "ready");
}

static void hg_lifetimes_cache_init(G_GNUC_UNUSED HgLifetimesCache *self) {
}
