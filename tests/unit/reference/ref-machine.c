/* The reference model's statements. */
#include "ref-machine.h"

#include "ref-collectors.h"

/* A name, or a field of a block. */
typedef struct {
  RefBlock *owner;
  HgName label;
} Slot;

static RefValue get(const RefMachine *self, Slot slot) {
  return ref_pointers_get(self->pointers, slot.owner, slot.label);
}

static void set(RefMachine *self, Slot slot, RefBlock *block) {
  ref_pointers_set(self->pointers, slot.owner, slot.label, (RefValue){.block = block});
}

static gboolean is_unknown(const RefMachine *self, Slot slot) {
  return !slot.owner && ref_pointers_count(self->pointers, NULL, slot.label) == 0;
}

static HgRefusal need_one_value(const RefMachine *self, Slot slot) {
  if (is_unknown(self, slot))
    return HG_REFUSED_UNKNOWN_NAME;
  return ref_pointers_count(self->pointers, slot.owner, slot.label) > 1 ? HG_REFUSED_SEVERAL_BLOCKS
                                                                        : HG_ACCEPTED;
}

static HgRefusal need_one_block(const RefMachine *self, Slot slot) {
  const RefValue value = get(self, slot);
  if (value.block || is_unknown(self, slot))
    return need_one_value(self, slot);
  return value.dangling ? HG_REFUSED_USE_AFTER_FREE : HG_REFUSED_NULL_POINTER;
}

static HgRefusal resolve(const RefMachine *self, HgPlace place, Slot *slot) {
  *slot = (Slot){NULL, place.name};
  for (guint32 i = 0; i < hg_names_chain_length(self->names, place.field); i++) {
    const HgRefusal refusal = need_one_block(self, *slot);
    if (refusal)
      return refusal;
    *slot = (Slot){get(self, *slot).block, hg_names_chain_field(self->names, place.field, i)};
  }
  return HG_ACCEPTED;
}

static gboolean has_bad_size(const HgStatement *statement) {
  return statement->negative_size || statement->size == 0;
}

static gboolean asks_for_nothing(const RefMachine *self, const HgStatement *statement) {
  return self->setup.rules != HG_RULES_PLAIN && statement->op != HG_OP_REQUEST &&
         statement->size == 0;
}

static gboolean is_null_in_c(const RefMachine *self, Slot slot) {
  return self->setup.rules != HG_RULES_PLAIN && !get(self, slot).block && !get(self, slot).dangling;
}

static void free_block(RefMachine *self, RefBlock *block, gboolean names_dangle) {
  ref_pointers_forget(self->pointers, self->heap, block, names_dangle);
  ref_heap_free(self->heap, block);
}

static RefBlock *search(RefMachine *self, const HgStatement *statement) {
  HgPolicy policy = self->policy;
  if (statement->op == HG_OP_REQUEST && statement->policy != HG_POLICY_NONE)
    policy = (HgPolicy)statement->policy;
  if (self->setup.forced != HG_POLICY_NONE)
    policy = self->setup.forced;
  return ref_heap_malloc(self->heap, statement->size, policy);
}

static HgRefusal do_malloc(RefMachine *self, const HgStatement *statement, Slot target) {
  if (asks_for_nothing(self, statement)) {
    set(self, target, NULL);
    return HG_ACCEPTED;
  }
  if (has_bad_size(statement))
    return HG_REFUSED_BAD_SIZE;

  const gboolean at = statement->op == HG_OP_MALLOC_AT;
  if (at && statement->negative_address)
    return HG_REFUSED_BAD_ADDRESS;
  RefBlock *block = at ? ref_heap_malloc_at(self->heap, statement->size, statement->address)
                       : search(self, statement);
  if (!block)
    return at ? HG_REFUSED_BAD_ADDRESS : HG_REFUSED_NO_SPACE;
  if (statement->op == HG_OP_REQUEST)
    ref_pointers_hold(self->pointers, target.label, block);
  else
    set(self, target, block);
  self->outcome.block = block;
  return HG_ACCEPTED;
}

