/* Checks the blocks after a step, as a good heap checker would. */
#include "replay/hg-trial-audit.h"

/* So many blocks are looked at, at most, over all steps. */
#define BUDGET 4000000U
#define STEPS_SEARCHED_FOR_LAPSES 300U
#define LARGEST_PROLOGUE 4096U
/* Some allocators keep blocks of this size without a footer or a second link. */
#define MINI_BLOCK 16U

/* A variable that has led to holes. */
typedef struct {
  guint64 address;
  guint64 hole;
  guint32 value;
  guint changes;
} Root;

typedef struct {
  const HgTrialHeap *heap;
  const HgBlockFormat *format;
  const GArray *blocks;
  GHashTable *roots; /* Root by address */
  HgFlaw flaw;
} Audit;

static const HgOwnBlock *block_at(const GArray *blocks, guint index) {
  return &g_array_index(blocks, HgOwnBlock, index);
}

static guint64 follow(const HgTrialHeap *heap, HgLinkKind kind, guint64 payload) {
  const HgLinkFormat *link = &heap->format->links[kind];
  return hg_trial_heap_follow(heap, link, hg_place(payload, link->place));
}

/* The allocator's variables, and the words that it keeps before its first block. */
static GArray *list_variables(const HgTrialHeap *heap) {
  GArray *addresses = g_array_new(FALSE, FALSE, sizeof(guint64));
  GHashTableIter iter;
  gpointer key = NULL;
  for (g_hash_table_iter_init(&iter, heap->globals); g_hash_table_iter_next(&iter, &key, NULL);)
    g_array_append_vals(addresses, key, 1);
  const guint64 first =
      (heap->format->first_payload - heap->format->header) / HG_WORD_BYTES * HG_WORD_BYTES;
  for (guint64 at = first - HG_WORD_BYTES;
       first - at <= LARGEST_PROLOGUE && hg_trial_heap_has(heap, at); at -= HG_WORD_BYTES)
    g_array_append_val(addresses, at);
  return addresses;
}

/* A variable may hold a pointer to a payload or a header, even where links are offsets. */
static const HgOwnBlock *target_of_variable(const HgTrialHeap *heap, const GArray *blocks,
                                            guint64 address) {
  const HgLinkFormat *link = &heap->format->links[HG_LINK_NEXT_HOLE];
  const HgLinkFormat pointer = {.scale = 1, .is_pointer = TRUE};
  const guint64 value = hg_trial_heap_follow(heap, &pointer, address);
  const HgOwnBlock *block =
      link->scale && !link->is_relative
          ? hg_own_blocks_find(blocks, hg_trial_heap_follow(heap, link, address))
          : NULL;
  if (block || !value || (link->scale && link->is_pointer))
    return block;
  block = hg_own_blocks_find(blocks, value);
  return block ? block : hg_own_blocks_find(blocks, value + heap->format->header);
}

gboolean *hg_find_listed_holes(const HgTrialHeap *heap, const GArray *blocks) {
  g_autoptr(GArray) variables = list_variables(heap);
  gboolean *listed = g_new0(gboolean, blocks->len + 1);
  for (guint i = 0; i < variables->len; i++) {
    const HgOwnBlock *block =
        target_of_variable(heap, blocks, g_array_index(variables, guint64, i));
    while (block && block->is_hole && !listed[block - block_at(blocks, 0)]) {
      listed[block - block_at(blocks, 0)] = TRUE;
      block = hg_own_blocks_find(blocks, follow(heap, HG_LINK_NEXT_HOLE, block->payload));
    }
  }
  return listed;
}

static guint64 header_of(const Audit *self, const HgOwnBlock *block) {
  return hg_place(block->payload, self->format->size_place);
}

static gboolean found(Audit *self, HgFlaw flaw) {
  self->flaw = flaw;
  return TRUE;
}

