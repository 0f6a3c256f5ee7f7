/* Runs the host on a trace, and reads its log. The allocator could have written anything there. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-allocator.h"
#include "check/host/hg-host-log.h"
#include "child/hg-child.h"
#include "child/hg-debug-module.h"
#include "child/hg-limits.h"
#include "child/hg-shared-memory.h"

#define SHORT_TIMEOUT_TICKS 6
#define EMULATOR_SLOWDOWN 5
#define MAX_FRAMES 4
#define SMALLEST_GIVEN_HEAP (64U << 10)
#define LARGEST_GIVEN_HEAP (1U << 30)
/* A heap of a size that Heapgrid chooses has this many times what the trace holds at once. */
#define ROOM_TO_SPARE 8

static void add_frame(GArray *frames, const char *function, const char *file, guint32 line) {
  if (!function || !file || !line || g_str_has_prefix(file, "/usr/") || frames->len == MAX_FRAMES)
    return;
  const char *own = g_str_has_prefix(function, "hg_own_") ? function + strlen("hg_own_") : function;
  g_autofree char *name = g_path_get_basename(file);
  const HgFrame frame = {g_utf8_make_valid(own, -1), g_utf8_make_valid(name, -1), line};
  g_array_append_val(frames, frame);
}

/* The function at an address, and those that it was inlined into. The host has no lines. */
static void add_frames_at(GArray *frames, HgDebugModule *module, Dwarf_Addr address) {
  g_autoptr(GArray) places = hg_debug_module_places(module, address);
  for (guint i = 0; i < places->len; i++) {
    const HgCodePlace *place = &g_array_index(places, HgCodePlace, i);
    add_frame(frames, place->function, place->file, place->line);
  }
}

static void read_steps(HgTrial *trial, HgHostLog *log) {
  const guint32 calls = trial->calls->len;
  g_array_append_vals(trial->steps, hg_host_steps(log, calls), MIN(log->step, calls) + 1);
  g_array_append_vals(trial->words, hg_host_runs(log, calls), MIN(log->runs, HG_HOST_RUNS));
  HgTrialStep least = {0};
  for (guint i = 0; i < trial->steps->len; i++) {
    HgTrialStep *step = &g_array_index(trial->steps, HgTrialStep, i);
    step->break_peak = CLAMP(step->break_peak, least.break_peak, HG_MAX_HEAP_SIZE / 4);
    step->mapped_peak = CLAMP(step->mapped_peak, least.mapped_peak, HG_MAX_HEAP_SIZE / 4);
    step->words_end = CLAMP(step->words_end, least.words_end, trial->words->len);
    least = *step;
  }
}

static char *read_output(const HgHostLog *log) {
  char text[HG_HOST_OUTPUT + 1] = "";
  const guint32 length = MIN(log->output_length, HG_HOST_OUTPUT);
  for (guint32 i = 0; i < length; i++)
    text[i] = log->output[(log->output_length - length + i) % HG_HOST_OUTPUT];
  return g_strstrip(g_utf8_make_valid(text, -1));
}

static HgTrialFault read_fault(const HgTrial *trial, const HgHostLog *log,
                               const HgChildResult *result) {
  const HgTrialFault fault = log->fault;
  const gboolean is_about_a_call =
      (fault.error >= HG_TRIAL_MISALIGNED && fault.error <= HG_TRIAL_REALLOC_DATA) ||
      fault.error == HG_TRIAL_NOT_CLEARED;
  if (fault.error < HG_N_TRIAL_ERRORS && fault.victim < trial->names->len &&
      (fault.error || log->is_complete) && (!is_about_a_call || hg_trial_last_step(trial)))
    return fault;
  if (result->ending == HG_ENDED_BY_SIGNAL)
    return (HgTrialFault){HG_TRIAL_CRASH, .signal = result->value};
  return result->ending == HG_ENDED_BY_EXIT
             ? (HgTrialFault){HG_TRIAL_CRASH, .cause = HG_CAUSE_EXIT}
             : (HgTrialFault){HG_TRIAL_TIMEOUT, .cause = HG_CAUSE_RUN_LIMIT};
}

