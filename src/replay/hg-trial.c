/* A trial's life, its addresses, and its memory at any step, made again from what was written. */
#include "replay/hg-trial.h"

#define PAGE 4096

static void clear_frame(gpointer data) {
  g_free(((HgFrame *)data)->function);
  g_free(((HgFrame *)data)->file);
}

GArray *hg_frames_new(void) {
  GArray *frames = g_array_new(FALSE, FALSE, sizeof(HgFrame));
  g_array_set_clear_func(frames, clear_frame);
  return frames;
}

HgTrial *hg_trial_new(GArray *calls, GPtrArray *names) {
  HgTrial *self = g_atomic_rc_box_new0(HgTrial);
  self->calls = g_array_ref(calls);
  self->names = g_ptr_array_ref(names);
  self->steps = g_array_new(FALSE, TRUE, sizeof(HgTrialStep));
  self->words = g_array_new(FALSE, FALSE, sizeof(HgWordRun));
  self->frames = hg_frames_new();
  return self;
}

HgTrial *hg_trial_ref(HgTrial *self) {
  return g_atomic_rc_box_acquire(self);
}

static void clear(gpointer data) {
  HgTrial *self = data;
  g_array_unref(self->calls);
  g_ptr_array_unref(self->names);
  g_array_unref(self->steps);
  g_array_unref(self->words);
  g_array_unref(self->frames);
  clear_frame(&self->origin.frame);
  g_free(self->origin.variable);
  g_free(self->output);
}

void hg_trial_unref(HgTrial *self) {
  g_atomic_rc_box_release_full(self, clear);
}

double hg_trial_utilization(const HgTrial *self) {
  return self->heap_size ? (double)self->peak_requested / (double)self->heap_size : 0;
}

const char *hg_trial_error_code(HgTrialError error) {
  static const char *const codes[HG_N_TRIAL_ERRORS] = {
      "",        "init",        "no-space",     "misaligned", "outside",
      "overlap", "corrupt",     "realloc-data", "checker",    "crash",
      "timeout", "not-cleared", "no-reuse"};
  return codes[error];
}

static guint64 mapped_offset(const HgTrial *self) {
  return (hg_trial_step(self, hg_trial_last_step(self))->break_peak + PAGE - 1) / PAGE * PAGE;
}

gboolean hg_trial_offset(const HgTrial *self, guint64 address, guint64 *offset) {
  const HgTrialStep *last = hg_trial_step(self, hg_trial_last_step(self));
  const gboolean is_mapped = address - self->map_base < last->mapped_peak;
  *offset = is_mapped ? mapped_offset(self) + address - self->map_base : address - self->base;
  return is_mapped || address - self->base < last->break_peak;
}

guint64 hg_trial_address(const HgTrial *self, guint64 offset) {
  return offset < mapped_offset(self) ? self->base + offset
                                      : self->map_base + offset - mapped_offset(self);
}

guint64 hg_trial_extent(const HgTrial *self, guint32 step) {
  const HgTrialStep *facts = hg_trial_step(self, step);
  return facts->mapped_peak ? mapped_offset(self) + facts->mapped_peak : facts->break_peak;
}

HgRange hg_trial_fault_range(const HgTrial *self) {
  const guint32 error = self->fault.error;
  const gboolean was_returned = error >= HG_TRIAL_MISALIGNED && error <= HG_TRIAL_OVERLAP;
  guint64 offset = 0;
  if (!hg_trial_offset(self, self->fault.address, &offset))
    return (HgRange){0};
  return was_returned ? (HgRange){offset, MIN(hg_trial_call(self, hg_trial_last_step(self))->size,
                                              HG_MAX_HEAP_SIZE)}
                      : (HgRange){offset - offset % self->word_size, self->word_size};
}

HgRange hg_trial_flaw_range(const HgTrial *self) {
  guint64 offset = 0;
  return hg_trial_offset(self, self->origin.flaw.word, &offset) ? (HgRange){offset, self->word_size}
                                                                : (HgRange){0};
}

/* The part of the heap that is being read. */
typedef struct {
  HgHeapWord *words;
  guint64 start;
  guint64 end;
} Window;

static void apply_fill(const HgTrial *self, guint32 step, const Window *window) {
  const HgTrialCall *call = hg_trial_call(self, step);
  guint64 start = 0;
  if (!hg_trial_offset(self, hg_trial_step(self, step)->payload, &start))
    return;
  const guint64 end = MIN(start + MIN(call->size, HG_MAX_FILLED), window->end);
  for (guint64 at = MAX(start, window->start); at < end; at++) {
    HgHeapWord *word = &window->words[(at - window->start) / HG_WORD_BYTES];
    const guint shift = at % HG_WORD_BYTES * 8;
    word->value = (word->value & ~(0xffU << shift)) | (guint32)hg_fill_byte(call->block, at - start)
                                                          << shift;
    word->state = HG_WORD_DATA;
  }
}

static void apply_run(const HgTrial *self, const HgWordRun *run, const Window *window, guint32 step,
                      gboolean is_current) {
  guint64 start = 0;
  if (!hg_trial_offset(self, run->address, &start))
    return;
  const guint64 end = MIN(start + (guint64)run->count * HG_WORD_BYTES, window->end);
  for (guint64 at = MAX(start, window->start); at < end; at += HG_WORD_BYTES) {
    HgHeapWord *word = &window->words[(at - window->start) / HG_WORD_BYTES];
    const gboolean changes =
        is_current && (word->value != run->value || word->state == HG_WORD_CHANGED);
    *word = (HgHeapWord){run->value, changes ? HG_WORD_CHANGED : HG_WORD_WRITTEN, step};
  }
}

HgHeapWord *hg_trial_read(const HgTrial *self, guint32 step, guint64 offset, guint count) {
  const Window window = {g_new0(HgHeapWord, count), offset,
                         offset + (guint64)count * HG_WORD_BYTES};
  for (guint i = 0; self->is_dirty && i < count; i++)
    window.words[i].value = HG_DIRT * 0x01010101U;
  for (guint32 each = 0, run = 0; each <= step; each++) {
    if (each)
      apply_fill(self, each, &window);
    for (; run < hg_trial_step(self, each)->words_end; run++)
      apply_run(self, &g_array_index(self->words, HgWordRun, run), &window, each, each == step);
  }
  return window.words;
}

gboolean hg_trial_first_write(const HgTrial *self, guint32 step, guint64 *offset) {
  const guint32 first = step ? hg_trial_step(self, step - 1)->words_end : 0;
  return first < hg_trial_step(self, step)->words_end &&
         hg_trial_offset(self, g_array_index(self->words, HgWordRun, first).address, offset);
}

HgLayout hg_trial_baseline_layout(const HgTrial *self, gboolean is_segregated) {
  HgLayout layout = hg_layout_preset(is_segregated ? HG_PRESET_SEGREGATED : HG_PRESET_CSAPP);
  layout.align = MAX(self->alignment, layout.align);
  layout.min = MAX(self->alignment, layout.min);
  return layout;
}
