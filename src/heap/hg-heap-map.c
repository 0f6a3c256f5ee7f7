/* The blocks by address, for pictures and for statements that name an address. */
#include "heap/hg-heap-private.h"

static HgTreeEntry entry_of(HgBlockId id, const HgBlock *block) {
  return (HgTreeEntry){block->start, hg_state_is_allocated(block->state) ? block->size : 0, id};
}

static gboolean is_garbage(const HgBlock *block) {
  return block->state == HG_BLOCK_GARBAGE;
}

void hg_heap_map_add(HgHeap *self, HgBlockId id) {
  const HgTreeEntry entry = entry_of(id, block_at(self, id));
  hg_tree_insert(&self->map, &entry);
  if (is_garbage(block_at(self, id)))
    hg_tree_insert(&self->garbage, &entry);
}

void hg_heap_map_remove(HgHeap *self, HgBlockId id) {
  hg_tree_remove(&self->map, block_at(self, id)->start);
  if (is_garbage(block_at(self, id)))
    hg_tree_remove(&self->garbage, block_at(self, id)->start);
}

void hg_heap_map_change(HgHeap *self, HgBlockId id, guint64 old_start, HgBlockState old_state) {
  const HgTreeEntry entry = entry_of(id, block_at(self, id));
  hg_tree_replace(&self->map, old_start, &entry);
  if (old_state == HG_BLOCK_GARBAGE)
    hg_tree_remove(&self->garbage, old_start);
  if (is_garbage(block_at(self, id)))
    hg_tree_insert(&self->garbage, &entry);
}

static void build_map(HgHeap *self) {
  g_autofree HgTreeEntry *entries = g_new(HgTreeEntry, self->state.totals.blocks);
  guint32 count = 0;
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    entries[count++] = entry_of(id, block_at(self, id));
    if (is_garbage(block_at(self, id)))
      hg_tree_insert(&self->garbage, &entries[count - 1]);
  }
  hg_tree_load(&self->map, entries, count);
  self->state.is_mapped = TRUE;
}

void hg_heap_drop_map(HgHeap *self) {
  hg_tree_empty(&self->map);
  hg_tree_empty(&self->garbage);
  self->state.is_mapped = FALSE;
}

static HgTree *map_of(HgHeap *self) {
  if (!self->state.is_mapped)
    build_map(self);
  return &self->map;
}

HgBlockId hg_heap_block_at(HgHeap *self, guint64 address) {
  if (address < self->layout.base || address - self->layout.base >= self->state.totals.size)
    return HG_NONE;
  return hg_tree_floor(map_of(self), address);
}

static guint32 rank_at(HgHeap *self, guint64 address) {
  hg_heap_block_at(self, address);
  return hg_tree_rank(&self->map);
}

guint32 hg_heap_count_blocks(HgHeap *self, HgRange range) {
  const guint64 from = MAX(range.start, self->layout.base);
  const guint64 to = MIN(range.start + range.size, self->layout.base + self->state.totals.size);
  return from < to ? rank_at(self, to - 1) + 1 - rank_at(self, from) : 0;
}

void hg_heap_occupancy(HgHeap *self, guint64 start, guint64 step, guint count, guint64 *used,
                       guint64 *garbage) {
  memset(used, 0, count * sizeof *used);
  memset(garbage, 0, count * sizeof *garbage);
  hg_tree_cover(map_of(self), start, step, count, used);
  hg_tree_cover(&self->garbage, start, step, count, garbage);
}

void hg_heap_prepare_queries(HgHeap *self) {
  map_of(self);
  hg_holes_index(self, HG_HOLES_IN_ORDER);
}

static gboolean tree_holds(HgTree *tree, HgTreeEntry entry) {
  return hg_tree_floor(tree, entry.key) == entry.id && hg_tree_entry(tree).key == entry.key &&
         hg_tree_entry(tree).weight == entry.weight;
}

gboolean hg_heap_map_matches_list(HgHeap *self) {
  guint32 garbage = 0;
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    const HgBlock *block = block_at(self, id);
    garbage += block->state == HG_BLOCK_GARBAGE;
    if (!tree_holds(&self->map, entry_of(id, block)) ||
        (is_garbage(block) && !tree_holds(&self->garbage, entry_of(id, block))))
      return FALSE;
  }
  return hg_tree_check(&self->map) && hg_tree_count(&self->map) == self->state.totals.blocks &&
         hg_tree_check(&self->garbage) && hg_tree_count(&self->garbage) == garbage;
}
