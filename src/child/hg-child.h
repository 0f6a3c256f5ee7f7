/* Child processes, within limits. */
#pragma once

#include <gio/gio.h>

#include "base/hg-progress.h"
#include "child/hg-terminal.h"
#include "replay/hg-recording.h"

#define HG_MAX_OUTPUT (4 << 20)

typedef enum {
  HG_OUTPUT_KEPT,
  HG_OUTPUT_MERGED, /* stderr is kept as part of stdout */
  HG_OUTPUT_ECHOED, /* kept, and passed on to this process's own */
  HG_OUTPUT_DISCARDED,
  HG_OUTPUT_TERMINAL,  /* it has the terminal for all three, and only the end is kept */
  HG_OUTPUT_INHERITED, /* as are the other open files and the process group, as under a shell */
} HgOutput;

/* A line or a key that was typed, and how far the child had come by then. */
typedef struct {
  char *keys;
  gboolean is_echoed;
  gsize output_lengths[2];
  guint64 clock;
} HgTyped;

typedef struct {
  GString *outputs[2];
  GArray *typed;        /* HgTyped */
  HgEnding ending;      /* as seen from outside */
  guint value;          /* the exit status, the signal or the limit */
  gboolean was_waiting; /* rather than computing, when it had to be stopped */
} HgChildResult;

typedef struct {
  char *const *command;
  const char *name;         /* its argv[0], if that is not the command's first word */
  const char *folder;       /* NULL for the current one */
  char *const *environment; /* NULL for this process's own */
  const char *input;        /* NULL for this process's own */
  HgOutput output;
  guint compute_seconds; /* 0 for no limit */
  guint wait_seconds;    /* 0 for no limit */
  /* A child is asked to stop by this signal, if any, before it is killed. It is not killed while it
   * has set the flag, which is in shared memory. */
  int stop_signal;
  const guint32 *is_stopping;
  HgTerminal *terminal; /* it has the input from that, and shows its output there; may be NULL */
  const guint64 *clock; /* a count in shared memory, for HgTyped */
  /* Called once each time that it begins to wait for keys. */
  void (*on_waiting)(const HgChildResult *so_far, gpointer data);
  gpointer data;
} HgChildOptions;

typedef struct HgChild HgChild;

/* Unless it inherits its output, it gets a process group of its own, which ends with it. */
HgChild *hg_child_start(const HgChildOptions *options, GError **error);
GPid hg_child_process(const HgChild *self);
/* The result lasts as long as the child. */
const HgChildResult *hg_child_wait(HgChild *self, HgProgress *progress);
void hg_child_free(HgChild *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgChild, hg_child_free)

/* A file that Heapgrid carries for its children, and the files in a folder of those. */
GBytes *hg_child_runtime(GResource *resource, const char *name);
char **hg_child_runtime_list(GResource *resource, const char *folder);
