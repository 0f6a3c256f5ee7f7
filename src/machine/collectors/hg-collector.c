/* The table of collectors. */
#include "machine/collectors/hg-collector.h"

static const HgCollector collectors[HG_N_COLLECTORS] = {{hg_collect_by_sweeping}};

const HgCollector *hg_collector(HgCollectorKind kind) {
  return &collectors[kind];
}