static HgTrial *read_log(const HgAllocator *self, const HgTrace *trace, HgHostLog *log,
                         const HgChildResult *result) {
  HgTrial *trial = hg_trial_new(trace->calls, trace->names);
  trial->base = log->base;
  trial->map_base = log->map_base;
  trial->bits = self->bits;
  trial->alignment = self->alignment;
  trial->word_size = self->bits == 64 && !log->has_narrow_words ? 2 * HG_WORD_BYTES : HG_WORD_BYTES;
  trial->heap_size = log->heap_size;
  trial->peak_requested = log->peak_requested;
  trial->format = self->format;
  trial->has_called_malloc = log->has_called_malloc != 0;
  trial->output = read_output(log);
  read_steps(trial, log);
  trial->fault = read_fault(trial, log, result);
  for (guint i = 0; self->debug_info && trial->fault.error >= HG_TRIAL_CORRUPT &&
                    i < HG_HOST_FRAMES && log->frames[i];
       i++)
    add_frames_at(trial->frames, self->debug_info, log->frames[i]);
  return trial;
}

static HgChild *start_host(const HgAllocator *self, char *log_locator, GError **error) {
  g_autofree char *program = hg_path_of_open_file(self->program);
  char *const command[] = {self->emulator, program, log_locator, NULL};
  return hg_child_start(&(HgChildOptions){self->emulator ? command : command + 1, "allocator",
                                          .input = "",
                                          .compute_seconds = hg_limit_seconds(HG_LIMIT_COMPUTE),
                                          .wait_seconds = hg_limit_seconds(HG_LIMIT_WAIT)},
                        error);
}

static void clear_store(gpointer store) {
  g_array_unref(((HgStore *)store)->frames);
}

static void read_stores(const HgAllocator *self, const HgHostLog *log, GArray *stores) {
  for (guint32 i = log->traced_count - MIN(log->traced_count, HG_HOST_TRACED);
       i != log->traced_count; i++) {
    const HgHostStore *traced = &log->traced[i % HG_HOST_TRACED];
    const HgStore store = {{traced->range.start, traced->range.size}, hg_frames_new()};
    for (guint k = 0; self->debug_info && k < HG_HOST_TRACED_FRAMES && traced->frames[k]; k++)
      add_frames_at(store.frames, self->debug_info, traced->frames[k]);
    g_array_append_val(stores, store);
  }
}

/* What a run tells besides its trial. */
typedef struct {
  guint32 unchecked_from;
  GArray *stores; /* NULL unless they are wanted */
} Extras;

static HgTrial *run_host(const HgAllocator *self, const HgTrace *trace, const HgHostOrders *orders,
                         Extras *extras, HgProgress *progress, GError **error) {
  g_auto(HgSharedMemory) memory = {0};
  if (!hg_shared_memory_open(&memory, hg_host_log_size(trace->calls->len), error))
    return NULL;
  HgHostLog *log = memory.bytes;
  log->orders = *orders;
  if (trace->calls->len)
    memcpy(hg_host_calls(log), trace->calls->data, trace->calls->len * sizeof(HgTrialCall));
  g_autoptr(HgChild) child = start_host(self, memory.locator, error);
  const HgChildResult *result = child ? hg_child_wait(child, progress) : NULL;
  HgTrial *trial = NULL;
  if (result && result->ending == HG_ENDED_BY_USER)
    hg_fail(error, _("it was stopped"));
  else if (result && !log->base)
    hg_fail(error, _("this system does not give the allocator the addresses that its heap needs"));
  else if (result)
    trial = read_log(self, trace, log, result);
  if (trial)
    g_debug("%s at %u bits: step %u of %u, %s", trace->name, self->bits, hg_trial_last_step(trial),
            trace->calls->len,
            trial->fault.error ? hg_trial_error_code(trial->fault.error) : "passed");
  if (trial) {
    trial->is_dirty = orders->is_dirty != 0;
    trial->fixed_size = self->static_heap.size ? self->static_heap.size : orders->init_size;
  }
  extras->unchecked_from = MAX(log->unchecked_from, 1);
  if (extras->stores)
    read_stores(self, log, extras->stores);
  return trial;
}