static HgRefusal do_free(RefMachine *self, Slot target) {
  if (is_null_in_c(self, target))
    return HG_ACCEPTED;
  if (get(self, target).dangling)
    return HG_REFUSED_DOUBLE_FREE;
  if (!get(self, target).block)
    return is_unknown(self, target) ? HG_REFUSED_UNKNOWN_NAME : HG_REFUSED_NULL_POINTER;

  while (ref_pointers_count(self->pointers, target.owner, target.label) > 1)
    free_block(self, get(self, target).block, TRUE);
  RefBlock *last = get(self, target).block;
  if (self->setup.rules != HG_RULES_STRICT)
    set(self, target, NULL);
  free_block(self, last, TRUE);
  return HG_ACCEPTED;
}

static HgRefusal do_free_at(RefMachine *self, const HgStatement *statement) {
  for (RefBlock *block = self->heap->first; block && !statement->negative_address;
       block = block->next) {
    if (block->used && !block->reserved &&
        block->start + self->heap->layout.header == statement->address) {
      free_block(self, block, self->setup.rules == HG_RULES_STRICT);
      return HG_ACCEPTED;
    }
  }
  return HG_REFUSED_BAD_ADDRESS;
}

static HgRefusal realloc_to_nothing(RefMachine *self, Slot target, Slot source) {
  const gboolean target_survives = !target.owner || target.owner != get(self, source).block;
  HgRefusal refusal = target.owner ? need_one_value(self, source) : HG_ACCEPTED;
  if (!refusal)
    refusal = do_free(self, source);
  if (!refusal && target_survives)
    set(self, target, NULL);
  return refusal;
}

static HgRefusal do_realloc(RefMachine *self, const HgStatement *statement, Slot target) {
  Slot source = target;
  HgRefusal refusal =
      statement->source.name ? resolve(self, statement->source, &source) : HG_ACCEPTED;
  if (refusal)
    return refusal;
  if (is_null_in_c(self, source))
    return do_malloc(self, statement, target);
  if (asks_for_nothing(self, statement))
    return realloc_to_nothing(self, target, source);
  refusal = need_one_block(self, source);
  if (refusal)
    return refusal;
  if (has_bad_size(statement))
    return HG_REFUSED_BAD_SIZE;

  RefBlock *block = get(self, source).block;
  if (ref_heap_resize(self->heap, block, statement->size)) {
    set(self, target, block);
    self->outcome.block = block;
    return HG_ACCEPTED;
  }
  RefBlock *moved = search(self, statement);
  if (!moved)
    return HG_REFUSED_NO_SPACE;
  set(self, target, moved);
  ref_pointers_move_fields(self->pointers, block, moved);
  free_block(self, block, TRUE);
  self->outcome.block = moved;
  return HG_ACCEPTED;
}

static HgRefusal do_assign(RefMachine *self, const HgStatement *statement, Slot target) {
  Slot source;
  HgRefusal refusal = resolve(self, statement->source, &source);
  if (!refusal)
    refusal = need_one_value(self, source);
  if (!refusal)
    ref_pointers_set(self->pointers, target.owner, target.label, get(self, source));
  return refusal;
}

static RefBlock *first_used_within(const RefHeap *heap, guint64 start, guint64 end) {
  RefBlock *block = heap->first;
  while (block && !(block->used && !block->reserved && block->start < end &&
                    block->start + block->size > start))
    block = block->next;
  return block;
}

static void release_from(RefMachine *self, RefBlock *block, guint64 start, guint64 end) {
  const gboolean front_stays = block->start < start;
  const gboolean back_stays = block->start + block->size > end;
  RefBlock *piece = block;
  if (front_stays && back_stays)
    ref_pointers_share_holders(self->pointers, block, ref_heap_cut(self->heap, block, end, FALSE));
  if (front_stays)
    piece = ref_heap_cut(self->heap, block, start, FALSE);
  else if (back_stays)
    piece = ref_heap_cut(self->heap, block, end, TRUE);
  self->outcome.bytes += piece->size;
  free_block(self, piece, FALSE);
}

static HgRefusal do_release(RefMachine *self, const HgStatement *statement) {
  const HgLayout *layout = &self->heap->layout;
  const guint64 heap_end = layout->base + self->heap->size;
  const guint64 start = statement->address;
  if (layout->header != 0 || layout->footer != 0 || layout->align != 1 || layout->min != 1)
    return HG_REFUSED_UNSUPPORTED;
  if (has_bad_size(statement))
    return HG_REFUSED_BAD_SIZE;
  if (statement->negative_address || start < layout->base || start > heap_end ||
      statement->size > heap_end - start)
    return HG_REFUSED_BAD_ADDRESS;

  const guint64 end = start + statement->size;
  for (RefBlock *block; (block = first_used_within(self->heap, start, end));)
    release_from(self, block, start, end);
  return self->outcome.bytes > 0 ? HG_ACCEPTED : HG_REFUSED_BAD_ADDRESS;
}

