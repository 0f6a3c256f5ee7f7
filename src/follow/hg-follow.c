/* From sources to a recording: compile, run, then name what the log holds. */
#include "follow/hg-follow.h"

#include <unistd.h>

#include "child/hg-child.h"
#include "child/hg-diagnostics.h"
#include "child/hg-limits.h"
#include "child/hg-shared-memory.h"
#include "follow/hg-compiler.h"
#include "follow/hg-follower.h"
#include "project/hg-run-folder.h"

#define LARGE_GLOBAL 4096

typedef struct {
  HgRecordRequest *request;
  HgDebugInfo *info;
  HgSharedMemory memory;
} Run;

static void on_waiting(const HgChildResult *so_far, gpointer data) {
  const Run *run = data;
  run->request->on_waiting(hg_follow_log(run->request, run->info, run->memory.bytes, so_far),
                           run->request->data);
}

static HgChild *start_program(Run *run, const char *program, const char *folder, GError **error) {
  const HgRecordRequest *request = run->request;
  const HgLog *log = run->memory.bytes;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, program);
  if (request->arguments)
    g_strv_builder_addv(builder, (const char **)request->arguments);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_auto(GStrv) environment =
      g_environ_setenv(g_get_environ(), HG_LOG_VARIABLE, run->memory.locator, TRUE);
  /* Someone at a terminal may take their time to type. */
  const gboolean is_interactive = request->terminal || (!request->input && isatty(STDIN_FILENO));
  return hg_child_start(
      &(HgChildOptions){command, "./program", folder, environment, request->input,
                        request->input || request->terminal || request->hides_output
                            ? HG_OUTPUT_KEPT
                            : HG_OUTPUT_ECHOED,
                        .compute_seconds = hg_limit_seconds(HG_LIMIT_COMPUTE),
                        .wait_seconds = is_interactive ? 0 : hg_limit_seconds(HG_LIMIT_WAIT),
                        .stop_signal = HG_STOP_SIGNAL, .is_stopping = &log->is_stopping,
                        request->terminal, &log->count, on_waiting, run},
      error);
}

static void list_large_globals(const HgDebugInfo *info, HgLog *log) {
  const GArray *globals = hg_debug_info_globals(info);
  for (guint i = 0, count = 0; i < globals->len && count < HG_MAX_LARGE_GLOBALS; i++) {
    const HgCVariable *global = &g_array_index(globals, HgCVariable, i);
    if (global->size >= LARGE_GLOBAL && !global->is_thread_local &&
        !hg_debug_info_is_constant(info, (guint64)global->place))
      log->large_globals[count++] = (HgLogRange){(guint64)global->place, global->size};
  }
}

static void list_scopes(const HgDebugInfo *info, HgLog *log) {
  g_autoptr(GArray) scopes = hg_debug_info_list_scopes(info);
  log->scope_count = MIN(scopes->len, HG_MAX_SCOPES);
  for (guint i = 0; i < log->scope_count; i++)
    log->scopes[i] = g_array_index(scopes, HgLogScope, i);
}

static void list_own_code(const HgDebugInfo *info, HgLog *log) {
  g_autoptr(GArray) functions = hg_debug_info_list_own_code(info);
  log->own_function_count = MIN(functions->len, HG_MAX_OWN_FUNCTIONS);
  for (guint i = 0; i < log->own_function_count; i++)
    log->own_functions[i] = g_array_index(functions, HgLogRange, i);
}

/* The files are gone once the program has started, so that nothing is left if Heapgrid is killed.
 */
static HgChild *build_and_start(Run *run, HgProgress *progress, HgProblems *problems,
                                GString *messages, GError **error) {
  HgRecordRequest *request = run->request;
  const gboolean starts_here = !request->folder;
  g_autofree char *start = request->scope == HG_SCOPE_FOLDER || starts_here
                               ? g_get_current_dir()
                               : g_strdup(request->folder);
  HgToolchain tools;
  HgChild *child = NULL;
  if (hg_toolchain_open(&tools, NULL, progress, error) &&
      hg_project_build(request, &tools, hg_compile, problems, messages, error)) {
    g_autofree char *program = g_build_filename(tools.scratch, HG_PROGRAM_NAME, NULL);
    g_autofree char *folder = hg_choose_run_folder(request, start, starts_here);
    run->info = hg_debug_info_open(program, error);
    if (run->info && hg_shared_memory_open(&run->memory, sizeof(HgLog), error)) {
      HgLog *log = run->memory.bytes;
      log->thread_locals_size = hg_debug_info_thread_locals_size(run->info);
      list_large_globals(run->info, log);
      list_scopes(run->info, log);
      list_own_code(run->info, log);
      child = start_program(run, program, folder, error);
    }
  }
  hg_toolchain_close(&tools);
  return child;
}

GString *hg_follow_source(HgRecordRequest *request, HgProgress *progress, HgProblems *problems,
                          GString *messages) {
  g_autoptr(GError) error = NULL;
  Run run = {.request = request};
  g_autoptr(HgChild) child = build_and_start(&run, progress, problems, messages, &error);
  const char *first_name = request->sources->len ? hg_source_at(request->sources, 0)->name : "";
  GString *recording = NULL;
  if (child) {
    hg_compiler_list_diagnostics(messages->str, first_name, problems);
    recording = hg_follow_log(request, run.info, run.memory.bytes, hg_child_wait(child, progress));
  } else {
    hg_compiler_report(error, messages, first_name, problems);
  }
  g_clear_pointer(&run.info, hg_debug_info_free);
  hg_shared_memory_clear(&run.memory);
  return recording;
}