/* A lab's segment is as large as its driver's, unless the trace is to use it up. */
static guint64 size_to_give(const HgAllocator *self, const HgTrace *trace) {
  for (guint i = 0; i < trace->calls->len && (self->init_takes_size || self->init_takes_segment);
       i++) {
    if (g_array_index(trace->calls, HgTrialCall, i).flags & HG_CALL_SCARCE)
      return SMALLEST_GIVEN_HEAP;
  }
  if (!self->init_takes_size)
    return 0;
  const guint64 peak =
      MIN(hg_trace_peak(trace), LARGEST_GIVEN_HEAP) + trace->names->len * sizeof(guint64);
  return CLAMP(hg_power_of_two_from(peak * ROOM_TO_SPARE), SMALLEST_GIVEN_HEAP, LARGEST_GIVEN_HEAP);
}

static HgHostOrders write_orders(const HgAllocator *self, const HgTrace *trace, HgRunFlags flags) {
  HgHostOrders orders = {trace->calls->len,
                         .step_ticks =
                             flags & HG_RUN_HASTY
                                 ? SHORT_TIMEOUT_TICKS * (self->emulator ? EMULATOR_SLOWDOWN : 1)
                                 : HG_MAX_STEP_SECONDS * HG_HOST_TICKS_A_SECOND,
                         .init_size = size_to_give(self, trace),
                         .has_segment = self->init_takes_segment != FALSE,
                         .is_dirty = (flags & HG_RUN_DIRTY) != 0,
                         .static_heap = {self->static_heap.start, self->static_heap.size}};
  for (guint i = 0, count = 0;
       flags & HG_RUN_GLOBALS && i < self->globals->len && count < HG_HOST_GLOBALS; i++) {
    const HgRange global = g_array_index(self->globals, HgRange, i);
    if (global.size <= HG_HOST_LARGEST_GLOBAL && global.start != self->static_heap.start &&
        global.start % HG_WORD_BYTES == 0 && global.size % HG_WORD_BYTES == 0)
      orders.globals[count++] = (HgHostRange){global.start, global.size};
  }
  return orders;
}

GArray *hg_allocator_trace_steps(const HgAllocator *self, const HgTrace *trace, HgRunFlags flags,
                                 HgRange steps, HgProgress *progress) {
  HgHostOrders orders = write_orders(self, trace, flags);
  Extras extras = {.stores = g_array_new(FALSE, FALSE, sizeof(HgStore))};
  g_array_set_clear_func(extras.stores, clear_store);
  orders.traced_from = (guint32)steps.start;
  orders.traced_end = (guint32)(steps.start + steps.size);
  HgTrial *trial = run_host(self, trace, &orders, &extras, progress, NULL);
  g_clear_pointer(&trial, hg_trial_unref);
  return extras.stores;
}

/* The first run finds what went wrong. Where that may have begun earlier, or a store is to blame,
 * a second one looks closely at just that. */
HgTrial *hg_allocator_run(const HgAllocator *self, const HgTrace *trace, HgRunFlags flags,
                          HgProgress *progress, GError **error) {
  HgHostOrders orders = write_orders(self, trace, flags);
  Extras extras = {0};
  g_autoptr(HgTrial) first = run_host(self, trace, &orders, &extras, progress, error);
  if (!first || !first->fault.error || first->fault.cause == HG_CAUSE_RUN_LIMIT)
    return g_steal_pointer(&first);
  const HgTrialFault *fault = &first->fault;
  const gboolean has_gap = self->has_checker && extras.unchecked_from < hg_trial_last_step(first);
  const gboolean is_change =
      fault->error == HG_TRIAL_CORRUPT || fault->error == HG_TRIAL_REALLOC_DATA;
  if (!has_gap && !is_change)
    return g_steal_pointer(&first);
  orders.checked_from = extras.unchecked_from;
  orders.watched_block = is_change ? fault->victim : 0;
  orders.watched_offset = fault->offset;
  orders.watched_copy = fault->error == HG_TRIAL_REALLOC_DATA ? fault->address : 0;
  g_autoptr(HgTrial) second = run_host(self, trace, &orders, &extras, progress, NULL);
  const gboolean is_closer = second && second->fault.error &&
                             second->fault.cause != HG_CAUSE_RUN_LIMIT &&
                             second->steps->len <= first->steps->len;
  return is_closer ? g_steal_pointer(&second) : g_steal_pointer(&first);
}
