/* Pairs a process's calls by their addresses, and packs them. */
#include "capture/hg-transcript.h"

#include <signal.h>

#include "capture/hg-stack-tree.h"
#include "explain/hg-explain.h"

#define CALLS_BETWEEN_LOOKS 4096
#define PIECE_BYTES ((gsize)1 << 20)
/* What a block may take beyond its size, and a process beyond twice its heap, without surprise. */
#define BYTES_A_BLOCK 32
#define USUAL_RESIDENT_BYTES ((guint64)64 << 20)

struct HgTranscript {
  HgFileStream stream;
  HgPacker *packer;
  HgStackTree *tree;
  GArray *stacks; /* guint32: the recording's number for each of the process's */
  HgAddressTable addresses;
  GArray *lost; /* guint32: blocks */
  guint32 calls_until_look;
  guint64 largest_heap;
  guint64 resident_bytes;
  gboolean is_full;
  gboolean unchecked[HG_N_UNCHECKED];
};

HgTranscript *hg_transcript_new(HgSymbolizer *symbolizer, const char *command, const char *path,
                                HgAddressTable inherited) {
  HgTranscript *self = g_new0(HgTranscript, 1);
  self->stream = hg_file_stream_new(path);
  self->packer = hg_packer_new(self->stream.bytes);
  self->tree = hg_stack_tree_new(symbolizer, self->packer);
  self->stacks = g_array_new(FALSE, TRUE, sizeof(guint32));
  self->addresses = inherited;
  self->lost = g_array_new(FALSE, FALSE, sizeof(guint32));
  self->unchecked[HG_UNCHECKED_LEAKS] = TRUE;
  hg_packer_declare(self->packer, &(HgRow){.kind = HG_ROW_COMMAND}, command);
  return self;
}

void hg_transcript_free(HgTranscript *self) {
  hg_stack_tree_free(self->tree);
  hg_packer_free(self->packer);
  hg_file_stream_clear(&self->stream);
  hg_address_table_clear(&self->addresses);
  g_array_unref(self->stacks);
  g_array_unref(self->lost);
  g_free(self);
}

HgAddressTable *hg_transcript_addresses(HgTranscript *self) {
  return &self->addresses;
}

gboolean hg_transcript_has_room(const HgTranscript *self) {
  return !self->is_full;
}

gboolean hg_transcript_has_allocated(const HgTranscript *self) {
  return hg_packer_counts(self->packer)->blocks > 0;
}

void hg_transcript_save(HgTranscript *self) {
  if (!hg_transcript_has_allocated(self))
    return;
  hg_packer_flush(self->packer);
  hg_file_stream_flush(&self->stream);
}

static void add_row(const HgTranscript *self, HgRow row) {
  hg_packer_add_row(self->packer, &row, NULL, 0);
}

static gboolean is_own(HgTenant tenant) {
  return tenant.block && tenant.block != HG_INHERITED_BLOCK;
}

static void take_free(HgTranscript *self, guint64 address, HgLocation caller) {
  const HgTenant tenant = hg_address_table_free(&self->addresses, address);
  if (is_own(tenant) && !tenant.is_freed) {
    hg_packer_add_free(self->packer, tenant.block);
  } else if (tenant.block && tenant.is_freed) {
    add_row(self, hg_stack_tree_step_at(self->tree, caller));
    add_row(self, (HgRow){.fault = {HG_ROW_FAULT, HG_FAULT_FREE,
                                    .block = is_own(tenant) ? tenant.block : 0}});
  }
}

static void take_allocation(HgTranscript *self, guint32 stack, const guint64 *words,
                            guint64 former) {
  const guint64 size = MIN(words[1], HG_MAX_HEAP_SIZE);
  if (stack >= self->stacks->len || !g_array_index(self->stacks, guint32, stack))
    return;
  const HgTenant old = former ? hg_address_table_free(&self->addresses, former) : (HgTenant){0};
  const guint32 block =
      hg_packer_add_allocation(self->packer, g_array_index(self->stacks, guint32, stack), size,
                               is_own(old) && !old.is_freed && size ? old.block : 0);
  hg_address_table_add(&self->addresses, words[0], block, size);
  self->largest_heap = MAX(self->largest_heap, self->addresses.live_bytes +
                                                   BYTES_A_BLOCK * self->addresses.live_blocks);
}

static void take_call(HgTranscript *self, HgEntryHead head, const guint64 *words) {
  if (self->calls_until_look-- == 0) {
    self->calls_until_look = CALLS_BETWEEN_LOOKS;
    self->is_full = self->is_full || hg_packer_is_full(self->packer);
    if (self->stream.bytes->len >= PIECE_BYTES)
      hg_file_stream_flush(&self->stream);
  }
  if (self->is_full || head.words < (head.kind == HG_ENTRY_REALLOC ? 3 : 2) || !words[0])
    return;
  if (head.kind == HG_ENTRY_FREE)
    take_free(self, words[0], (HgLocation){.word = words[1]});
  else
    take_allocation(self, head.number, words, head.kind == HG_ENTRY_REALLOC ? words[2] : 0);
}

