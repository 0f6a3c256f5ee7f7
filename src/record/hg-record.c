/* From sources to a recording: compile, run, then name what the log holds. */
#include "record/hg-record.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "record/hg-child.h"
#include "record/hg-compiler.h"
#include "record/hg-follower.h"

static void remove_folder(const char *path) {
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  for (const char *name = NULL; folder && (name = g_dir_read_name(folder));) {
    g_autofree char *file = g_build_filename(path, name, NULL);
    g_unlink(file);
  }
  g_rmdir(path);
}

/* The files are gone once the program has started, so that nothing is left if Heapgrid is killed.
 */
static HgChild *start(const HgRecordRequest *request, HgDebugInfo **info, HgProgress *progress,
                      GString *messages, GError **error) {
  g_autofree char *scratch = g_dir_make_tmp("heapgrid-XXXXXX", error);
  if (!scratch)
    return NULL;
  g_autofree char *program = hg_compile(request, scratch, progress, messages, error);
  *info = program ? hg_debug_info_open(program, error) : NULL;
  HgChild *child = *info ? hg_child_start(program, request, error) : NULL;
  remove_folder(scratch);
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
