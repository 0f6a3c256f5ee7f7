/* A program's call sites as a table whose rows open into their callers; or, top down, its outermost
 * functions, which open into what they call. */
#pragma once

#include "analysis/hg-block-filter.h"

typedef enum {
  HG_SITES_BY_NAME,
  HG_SITES_BY_PEAK,
  HG_SITES_BY_CALLS,
  HG_SITES_BY_BYTES,
  HG_SITES_BY_LIVE,
  HG_SITES_BY_NEVER_FREED,
  HG_N_SITE_COLUMNS,
} HgSiteColumn;

typedef struct {
  const HgCallSite *place;
  guint depth;
  gboolean can_open;
  gboolean is_open;
  guint64 figures[HG_N_SITE_COLUMNS];
  GArray *members;     /* the sources that it adds up */
  GPtrArray *children; /* NULL until it is first opened */
} HgCallNode;

typedef struct HgCallTree HgCallTree;

/* Borrows the program. Only a recording with stacks can be shown top down. */
HgCallTree *hg_call_tree_new(const HgProgram *program, gboolean is_top_down);
void hg_call_tree_free(HgCallTree *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgCallTree, hg_call_tree_free)

/* For the column Live: the blocks that are there now, and were allocated from that step on. */
void hg_call_tree_count_live(HgCallTree *self, const HgMachine *machine, guint32 first_step);
/* The nodes in view, from the top: names rising, or figures falling. They last as long as the tree.
 */
GPtrArray *hg_call_tree_list(HgCallTree *self, HgSiteColumn order, gboolean is_reversed);
/* Also opens on through each row that has just one below it. */
void hg_call_tree_open(const HgCallTree *self, HgCallNode *node);
/* For an HgBlockFilter. */
GByteArray *hg_call_tree_sources(const HgCallTree *self, const HgCallNode *node);

const char *hg_site_column_title(HgSiteColumn column);
