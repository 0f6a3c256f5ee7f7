/* Keeps the holes listed in the order, by address and by size. */
#include "heap/hg-heap-private.h"

#define LAST_KEY (HG_MAX_KEY - 1)
#define LARGE_SIZES 0 /* the list in HG_HOLES_BY_SIZE; no hole has size 0 */

/* Where a hole stands in one index. */
typedef struct {
  guint32 list;
  guint64 key;
  guint64 tie_breaks[2];
  gboolean may_tie;
} Listing;

static inline HgSortKey sort_key(const Listing *listing) {
  return (HgSortKey){listing->key, listing->may_tie ? listing->tie_breaks : NULL};
}

static inline gboolean is_by_age(const HgHeap *self) {
  return self->layout.order == HG_ORDER_FIFO || self->layout.order == HG_ORDER_LIFO;
}

static inline guint64 *age_of(const HgHeap *self, HgBlockId id) {
  return hg_pool_at(&self->ages, guint64, id);
}

static guint64 order_key(const HgHeap *self, HgBlockId id) {
  const guint64 value = is_by_age(self) ? *age_of(self, id) : block_at(self, id)->size;
  const gboolean descending =
      self->layout.order == HG_ORDER_LIFO || self->layout.order == HG_ORDER_LARGEST;
  return descending ? LAST_KEY - value : value;
}

/* A hole's end stands for its address: most splits leave that alone, and next fit asks for it. */
HG_INLINE Listing listing_of(const HgHeap *self, HgHoleIndex index, HgBlockId id) {
  const HgBlock *hole = block_at(self, id);
  const guint64 end = block_end(hole);
  if (index != HG_HOLES_BY_SIZE) {
    const guint list = class_of(self, hole->size);
    return index == HG_HOLES_BY_ADDRESS || self->layout.order == HG_ORDER_ADDRESS
               ? (Listing){list, .key = end}
               : (Listing){list, order_key(self, id), {end}, TRUE};
  }
  if (hole->size >= HG_SMALL_SIZES)
    return (Listing){
        LARGE_SIZES, hole->size, {is_by_age(self) ? order_key(self, id) : 0, end}, TRUE};
  return is_by_age(self) ? (Listing){(guint32)hole->size, order_key(self, id), {end}, TRUE}
                         : (Listing){(guint32)hole->size, .key = end};
}

HG_INLINE void enter(HgHeap *self, HgHoleIndex index, HgBlockId id) {
  const Listing listing = listing_of(self, index, id);
  hg_forest_insert(&self->holes[index], listing.list, id, sort_key(&listing),
                   block_at(self, id)->size);
  if (index == HG_HOLES_BY_SIZE)
    self->state.small_sizes[listing.list / 64] |= G_GUINT64_CONSTANT(1) << listing.list % 64;
}

HG_INLINE void leave(HgHeap *self, HgHoleIndex index, HgBlockId id, guint64 size) {
  if (!is_indexed(self, index))
    return;
  hg_forest_remove(&self->holes[index], id);
  if (index == HG_HOLES_BY_SIZE && size < HG_SMALL_SIZES)
    self->state.small_sizes[size / 64] ^=
        (guint64)(hg_forest_list(&self->holes[index], (guint32)size).count == 0) << size % 64;
}

void hg_holes_build(HgHeap *self, HgHoleIndex index) {
  hg_pool_reach(&self->holes[index].places, self->blocks.length - 1);
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    hg_forest_introduce(&self->holes[index], id, block_at(self, id)->prev);
    if (is_hole(self, id))
      enter(self, index, id);
  }
  self->state.hole_indexes |= 1U << index;
}

/* Each index is named outright below, so that the compiler makes a version for each. */

HG_INLINE void enter_if_indexed(HgHeap *self, HgHoleIndex index, HgBlockId id) {
  if (is_indexed(self, index))
    enter(self, index, id);
}

void hg_holes_add(HgHeap *self, HgBlockId id, HgBlockId elder) {
  if (is_by_age(self)) {
    hg_pool_reach(&self->ages, id);
    *age_of(self, id) = elder ? *age_of(self, elder) : ++self->state.clock;
  }
  enter_if_indexed(self, HG_HOLES_IN_ORDER, id);
  enter_if_indexed(self, HG_HOLES_BY_ADDRESS, id);
  enter_if_indexed(self, HG_HOLES_BY_SIZE, id);
}

void hg_holes_remove(HgHeap *self, HgBlockId id, guint64 old_size) {
  leave(self, HG_HOLES_IN_ORDER, id, old_size);
  leave(self, HG_HOLES_BY_ADDRESS, id, old_size);
  leave(self, HG_HOLES_BY_SIZE, id, old_size);
}

static inline gboolean keeps_neighbours(const HgHeap *self, HgHoleIndex index, gboolean renewed) {
  if (index == HG_HOLES_BY_SIZE)
    return FALSE;
  return index == HG_HOLES_BY_ADDRESS || self->layout.order == HG_ORDER_ADDRESS ||
         (is_by_age(self) && !renewed);
}