/* What is wrong with a block's own word for its size. */
static gboolean has_bad_size(Audit *self, const HgOwnBlock *block, const HgOwnBlock *next) {
  const HgBlockFormat *format = self->format;
  const guint64 header = header_of(self, block);
  const guint64 end = block->payload + block->size;
  const guint64 tags = MAX(format->header, format->used_has_footer ? format->footer_back : 0);
  HgFlaw flaw = {HG_FLAW_TOO_SMALL, block->payload, header, header, .found = block->size};
  if (block->number &&
      block->size < self->heap->requested[block->number] +
                        MIN(tags, format->used_has_footer ? tags : (guint64)-format->size_place)) {
    flaw.expected = self->heap->requested[block->number];
    return found(self, flaw);
  }
  flaw.kind = HG_FLAW_PAST_THE_END;
  /* What is read as a header may be none, if the size of the block before is wrong. */
  if (!block->number && block != block_at(self->blocks, 0))
    flaw.related = header_of(self, block - 1);
  if (!hg_trial_heap_has(self->heap, end - format->header - 1))
    return found(self, flaw);
  /* Separate mappings have gaps between them. */
  const gboolean may_have_gaps =
      hg_trial_step(self->heap->trial, self->heap->step)->mapped_peak > 0;
  if (!next || !next->follows_gap || (end < next->payload && may_have_gaps))
    return FALSE;
  flaw.kind = end > next->payload ? HG_FLAW_COVERS_PAYLOAD : HG_FLAW_LEADS_NOWHERE;
  flaw.expected = end > next->payload ? next->payload : end;
  flaw.word = end > next->payload ? header : hg_place(end, format->size_place);
  return found(self, flaw);
}

static gboolean is_mini(const Audit *self, const HgOwnBlock *block) {
  return block->size <= MINI_BLOCK && !self->format->used_has_footer;
}

static gboolean has_bad_footer(Audit *self, const HgOwnBlock *block, const HgOwnBlock *next) {
  const HgBlockFormat *format = self->format;
  const guint64 footer = block->payload + block->size - format->footer_back;
  const gboolean is_in_next_header = format->footer_back < format->header;
  if (!format->footer_back || is_mini(self, block) || (is_in_next_header && !next) ||
      !(block->is_hole || (block->number && format->used_has_footer)))
    return FALSE;
  const guint64 header = header_of(self, block);
  const guint32 change =
      hg_trial_heap_word(self->heap, header) ^ hg_trial_heap_word(self->heap, footer);
  if (change & format->size_mask)
    return found(self, (HgFlaw){HG_FLAW_FOOTER_SIZE, block->payload, footer, header,
                                hg_trial_heap_size_at(self->heap, footer), block->size});
  return format->footer_has_used_bit && change & format->used_bit &&
         found(self, (HgFlaw){HG_FLAW_FOOTER_BIT, block->payload, footer, .related = header});
}

static gboolean has_bad_bits(Audit *self, const HgOwnBlock *block, const HgOwnBlock *next) {
  const HgBlockFormat *format = self->format;
  const guint64 header = header_of(self, block);
  if (block->number && format->used_bit && !hg_trial_heap_says_used(self->heap, block->payload))
    return found(self, (HgFlaw){HG_FLAW_MARKED_FREE, block->payload,
                                hg_place(block->payload, format->used_place), .related = header});
  const HgOwnBlock epilogue = {.payload = block->payload + block->size};
  next = !next && format->epilogue_has_bit ? &epilogue : next;
  if (!format->previous_used_bit || !next || next->follows_gap ||
      !(block->is_hole || block->number))
    return FALSE;
  const gboolean says_used =
      (hg_trial_heap_word(self->heap, header_of(self, next)) & format->previous_used_bit) != 0;
  return says_used == block->is_hole &&
         found(self, (HgFlaw){HG_FLAW_PREVIOUS_BIT, next->payload, header_of(self, next), header,
                              .found = (guint64)says_used});
}

static gboolean has_bad_neighbour(Audit *self, HgLinkKind kind, const HgOwnBlock *block,
                                  const HgOwnBlock *neighbour) {
  const HgLinkFormat *link = &self->format->links[kind];
  const guint64 target = link->scale ? follow(self->heap, kind, block->payload) : 0;
  return link->scale && target != neighbour->payload &&
         found(self,
               (HgFlaw){HG_FLAW_NEIGHBOUR, block->payload, hg_place(block->payload, link->place),
                        header_of(self, neighbour), target, neighbour->payload});
}

static guint64 smallest_hole(const Audit *self) {
  const HgBlockFormat *format = self->format;
  gint64 end = 0;
  for (HgLinkKind kind = HG_LINK_NEXT_HOLE; kind <= HG_LINK_PREVIOUS_HOLE; kind++) {
    const HgLinkFormat *link = &format->links[kind];
    const gint64 width = link->is_pointer ? self->heap->trial->bits / 8 : HG_WORD_BYTES;
    end = link->scale ? MAX(end, link->place + width) : end;
  }
  return (guint64)end + MAX(format->header, format->footer_back);
}

