/* Applies the words that each step wrote, and walks the blocks by their sizes. */
#include "replay/hg-trial-heap.h"

#define LARGEST_HEAP (256U << 20)
/* Tags lie at a payload's ends, so no more of it has to be filled. */
#define FILLED_ENDS 64U
#define SMALLEST_BLOCK 8

static gint compare_addresses(gconstpointer a, gconstpointer b) {
  return (*(const guint64 *)a > *(const guint64 *)b) - (*(const guint64 *)a < *(const guint64 *)b);
}

static void apply_words(const HgTrialHeap *self, guint32 step) {
  const HgTrial *trial = self->trial;
  for (guint32 i = step ? hg_trial_step(trial, step - 1)->words_end : 0;
       i < hg_trial_step(trial, step)->words_end; i++) {
    HgWordRun *run = &g_array_index(trial->words, HgWordRun, i);
    guint64 offset = 0;
    if (!hg_trial_offset(trial, run->address, &offset)) {
      g_hash_table_replace(self->globals, &run->address, run);
      continue;
    }
    for (guint32 k = 0; k < run->count && offset + HG_WORD_BYTES <= self->size;
         k++, offset += HG_WORD_BYTES)
      memcpy(self->bytes + offset, &run->value, HG_WORD_BYTES);
  }
}

gboolean hg_trial_heap_open(HgTrialHeap *self, const HgTrial *trial, const HgBlockFormat *format) {
  *self = (HgTrialHeap){trial, format, .size = hg_trial_extent(trial, hg_trial_last_step(trial))};
  if (self->size > LARGEST_HEAP)
    return FALSE;
  self->bytes = g_malloc0(self->size + 1);
  if (trial->is_dirty)
    memset(self->bytes, HG_DIRT, self->size);
  self->payloads = g_tree_new(compare_addresses);
  self->addresses = g_new0(guint64, trial->names->len);
  self->requested = g_new0(guint64, trial->names->len);
  self->globals = g_hash_table_new(g_int64_hash, g_int64_equal);
  apply_words(self, 0);
  return TRUE;
}

void hg_trial_heap_clear(HgTrialHeap *self) {
  g_free(self->bytes);
  g_clear_pointer(&self->payloads, g_tree_unref);
  g_free(self->addresses);
  g_free(self->requested);
  g_clear_pointer(&self->globals, g_hash_table_unref);
}

static void fill(const HgTrialHeap *self, guint32 block) {
  const guint64 size = MIN(self->requested[block], HG_MAX_FILLED);
  guint64 offset = 0;
  if (!hg_trial_offset(self->trial, self->addresses[block], &offset) || offset + size > self->size)
    return;
  for (guint64 i = 0; i < MIN(size, FILLED_ENDS); i++) {
    self->bytes[offset + i] = hg_fill_byte(block, i);
    self->bytes[offset + size - 1 - i] = hg_fill_byte(block, size - 1 - i);
  }
}

static void apply_call(const HgTrialHeap *self, guint32 step) {
  const HgTrialCall *call = hg_trial_call(self->trial, step);
  const HgTrialStep *facts = hg_trial_step(self->trial, step);
  if (self->addresses[call->block])
    g_tree_remove(self->payloads, &self->addresses[call->block]);
  self->addresses[call->block] = facts->payload;
  self->requested[call->block] = call->size;
  if (!facts->payload)
    return;
  g_tree_replace(self->payloads, &self->addresses[call->block], GUINT_TO_POINTER(call->block));
  fill(self, call->block);
}

void hg_trial_heap_advance(HgTrialHeap *self, guint32 step) {
  while (self->step < step) {
    if (hg_trial_step(self->trial, ++self->step)->has_returned)
      apply_call(self, self->step);
    apply_words(self, self->step);
  }
}

gboolean hg_trial_heap_has(const HgTrialHeap *self, guint64 address) {
  const HgTrialStep *facts = hg_trial_step(self->trial, self->step);
  return address - self->trial->base < facts->break_peak ||
         address - self->trial->map_base < facts->mapped_peak;
}

guint32 hg_trial_heap_word(const HgTrialHeap *self, guint64 address) {
  guint64 offset = 0;
  guint32 value = 0;
  if (hg_trial_offset(self->trial, address, &offset)) {
    memcpy(&value, self->bytes + offset, MIN(HG_WORD_BYTES, self->size - offset));
    return value;
  }
  const HgWordRun *run = g_hash_table_lookup(self->globals, &address);
  return run ? run->value : 0;
}

guint64 hg_trial_heap_size_at(const HgTrialHeap *self, guint64 address) {
  const guint64 number = hg_trial_heap_word(self, address) & self->format->size_mask;
  return number * self->format->size_unit + self->format->size_bias;
}

gboolean hg_trial_heap_says_used(const HgTrialHeap *self, guint64 payload) {
  const HgBlockFormat *format = self->format;
  return ((hg_trial_heap_word(self, hg_place(payload, format->used_place)) & format->used_bit) !=
          0) != format->bit_means_free;
}

guint64 hg_trial_heap_follow(const HgTrialHeap *self, const HgLinkFormat *link, guint64 address) {
  const guint32 low = hg_trial_heap_word(self, address);
  const gboolean is_wide = link->is_pointer && self->trial->bits == 64;
  const guint64 high = is_wide ? hg_trial_heap_word(self, address + HG_WORD_BYTES)
                               : self->format->first_payload >> 32;
  const guint32 own = link->is_relative ? (guint32)address - (guint32)link->place : 0;
  if (!low && !(is_wide && high))
    return 0;
  return high << 32 | (guint32)(low * link->scale + link->addend + own);
}

static guint64 key_of(GTreeNode *node) {
  return node ? *(const guint64 *)g_tree_node_key(node) : G_MAXUINT64;
}

/* Adds the blocks that lead from one payload to the next live one. Returns where they end. */
static guint64 add_blocks_between(const HgTrialHeap *self, GArray *blocks, guint64 at,
                                  guint64 live) {
  const HgBlockFormat *format = self->format;
  while (at < live && hg_trial_heap_has(self, hg_place(at, format->size_place))) {
    const guint64 size = hg_trial_heap_size_at(self, hg_place(at, format->size_place));
    /* An epilogue, or memory that no block has had yet. */
    if (size < SMALLEST_BLOCK || size == format->size_bias)
      break;
    const HgOwnBlock block = {at, size,
                              .is_hole = !format->used_bit || !hg_trial_heap_says_used(self, at)};
    g_array_append_val(blocks, block);
    at += size;
  }
  return at;
}

GArray *hg_trial_heap_blocks(const HgTrialHeap *self) {
  GArray *blocks = g_array_new(FALSE, FALSE, sizeof(HgOwnBlock));
  GTreeNode *node = g_tree_node_first(self->payloads);
  guint64 at = add_blocks_between(self, blocks, self->format->first_payload, key_of(node));
  while (node) {
    const guint64 payload = key_of(node);
    const HgOwnBlock block = {
        payload, hg_trial_heap_size_at(self, hg_place(payload, self->format->size_place)),
        GPOINTER_TO_UINT(g_tree_node_value(node)), .follows_gap = at != payload};
    g_array_append_val(blocks, block);
    node = g_tree_node_next(node);
    at = block.size < SMALLEST_BLOCK
             ? payload
             : add_blocks_between(self, blocks, payload + block.size, key_of(node));
  }
  return blocks;
}

const HgOwnBlock *hg_own_blocks_find(const GArray *blocks, guint64 payload) {
  return blocks->len
             ? bsearch(&payload, blocks->data, blocks->len, sizeof(HgOwnBlock), compare_addresses)
             : NULL;
}