HG_INLINE void change(HgHeap *self, HgHoleIndex index, HgBlockId id, guint64 old_size,
                      gboolean renewed) {
  const guint64 size = block_at(self, id)->size;
  if (!is_indexed(self, index))
    return;
  if (keeps_neighbours(self, index, renewed) && class_of(self, size) == class_of(self, old_size)) {
    const Listing listing = listing_of(self, index, id);
    hg_forest_update(&self->holes[index], id, sort_key(&listing), size);
  } else {
    leave(self, index, id, old_size);
    enter(self, index, id);
  }
}

G_GNUC_NO_INLINE static void change_all(HgHeap *self, HgBlockId id, guint64 old_size,
                                        gboolean renewed) {
  if (renewed && is_by_age(self))
    *age_of(self, id) = ++self->state.clock;
  change(self, HG_HOLES_IN_ORDER, id, old_size, renewed);
  change(self, HG_HOLES_BY_ADDRESS, id, old_size, renewed);
  change(self, HG_HOLES_BY_SIZE, id, old_size, renewed);
}

void hg_holes_change(HgHeap *self, HgBlockId id, guint64 old_size, gboolean renewed) {
  /* The usual case, by itself, needs no stack frame. */
  if (self->state.hole_indexes == 1U << HG_HOLES_IN_ORDER && !self->classes->class_of &&
      self->layout.order == HG_ORDER_ADDRESS)
    change(self, HG_HOLES_IN_ORDER, id, old_size, renewed);
  else
    change_all(self, id, old_size, renewed);
}

HgBlockId hg_holes_smallest(HgHeap *self, guint64 size) {
  HgForest *holes = hg_holes_index(self, HG_HOLES_BY_SIZE);
  for (guint64 from = size; from < HG_SMALL_SIZES; from += 64 - from % 64) {
    const guint64 sizes = self->state.small_sizes[from / 64] >> from % 64;
    if (sizes)
      return hg_forest_nth(holes, (guint32)from + (guint32)__builtin_ctzll(sizes), 0);
  }
  if (size > HG_MAX_HEAP_SIZE || hg_forest_list(holes, LARGE_SIZES).count == 0)
    return HG_NONE;
  static const guint64 last[] = {G_MAXUINT64, G_MAXUINT64};
  HgCursor cursor = hg_forest_after(holes, LARGE_SIZES, (HgSortKey){size - 1, last}, HG_NONE);
  return hg_forest_next(holes, &cursor, 1);
}

HgBlockId hg_holes_largest(HgHeap *self, guint size_class) {
  const HgForest *holes = hg_holes_index(self, HG_HOLES_IN_ORDER);
  const guint64 about = hg_forest_greatest(holes, size_class);
  HgCursor cursor = hg_forest_start(holes, size_class);
  HgBlockId largest = hg_forest_next(holes, &cursor, about);
  for (HgBlockId variant;
       about >= HG_EXACT_WEIGHT && (variant = hg_forest_next(holes, &cursor, about));)
    largest = block_at(self, variant)->size > block_at(self, largest)->size ? variant : largest;
  return largest;
}

HgCursor hg_holes_from_rover(HgHeap *self, guint size_class) {
  return hg_forest_after(hg_holes_index(self, HG_HOLES_BY_ADDRESS), size_class,
                         (HgSortKey){self->state.totals.rover, NULL}, self->state.near_rover);
}

static guint64 largest_by_size(const HgHeap *self) {
  const HgForest *holes = &self->holes[HG_HOLES_BY_SIZE];
  const guint32 large = hg_forest_list(holes, LARGE_SIZES).count;
  if (large)
    return block_at(self, hg_forest_nth(holes, LARGE_SIZES, large - 1))->size;
  guint word = HG_SMALL_SIZES / 64 - 1;
  while (self->state.small_sizes[word] == 0)
    word--;
  return word * 64 + 63 - (guint)__builtin_clzll(self->state.small_sizes[word]);
}

guint64 hg_heap_largest_hole(HgHeap *self) {
  if (self->state.totals.holes == 0)
    return 0;
  /* Best fit needs no other index, so do not build one for this. */
  if (is_indexed(self, HG_HOLES_BY_SIZE))
    return largest_by_size(self);
  const HgForest *holes = hg_holes_index(self, HG_HOLES_IN_ORDER);
  guint size_class = holes->lists.length - 1;
  while (hg_forest_list(holes, size_class).count == 0)
    size_class--;
  const guint64 about = hg_forest_greatest(holes, size_class);
  return about < HG_EXACT_WEIGHT ? about : block_at(self, hg_holes_largest(self, size_class))->size;
}

gboolean hg_holes_match_list(HgHeap *self, HgHoleIndex index) {
  HgForest *holes = &self->holes[index];
  guint32 listed = 0;
  for (guint32 list = 0; list < holes->lists.length; list++)
    listed += hg_forest_list(holes, list).count;
  if (listed != self->state.totals.holes || !hg_forest_check(holes))
    return FALSE;
  for (HgBlockId id = self->state.first; id; id = block_at(self, id)->next) {
    if (!is_hole(self, id))
      continue;
    const Listing listing = listing_of(self, index, id);
    if (!hg_forest_holds(holes, listing.list, id, sort_key(&listing), block_at(self, id)->size))
      return FALSE;
  }
  return TRUE;
}