/* A scrap that is too small for links does no harm, unless it is given them. */
static gboolean has_no_room(Audit *self, const HgOwnBlock *block, const HgOwnBlock *next) {
  return block->is_hole && block->size < smallest_hole(self) && !is_mini(self, block) &&
         (has_bad_footer(self, block, next) ||
          (next && next->number && has_bad_size(self, next, NULL))) &&
         found(self, (HgFlaw){HG_FLAW_NO_ROOM, block->payload, header_of(self, block),
                              header_of(self, block), block->size, smallest_hole(self)});
}

static gboolean has_bad_tags(Audit *self) {
  for (guint i = 0; i < self->blocks->len; i++) {
    const HgOwnBlock *block = block_at(self->blocks, i);
    const HgOwnBlock *next = i + 1 < self->blocks->len ? block + 1 : NULL;
    if (has_no_room(self, block, next) || has_bad_size(self, block, next) ||
        has_bad_bits(self, block, next) || has_bad_footer(self, block, next) ||
        (next && !next->follows_gap &&
         (has_bad_neighbour(self, HG_LINK_BLOCK_AFTER, block, next) ||
          has_bad_neighbour(self, HG_LINK_BLOCK_BEFORE, next, block))))
      return TRUE;
  }
  return FALSE;
}

/* The block that an address lies in; NULL before the first, where a list may have a sentinel. */
static const HgOwnBlock *block_around(const Audit *self, guint64 payload) {
  for (guint i = 0; i < self->blocks->len; i++) {
    if (payload - block_at(self->blocks, i)->payload < block_at(self->blocks, i)->size)
      return block_at(self->blocks, i);
  }
  return NULL;
}

static gboolean has_bad_link(Audit *self, const HgOwnBlock *hole) {
  const HgLinkFormat *links = self->format->links;
  const guint64 word = hg_place(hole->payload, links[HG_LINK_NEXT_HOLE].place);
  const guint64 target = follow(self->heap, HG_LINK_NEXT_HOLE, hole->payload);
  const HgOwnBlock *next = hg_own_blocks_find(self->blocks, target);
  HgFlaw flaw = {HG_FLAW_LINK_TO_NO_HOLE, hole->payload, word, header_of(self, hole),
                 .found = target};
  if (!next || !next->is_hole) {
    const HgOwnBlock *around = target ? block_around(self, target) : NULL;
    const gboolean is_left_over =
        (hg_trial_heap_word(self->heap, word) & 0x80808080U) == 0x80808080U &&
        hg_trial_heap_word(self->heap, word) != ~0U && !links[HG_LINK_NEXT_HOLE].is_relative;
    flaw.related = around ? header_of(self, around) : flaw.related;
    if (is_left_over)
      flaw = (HgFlaw){HG_FLAW_LINK_UNSET, hole->payload, .word = word};
    return (around || is_left_over) && found(self, flaw);
  }
  if (!links[HG_LINK_PREVIOUS_HOLE].scale)
    return FALSE;
  const guint64 back = follow(self->heap, HG_LINK_PREVIOUS_HOLE, target);
  return back != hole->payload &&
         found(self, (HgFlaw){HG_FLAW_BACK_LINK, target,
                              hg_place(target, links[HG_LINK_PREVIOUS_HOLE].place), word, back,
                              hole->payload});
}

static gboolean has_bad_lists(Audit *self) {
  const HgBlockFormat *format = self->format;
  if (!format->links[HG_LINK_NEXT_HOLE].scale)
    return FALSE;
  g_autofree gboolean *listed = hg_find_listed_holes(self->heap, self->blocks);
  const HgOwnBlock *unlisted = NULL;
  for (guint i = 0; i < self->blocks->len; i++) {
    const HgOwnBlock *block = block_at(self->blocks, i);
    if (!block->is_hole || is_mini(self, block) ||
        (i + 1 == self->blocks->len && !format->lists_last_hole))
      continue;
    if (format->has_roots && !listed[i])
      unlisted = unlisted ? unlisted : block;
    else if (has_bad_link(self, block))
      return TRUE;
  }
  return unlisted &&
         found(self, (HgFlaw){HG_FLAW_UNLISTED, unlisted->payload, header_of(self, unlisted),
                              .related = header_of(self, unlisted)});
}

