/* What each statement means. Every check comes before the first change. */
#include "machine/collectors/hg-collector.h"
#include "machine/hg-machine-private.h"

static gboolean refuse(HgMachine *self, HgRefusal refusal) {
  self->state.outcome.refusal = refusal;
  return FALSE;
}

static gboolean refuse_name(HgMachine *self, HgRefusal refusal, HgName name) {
  self->state.outcome.culprit = name;
  self->state.outcome.value =
      hg_pointers_value(&self->pointers, hg_variable(&self->pointers, name)->holdings);
  return refuse(self, refusal);
}

static gboolean follows_c(const HgMachine *self) {
  return self->program->setup.rules != HG_RULES_PLAIN;
}

static gboolean check_size(HgMachine *self, const HgStatement *statement) {
  return (statement->size > 0 && !statement->negative_size) || refuse(self, HG_REFUSED_BAD_SIZE);
}

static gboolean holds_several(const HgMachine *self, HgName name) {
  const HgPointerId first = hg_variable(&self->pointers, name)->holdings;
  return first && hg_next_sibling(&self->pointers, first, first);
}

static gboolean check_single(HgMachine *self, HgName name) {
  if (!hg_variable(&self->pointers, name)->declared)
    return refuse_name(self, HG_REFUSED_UNKNOWN_NAME, name);
  return !holds_several(self, name) || refuse_name(self, HG_REFUSED_SEVERAL_BLOCKS, name);
}

/* The name's first block, or HG_NONE after refusing. */
static HgBlockId first_block(HgMachine *self, HgName name, HgRefusal if_dangling) {
  const HgVariable *variable = hg_variable(&self->pointers, name);
  const HgBlockId block = hg_pointer(&self->pointers, variable->holdings)->target;
  if (!variable->declared)
    refuse_name(self, HG_REFUSED_UNKNOWN_NAME, name);
  else if (!block)
    refuse_name(self, variable->holdings ? if_dangling : HG_REFUSED_NULL_POINTER, name);
  return block;
}

static HgBlockId only_block(HgMachine *self, HgName name) {
  return check_single(self, name) ? first_block(self, name, HG_REFUSED_USE_AFTER_FREE) : HG_NONE;
}

static gboolean check_target(HgMachine *self, HgPlace target) {
  return !target.field || only_block(self, target.name);
}

static void store(HgMachine *self, HgPlace target, HgValue value) {
  HgPointers *pointers = &self->pointers;
  self->state.outcome.value = value;
  self->state.outcome.dropped =
      target.field
          ? hg_pointers_set_field(pointers, only_block(self, target.name), target.field, value)
          : hg_pointers_set_name(pointers, target.name, value);
}

static void execute_null(HgMachine *self, const HgStatement *statement) {
  if (!check_target(self, statement->target))
    return;
  self->state.outcome.effect = HG_EFFECT_POINTED;
  store(self, statement->target, (HgValue){0});
}

