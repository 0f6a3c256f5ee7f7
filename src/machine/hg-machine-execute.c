/* What each statement means. Every check comes before the first change. */
#include "machine/collectors/hg-collector.h"
#include "machine/hg-machine-private.h"

static gboolean follows_c(const HgMachine *self) {
  return self->program->setup.rules != HG_RULES_PLAIN;
}

static gboolean check_size(HgMachine *self, const HgStatement *statement) {
  return (statement->size > 0 && !statement->negative_size) ||
         hg_machine_refuse(self, HG_REFUSED_BAD_SIZE);
}

static void point(HgMachine *self, const HgSlot *target, HgValue value) {
  self->state.outcome.effect = HG_EFFECT_POINTED;
  hg_slot_store(self, target, value);
}

static void execute_null(HgMachine *self, const HgStatement *statement) {
  HgSlot target;
  if (hg_slot_find(self, statement->target, &target))
    point(self, &target, (HgValue){0});
}

static void execute_assign(HgMachine *self, const HgStatement *statement) {
  HgSlot target;
  HgSlot source;
  if (hg_slot_find(self, statement->target, &target) &&
      hg_slot_find(self, statement->source, &source) && hg_slot_check_single(self, &source))
    point(self, &target, hg_pointers_value(&self->pointers, hg_slot_pointer(self, &source)));
}

static HgBlockId place_at(HgMachine *self, const HgStatement *statement) {
  HgOutcome *outcome = &self->state.outcome;
  outcome->site =
      statement->negative_address
          ? HG_SITE_OUTSIDE
          : hg_heap_plan_at(self->heap, statement->size, statement->address, &outcome->placement);
  return outcome->site == HG_SITE_OK
             ? hg_heap_place(self->heap, statement->size, &outcome->placement)
             : HG_NONE;
}

HgBlockId hg_machine_allocate(HgMachine *self, const HgStatement *statement) {
  HgOutcome *outcome = &self->state.outcome;
  if (!check_size(self, statement))
    return HG_NONE;
  const gboolean at = statement->op == HG_OP_MALLOC_AT;
  const HgBlockId block =
      at ? place_at(self, statement)
         : hg_heap_malloc(self->heap, statement->size, outcome->policy, &outcome->placement);
  if (!block) {
    hg_machine_refuse(self, at ? HG_REFUSED_BAD_ADDRESS : HG_REFUSED_NO_SPACE);
    return HG_NONE;
  }
  hg_pointers_add_block(&self->pointers, block, self->state.steps);
  outcome->effect = HG_EFFECT_PLACED;
  outcome->value.block = block;
  return block;
}

static inline void allocate_into(HgMachine *self, const HgStatement *statement,
                                 const HgSlot *target) {
  if (follows_c(self) && statement->size == 0)
    point(self, target, (HgValue){0});
  else if (hg_machine_allocate(self, statement))
    hg_slot_store(self, target, self->state.outcome.value);
}

static void execute_malloc(HgMachine *self, const HgStatement *statement) {
  HgSlot target;
  if (statement->op == HG_OP_MALLOC_AT && !hg_heap_cuts_anywhere(self->heap))
    hg_machine_refuse(self, HG_REFUSED_UNSUPPORTED);
  else if (hg_slot_find(self, statement->target, &target))
    allocate_into(self, statement, &target);
}

static void execute_request(HgMachine *self, const HgStatement *statement) {
  const HgBlockId block = hg_machine_allocate(self, statement);
  if (block)
    hg_pointers_hold(&self->pointers, statement->target.name, block);
}

HgBlockId hg_machine_free_block(HgMachine *self, HgBlockId block) {
  HgOutcome *outcome = &self->state.outcome;
  outcome->dangling += hg_pointers_remove_block(&self->pointers, block, self->state.steps);
  outcome->blocks++;
  outcome->freed = block;
  outcome->bytes += hg_heap_block(self->heap, block)->size;
  return hg_heap_free(self->heap, block, &outcome->freeing);
}

static void free_all_but_last(HgMachine *self, HgName name) {
  g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  const HgPointerId first = hg_variable(&self->pointers, name)->holdings;
  for (HgPointerId id = first; id; id = hg_next_sibling(&self->pointers, first, id))
    g_array_append_val(blocks, hg_pointer(&self->pointers, id)->target);
  hg_heap_sort_blocks(self->heap, blocks);
  for (guint i = 0; i + 1 < blocks->len; i++)
    hg_machine_free_block(self, g_array_index(blocks, HgBlockId, i));
}

static gboolean is_null_in_c(HgMachine *self, const HgSlot *slot) {
  return follows_c(self) && !hg_slot_pointer(self, slot);
}

/* Takes a block that is about to be freed from the slot, unless the slot is to dangle. */
static inline void let_go(HgMachine *self, const HgSlot *slot, HgBlockId block) {
  if (self->program->setup.rules == HG_RULES_STRICT)
    self->state.outcome.dangling--;
  else if (slot->owner)
    hg_pointers_set_field(&self->pointers, slot->owner, slot->label, (HgValue){0});
  else
    hg_pointers_unhold(&self->pointers, slot->label, block);
}