/* A list's head or a rover is told by its having moved from block to block. */
static gboolean has_stale_variable(Audit *self) {
  g_autoptr(GArray) variables = list_variables(self->heap);
  gboolean is_stale = FALSE;
  for (guint i = 0; i < variables->len; i++) {
    const guint64 address = g_array_index(variables, guint64, i);
    const guint32 value = hg_trial_heap_word(self->heap, address);
    const HgOwnBlock *target = target_of_variable(self->heap, self->blocks, address);
    const gboolean is_sound = target && (target->is_hole || !self->format->has_roots);
    Root *root = g_hash_table_lookup(self->roots, &address);
    if (!root && is_sound) {
      root = g_memdup2(&(Root){.address = address}, sizeof *root);
      g_hash_table_add(self->roots, root);
    }
    if (!root)
      continue;
    /* The value may be new too: a list's head takes over a stale link. */
    const guint64 place = root->hole + value - root->value;
    const gboolean is_suspect = !is_sound && value && root->changes > 1 &&
                                (value == root->value || self->format->has_roots);
    const HgOwnBlock *around = is_suspect ? block_around(self, place) : NULL;
    if (around && !is_stale)
      is_stale = found(self, (HgFlaw){HG_FLAW_STALE_VARIABLE, place, address,
                                      .related = header_of(self, around)});
    if (is_sound)
      *root = (Root){address, target->payload, value, root->changes + (value != root->value)};
  }
  return is_stale;
}

gboolean hg_audit_trial(const HgTrial *trial, guint32 *step, HgFlaw *flaw) {
  g_auto(HgTrialHeap) heap = {0};
  if (!trial->format.is_known || !hg_trial_heap_open(&heap, trial, &trial->format))
    return FALSE;
  g_autoptr(GHashTable) roots = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  /* A step that did not end leaves the heap halfway. */
  const guint32 end = hg_trial_last_step(trial) +
                      (hg_trial_step(trial, hg_trial_last_step(trial))->has_returned != 0);
  const guint32 start = end - MIN(end, BUDGET / (trial->names->len + LARGEST_PROLOGUE / 64) + 1);
  *flaw = (HgFlaw){0};
  for (guint32 each = start; each < end; each++) {
    hg_trial_heap_advance(&heap, each);
    g_autoptr(GArray) blocks = hg_trial_heap_blocks(&heap);
    Audit audit = {&heap, &trial->format, blocks, .roots = roots};
    const gboolean is_stale = has_stale_variable(&audit);
    if (!has_bad_tags(&audit) && !is_stale && !has_bad_lists(&audit)) {
      *flaw = (HgFlaw){0};
    } else if (!flaw->kind) {
      *flaw = audit.flaw;
      *step = each;
    }
  }
  /* If it was flawed when the audit began, the first step is not known. */
  return flaw->kind && (start == 0 || *step > start);
}

static gboolean has_unmerged_holes(const GArray *blocks) {
  for (guint i = 1; i < blocks->len; i++) {
    if (block_at(blocks, i)->is_hole && block_at(blocks, i - 1)->is_hole &&
        !block_at(blocks, i)->follows_gap)
      return TRUE;
  }
  return FALSE;
}

HgLapses hg_find_lapses(const HgTrial *trial) {
  g_auto(HgTrialHeap) heap = {0};
  HgLapses lapses = {0};
  if (!trial->format.is_known || !hg_trial_heap_open(&heap, trial, &trial->format))
    return lapses;
  for (guint32 step = 1; step <= MIN(hg_trial_last_step(trial), STEPS_SEARCHED_FOR_LAPSES) &&
                         hg_trial_step(trial, step)->has_returned;
       step++) {
    hg_trial_heap_advance(&heap, step);
    g_autoptr(GArray) blocks = hg_trial_heap_blocks(&heap);
    Audit audit = {&heap, &trial->format, .blocks = blocks};
    const HgFlawKind kind = has_bad_tags(&audit) ? audit.flaw.kind : HG_FLAW_NONE;
    if (kind == HG_FLAW_FOOTER_SIZE || kind == HG_FLAW_FOOTER_BIT || kind == HG_FLAW_PREVIOUS_BIT)
      return (HgLapses){step, audit.flaw, lapses.unmerged_step};
    /* The allocator works, so any other flaw more likely means that its format was misread. */
    if (kind)
      break;
    if (!lapses.unmerged_step && hg_trial_call(trial, step)->op == HG_TRIAL_FREE &&
        has_unmerged_holes(blocks))
      lapses.unmerged_step = step;
  }
  return lapses;
}