static gboolean is_supported(const RefMachine *self, HgOp op) {
  const gboolean by_address = op == HG_OP_MALLOC_AT || op == HG_OP_RELEASE;
  if (self->setup.layout.split == HG_SPLIT_HALVES || self->setup.regions.taken_whole)
    return !by_address && op != HG_OP_COMPACT;
  return op != HG_OP_COMPACT || self->setup.regions.count == 0;
}

static HgRefusal execute(RefMachine *self, const HgStatement *statement) {
  if (!is_supported(self, (HgOp)statement->op))
    return HG_REFUSED_UNSUPPORTED;
  Slot target;
  const HgRefusal refusal = resolve(self, statement->target, &target);
  if (refusal)
    return refusal;

  switch ((HgOp)statement->op) {
  case HG_OP_MALLOC:
  case HG_OP_MALLOC_AT:
  case HG_OP_REQUEST:
    return do_malloc(self, statement, target);
  case HG_OP_REALLOC:
    return do_realloc(self, statement, target);
  case HG_OP_FREE:
    return do_free(self, target);
  case HG_OP_FREE_AT:
    return do_free_at(self, statement);
  case HG_OP_ASSIGN:
    return do_assign(self, statement, target);
  case HG_OP_RELEASE:
    return do_release(self, statement);
  case HG_OP_NULL:
    set(self, target, NULL);
    break;
  case HG_OP_GC:
    if (self->setup.rules == HG_RULES_TRACE)
      return HG_REFUSED_UNSUPPORTED;
    self->outcome.bytes = ref_collect(self);
    break;
  case HG_OP_COMPACT:
    self->outcome.bytes = ref_heap_compact(self->heap);
    break;
  case HG_OP_POLICY:
    self->policy = (HgPolicy)statement->policy;
    break;
  case HG_OP_LINE:
    g_assert_not_reached();
  }
  return HG_ACCEPTED;
}

const RefOutcome *ref_machine_apply(RefMachine *self, const HgStatement *statement) {
  const guint64 examined_before = self->heap->examined;
  const gboolean has_pointers = self->setup.rules != HG_RULES_TRACE;
  self->outcome = (RefOutcome){0};
  self->outcome.refusal = execute(self, statement);
  if (self->outcome.refusal == HG_REFUSED_NO_SPACE && self->setup.collecting.is_automatic &&
      has_pointers) {
    ref_collect(self);
    self->heap->examined = examined_before;
    self->outcome.refusal = execute(self, statement);
  }
  self->outcome.start = self->outcome.block ? self->outcome.block->start : 0;
  self->outcome.examined = self->heap->examined - examined_before;
  if (self->setup.collecting.kind == HG_COLLECTOR_COUNT && has_pointers)
    ref_free_uncounted(self);
  self->refusals += self->outcome.refusal ? 1 : 0;

  guint64 requested = 0;
  for (const RefBlock *block = self->heap->first; block; block = block->next)
    requested += block->used ? block->requested : 0;
  self->peak_requested = MAX(self->peak_requested, requested);
  return &self->outcome;
}

RefMachine *ref_machine_new(const HgProgram *program) {
  const HgSetup *setup = &program->setup;
  RefMachine *self = g_new(RefMachine, 1);
  *self = (RefMachine){
      .setup = *setup,
      .policy = setup->classic == HG_POLICY_NONE ? HG_POLICY_FIRST : setup->classic,
      .names = program->names,
      .heap = setup->regions.count ? ref_heap_new_divided(&setup->layout, &setup->regions)
                                   : ref_heap_new(&setup->layout, setup->shape.size),
      .pointers = g_array_new(FALSE, FALSE, sizeof(RefPointer)),
  };
  g_autoptr(GPtrArray) none = g_ptr_array_new();
  if (setup->collecting.kind == HG_COLLECTOR_COPY) {
    self->heap->half = setup->shape.size / (2 * setup->layout.align) * setup->layout.align;
    ref_heap_fill_half(self->heap, FALSE, none);
  }
  return self;
}

void ref_machine_free(RefMachine *self) {
  g_array_unref(self->pointers);
  ref_heap_destroy(self->heap);
  g_free(self);
}
