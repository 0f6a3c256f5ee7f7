/* From sources to a recording: compile, run, then name what the log holds. */
#include "record/hg-record.h"

#include "record/hg-child.h"
#include "record/hg-compiler.h"
#include "record/hg-follower.h"

/* The files are gone once the program has started, so that nothing is left if Heapgrid is killed.
 */
static HgChild *start(const HgRecordRequest *request, HgDebugInfo **info, HgProgress *progress,
                      GString *messages, GError **error) {
  HgToolchain tools;
  g_autofree char *program = hg_toolchain_open(&tools, NULL, request->folder, progress, error)
                                 ? hg_compile(request, &tools, messages, error)
                                 : NULL;
  *info = program ? hg_debug_info_open(program, error) : NULL;
  HgChild *child = *info ? hg_child_start(program, request, error) : NULL;
  hg_toolchain_close(&tools);
  return child;
}

GString *hg_record(const HgRecordRequest *request, HgProgress *progress, HgProblems *problems,
                   GString *messages) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HgDebugInfo) info = NULL;
  g_autoptr(HgChild) child = start(request, &info, progress, messages, &error);
  if (child)
    return hg_follow(request, info, hg_child_wait(child, progress));
  hg_compiler_find_errors(messages->str, g_array_index(request->sources, HgSource, 0).name,
                          problems);
  if (problems->count == 0)
    hg_problems_add(problems, 0, error->message);
  return NULL;
}
