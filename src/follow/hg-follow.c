/* From sources to a recording: compile, run, then name what the log holds. */
#include "follow/hg-follow.h"

#include <unistd.h>

#include "child/hg-child.h"
#include "child/hg-diagnostics.h"
#include "child/hg-limits.h"
#include "child/hg-shared-memory.h"
#include "follow/hg-compiler.h"
#include "follow/hg-follower.h"

#define LARGE_GLOBAL 4096

static HgChild *start_program(const char *program, const HgRecordRequest *request,
                              const HgSharedMemory *memory, GError **error) {
  const HgLog *log = memory->bytes;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, program);
  if (request->arguments)
    g_strv_builder_addv(builder, (const char **)request->arguments);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_auto(GStrv) environment =
      g_environ_setenv(g_get_environ(), HG_LOG_VARIABLE, memory->locator, TRUE);
  /* Someone at a terminal may take their time to type. */
  const gboolean is_interactive = !request->input && isatty(STDIN_FILENO);
  return hg_child_start(
      &(HgChildOptions){command, "./program", request->folder, environment, request->input,
                        request->input ? HG_OUTPUT_KEPT : HG_OUTPUT_ECHOED,
                        .compute_seconds = hg_limit_seconds(HG_LIMIT_COMPUTE),
                        .wait_seconds = is_interactive ? 0 : hg_limit_seconds(HG_LIMIT_WAIT),
                        .stop_signal = HG_STOP_SIGNAL, .is_stopping = &log->is_stopping},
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

/* The files are gone once the program has started, so that nothing is left if Heapgrid is killed.
 */
static HgChild *build_and_start(const HgRecordRequest *request, HgSharedMemory *memory,
                                HgDebugInfo **info, HgProgress *progress, GString *messages,
                                GError **error) {
  HgToolchain tools;
  g_autofree char *program = hg_toolchain_open(&tools, request->folder, progress, error)
                                 ? hg_compile(request, &tools, messages, error)
                                 : NULL;
  HgChild *child = NULL;
  *info = program ? hg_debug_info_open(program, error) : NULL;
  if (*info && hg_shared_memory_open(memory, sizeof(HgLog), error)) {
    ((HgLog *)memory->bytes)->thread_locals_size = hg_debug_info_thread_locals_size(*info);
    list_large_globals(*info, memory->bytes);
    list_scopes(*info, memory->bytes);
    child = start_program(program, request, memory, error);
  }
  hg_toolchain_close(&tools);
  return child;
}

GString *hg_follow_source(const HgRecordRequest *request, HgProgress *progress,
                          HgProblems *problems, GString *messages) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HgDebugInfo) info = NULL;
  g_auto(HgSharedMemory) memory = {0};
  g_autoptr(HgChild) child = build_and_start(request, &memory, &info, progress, messages, &error);
  const char *first_name = g_array_index(request->sources, HgSource, 0).name;
  if (child) {
    hg_compiler_list_diagnostics(messages->str, first_name, problems);
    return hg_follow_log(request, info, memory.bytes, hg_child_wait(child, progress));
  }
  hg_compiler_report(error, messages, first_name, problems);
  return NULL;
}