static void take_stack(HgTranscript *self, HgEntryHead head, const guint64 *words) {
  if (self->is_full || head.number > HG_STACK_NUMBERS)
    return;
  if (head.number >= self->stacks->len)
    g_array_set_size(self->stacks, 2 * head.number + 1);
  g_array_index(self->stacks, guint32, head.number) =
      hg_stack_tree_add(self->tree, words, head.words);
}

static void take_module(const HgTranscript *self, HgEntryHead head, const guint64 *words) {
  g_autofree char *path = g_strndup((const char *)words, head.words * sizeof *words);
  hg_stack_tree_set_module(self->tree, head.number, path);
}

static void take_loss(HgTranscript *self, guint64 address) {
  const HgTenant tenant = hg_address_table_free(&self->addresses, address);
  if (is_own(tenant) && !tenant.is_freed && tenant.size)
    g_array_append_vals(self->lost, &(guint32){tenant.block}, 1);
}

void hg_transcript_take(HgTranscript *self, HgEntryHead head, const guint64 *words) {
  if (head.kind == HG_ENTRY_MALLOC || head.kind == HG_ENTRY_FREE || head.kind == HG_ENTRY_REALLOC)
    take_call(self, head, words);
  else if (head.kind == HG_ENTRY_STACK)
    take_stack(self, head, words);
  else if (head.kind == HG_ENTRY_MODULE)
    take_module(self, head, words);
  else if (head.kind == HG_ENTRY_LOST && head.words && words[0])
    take_loss(self, words[0]);
  else if (head.kind == HG_ENTRY_SCANNED)
    self->unchecked[HG_UNCHECKED_LEAKS] = FALSE;
  else if (head.kind == HG_ENTRY_OWN_MALLOC)
    self->unchecked[HG_UNCHECKED_OWN_MALLOC] = TRUE;
  else if (head.kind == HG_ENTRY_OWN_BINDING)
    self->unchecked[HG_UNCHECKED_OWN_BINDING] = TRUE;
  else if (head.kind == HG_ENTRY_RESIDENT)
    self->resident_bytes = (guint64)head.number << 10;
}

static gboolean is_crash(const HgFarewell *farewell) {
  const guint signal = farewell->how == HG_ENDED_BY_SIGNAL ? farewell->value : 0;
  return signal == SIGSEGV || signal == SIGBUS || signal == SIGFPE || signal == SIGILL ||
         signal == SIGABRT || signal == SIGTRAP;
}

static int compare_blocks(gconstpointer a, gconstpointer b) {
  return (*(const guint32 *)a > *(const guint32 *)b) - (*(const guint32 *)a < *(const guint32 *)b);
}

static void add_last_step(const HgTranscript *self, const HgFarewell *farewell) {
  add_row(self, (HgRow){.place = {HG_ROW_STEP, .file = 1}});
  if (farewell->output && farewell->output->len)
    hg_packer_add_row(self->packer, &(HgRow){.kind = HG_ROW_PRINT}, farewell->output->str,
                      farewell->output->len);
  if (is_crash(farewell))
    add_row(self, (HgRow){.crash = {HG_ROW_CRASH, .signal = farewell->value}});
  g_array_sort(self->lost, compare_blocks);
  for (guint i = 0; i < self->lost->len; i++)
    hg_packer_add_loss(self->packer, g_array_index(self->lost, guint32, i));
}

HgFileStream *hg_transcript_end(HgTranscript *self, const HgFarewell *farewell,
                                GPtrArray *warnings) {
  /* Just what the warnings are made from. */
  HgRecording outline = {.ending = {HG_ROW_END, farewell->how, farewell->value}};
  if (self->is_full)
    outline.ending =
        (HgEndRow){HG_ROW_END, HG_ENDED_UNRECORDED, hg_packer_counts(self->packer)->calls};
  else if (self->resident_bytes > 2 * self->largest_heap + USUAL_RESIDENT_BYTES)
    outline.resident_bytes = self->resident_bytes;
  memcpy(outline.unchecked, self->unchecked, sizeof outline.unchecked);
  outline.unchecked[HG_UNCHECKED_LEAKS] &= !self->is_full;
  outline.unchecked[HG_UNCHECKED_CHILDREN] = farewell->has_unrecorded_children;
  add_last_step(self, farewell);
  for (HgUnchecked part = 0; part < HG_N_UNCHECKED; part++) {
    if (outline.unchecked[part])
      add_row(self, (HgRow){.unchecked = {HG_ROW_UNCHECKED, part}});
  }
  if (farewell->last_command)
    hg_packer_add_row(self->packer, &(HgRow){.kind = HG_ROW_EXEC}, farewell->last_command,
                      strlen(farewell->last_command));
  if (farewell->recorded_children)
    add_row(self, (HgRow){.children = {HG_ROW_CHILDREN, farewell->recorded_children}});
  if (outline.resident_bytes)
    add_row(self, (HgRow){.resident = {HG_ROW_RESIDENT, outline.resident_bytes}});
  add_row(self, (HgRow){.end = outline.ending});
  hg_packer_flush(self->packer);
  hg_explain_shortcomings(&outline, warnings);
  return &self->stream;
}
