/* Runs the study's simulations. */
#include "analysis/hg-study.h"

#include "base/hg-parallel.h"

#define STEPS_A_REPORT 1024
#define MAX_REPLAY_LENGTH 2000000

typedef struct {
  HgBlockId block;
  HgName name;
} Live;

typedef struct {
  const HgStudyPlan *plan;
  HgProgress *progress;
  gint reports_done;
  double reports_due;
  HgStudyPoint *points;
} Job;

typedef struct {
  Job *job;
  HgPolicy policy;
  HgSizes sizes;
  HgHeap *heap;
  GArray *live;
  GRand *size_stream;
  GRand *victim_stream;
  HgProgram *replay; /* or NULL */
  double ratio_sum;
  guint64 requests;
} Run;

/* Streams depend on the seed alone, so every policy gets the same sizes, on whichever thread. */
static GRand *open_stream(guint64 seed, guint32 stream) {
  const guint32 key[] = {(guint32)seed, (guint32)(seed >> 32), stream};
  return g_rand_new_with_seed_array(key, G_N_ELEMENTS(key));
}

static void record(Run *run, HgOp op, HgName name, guint64 size) {
  const HgStatement statement = {.size = size, .target.name = name, .op = (guint8)op};
  if (run->replay)
    g_array_append_val(run->replay->statements, statement);
}

static gboolean request(Run *run) {
  const guint64 size = hg_sizes_draw(&run->sizes, run->size_stream) * run->job->plan->layout.align;
  const guint32 holes = hg_heap_totals(run->heap)->holes;
  HgPlacement placement;
  Live live = {hg_heap_malloc(run->heap, size, run->policy, &placement), HG_NONE};
  run->ratio_sum += holes ? (double)placement.search.examined / holes : 1;
  run->requests++;
  if (run->replay) {
    g_autofree char *name = g_strconcat("p", HG_NUMBER(run->requests), NULL);
    live.name = hg_names_append(run->replay->names, name, strlen(name));
  }
  record(run, HG_OP_MALLOC, live.name, size);
  if (live.block)
    g_array_append_val(run->live, live);
  return live.block != HG_NONE;
}

static void free_one(Run *run) {
  if (run->live->len == 0)
    return;
  const guint index = (guint)g_rand_int_range(run->victim_stream, 0, (gint32)run->live->len);
  const Live victim = g_array_index(run->live, Live, index);
  hg_heap_free(run->heap, victim.block, NULL);
  record(run, HG_OP_FREE, victim.name, 0);
  g_array_remove_index_fast(run->live, index);
}

static gboolean must_stop(const Run *run) {
  return hg_progress_cancelled(run->job->progress) ||
         (run->replay && hg_program_length(run->replay) >= MAX_REPLAY_LENGTH);
}

static void simulate(Job *job, HgStudyPoint *point, HgProgram *replay) {
  const HgStudyPlan *plan = job->plan;
  const guint64 bytes = plan->words * plan->layout.align;
  g_autoptr(HgHeap) heap = hg_heap_new(&plan->layout, bytes);
  g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(Live));
  g_autoptr(GRand) size_stream = open_stream(plan->seed, 0);
  g_autoptr(GRand) victim_stream = open_stream(plan->seed, 1);
  const HgSizes sizes = {plan->distribution, point->mean, point->deviation, plan->words};
  Run run = {job, point->policy, sizes, heap, live, size_stream, victim_stream, .replay = replay};

  double utilization_sum = 0;
  for (guint64 step = 0; step < plan->steps && !must_stop(&run); step++) {
    while (request(&run) && !must_stop(&run)) {
    }
    utilization_sum += (double)hg_heap_totals(heap)->requested / (double)bytes;
    free_one(&run);
    if (step % STEPS_A_REPORT == 0)
      hg_progress_set(job->progress, g_atomic_int_add(&job->reports_done, 1) / job->reports_due);
  }
  point->utilization = utilization_sum / (double)plan->steps;
  point->search_ratio = run.ratio_sum / (double)MAX(run.requests, 1);
}

static void simulate_point(guint index, gpointer job) {
  simulate(job, &((Job *)job)->points[index], NULL);
}

static HgStudy *lay_out(const HgStudyPlan *plan) {
  HgStudy *self = g_new0(HgStudy, 1);
  const gboolean exponential = plan->distribution == HG_SIZES_EXPONENTIAL;
  self->plan = *plan;
  if (exponential)
    self->plan.deviations.count = 1;
  self->points =
      g_new0(HgStudyPoint, (gsize)HG_N_POLICIES * plan->means.count * plan->deviations.count);
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    for (guint d = 0; plan->policies[policy] && d < self->plan.deviations.count; d++) {
      for (guint m = 0; m < plan->means.count; m++) {
        const double mean = plan->means.values[m];
        self->points[self->count++] = (HgStudyPoint){
            policy, d, mean, .deviation = exponential ? mean : plan->deviations.values[d]};
      }
    }
  }
  return self;
}

HgStudy *hg_study_run(const HgStudyPlan *plan, guint threads, HgProgress *progress) {
  g_return_val_if_fail(hg_study_check_plan(plan, NULL), NULL);
  g_autoptr(HgStudy) self = lay_out(plan);
  const guint64 reports_a_run = (plan->steps + STEPS_A_REPORT - 1) / STEPS_A_REPORT;
  Job job = {plan, progress, 0, (double)(self->count * reports_a_run), self->points};
  hg_parallel_for(self->count, threads, simulate_point, &job);
  return hg_progress_cancelled(progress) ? NULL : g_steal_pointer(&self);
}

void hg_study_free(HgStudy *self) {
  g_free(self->points);
  g_free(self);
}

HgProgram *hg_study_replay(const HgStudyPlan *plan, const HgStudyPoint *point) {
  HgProgram *program = hg_program_new();
  program->setup.shape = (HgShape){plan->words * plan->layout.align, 0};
  program->setup.layout = plan->layout;
  program->setup.forced = point->policy;
  HgStudyPoint copy = *point;
  simulate(&(Job){.plan = plan, .reports_due = 1}, &copy, program);
  return program;
}
