/* Keeps a state for each byte of the stack, the heap and the globals: whether it has been set. */
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

/* A hook may read a word of states that starts at the last byte of a region. */
#define SLACK 4096

typedef struct {
  const char *start;
  size_t size;
} Global;

extern const char __executable_start[];
extern const char _end[];
extern const Global first_global[] __asm__("__start_" HG_GLOBALS_SECTION) __attribute__((weak));
extern const Global end_of_globals[] __asm__("__stop_" HG_GLOBALS_SECTION) __attribute__((weak));

Region RUNTIME(regions)[N_REGIONS];
__thread unsigned RUNTIME(watches_all);

void RUNTIME(open_states)(void) {
  const size_t size = (size_t)(_end - __executable_start);
  State *states = RUNTIME(reserve)(size + SLACK);
  if (!states)
    abort();
  RUNTIME(regions)[GLOBAL_REGION] = (Region){__executable_start, size, states};
  for (const Global *global = first_global; global < end_of_globals; global++) {
    if (in_region(GLOBAL_REGION, global->start))
      memset(states_in(GLOBAL_REGION, global->start + global->size), STATE_GAP, HG_GLOBAL_GAP);
  }
  /* Two files may declare one global with different sizes, of which the linker takes the larger. */
  for (const Global *global = first_global; global < end_of_globals; global++) {
    for (const Global *other = first_global; other < end_of_globals; other++) {
      if (other->start == global->start && other->size < global->size)
        memset(states_of(global->start), STATE_UNTOUCHED, global->size);
    }
  }
}

static State settled(State state, const char *byte, const Block *block) {
  if (state == STATE_UNTOUCHED && block && (size_t)(byte - block->start) >= block->cleared)
    state = STATE_UNSET_ZERO;
  const bool has_changed = (state == STATE_UNSET_ZERO && *byte != 0) ||
                           (state == STATE_UNSET_FILL && (unsigned char)*byte != FILL);
  return state == STATE_UNTOUCHED || has_changed ? STATE_SET : state;
}

static Block *block_holding(const void *address) {
  return in_region(ARENA_REGION, address) ? RUNTIME(block_at)(address) : NULL;
}

State *RUNTIME(settle_states)(const void *address, size_t size) {
  State *states = states_of(address);
  const Block *block = block_holding(address);
  for (size_t i = 0; states && i < size; i++) {
    if (states[i] != STATE_SET)
      states[i] = settled(states[i], (const char *)address + i, block);
  }
  return states;
}

static void note_unset_in(Block *block, const char *end) {
  if (block && block->set_from < (size_t)(end - block->start))
    block->set_from = (size_t)(end - block->start);
}

void RUNTIME(set_states)(const void *address, size_t size, State state) {
  State *states = states_of(address);
  size_t same = 0;
  while (states && same < size && states[same] == state)
    same++;
  if (!states || same == size)
    return;
  RUNTIME(note_new_states)((const char *)address + same, size - same);
  memset(states + same, state, size - same);
  if (state != STATE_SET)
    note_unset_in(block_holding(address), (const char *)address + size);
}

void RUNTIME(copy_states)(const void *address, const State *states, size_t size) {
  State *own = states_of(address);
  if (!own || memcmp(own, states, size) == 0)
    return;
  RUNTIME(note_new_states)(address, size);
  memmove(own, states, size);
  note_unset_in(block_holding(address), (const char *)address + size);
}

uint32_t RUNTIME(unset_mask)(const char *word, const Block *block) {
  const State *states = states_of(word);
  uint32_t mask = 0;
  for (unsigned i = 0; states && i < sizeof(uint64_t); i++) {
    const State state = settled(states[i], word + i, block);
    mask |= is_unset(state) || state == STATE_SPOILED ? 1U << i : 0;
  }
  return mask;
}
