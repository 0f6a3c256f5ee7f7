/* Fixed partitions: a block takes all of its hole, and nothing merges. */
#include "heap/hg-heap-edit.h"

static gboolean plan(const HgHeap *self, G_GNUC_UNUSED guint64 needed, HgPlacement *placement) {
  const HgBlock *hole = block_at(self, placement->search.hole);
  placement->hole = placement->block = (HgRange){hole->start, hole->size};
  return placement->search.hole != HG_NONE;
}

static HgBlockId place(HgHeap *self, guint64 request, const HgPlacement *placement) {
  const guint64 end = placement->block.start + placement->block.size;
  reach(self, end);
  fill_hole(self, placement->search.hole,
            make_block(placement->block.start, end, request, HG_BLOCK_USED));
  return placement->search.hole;
}

static HgBlockId free_block(HgHeap *self, HgBlockId id, HgFreeing *freeing) {
  const HgRange range = {block_at(self, id)->start, block_at(self, id)->size};
  if (freeing)
    *freeing = (HgFreeing){range, range, FALSE, FALSE};
  make_free(self, id);
  return id;
}

static gboolean resize(HgHeap *self, HgBlockId id, guint64 request, G_GNUC_UNUSED HgFreeing *tail) {
  HgContent block = content_of(block_at(self, id));
  if (hg_layout_block_size(&self->layout, request) > block.end - block.start)
    return FALSE;
  block.requested = request;
  rewrite(self, id, block);
  return TRUE;
}

static gboolean merges(G_GNUC_UNUSED const HgHeap *self, G_GNUC_UNUSED const HgBlock *block,
                       G_GNUC_UNUSED const HgBlock *next) {
  return FALSE;
}

const HgSplitting hg_split_whole = {plan, place, free_block, resize, merges, FALSE};