static inline gboolean free_through(HgMachine *self, const HgSlot *slot) {
  HgBlockId block = hg_slot_first_block(self, slot, HG_REFUSED_DOUBLE_FREE);
  if (!block)
    return FALSE;
  self->state.outcome.effect = HG_EFFECT_FREED;
  if (hg_slot_holds_several(self, slot)) {
    free_all_but_last(self, slot->label);
    block = hg_slot_first_block(self, slot, HG_REFUSED_DOUBLE_FREE);
  }
  let_go(self, slot, block);
  hg_machine_free_block(self, block);
  return TRUE;
}

static void execute_free(HgMachine *self, const HgStatement *statement) {
  HgSlot slot;
  if (hg_slot_find(self, statement->target, &slot) && !is_null_in_c(self, &slot) &&
      free_through(self, &slot) && !slot.owner)
    hg_pointers_note_freed(&self->pointers, slot.label, self->state.steps);
}

/* Every name that holds the block is treated as free(name) treats its one. */
static void execute_free_at(HgMachine *self, const HgStatement *statement) {
  HgPointers *pointers = &self->pointers;
  const HgBlockId block =
      statement->negative_address ? HG_NONE : hg_heap_block_at(self->heap, statement->address);
  if (!block || !hg_state_is_allocated(hg_heap_block(self->heap, block)->state) ||
      hg_heap_pointer(self->heap, block) != statement->address) {
    hg_machine_refuse(self, HG_REFUSED_BAD_ADDRESS);
    return;
  }
  self->state.outcome.effect = HG_EFFECT_FREED;
  while (self->program->setup.rules != HG_RULES_STRICT &&
         hg_block_links(pointers, block)->holders) {
    const HgName name = hg_pointer(pointers, hg_block_links(pointers, block)->holders)->owner;
    hg_pointers_unhold(pointers, name, block);
    hg_pointers_note_freed(pointers, name, self->state.steps);
  }
  hg_machine_free_block(self, block);
}

gboolean hg_machine_resize(HgMachine *self, HgBlockId block, guint64 request) {
  HgOutcome *outcome = &self->state.outcome;
  const guint64 before = hg_heap_block(self->heap, block)->size;
  if (!hg_heap_resize(self->heap, block, request, &outcome->freeing))
    return FALSE;
  const guint64 after = hg_heap_block(self->heap, block)->size;
  outcome->value.block = block;
  hg_block_links(&self->pointers, block)->birth = self->state.steps;
  outcome->bytes = MAX(before, after) - MIN(before, after);
  if (after == before)
    outcome->effect = HG_EFFECT_KEPT;
  else
    outcome->effect = after < before ? HG_EFFECT_SHRANK : HG_EFFECT_GREW;
  return TRUE;
}

static void reallocate_to_nothing(HgMachine *self, const HgSlot *target, const HgSlot *source) {
  const HgBlockId old = hg_slot_first_block(self, source, HG_REFUSED_DOUBLE_FREE);
  if (!old || (target->owner && !hg_slot_check_single(self, source)))
    return;
  free_through(self, source);
  if (target->owner != old)
    hg_slot_store(self, target, (HgValue){0});
}

static void move_block(HgMachine *self, HgSlot target, HgBlockId old, HgBlockId block) {
  HgOutcome *outcome = &self->state.outcome;
  outcome->effect = HG_EFFECT_MOVED;
  hg_pointers_move_fields(&self->pointers, old, block);
  if (target.owner == old)
    target.owner = block;
  else if (!target.owner)
    hg_pointers_unhold(&self->pointers, target.label, old);
  hg_slot_store(self, &target, (HgValue){.block = block});
  if (outcome->dropped == old)
    outcome->dropped = HG_NONE;
  /* The way to the field may have led through the old block. */
  self->pointers.garbage_is_stale |= target.owner != HG_NONE;
  hg_machine_free_block(self, old);
}

static void execute_realloc(HgMachine *self, const HgStatement *statement) {
  HgSlot target;
  HgSlot source;
  if (!hg_slot_find(self, statement->target, &target) ||
      !hg_slot_find(self, statement->source.name ? statement->source : statement->target, &source))
    return;
  if (is_null_in_c(self, &source)) {
    allocate_into(self, statement, &target);
    return;
  }
  if (follows_c(self) && statement->size == 0) {
    reallocate_to_nothing(self, &target, &source);
    return;
  }
  const HgBlockId old = hg_slot_only_block(self, &source);
  if (!old || !check_size(self, statement))
    return;
  if (!hg_machine_resize(self, old, statement->size)) {
    if (hg_machine_allocate(self, statement))
      move_block(self, target, old, self->state.outcome.value.block);
  } else if (target.owner != source.owner || target.label != source.label) {
    hg_slot_store(self, &target, (HgValue){.block = old});
  }
}

