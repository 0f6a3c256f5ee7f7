/* The heap as it stands in a phase. */
#include "history/hg-phases.h"

typedef struct {
  const HgPhases *phases;
  const HgPhase *phase;
  HgHeap *heap;
  HgScene *scene;
} Moment;

static HgSceneBlock *block_in(const Moment *self, guint index) {
  return &g_array_index(self->scene->blocks, HgSceneBlock, index);
}

static gboolean is_gone(const Moment *self, HgBlockId block) {
  const guint32 rank = hg_phases_rank(self->phases, block);
  if (hg_phase_counts(self->phase))
    return rank && rank <= self->phase->done;
  return !rank && self->phase->kind >= HG_PHASE_SWEEP && self->phase->kind <= HG_PHASE_ADDRESSES;
}

static guint32 count_left(const Moment *self, HgBlockId block) {
  const HgPointers *pointers = hg_machine_pointers(self->phases->machine);
  const HgPointerId first = hg_block_links(pointers, block)->referrers;
  guint32 count = hg_pointers_count(pointers, block);
  for (HgPointerId id = first; id; id = hg_next_alias(pointers, first, id))
    count -= is_gone(self, hg_pointer(pointers, id)->owner) ? 1 : 0;
  return count;
}

/* A collector cannot tell garbage from the rest, so neither does its picture. */
static void shade_block(const Moment *self, HgSceneBlock *block) {
  const guint32 rank = hg_phases_rank(self->phases, block->id);
  if (is_gone(self, block->id)) {
    *block = (HgSceneBlock){block->id, HG_BLOCK_FREE, .range = block->range};
    return;
  }
  block->state = HG_BLOCK_USED;
  block->count = count_left(self, block->id);
  if (rank > self->phase->done && rank <= self->phase->reached) {
    block->shade = HG_SHADE_GREY;
    /* Beside its count, a second number would only confuse. */
    block->turn = hg_phase_counts(self->phase) ? 0 : rank - self->phase->done;
  } else if (!hg_phase_counts(self->phase)) {
    block->shade = rank && rank <= self->phase->done ? HG_SHADE_BLACK : HG_SHADE_WHITE;
  }
}

/* Which holes merge is for the heap to say, so a copy of it is swept. */
static void merge_holes(const Moment *self) {
  g_autoptr(HgMachine) swept = hg_machine_copy(self->phases->machine);
  HgHeap *heap = hg_machine_heap(swept);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next)
    id = hg_heap_block(heap, id)->state == HG_BLOCK_GARBAGE ? hg_heap_free(heap, id, NULL) : id;
  guint kept = 0;
  for (guint i = 0; i < self->scene->blocks->len; i++) {
    HgSceneBlock block = *block_in(self, i);
    const HgBlock *whole = hg_heap_block(heap, hg_heap_block_at(heap, block.range.start));
    block.range.size = whole->size;
    if (whole->start == block.range.start)
      *block_in(self, kept++) = block;
  }
  g_array_set_size(self->scene->blocks, kept);
}

static void give_addresses(const Moment *self) {
  guint64 top = hg_heap_space(self->heap).start;
  for (guint i = 0; i < self->scene->blocks->len; i++) {
    HgSceneBlock *block = block_in(self, i);
    block->will_move = block->state == HG_BLOCK_USED;
    block->new_start = top;
    top += block->will_move ? block->range.size : 0;
  }
}

static int compare_starts(gconstpointer a, gconstpointer b) {
  const guint64 left = ((const HgSceneBlock *)a)->range.start;
  const guint64 right = ((const HgSceneBlock *)b)->range.start;
  return (left > right) - (left < right);
}

/* The reserve fills up, and each original is left with its forwarding address. */
static void add_copies(const Moment *self) {
  const HgRange space = hg_heap_other_space(self->heap);
  const guint64 free = hg_phases_copy_address(self->phases, self->phase->reached);
  for (guint i = self->scene->blocks->len; i-- > 0;) {
    HgSceneBlock *block = block_in(self, i);
    HgSceneBlock copy = *block;
    if (block->state == HG_BLOCK_RESERVE) {
      *block = (HgSceneBlock){.range = {free, space.start + space.size - free}};
    } else if (block->shade == HG_SHADE_GREY || block->shade == HG_SHADE_BLACK) {
      copy.range.start =
          hg_phases_copy_address(self->phases, hg_phases_rank(self->phases, block->id) - 1);
      block->shade = HG_SHADE_FORWARDED;
      block->turn = 0;
      block->new_start = copy.range.start;
      g_array_append_val(self->scene->blocks, copy);
    }
  }
  g_array_sort(self->scene->blocks, compare_starts);
}

