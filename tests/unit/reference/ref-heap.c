/* The reference heap's walks. */
#include "ref-heap.h"

static guint64 end_of(const RefBlock *block) {
  return block->start + block->size;
}

static gboolean is_hole(const RefBlock *block) {
  return block && !block->used;
}

static guint64 round_up(guint64 size, guint64 unit) {
  return size + (unit - size % unit) % unit;
}

static guint64 needed(const RefHeap *self, guint64 request) {
  const HgLayout *layout = &self->layout;
  if (request > HG_MAX_HEAP_SIZE)
    return G_MAXUINT64;
  const guint64 footer = layout->footers == HG_FOOTERS_ALL ? layout->footer : 0;
  const guint64 size = MAX(layout->min, round_up(request + layout->header + footer, layout->align));
  guint64 power = 1;
  while (power < size)
    power *= 2;
  return layout->split == HG_SPLIT_HALVES ? power : size;
}

guint ref_heap_class(const RefHeap *self, guint64 size) {
  guint passed = 0;
  for (guint i = 0; i < 64 && self->layout.classes == HG_CLASSES_POW2; i++)
    passed += G_GUINT64_CONSTANT(1) << i < size;
  for (guint i = 0; self->layout.bounds[i]; i++)
    passed += self->layout.bounds[i] < size;
  return passed;
}

static gboolean starts_region(const RefHeap *self, const RefBlock *block) {
  for (guint32 i = 0; block && i < self->regions.count; i++) {
    if (self->layout.base + self->regions.ends[i] == block->start)
      return TRUE;
  }
  return FALSE;
}

/* The block list. */

/* Links a new free block after `prev`, or first if that is NULL. It is not yet in the order. */
static RefBlock *add_block(RefHeap *self, RefBlock *prev, guint64 start, guint64 size) {
  RefBlock *block = g_new(RefBlock, 1);
  RefBlock *next = prev ? prev->next : self->first;
  *block = (RefBlock){.prev = prev, .next = next, .start = start, .size = size};
  *(prev ? &prev->next : &self->first) = block;
  *(next ? &next->prev : &self->last) = block;
  return block;
}

RefBlock *ref_heap_append(RefHeap *self, guint64 size, gboolean used) {
  RefBlock *block = add_block(self, self->last, self->size, size);
  block->used = used;
  block->requested = used ? size : 0;
  self->size += size;
  return block;
}

static void leave_order(RefHeap *self, RefBlock *block) {
  if (block->place)
    g_queue_delete_link(&self->order, g_steal_pointer(&block->place));
}

static void drop_block(RefHeap *self, RefBlock *block) {
  leave_order(self, block);
  if (self->near_rover == block)
    self->near_rover = block->prev;
  if (self->first == block)
    self->first = block->next;
  if (self->last == block)
    self->last = block->prev;
  if (block->prev)
    block->prev->next = block->next;
  if (block->next)
    block->next->prev = block->prev;
  g_free(block);
}

static RefBlock *split_off_back(RefHeap *self, RefBlock *block, guint64 address) {
  RefBlock *back = add_block(self, block, address, end_of(block) - address);
  block->size -= back->size;
  return back;
}

static RefBlock *split_off_front(RefHeap *self, RefBlock *block, guint64 address) {
  RefBlock *front = add_block(self, block->prev, block->start, address - block->start);
  block->start = address;
  block->size -= front->size;
  return front;
}

/* The hole order. */

static gboolean goes_before(const RefHeap *self, const RefBlock *a, const RefBlock *b) {
  if (a->size == b->size)
    return a->start < b->start;
  return self->layout.order == HG_ORDER_SMALLEST ? a->size < b->size : a->size > b->size;
}

/* `before` is the hole's successor in fifo and lifo, or NULL for the back. */
static void enter_order(RefHeap *self, RefBlock *hole, GList *before) {
  if (self->layout.order == HG_ORDER_ADDRESS)
    return;
  if (self->layout.order == HG_ORDER_SMALLEST || self->layout.order == HG_ORDER_LARGEST) {
    before = self->order.head;
    while (before && goes_before(self, before->data, hole))
      before = before->next;
  }
  g_queue_insert_before(&self->order, before, hole);
  hole->place = before ? before->prev : self->order.tail;
}

static void enter_as_new(RefHeap *self, RefBlock *hole) {
  enter_order(self, hole, self->layout.order == HG_ORDER_LIFO ? self->order.head : NULL);
}

static void enter_remainder(RefHeap *self, RefBlock *hole, GList *place) {
  if (self->layout.classes)
    enter_as_new(self, hole);
  else
    enter_order(self, hole, place);
}