/* The first used block from `id` on that starts before `end`. */
static HgBlockId next_used(const HgHeap *heap, HgBlockId id, guint64 end) {
  for (; id && hg_heap_block(heap, id)->start < end; id = hg_heap_block(heap, id)->next) {
    if (hg_state_is_allocated(hg_heap_block(heap, id)->state))
      return id;
  }
  return HG_NONE;
}

static HgBlockId cut(HgMachine *self, HgBlockId id, guint64 address, gboolean keep_back) {
  const HgBlockId piece = hg_heap_cut(self->heap, id, address, keep_back);
  hg_pointers_add_block(&self->pointers, piece, hg_block_links(&self->pointers, id)->birth);
  return piece;
}

/* Cuts off what of a block lies outside [start, end) and returns the piece inside. */
static HgBlockId isolate(HgMachine *self, HgBlockId id, guint64 start, guint64 end) {
  const HgBlock *block = hg_heap_block(self->heap, id);
  const gboolean front = block->start < start;
  const gboolean back = block->start + block->size > end;
  if (front && back)
    hg_pointers_share_holders(&self->pointers, id, cut(self, id, end, FALSE));
  if (front)
    return cut(self, id, start, FALSE);
  return back ? cut(self, id, end, TRUE) : id;
}

static void execute_release(HgMachine *self, const HgStatement *statement) {
  HgOutcome *outcome = &self->state.outcome;
  const HgLayout *layout = hg_heap_layout(self->heap);
  if (!hg_layout_is_bare(layout) || !hg_heap_cuts_anywhere(self->heap)) {
    hg_machine_refuse(self, HG_REFUSED_UNSUPPORTED);
    return;
  }
  if (!check_size(self, statement))
    return;
  const guint64 start = statement->address;
  HgBlockId id = statement->negative_address ? HG_NONE : hg_heap_block_at(self->heap, start);
  if (!id || statement->size > layout->base + hg_heap_totals(self->heap)->size - start) {
    outcome->site = HG_SITE_OUTSIDE;
    hg_machine_refuse(self, HG_REFUSED_BAD_ADDRESS);
    return;
  }
  const guint64 end = start + statement->size;
  while ((id = next_used(self->heap, id, end))) {
    const HgBlockId piece = isolate(self, id, start, end);
    hg_pointers_unhold(&self->pointers, HG_NONE, piece);
    id = hg_machine_free_block(self, piece);
  }
  if (outcome->blocks)
    outcome->effect = HG_EFFECT_RELEASED;
  else
    hg_machine_refuse(self, HG_REFUSED_BAD_ADDRESS);
}

static void execute_gc(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  if (!hg_program_knows_pointers(self->program)) {
    hg_machine_refuse(self, HG_REFUSED_UNSUPPORTED);
    return;
  }
  hg_collect(self);
  self->state.outcome.effect = HG_EFFECT_COLLECTED;
  self->state.outcome.bytes = self->state.outcome.collection.bytes;
}

gboolean hg_machine_can_compact(const HgMachine *self) {
  return hg_heap_cuts_anywhere(self->heap) && !self->program->setup.regions.count;
}

static void execute_compact(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  if (!hg_machine_can_compact(self)) {
    hg_machine_refuse(self, HG_REFUSED_UNSUPPORTED);
    return;
  }
  self->state.outcome.effect = HG_EFFECT_COMPACTED;
  self->state.outcome.bytes = hg_heap_compact(self->heap);
}

static void execute_policy(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  self->state.outcome.effect = HG_EFFECT_SWITCHED;
  self->state.policy = self->state.outcome.policy;
}

gboolean hg_machine_make_room(HgMachine *self) {
  HgOutcome *outcome = &self->state.outcome;
  if (outcome->refusal != HG_REFUSED_NO_SPACE || !self->program->setup.collecting.is_automatic ||
      !hg_program_knows_pointers(self->program))
    return FALSE;
  hg_collect(self);
  if (self->stops_at_collection)
    return FALSE;
  outcome->refusal = HG_ACCEPTED;
  outcome->placement = (HgPlacement){0};
  return TRUE;
}

void hg_machine_execute(HgMachine *self, const HgStatement *statement) {
  static void (*const executors[])(HgMachine *, const HgStatement *) = {
      [HG_OP_MALLOC] = execute_malloc,   [HG_OP_MALLOC_AT] = execute_malloc,
      [HG_OP_REQUEST] = execute_request, [HG_OP_REALLOC] = execute_realloc,
      [HG_OP_FREE] = execute_free,       [HG_OP_NULL] = execute_null,
      [HG_OP_ASSIGN] = execute_assign,   [HG_OP_RELEASE] = execute_release,
      [HG_OP_GC] = execute_gc,           [HG_OP_COMPACT] = execute_compact,
      [HG_OP_POLICY] = execute_policy,   [HG_OP_FREE_AT] = execute_free_at,
  };
  executors[statement->op](self, statement);
  if (G_UNLIKELY(self->state.outcome.refusal) && hg_machine_make_room(self))
    executors[statement->op](self, statement);
}
