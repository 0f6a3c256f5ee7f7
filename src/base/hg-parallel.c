/* Threads that take their work from a shared counter. */
#include "base/hg-parallel.h"

typedef struct {
  HgWorkFunc work;
  gpointer data;
  guint count;
  gint next;
} Job;

static gpointer take_work(gpointer data) {
  Job *job = data;
  for (guint index = 0; (index = (guint)g_atomic_int_add(&job->next, 1)) < job->count;)
    job->work(index, job->data);
  return NULL;
}

void hg_parallel_for(guint count, guint threads, HgWorkFunc work, gpointer data) {
  Job job = {work, data, count, 0};
  g_autoptr(GPtrArray) helpers = g_ptr_array_new();
  for (guint i = 1; i < MIN(count, threads ? threads : g_get_num_processors()); i++) {
    /* With fewer threads it only takes longer. */
    GThread *thread = g_thread_try_new("worker", take_work, &job, NULL);
    if (thread)
      g_ptr_array_add(helpers, thread);
  }
  take_work(&job);
  for (guint i = 0; i < helpers->len; i++)
    g_thread_join(helpers->pdata[i]);
}
