/* Finds how much of a range lies inside one block or variable, and checks strings and writes. */
#include <string.h>

#include "hg-runtime.h"

/* Less than the gap after a block. */
#define SAFE_PAST_BLOCK 96

__thread const char *RUNTIME(dangling_pointer);

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static Extent measure_in_arena(const char *address, size_t size) {
  const Block *block = RUNTIME(block_at)(address);
  const size_t offset = (size_t)(address - block->start);
  const size_t safe_end = block->start ? block->size + SAFE_PAST_BLOCK : 0;
  return (Extent){block->live_index && offset < block->size ? least(size, block->size - offset) : 0,
                  offset < safe_end ? least(size, safe_end - offset) : 0, false};
}

static Extent measure_on_stack(const Call *call, const char *address, size_t size) {
  if (RUNTIME(is_below_stack)(call, address))
    return (Extent){0, 0, true};
  const size_t inside = RUNTIME(measure_zone)(address, size, false);
  return (Extent){inside, inside + RUNTIME(measure_zone)(address + inside, size - inside, true),
                  false};
}

static Extent measure_in_globals(const char *address, size_t size) {
  const Region *region = &RUNTIME(regions)[GLOBAL_REGION];
  const State *states = states_in(GLOBAL_REGION, address);
  const size_t most = least(size, (size_t)(region->states + region->size - states));
  const State *gap = memchr(states, STATE_GAP, most);
  Extent extent = {gap ? (size_t)(gap - states) : most, 0, false};
  for (extent.safe = extent.inside; extent.safe < most && states[extent.safe] == STATE_GAP;)
    extent.safe++;
  return extent;
}

Extent RUNTIME(measure)(const Call *call, const void *address, size_t size) {
  if (in_region(STACK_REGION, address))
    return measure_on_stack(call, address, size);
  if (in_region(ARENA_REGION, address))
    return measure_in_arena(address, size);
  return in_region(GLOBAL_REGION, address) ? measure_in_globals(address, size)
                                           : (Extent){size, size, false};
}

Extent RUNTIME(check_bounds)(const Call *call, const void *address, size_t size, HgLogFault fault) {
  /* Another function's frame may lie where the pointer's variable was. */
  const bool dangles = call->function && address && address == RUNTIME(dangling_pointer);
  const Extent extent = dangles ? (Extent){0, 0, true} : RUNTIME(measure)(call, address, size);
  if (call->function && size && !extent.is_dead)
    RUNTIME(log_access)(call, fault, address, size);
  if (extent.inside == size)
    return extent;
  if (in_region(ARENA_REGION, address))
    RUNTIME(remove_canary)(RUNTIME(block_at)(address));
  if (extent.is_dead)
    fault = fault == HG_LOG_BAD_READ ? HG_LOG_DEAD_READ : HG_LOG_DEAD_WRITE;
  RUNTIME(log_fault)(call, fault, address, size);
  return extent;
}

size_t RUNTIME(check_write)(const Call *call, const void *address, size_t size) {
  const Extent extent = RUNTIME(check_bounds)(call, address, size, HG_LOG_BAD_WRITE);
  RUNTIME(set_states)(address, extent.inside, STATE_SET);
  RUNTIME(note_write)(address, extent.inside);
  return extent.safe;
}

size_t RUNTIME(check_copy)(const Call *call, const void *to, const void *from, size_t size) {
  const Extent source = RUNTIME(check_bounds)(call, from, size, HG_LOG_BAD_READ);
  const Extent target = RUNTIME(check_bounds)(call, to, size, HG_LOG_BAD_WRITE);
  const State *states = RUNTIME(settle_states)(from, source.inside);
  const size_t copied =
      states && !RUNTIME(is_in_library_frame)(call, to) ? least(source.inside, target.inside) : 0;
  if (copied)
    RUNTIME(copy_states)(to, states, copied);
  RUNTIME(set_states)((const char *)to + copied, target.inside - copied, STATE_SET);
  RUNTIME(note_write)(to, target.inside);
  return target.safe;
}

size_t RUNTIME(check_text)(const Call *call, const char *text, size_t most) {
  const size_t length = strnlen(text, most);
  const size_t size = length + (length < most);
  const size_t inside =
      text == RUNTIME(dangling_pointer) ? 0 : RUNTIME(measure)(call, text, size).inside;
  const State *states = RUNTIME(settle_states)(text, inside);
  for (size_t i = 0; states && i < inside; i++) {
    if (is_unset(states[i])) {
      RUNTIME(log_fault)(call, HG_LOG_UNSET_TEXT, text, i + 1);
      /* So that the fill does not make it longer than its array, and cause a second finding. */
      return i;
    }
  }
  RUNTIME(check_bounds)(call, text, size, HG_LOG_BAD_READ);
  return length;
}

void RUNTIME(write_text)(const Call *call, char *to, size_t offset, const char *text,
                         size_t length) {
  const size_t safe = RUNTIME(check_write)(call, to, offset + length + 1);
  if (safe <= offset)
    return;
  memmove(to + offset, text, safe - offset - 1);
  to[safe - 1] = '\0';
}
