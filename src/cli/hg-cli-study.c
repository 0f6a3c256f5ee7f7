/* heapgrid-cli study. */
#include <glib/gi18n.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "cli/hg-cli.h"
#include "draw/hg-export.h"

#define MAX_THREADS 1024
#define PROGRESS_MICROSECONDS 100000

typedef struct {
  HgStudyPlan plan;
  guint64 heap_bytes;
  guint64 threads;
  HgProgress progress;
  GAsyncQueue *result;
} Job;

static gboolean parse_policies(const char *text, gboolean chosen[HG_N_POLICIES], GError **error) {
  g_auto(GStrv) names = g_strsplit(text, ",", -1);
  memset(chosen, 0, HG_N_POLICIES * sizeof *chosen);
  for (char **name = names; *name; name++) {
    HgPolicy policy = HG_POLICY_NONE;
    if (!hg_policy_parse(g_strstrip(*name), &policy, error))
      return FALSE;
    chosen[policy] = TRUE;
  }
  return TRUE;
}

static gboolean parse_distribution(const char *text, HgDistribution *distribution, GError **error) {
  for (*distribution = 0; *distribution < HG_N_DISTRIBUTIONS; ++*distribution) {
    if (g_ascii_strcasecmp(text, hg_distribution_name(*distribution)) == 0)
      return TRUE;
  }
  return hg_fail(error, _("“%s” is not one of: %s"), text, "normal, uniform, exponential");
}

static gboolean parse_value(Job *job, const char *option, const char *text, GError **error) {
  HgStudyPlan *plan = &job->plan;
  const struct {
    const char *option;
    guint64 *value;
  } numbers[] = {{"--words", &plan->words},
                 {"--steps", &plan->steps},
                 {"--seed", &plan->seed},
                 {"--heap", &job->heap_bytes},
                 {"--threads", &job->threads}};
  for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
    if (strcmp(option, numbers[i].option) == 0)
      return hg_parse_size(text, numbers[i].value, error);
  }
  if (strcmp(option, "--layout") == 0)
    return hg_layout_parse(text, &plan->layout, error);
  if (strcmp(option, "--policy") == 0)
    return parse_policies(text, plan->policies, error);
  if (strcmp(option, "--sizes") == 0)
    return parse_distribution(text, &plan->distribution, error);
  return hg_values_parse(text, strcmp(option, "--mean") == 0 ? &plan->means : &plan->deviations,
                         error);
}

static gboolean take_option(const char *option, const char *text, gpointer job, GError **error) {
  if (parse_value(job, option, text, error))
    return TRUE;
  g_prefix_error(error, "%s: ", option);
  return FALSE;
}

static gpointer run_study(gpointer data) {
  Job *job = data;
  g_async_queue_push(
      job->result, hg_study_run(&job->plan, (guint)MIN(job->threads, MAX_THREADS), &job->progress));
  return NULL;
}

static HgStudy *run_with_progress(Job *job) {
  const gboolean terminal = isatty(STDERR_FILENO);
  g_autoptr(GAsyncQueue) result = job->result = g_async_queue_new();
  GThread *thread = g_thread_new("study", run_study, job);
  HgStudy *study = NULL;
  do {
    if (terminal)
      fprintf(stderr, "\r%3.0f%%", 100 * hg_progress_get(&job->progress));
  } while (!(study = g_async_queue_timeout_pop(result, PROGRESS_MICROSECONDS)));
  g_thread_join(thread);
  if (terminal)
    fputs("\r    \r", stderr);
  return study;
}

static void print_results(const HgStudy *study, gboolean csv) {
  static const char *const formats[] = {"%.15g", "%.15g", "%.4f", "%.4f"};
  const char *const headings[] = {_("Policy"), _("Mean"), _("Deviation"), _("Utilization"),
                                  _("Search ratio")};
  g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
  for (gsize i = 0; !csv && i < G_N_ELEMENTS(headings); i++)
    g_ptr_array_add(cells, g_strdup(headings[i]));
  for (const HgStudyPoint *point = study->points; point < study->points + study->count; point++) {
    const double values[] = {point->mean, point->deviation, point->utilization,
                             point->search_ratio};
    g_ptr_array_add(cells, g_strdup(hg_policy_name(point->policy)));
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
      char buffer[G_ASCII_DTOSTR_BUF_SIZE];
      g_ptr_array_add(cells,
                      g_strdup(g_ascii_formatd(buffer, sizeof buffer, formats[i], values[i])));
    }
  }
  if (!csv) {
    hg_cli_print_table(cells, G_N_ELEMENTS(headings));
    return;
  }
  puts("policy,mean,deviation,utilization,search_ratio");
  for (guint i = 0; i < cells->len; i++)
    printf("%s%c", (const char *)cells->pdata[i], (i + 1) % G_N_ELEMENTS(headings) ? ',' : '\n');
}

static gboolean finish_plan(Job *job, GError **error) {
  if (job->heap_bytes != G_MAXUINT64) {
    if (!hg_layout_check_heap_size(&job->plan.layout, job->heap_bytes, error))
      return FALSE;
    job->plan.words = job->heap_bytes / job->plan.layout.align;
  } else {
    job->plan.words = hg_study_words_for(&job->plan.layout, job->plan.words);
  }
  return hg_study_check_plan(&job->plan, error);
}

#define VALUE(name, help, placeholder)                                                             \
  { name, 0, 0, G_OPTION_ARG_CALLBACK, take_option, help, placeholder }

HgExit hg_cli_study(GOptionContext *context, char ***args) {
  Job job = {hg_study_default_plan(), .heap_bytes = G_MAXUINT64};
  gboolean csv = FALSE;
  g_autofree char *plot = NULL;
  const GOptionEntry entries[] = {
      VALUE("words", N_("The heap, in words (2000)"), "N"),
      VALUE("heap", N_("The heap in bytes, instead"), N_("SIZE")),
      VALUE("mean", N_("Mean requests, in words (100 to 600 by 100)"), "A,B"),
      VALUE("deviation", N_("Standard deviations (40 to 200 by 40)"), "A,B"),
      VALUE("sizes", N_("normal, uniform or exponential (normal)"), N_("KIND")),
      VALUE("steps", N_("Steps in each run (10000)"), "N"),
      VALUE("seed", N_("The same seed gives the same numbers (1)"), "N"),
      VALUE("layout", N_("The layout of blocks (tags)"), N_("LAYOUT")),
      VALUE("policy", N_("The policies to run (all)"), "A,B"),
      VALUE("threads", N_("Threads to use (one for each core)"), "N"),
      {"csv", 0, 0, G_OPTION_ARG_NONE, &csv, N_("Print CSV"), NULL},
      {"plot", 0, 0, G_OPTION_ARG_FILENAME, &plot, N_("Write the charts to a .png, .svg or .pdf"),
       N_("FILE")},
      G_OPTION_ENTRY_NULL};
  g_option_context_set_main_group(context, g_option_group_new(NULL, NULL, NULL, &job, NULL));
  if (!hg_cli_parse(context, entries, args, 0, 0))
    return HG_EXIT_USAGE;
  g_autoptr(GError) error = NULL;
  if (!finish_plan(&job, &error) || (plot && !hg_sheet_check_name(plot, &error)))
    return hg_cli_fail("%s", error->message);

  g_autoptr(HgStudy) study = run_with_progress(&job);
  print_results(study, csv);
  if (plot && !hg_export_study(plot, study, 0, study->plan.deviations.count, &error))
    return hg_cli_fail("%s: %s", plot, error->message);
  return HG_EXIT_OK;
}
