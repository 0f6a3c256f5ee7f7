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
  return MAX(layout->min, round_up(request + layout->header + layout->footer, layout->align));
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

static RefBlock *search_in_order(RefHeap *self, guint64 size, HgPolicy policy) {
  RefBlock *choice = NULL;
  for (RefBlock *hole = NULL; (hole = ref_heap_next_hole(self, hole));) {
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

static RefBlock *search_between(RefHeap *self, RefBlock *from, const RefBlock *to, guint64 size) {
  for (RefBlock *block = from; block && block != to; block = block->next) {
    if (block->used)
      continue;
    self->examined++;
    if (block->size >= size)
      return block;
  }
  return NULL;
}

static RefBlock *search_from_rover(RefHeap *self, guint64 size) {
  RefBlock *start = block_at_rover(self);
  RefBlock *hole = search_between(self, start, NULL, size);
  return hole ? hole : search_between(self, self->first, start, size);
}

/* Returns a hole of exactly `size` at the end, or NULL if the heap cannot have one. */
static RefBlock *grow(RefHeap *self, guint64 size) {
  const guint64 shortfall = size - (is_hole(self->last) ? self->last->size : 0);
  if (!self->grows || shortfall > HG_MAX_HEAP_SIZE - self->size)
    return NULL;
  if (!is_hole(self->last))
    add_block(self, self->last, self->layout.base + self->size, 0);
  self->last->size += shortfall;
  self->size += shortfall;
  return self->last;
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
    enter_order(self, split_off_front(self, hole, start), place);
  if (end_of(hole) - end >= self->layout.min)
    enter_order(self, split_off_back(self, hole, end), place);
  use(self, hole, request);
  return hole;
}

RefBlock *ref_heap_malloc(RefHeap *self, guint64 request, HgPolicy policy) {
  const guint64 size = needed(self, request);
  RefBlock *hole = policy == HG_POLICY_NEXT ? search_from_rover(self, size)
                                            : search_in_order(self, size, policy);
  if (!hole)
    hole = grow(self, size);
  if (!hole)
    return NULL;
  self->rover = hole->start;
  self->near_rover = hole;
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

void ref_heap_free(RefHeap *self, RefBlock *block) {
  RefBlock *left = self->layout.coalesce && is_hole(block->prev) ? block->prev : NULL;
  RefBlock *right = self->layout.coalesce && is_hole(block->next) ? block->next : NULL;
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
  enter_order(self, block, self->layout.order == HG_ORDER_LIFO ? self->order.head : place);
}

gboolean ref_heap_resize(RefHeap *self, RefBlock *block, guint64 request) {
  const guint64 size = needed(self, request);
  if (size <= block->size) {
    if (block->size - size >= self->layout.min)
      ref_heap_free(self, split_off_back(self, block, block->start + size));
    block->requested = request;
    return TRUE;
  }
  RefBlock *hole = block->next;
  if (!is_hole(hole) || size > block->size + hole->size)
    return FALSE;
  GList *place = vacate(self, hole);
  block->size += hole->size;
  drop_block(self, hole);
  if (block->size - size >= self->layout.min)
    enter_order(self, split_off_back(self, block, block->start + size), place);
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

guint64 ref_heap_compact(RefHeap *self) {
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
  *self = (RefHeap){.layout = *layout, .grows = size == 0, .size = size, .rover = layout->base};
  self->layout.min = round_up(layout->min, layout->align);
  add_last_hole(self, layout->base);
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