static gint64 shift_of(const HgPhases *self, const HgPhase *phase, HgBlockId block) {
  const guint32 rank = hg_phases_rank(self, block);
  if (!hg_phase_copies(phase) || !rank || rank > phase->reached)
    return 0;
  return (gint64)(hg_phases_copy_address(self, rank - 1) -
                  hg_heap_block(hg_machine_heap(self->machine), block)->start);
}

gint64 hg_phases_shift(const HgPhases *self, guint number, HgBlockId block) {
  return shift_of(self, hg_phase(self, number), block);
}

/* A copy's fields lead to the originals until the scan has come to them, in byte order. */
static gboolean is_forwarded(const Moment *self, HgBlockId owner, HgName label) {
  const guint32 rank = hg_phases_rank(self->phases, owner);
  if (!owner || (rank && rank <= self->phase->done))
    return TRUE;
  const HgNames *names = hg_machine_program(self->phases->machine)->names;
  const HgVisit *latest = self->phase->kind == HG_PHASE_COPY
                              ? hg_phases_visit(self->phases, self->phase->reached - 1)
                              : NULL;
  return latest && latest->from == owner &&
         strcmp(hg_names_text(names, label), hg_names_text(names, latest->label)) <= 0;
}

static void update_arrows(const Moment *self) {
  guint kept = 0;
  for (guint i = 0; i < self->scene->arrows->len; i++) {
    HgSceneArrow arrow = g_array_index(self->scene->arrows, HgSceneArrow, i);
    const HgBlockId owner =
        arrow.from.size ? hg_heap_block_at(self->heap, arrow.from.start) : HG_NONE;
    const HgBlockId target = arrow.to.size ? hg_heap_block_at(self->heap, arrow.to.start) : HG_NONE;
    if (owner && is_gone(self, owner))
      continue;
    arrow.is_followed =
        owner && !hg_phase_counts(self->phase) && is_forwarded(self, owner, arrow.label);
    arrow.from.start += (guint64)shift_of(self->phases, self->phase, owner);
    if (is_forwarded(self, owner, arrow.label))
      arrow.to.start += (guint64)shift_of(self->phases, self->phase, target);
    g_array_index(self->scene->arrows, HgSceneArrow, kept++) = arrow;
  }
  g_array_set_size(self->scene->arrows, kept);
}

void hg_phases_capture(const HgPhases *self, guint number, HgScene *scene) {
  const Moment moment = {self, hg_phase(self, number), hg_machine_heap(self->machine), scene};
  const HgPhaseKind kind = moment.phase->kind;
  hg_scene_capture(scene, self->machine,
                   (HgRange){hg_heap_layout(moment.heap)->base, hg_heap_totals(moment.heap)->size});
  for (guint i = 0; i < scene->blocks->len; i++) {
    if (hg_state_is_allocated(block_in(&moment, i)->state))
      shade_block(&moment, block_in(&moment, i));
  }
  update_arrows(&moment);
  if (kind == HG_PHASE_MERGE || kind == HG_PHASE_ADDRESSES)
    merge_holes(&moment);
  if (kind == HG_PHASE_ADDRESSES)
    give_addresses(&moment);
  if (hg_phase_copies(moment.phase))
    add_copies(&moment);
  for (guint i = 1; i < scene->blocks->len; i++)
    block_in(&moment, i)->follows_hole = block_in(&moment, i - 1)->state == HG_BLOCK_FREE;
}

/* While copying, they are those of the half that is being left. */
HgFigures hg_phases_figures(const HgPhases *self, guint number) {
  const HgHeap *heap = hg_machine_heap(self->machine);
  const HgLayout *layout = hg_heap_layout(heap);
  HgFigures figures = hg_machine_figures(self->machine);
  if (hg_phase_copies(hg_phase(self, number)))
    return figures;
  g_autoptr(HgScene) scene = hg_scene_new();
  hg_phases_capture(self, number, scene);
  const guint64 free_before = figures.free;
  figures.free = figures.holes = figures.largest_hole = figures.requested = 0;
  for (guint i = 0; i < scene->blocks->len; i++) {
    const HgSceneBlock *block = hg_scene_block(scene, i);
    const guint64 free = block->state == HG_BLOCK_FREE ? block->range.size : 0;
    figures.free += free;
    figures.holes += free > 0;
    figures.largest_hole = MAX(figures.largest_hole, free);
    figures.requested += block->requested;
  }
  figures.used -= figures.free - free_before;
  figures.garbage -= figures.free - free_before;
  figures.used_blocks = scene->blocks->len - figures.holes;
  hg_figures_derive(&figures, layout);
  return figures;
}
