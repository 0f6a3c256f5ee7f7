/* Child processes, within limits. Each has a process group of its own, which ends with it. */
#pragma once

#include "machine/hg-run.h"
#include "record/hg-record.h"
#include "record/runtime/hg-log.h"

/* Runs a compiler to its end, with its temporary files in `scratch`, and appends all that it says.
 */
gboolean hg_child_run_tool(char **command, const char *folder, const char *scratch,
                           HgProgress *progress, GString *messages, GError **error);

typedef struct HgChild HgChild;

typedef struct {
  const HgLogEntry *entries;
  guint64 count;
  GString *outputs[2];
  HgEnding ending; /* as seen from outside */
  int status;      /* the exit status, or the signal */
} HgChildResult;

HgChild *hg_child_start(const char *program, const HgRecordRequest *request, GError **error);
/* Without limits. If its input and output pass through, it stays in this process's group too. */
HgChild *hg_child_start_command(const HgRecordRequest *request, char **environment, GError **error);
/* Starts the open file `program`, which shares `log` and has no input. */
HgChild *hg_child_start_host(int program, int log, GError **error);
/* The result lasts as long as the child. */
const HgChildResult *hg_child_wait(HgChild *self, HgProgress *progress);
void hg_child_free(HgChild *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgChild, hg_child_free)

/* A file of runtime/tracer.gresource.xml, and the files in a folder there. */
GBytes *hg_child_runtime(const char *name);
char **hg_child_runtime_list(const char *folder);