/* Takes a hole out of the order, and returns what enter_order() needs to give another its place. */
static GList *vacate(RefHeap *self, RefBlock *hole) {
  GList *successor = hole->place ? hole->place->next : NULL;
  leave_order(self, hole);
  return successor;
}

static RefBlock *hole_from(RefBlock *block) {
  while (block && block->used)
    block = block->next;
  return block;
}

RefBlock *ref_heap_next_hole(const RefHeap *self, const RefBlock *hole) {
  if (self->layout.order == HG_ORDER_ADDRESS)
    return hole_from(hole ? hole->next : self->first);
  const GList *place = hole ? hole->place->next : self->order.head;
  return place ? place->data : NULL;
}

/* Searches. */

static RefBlock *search_in_order(RefHeap *self, guint64 size, guint list, HgPolicy policy) {
  RefBlock *choice = NULL;
  for (RefBlock *hole = NULL; (hole = ref_heap_next_hole(self, hole));) {
    if (ref_heap_class(self, hole->size) != list)
      continue;
    self->examined++;
    if (hole->size < size)
      continue;
    if (policy == HG_POLICY_FIRST)
      return hole;
    if (!choice ||
        (policy == HG_POLICY_BEST ? hole->size < choice->size : hole->size > choice->size))
      choice = hole;
  }
  return choice;
}

/* The first block that ends after the rover, or NULL. */
static RefBlock *block_at_rover(const RefHeap *self) {
  RefBlock *block = self->near_rover ? self->near_rover : self->first;
  while (block && block->start > self->rover)
    block = block->prev;
  while (block && end_of(block) <= self->rover)
    block = block->next;
  return block;
}

static RefBlock *search_between(RefHeap *self, RefBlock *from, const RefBlock *to, guint64 size,
                                guint list) {
  for (RefBlock *block = from; block && block != to; block = block->next) {
    if (block->used || ref_heap_class(self, block->size) != list)
      continue;
    self->examined++;
    if (block->size >= size)
      return block;
  }
  return NULL;
}

static RefBlock *search_from_rover(RefHeap *self, guint64 size, guint list) {
  RefBlock *start = block_at_rover(self);
  RefBlock *hole = search_between(self, start, NULL, size, list);
  return hole ? hole : search_between(self, self->first, start, size, list);
}

static RefBlock *search(RefHeap *self, guint64 size, HgPolicy policy) {
  RefBlock *hole = NULL;
  for (guint list = ref_heap_class(self, size);
       !hole && list <= ref_heap_class(self, HG_MAX_HEAP_SIZE); list++)
    hole = policy == HG_POLICY_NEXT ? search_from_rover(self, size, list)
                                    : search_in_order(self, size, list, policy);
  return hole;
}

/* Frees new bytes into the heap. */
static void extend(RefHeap *self, guint64 bytes) {
  RefBlock *block = add_block(self, self->last, self->layout.base + self->size, bytes);
  self->size += bytes;
  ref_heap_free(self, block);
}

static RefBlock *grow_by_chunk(RefHeap *self, guint64 size) {
  const guint64 bytes = MAX(size, self->layout.chunk);
  if (bytes > HG_MAX_HEAP_SIZE - self->size)
    return NULL;
  extend(self, bytes);
  return self->last;
}

static RefBlock *grow_by_doubling(RefHeap *self, guint64 size) {
  const gboolean is_empty =
      !self->first || (self->layout.coalesce && self->first == self->last && !self->first->used);
  if (size > HG_MAX_HEAP_SIZE || (!is_empty && 2 * MAX(size, self->size) > HG_MAX_HEAP_SIZE))
    return NULL;
  while (!is_hole(self->last) || self->last->size < size)
    extend(self, self->size ? self->size : size);
  return self->last;
}

/* Returns a hole of exactly `size` at the end, or NULL if the heap cannot have one. */
static RefBlock *grow_by_shortfall(RefHeap *self, guint64 size) {
  const guint64 shortfall = size - (is_hole(self->last) ? self->last->size : 0);
  if (shortfall > HG_MAX_HEAP_SIZE - self->size)
    return NULL;
  if (!is_hole(self->last))
    add_block(self, self->last, self->layout.base + self->size, 0);
  self->last->size += shortfall;
  self->size += shortfall;
  return self->last;
}

static RefBlock *grow(RefHeap *self, guint64 size) {
  if (self->layout.split == HG_SPLIT_HALVES)
    return grow_by_doubling(self, size);
  return self->layout.chunk ? grow_by_chunk(self, size) : grow_by_shortfall(self, size);
}

