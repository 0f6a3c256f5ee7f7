/* A heap's life, and the changes that are the same however it splits and merges. */
#include "heap/hg-heap-edit.h"

static const HgSplitting *const splittings[] = {
    [HG_SPLIT_EXACT] = &hg_split_exact, [HG_SPLIT_HALVES] = &hg_split_halves};

static HgHeap *new_without_blocks(const HgLayout *layout, guint64 size) {
  HgHeap *self = g_new0(HgHeap, 1);
  self->layout = *layout;
  self->splitting = splittings[layout->split];
  self->classes = hg_classes_of(layout);
  self->grows = size == HG_HEAP_GROWS;
  self->state.totals.size = self->grows ? layout->chunk : size;
  self->state.totals.rover = layout->base;
  hg_pool_init(&self->blocks, sizeof(HgBlock));
  hg_pool_init(&self->ages, sizeof(guint64));
  for (HgHoleIndex index = 0; index < HG_N_HOLE_INDEXES; index++)
    hg_forest_init(&self->holes[index]);
  hg_tree_init(&self->map);
  hg_tree_init(&self->garbage);
  return self;
}

HgHeap *hg_heap_new(const HgLayout *layout, guint64 size) {
  g_return_val_if_fail(size == HG_HEAP_GROWS || hg_layout_check_heap_size(layout, size, NULL),
                       NULL);
  HgHeap *self = new_without_blocks(layout, size);
  if (self->state.totals.size)
    add_hole_after(self, HG_NONE, layout->base, layout->base + self->state.totals.size, HG_NONE);
  return self;
}

HgHeap *hg_heap_new_halved(const HgLayout *layout, guint64 size) {
  HgHeap *self = new_without_blocks(layout, size);
  const guint64 middle = layout->base + hg_half_of_heap(layout, size);
  const HgBlockId hole = add_hole_after(self, HG_NONE, layout->base, middle, HG_NONE);
  link_after(self, hole, hole, make_block(middle, layout->base + size, 0, HG_BLOCK_RESERVE));
  self->state.totals.reserve = layout->base + size - middle;
  return self;
}

HgHeap *hg_heap_new_divided(const HgLayout *layout, const HgRegions *regions) {
  HgHeap *self = new_without_blocks(layout, regions->ends[regions->count - 1]);
  self->regions = *regions;
  if (regions->taken_whole)
    self->splitting = &hg_split_whole;
  /* In every order by age, the list starts out as it was given. */
  const gboolean backwards = layout->order == HG_ORDER_LIFO;
  for (guint32 i = 0; i < regions->count; i++) {
    const guint32 index = backwards ? regions->count - 1 - i : i;
    add_hole_after(self, backwards ? HG_NONE : self->state.last,
                   layout->base + hg_region_start(regions, index),
                   layout->base + regions->ends[index], HG_NONE);
  }
  return self;
}

void hg_heap_destroy(HgHeap *self) {
  hg_pool_clear(&self->blocks);
  hg_pool_clear(&self->ages);
  for (HgHoleIndex index = 0; index < HG_N_HOLE_INDEXES; index++)
    hg_forest_clear(&self->holes[index]);
  hg_tree_clear(&self->map);
  hg_tree_clear(&self->garbage);
  g_free(self);
}

void hg_heap_sync(HgHeap *self, HgSnapshot *snapshot) {
  hg_snapshot_sync_bytes(snapshot, &self->state, sizeof self->state);
  hg_pool_sync(&self->blocks, snapshot);
  hg_pool_sync(&self->ages, snapshot);
  for (HgHoleIndex index = 0; index < HG_N_HOLE_INDEXES; index++)
    hg_forest_sync(&self->holes[index], snapshot);
  hg_tree_sync(&self->map, snapshot);
  hg_tree_sync(&self->garbage, snapshot);
}

