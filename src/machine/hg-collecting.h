/* Which garbage collector a heap has, and what a collection did. */
#pragma once

#include <glib.h>

typedef enum {
  HG_COLLECTOR_SWEEP,
  HG_COLLECTOR_COUNT,
  HG_COLLECTOR_COMPACT,
  HG_COLLECTOR_COPY,
  HG_N_COLLECTORS,
} HgCollectorKind;

typedef struct {
  HgCollectorKind kind;
  gboolean is_automatic; /* a request that finds no room collects, and is tried again */
} HgCollecting;

typedef struct {
  guint32 kept;
  guint32 freed;
  guint64 bytes; /* recovered */
  guint64 moved;
  guint64 visited;
} HgCollection;

/* As after "collector". */
const char *hg_collector_name(HgCollectorKind kind);
/* Translated: "Mark and Sweep", and a sentence on it. */
const char *hg_collector_title(HgCollectorKind kind);
const char *hg_collector_description(HgCollectorKind kind);
gboolean hg_collector_moves(HgCollectorKind kind);

/* Reads "copy" or "sweep auto". */
gboolean hg_collecting_parse(const char *text, HgCollecting *collecting, GError **error);

static inline gboolean hg_collecting_is_default(HgCollecting self) {
  return self.kind == HG_COLLECTOR_SWEEP && !self.is_automatic;
}