/* Changes. */

static void use(RefHeap *self, RefBlock *block, guint64 request) {
  block->used = TRUE;
  block->requested = request;
  self->footprint = MAX(self->footprint, end_of(block) - self->layout.base);
}

/* Turns the hole into the block. What remains of it on either side takes its place. */
static RefBlock *carve(RefHeap *self, RefBlock *hole, guint64 start, guint64 request) {
  const guint64 end = start + needed(self, request);
  GList *place = vacate(self, hole);
  if (start > hole->start)
    enter_remainder(self, split_off_front(self, hole, start), place);
  if (end_of(hole) - end >= self->layout.min)
    enter_remainder(self, split_off_back(self, hole, end), place);
  use(self, hole, request);
  return hole;
}

/* In the buddy system, or in a partition, which is never cut. */
static RefBlock *halve(RefHeap *self, RefBlock *block, guint64 request) {
  leave_order(self, block);
  while (!self->regions.taken_whole && block->size > needed(self, request))
    enter_as_new(self, split_off_back(self, block, block->start + block->size / 2));
  use(self, block, request);
  return block;
}

static gboolean cuts_exactly(const RefHeap *self) {
  return self->layout.split == HG_SPLIT_EXACT && !self->regions.taken_whole;
}

RefBlock *ref_heap_malloc(RefHeap *self, guint64 request, HgPolicy policy) {
  const guint64 size = needed(self, request);
  RefBlock *hole = search(self, size, policy);
  if (!hole && self->grows)
    hole = grow(self, size);
  if (!hole)
    return NULL;
  self->rover = hole->start;
  self->near_rover = hole;
  if (!cuts_exactly(self))
    return halve(self, hole, request);
  const gboolean high = self->layout.carve == HG_CARVE_HIGH;
  if (high && hole->size - size >= self->layout.min)
    return carve(self, hole, end_of(hole) - size, request);
  return carve(self, hole, hole->start, request);
}

RefBlock *ref_heap_malloc_at(RefHeap *self, guint64 request, guint64 address) {
  for (RefBlock *hole = hole_from(self->first); hole; hole = hole_from(hole->next)) {
    if (address < hole->start || address >= end_of(hole))
      continue;
    const gboolean fits = needed(self, request) <= end_of(hole) - address;
    const gboolean aligned = (address - self->layout.base) % self->layout.align == 0;
    const gboolean no_sliver = address == hole->start || address - hole->start >= self->layout.min;
    return fits && aligned && no_sliver ? carve(self, hole, address, request) : NULL;
  }
  return NULL;
}

static RefBlock *free_buddy_of(const RefHeap *self, const RefBlock *block) {
  const guint64 address = self->layout.base + ((block->start - self->layout.base) ^ block->size);
  RefBlock *buddy = self->first;
  while (buddy && buddy->start != address)
    buddy = buddy->next;
  return self->layout.coalesce && is_hole(buddy) && buddy->size == block->size ? buddy : NULL;
}

static void free_half(RefHeap *self, RefBlock *block) {
  for (RefBlock *buddy; (buddy = free_buddy_of(self, block)); drop_block(self, buddy)) {
    block->start = MIN(block->start, buddy->start);
    block->size *= 2;
  }
  block->used = FALSE;
  enter_as_new(self, block);
}

void ref_heap_free(RefHeap *self, RefBlock *block) {
  if (self->layout.split == HG_SPLIT_HALVES) {
    free_half(self, block);
    return;
  }
  RefBlock *left = self->layout.coalesce && is_hole(block->prev) && !starts_region(self, block)
                       ? block->prev
                       : NULL;
  RefBlock *right =
      self->layout.coalesce && is_hole(block->next) && !starts_region(self, block->next)
          ? block->next
          : NULL;
  GList *place = NULL;
  if (right) {
    place = vacate(self, right);
    block->size += right->size;
    drop_block(self, right);
  }
  if (left) {
    place = vacate(self, left);
    block->start = left->start;
    block->size += left->size;
    drop_block(self, left);
  }
  block->used = FALSE;
  enter_remainder(self, block, self->layout.order == HG_ORDER_LIFO ? self->order.head : place);
}