gboolean hg_heap_plan(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement) {
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  *placement = (HgPlacement){0};
  hg_heap_search(self, needed, policy, &placement->search);
  prefetch_block(self, placement->search.hole);
  return self->splitting->plan(self, needed, placement);
}

HgSite hg_heap_plan_at(HgHeap *self, guint64 request, guint64 address, HgPlacement *placement) {
  const guint64 needed = hg_layout_block_size(&self->layout, request);
  const HgBlockId id = hg_heap_block_at(self, address);
  *placement = (HgPlacement){0};
  if (!id || needed > self->layout.base + self->state.totals.size - address)
    return HG_SITE_OUTSIDE;
  if ((address - self->layout.base) % self->layout.align)
    return HG_SITE_MISALIGNED;
  const HgBlock *hole = block_at(self, id);
  if (!is_hole(self, id) || needed > block_end(hole) - address)
    return HG_SITE_OCCUPIED;
  if (address != hole->start && address - hole->start < self->layout.min)
    return HG_SITE_SLIVER;
  placement->search.hole = id;
  placement->hole = (HgRange){hole->start, hole->size};
  placement->block =
      (HgRange){address, hg_layout_with_padding(&self->layout, needed, block_end(hole) - address)};
  return HG_SITE_OK;
}

HgBlockId hg_heap_place(HgHeap *self, guint64 request, const HgPlacement *placement) {
  return self->splitting->place(self, request, placement);
}

HgBlockId hg_heap_malloc(HgHeap *self, guint64 request, HgPolicy policy, HgPlacement *placement) {
  if (!hg_heap_plan(self, request, policy, placement))
    return HG_NONE;
  self->state.totals.rover = placement->hole.start;
  return self->state.near_rover = hg_heap_place(self, request, placement);
}

void hg_heap_expect_block(const HgHeap *self, HgBlockId id) {
  prefetch_block(self, id);
}

HG_INLINE void expect_free(const HgHeap *self, HgBlockId id) {
  prefetch_block(self, block_at(self, id)->prev);
  prefetch_block(self, block_at(self, id)->next);
  if (is_indexed(self, HG_HOLES_IN_ORDER))
    hg_forest_prefetch(&self->holes[HG_HOLES_IN_ORDER], id);
}

void hg_heap_expect_free(const HgHeap *self, HgBlockId id) {
  expect_free(self, id);
}

HgBlockId hg_heap_free(HgHeap *self, HgBlockId id, HgFreeing *freeing) {
  g_return_val_if_fail(!is_hole(self, id), id);
  expect_free(self, id);
  return self->splitting->free(self, id, freeing);
}

gboolean hg_heap_resize(HgHeap *self, HgBlockId id, guint64 request, HgFreeing *tail) {
  return !self->layout.always_moves && self->splitting->resize(self, id, request, tail);
}

HgBlockId hg_heap_cut(HgHeap *self, HgBlockId id, guint64 address, gboolean keep_back) {
  const HgBlock block = *block_at(self, id);
  const guint64 end = block_end(&block);
  g_return_val_if_fail(address > block.start && address < end, HG_NONE);
  const HgContent front = make_block(block.start, address, address - block.start, block.state);
  const HgContent back = make_block(address, end, end - address, block.state);
  rewrite(self, id, keep_back ? back : front);
  return link_after(self, keep_back ? block.prev : id, id, keep_back ? front : back);
}

void hg_heap_extend(HgHeap *self, guint64 size) {
  const guint64 end = self->state.totals.size;
  if (size <= end)
    return;
  self->state.totals.size = size;
  hg_heap_free(
      self,
      link_after(self, self->state.last, self->state.last, make_block(end, size, 0, HG_BLOCK_USED)),
      NULL);
}

void hg_heap_mark_garbage(HgHeap *self, HgBlockId id) {
  HgContent block = content_of(block_at(self, id));
  if (block.state != HG_BLOCK_USED)
    return;
  block.state = HG_BLOCK_GARBAGE;
  rewrite(self, id, block);
}