static void execute_assign(HgMachine *self, const HgStatement *statement) {
  const HgPlace source = statement->source;
  if (!check_target(self, statement->target) || !check_single(self, source.name) ||
      !check_target(self, source))
    return;
  const HgPointerId pointer =
      source.field
          ? hg_pointers_find_field(&self->pointers, only_block(self, source.name), source.field)
          : hg_variable(&self->pointers, source.name)->holdings;
  self->state.outcome.effect = HG_EFFECT_POINTED;
  store(self, statement->target, hg_pointers_value(&self->pointers, pointer));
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

static HgBlockId allocate(HgMachine *self, const HgStatement *statement) {
  HgOutcome *outcome = &self->state.outcome;
  if (!check_size(self, statement))
    return HG_NONE;
  const gboolean at = statement->op == HG_OP_MALLOC_AT;
  const HgBlockId block =
      at ? place_at(self, statement)
         : hg_heap_malloc(self->heap, statement->size, outcome->policy, &outcome->placement);
  if (!block) {
    refuse(self, at ? HG_REFUSED_BAD_ADDRESS : HG_REFUSED_NO_SPACE);
    return HG_NONE;
  }
  hg_pointers_add_block(&self->pointers, block);
  outcome->effect = HG_EFFECT_PLACED;
  outcome->value.block = block;
  return block;
}

static void execute_malloc(HgMachine *self, const HgStatement *statement) {
  if (follows_c(self) && statement->size == 0)
    execute_null(self, statement);
  else if (check_target(self, statement->target) && allocate(self, statement))
    store(self, statement->target, self->state.outcome.value);
}

static void execute_request(HgMachine *self, const HgStatement *statement) {
  const HgBlockId block = allocate(self, statement);
  if (block)
    hg_pointers_hold(&self->pointers, statement->target.name, block);
}

/* Frees a block through `name`, or through all its names if HG_NONE. Returns the hole. */
static HgBlockId free_block(HgMachine *self, HgName name, HgBlockId block) {
  HgOutcome *outcome = &self->state.outcome;
  hg_pointers_unhold(&self->pointers, name, block);
  outcome->dangling += hg_pointers_remove_block(&self->pointers, block, self->state.steps);
  outcome->blocks++;
  outcome->bytes += hg_heap_block(self->heap, block)->size;
  return hg_heap_free(self->heap, block, &outcome->freeing);
}

static int compare_starts(gconstpointer a, gconstpointer b, gpointer heap) {
  const guint64 left = hg_heap_block(heap, *(const HgBlockId *)a)->start;
  const guint64 right = hg_heap_block(heap, *(const HgBlockId *)b)->start;
  return (left > right) - (left < right);
}

static void free_several(HgMachine *self, HgName name) {
  g_autoptr(GArray) blocks = g_array_new(FALSE, FALSE, sizeof(HgBlockId));
  const HgPointerId first = hg_variable(&self->pointers, name)->holdings;
  for (HgPointerId id = first; id; id = hg_next_sibling(&self->pointers, first, id))
    g_array_append_val(blocks, hg_pointer(&self->pointers, id)->target);
  g_array_sort_with_data(blocks, compare_starts, self->heap);
  for (guint i = 0; i < blocks->len; i++)
    free_block(self, name, g_array_index(blocks, HgBlockId, i));
}

static gboolean is_null_in_c(const HgMachine *self, HgName name) {
  return follows_c(self) && !hg_variable(&self->pointers, name)->holdings;
}

static void execute_free(HgMachine *self, const HgStatement *statement) {
  const HgName name = statement->target.name;
  if (is_null_in_c(self, name))
    return;
  const HgBlockId block = first_block(self, name, HG_REFUSED_DOUBLE_FREE);
  if (!block)
    return;
  self->state.outcome.effect = HG_EFFECT_FREED;
  if (holds_several(self, name))
    free_several(self, name);
  else
    free_block(self, name, block);
  if (statement->op == HG_OP_FREE)
    hg_pointers_note_freed(&self->pointers, name, self->state.steps);
}

static gboolean resize_in_place(HgMachine *self, HgBlockId block, guint64 request) {
  HgOutcome *outcome = &self->state.outcome;
  const guint64 before = hg_heap_block(self->heap, block)->size;
  if (!hg_heap_resize(self->heap, block, request, &outcome->freeing))
    return FALSE;
  const guint64 after = hg_heap_block(self->heap, block)->size;
  outcome->value.block = block;
  outcome->bytes = MAX(before, after) - MIN(before, after);
  if (after == before)
    outcome->effect = HG_EFFECT_KEPT;
  else
    outcome->effect = after < before ? HG_EFFECT_SHRANK : HG_EFFECT_GREW;
  return TRUE;
}

static void execute_realloc(HgMachine *self, const HgStatement *statement) {
  const HgName name = statement->target.name;
  if (is_null_in_c(self, name)) {
    execute_malloc(self, statement);
    return;
  }
  if (follows_c(self) && statement->size == 0) {
    execute_free(self, statement);
    return;
  }
  const HgBlockId old = only_block(self, name);
  if (!old || !check_size(self, statement) || resize_in_place(self, old, statement->size))
    return;
  const HgBlockId block = allocate(self, statement);
  if (!block)
    return;
  self->state.outcome.effect = HG_EFFECT_MOVED;
  hg_pointers_move_fields(&self->pointers, old, block);
  hg_pointers_hold(&self->pointers, name, block);
  free_block(self, name, old);
}

/* The first used block from `id` on that starts before `end`. */
static HgBlockId next_used(const HgHeap *heap, HgBlockId id, guint64 end) {
  for (; id && hg_heap_block(heap, id)->start < end; id = hg_heap_block(heap, id)->next) {
    if (hg_heap_block(heap, id)->state != HG_BLOCK_FREE)
      return id;
  }
  return HG_NONE;
}

static HgBlockId cut(HgMachine *self, HgBlockId id, guint64 address, gboolean keep_back) {
  const HgBlockId piece = hg_heap_cut(self->heap, id, address, keep_back);
  hg_pointers_add_block(&self->pointers, piece);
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
  if (!hg_layout_is_bare(layout)) {
    refuse(self, HG_REFUSED_UNSUPPORTED);
    return;
  }
  if (!check_size(self, statement))
    return;
  const guint64 start = statement->address;
  HgBlockId id = statement->negative_address ? HG_NONE : hg_heap_block_at(self->heap, start);
  if (!id || statement->size > layout->base + hg_heap_totals(self->heap)->size - start) {
    outcome->site = HG_SITE_OUTSIDE;
    refuse(self, HG_REFUSED_BAD_ADDRESS);
    return;
  }
  const guint64 end = start + statement->size;
  while ((id = next_used(self->heap, id, end)))
    id = free_block(self, HG_NONE, isolate(self, id, start, end));
  if (outcome->blocks)
    outcome->effect = HG_EFFECT_RELEASED;
  else
    refuse(self, HG_REFUSED_BAD_ADDRESS);
}

static void execute_gc(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  if (!hg_program_knows_pointers(self->program)) {
    refuse(self, HG_REFUSED_UNSUPPORTED);
    return;
  }
  const HgCollection collection =
      hg_collector(HG_COLLECTOR_SWEEP)->collect(&self->pointers, self->state.steps);
  self->state.outcome.effect = HG_EFFECT_COLLECTED;
  self->state.outcome.kept = collection.kept;
  self->state.outcome.blocks = collection.freed;
  self->state.outcome.bytes = collection.bytes;
}

static void execute_compact(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  self->state.outcome.effect = HG_EFFECT_COMPACTED;
  self->state.outcome.bytes = hg_heap_compact(self->heap);
}

static void execute_policy(HgMachine *self, G_GNUC_UNUSED const HgStatement *statement) {
  self->state.outcome.effect = HG_EFFECT_SWITCHED;
  self->state.policy = self->state.outcome.policy;
}

void hg_machine_execute(HgMachine *self, const HgStatement *statement) {
  static void (*const executors[])(HgMachine *, const HgStatement *) = {
      [HG_OP_MALLOC] = execute_malloc,   [HG_OP_MALLOC_AT] = execute_malloc,
      [HG_OP_REQUEST] = execute_request, [HG_OP_REALLOC] = execute_realloc,
      [HG_OP_FREE] = execute_free,       [HG_OP_NULL] = execute_null,
      [HG_OP_ASSIGN] = execute_assign,   [HG_OP_RELEASE] = execute_release,
      [HG_OP_GC] = execute_gc,           [HG_OP_COMPACT] = execute_compact,
      [HG_OP_POLICY] = execute_policy,
  };
  executors[statement->op](self, statement);
}
