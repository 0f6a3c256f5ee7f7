/* Logs what goes wrong, together with the moment at which it does. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define SEEN_SLOTS 16381
#define MAX_FAULTS 200
#define MAX_UNSET_READS 8000
/* Once lines are no longer followed, each costs a comparison of all memory. */
#define MAX_LATE_MOMENTS 12

/* Whether a key is new. The table is never more than half full. */
static bool add_to_seen(uint64_t key) {
  static uint64_t *seen;
  if (!seen && !(seen = RUNTIME(reserve)(SEEN_SLOTS * sizeof *seen)))
    return false;
  size_t slot = key % SEEN_SLOTS;
  while (seen[slot] && seen[slot] != key)
    slot = (slot + 1) % SEEN_SLOTS;
  const bool is_new = !seen[slot];
  seen[slot] = key;
  return is_new;
}

/* All that has changed, and the frames if lines are no longer followed. */
static void log_moment(void) {
  static unsigned late_moments;
  if (!RUNTIME(is_first_thread)() ||
      (!RUNTIME(has_all_lines)() && ++late_moments > MAX_LATE_MOMENTS))
    return;
  RUNTIME(unseen) |= !RUNTIME(has_all_lines)();
  /* The stand-in that is at work may not have done so yet. */
  const char was_unseen = RUNTIME(unseen);
  RUNTIME(log_changes)(RUNTIME(last_stack_pointer), RUNTIME(last_frame_pointer));
  RUNTIME(unseen) = was_unseen;
  if (!RUNTIME(has_all_lines)())
    RUNTIME(log_frames)();
}

static void log_with_callee(const Call *call, HgLogKind kind, uint32_t detail, const void *address,
                            size_t size) {
  if (call->function)
    RUNTIME(log)(HG_LOG_CALLEE, 0, (uintptr_t)call->function, 0, 0);
  RUNTIME(log)(kind, detail, call->pc, (uintptr_t)address, size);
}

static void log_once(const Call *call, HgLogFault fault, HgUse use, const void *address,
                     size_t size) {
  static unsigned counts[2];
  const int saved_errno = errno;
  const bool is_doubtful = fault == HG_LOG_UNSET;
  /* What the C++ library calls on its own is not for the user to know, but >> is. */
  const bool is_named =
      RUNTIME(is_own_code)(call->pc) || (call->function && *call->function == '>');
  const Call own = {is_named ? call->function : NULL, RUNTIME(own_pc)(call), call->stack_pointer};
  call = &own;
  RUNTIME(lock)();
  if (counts[is_doubtful] < (is_doubtful ? MAX_UNSET_READS : MAX_FAULTS) &&
      add_to_seen((uint64_t)call->pc * HG_N_LOG_FAULTS + fault)) {
    counts[is_doubtful]++;
    log_moment();
    log_with_callee(call, HG_LOG_FAULT, fault | use << 8, address, size);
  }
  RUNTIME(unlock)();
  errno = saved_errno;
}

void RUNTIME(log_fault)(const Call *call, HgLogFault fault, const void *address, size_t size) {
  log_once(call, fault, HG_USE_NONE, address, size);
}

/* To tell a copy of a structure from one of a number takes the types that following lines gives. */
void RUNTIME(log_unset)(const Call *call, HgUse use, const void *address, size_t size) {
  if (use >= HG_USE_COMPUTED || (use && RUNTIME(watches_all) & WATCH_LINES))
    log_once(call, HG_LOG_UNSET, use, address, size);
}

void RUNTIME(log_access)(const Call *call, HgLogFault fault, const void *address, size_t size) {
  if (!(RUNTIME(watches_all) & WATCH_LINES) || RUNTIME(log_length)() > HG_LOG_CAPACITY / 3 ||
      !RUNTIME(is_own_code)(call->pc))
    return;
  RUNTIME(lock)();
  log_with_callee(call, HG_LOG_ACCESS, fault, address, size);
  RUNTIME(unlock)();
}

/* What the compiler passes to its check of an index. */
typedef struct {
  uint16_t kind;
  uint16_t is_signed : 1;
  uint16_t log_of_bits : 15;
  char name[];
} CheckedType;

typedef struct {
  const char *file;
  uint32_t line;
  uint32_t column;
  const CheckedType *array;
  const CheckedType *index;
} CheckedIndex;

void __ubsan_handle_out_of_bounds(const CheckedIndex *check, uint64_t index) {
  const unsigned bits = 1U << check->index->log_of_bits;
  if (bits > 64)
    return;
  if (check->index->is_signed)
    index = (uint64_t)((int64_t)(index << (64 - bits)) >> (64 - bits));
  /* The type's name is like 'int [3][4]'. */
  const char *lengths = strchrnul(check->array->name, '[');
  const HgLogFault fault = strstr(lengths, "][") ? HG_LOG_BAD_ROW : HG_LOG_BAD_INDEX;
  const void *address = (const void *)index; // NOLINT(performance-no-int-to-ptr)
  RUNTIME(log_fault)(CALL_OF(NULL), fault, address, *lengths ? strtoull(lengths + 1, NULL, 10) : 0);
}