gboolean ref_heap_resize(RefHeap *self, RefBlock *block, guint64 request) {
  const guint64 size = needed(self, request);
  if (self->layout.always_moves)
    return FALSE;
  if (!cuts_exactly(self))
    return size <= block->size && halve(self, block, request);
  if (size <= block->size) {
    if (block->size - size >= self->layout.min)
      ref_heap_free(self, split_off_back(self, block, block->start + size));
    block->requested = request;
    return TRUE;
  }
  RefBlock *hole = block->next;
  if (!is_hole(hole) || starts_region(self, hole) || size > block->size + hole->size)
    return FALSE;
  GList *place = vacate(self, hole);
  block->size += hole->size;
  drop_block(self, hole);
  if (block->size - size >= self->layout.min)
    enter_remainder(self, split_off_back(self, block, block->start + size), place);
  use(self, block, request);
  return TRUE;
}

RefBlock *ref_heap_cut(RefHeap *self, RefBlock *block, guint64 address, gboolean keep_back) {
  RefBlock *piece =
      keep_back ? split_off_front(self, block, address) : split_off_back(self, block, address);
  use(self, piece, piece->size);
  use(self, block, block->size);
  return piece;
}

/* Makes everything from `start` on, where no block is, one hole. */
static void add_last_hole(RefHeap *self, guint64 start) {
  const guint64 size = self->layout.base + self->size - start;
  if (size > 0)
    enter_order(self, add_block(self, self->last, start, size), NULL);
}

static void add_reserve(RefHeap *self, guint64 start) {
  RefBlock *reserve = add_block(self, self->last, start, self->size - self->half);
  reserve->used = reserve->reserved = TRUE;
}

void ref_heap_fill_half(RefHeap *self, gboolean high, const GPtrArray *blocks) {
  const guint64 start = self->layout.base + (high ? self->size - self->half : 0);
  for (RefBlock *block = self->first, *next; block; block = next) {
    next = block->next;
    if (!block->used || block->reserved)
      drop_block(self, block);
  }
  self->first = self->last = self->near_rover = NULL;
  self->rover = start;
  if (high)
    add_reserve(self, self->layout.base);
  for (guint i = 0; i < blocks->len; i++) {
    RefBlock *block = blocks->pdata[i];
    *(self->last ? &self->last->next : &self->first) = block;
    block->prev = self->last;
    block->next = NULL;
    block->start = self->rover;
    self->last = block;
    self->rover += block->size;
    self->footprint = MAX(self->footprint, self->rover - self->layout.base);
  }
  if (self->rover < start + self->half)
    enter_order(self, add_block(self, self->last, self->rover, start + self->half - self->rover),
                NULL);
  if (!high)
    add_reserve(self, start + self->half);
}

static guint64 compact_half(RefHeap *self) {
  g_autoptr(GPtrArray) blocks = g_ptr_array_new();
  guint64 top = self->first->reserved ? end_of(self->first) : self->layout.base;
  guint64 moved = 0;
  for (RefBlock *block = self->first; block; block = block->next) {
    if (!block->used || block->reserved)
      continue;
    g_ptr_array_add(blocks, block);
    moved += block->start == top ? 0 : block->size;
    top += block->size;
  }
  ref_heap_fill_half(self, self->first->reserved, blocks);
  return moved;
}

guint64 ref_heap_compact(RefHeap *self) {
  if (self->half)
    return compact_half(self);
  guint64 moved = 0;
  self->rover = self->layout.base;
  for (RefBlock *block = self->first, *next; block; block = next) {
    next = block->next;
    if (!block->used) {
      drop_block(self, block);
      continue;
    }
    if (block->start != self->rover)
      moved += block->size;
    block->start = self->rover;
    self->rover += block->size;
  }
  add_last_hole(self, self->rover);
  return moved;
}

RefHeap *ref_heap_new(const HgLayout *layout, guint64 size) {
  RefHeap *self = g_new(RefHeap, 1);
  *self = (RefHeap){.layout = *layout,
                    .grows = size == 0,
                    .size = size ? size : layout->chunk,
                    .rover = layout->base};
  self->layout.min = round_up(layout->min, layout->align);
  add_last_hole(self, layout->base);
  return self;
}

RefHeap *ref_heap_new_divided(const HgLayout *layout, const HgRegions *regions) {
  RefHeap *self = ref_heap_new(layout, regions->ends[0]);
  self->regions = *regions;
  for (guint32 i = 1; i < regions->count; i++) {
    self->size = regions->ends[i];
    add_last_hole(self, layout->base + regions->ends[i - 1]);
  }
  return self;
}

void ref_heap_destroy(RefHeap *self) {
  for (RefBlock *block = self->first, *next; block; block = next) {
    next = block->next;
    g_free(block);
  }
  g_queue_clear(&self->order);
  g_free(self);
}
