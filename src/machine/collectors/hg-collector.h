/* A garbage collector. Each is a file hg-collector-NAME.c and a row in hg-collector.c. */
#pragma once

#include "machine/hg-pointers.h"

typedef enum {
  HG_COLLECTOR_SWEEP,
  HG_N_COLLECTORS,
} HgCollectorKind;

typedef struct {
  guint32 kept;
  guint32 freed;
  guint64 bytes;
} HgCollection;

typedef struct {
  /* What gc() does, as step `step`. */
  HgCollection (*collect)(HgPointers *pointers, guint32 step);
} HgCollector;

const HgCollector *hg_collector(HgCollectorKind kind);

HgCollection hg_collect_by_sweeping(HgPointers *pointers, guint32 step);
