/* Walks the stack of a call, and gives each different stack a number. */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <unwind.h>

#include "hg-preload.h"
#include "hg-registers.h"

#define FIRST_SLOTS 1024
/* A frame pointer that leads further up is no frame pointer. */
#define LARGEST_FRAME ((uintptr_t)1 << 28)

typedef struct {
  uint64_t hash;
  uint32_t number;
} Slot;

typedef struct {
  uint64_t hash;
  uint16_t count;
  uint64_t frames[HG_STACK_FRAMES + 1]; /* return addresses */
} Walk;

static Slot *slots;
static size_t slot_count;
static uint32_t stack_count;

static Slot *find_slot(uint64_t hash) {
  size_t at = hash >> 32;
  while (slots[at & (slot_count - 1)].number && slots[at & (slot_count - 1)].hash != hash)
    at++;
  return &slots[at & (slot_count - 1)];
}

/* After a fork the old table may be in any state, so it is left where it is. */
bool hg_start_stacks(void) {
  slots = hg_reserve(FIRST_SLOTS * sizeof *slots);
  slot_count = FIRST_SLOTS;
  stack_count = 0;
  return slots != NULL;
}

/* Without more room it starts again, which costs time but loses nothing. */
static void make_room(void) {
  Slot *old = slots;
  const size_t old_count = slot_count;
  Slot *larger = stack_count < HG_STACK_NUMBERS ? hg_reserve(2 * old_count * sizeof *slots) : NULL;
  if (!larger) {
    memset(slots, 0, slot_count * sizeof *slots);
    stack_count = 0;
    return;
  }
  slots = larger;
  slot_count *= 2;
  for (size_t i = 0; i < old_count; i++) {
    if (old[i].number)
      *find_slot(old[i].hash) = old[i];
  }
  munmap(old, old_count * sizeof *slots);
}

/* The module counts, since another may come to lie at the same address. */
static inline uint64_t mix(uint64_t hash, uintptr_t return_address, HgFrameRule rule) {
  return ((hash ^ hash >> 29) + (return_address ^ (uint64_t)rule.module << 48)) * HG_GOLDEN_RATIO;
}

static inline uintptr_t word_below(uintptr_t address, uint64_t words) {
  return ((const uintptr_t *)address)[-(ptrdiff_t)words]; // NOLINT(performance-no-int-to-ptr)
}

/* FALSE if it meets an unusual frame. */
static inline bool walk_by_rules(Walk *walk, HgCaller frame) {
  uint64_t hash = 0;
  uint16_t count = 0;
  while (frame.pc && count <= HG_STACK_FRAMES) {
    const HgFrameRule rule = hg_rule_for(frame.pc);
    walk->frames[count++] = frame.pc;
    hash = mix(hash, frame.pc, rule);
    if (rule.kind == HG_RULE_UNUSUAL)
      return false;
    const uintptr_t top =
        (rule.kind == HG_RULE_BY_FRAME_POINTER ? frame.frame_pointer : frame.stack_pointer) +
        rule.frame_words * sizeof(uintptr_t);
    if (rule.kind == HG_RULE_NO_CALLER || top - frame.stack_pointer > LARGEST_FRAME)
      break;
    frame = (HgCaller){hg_plain_return_address(word_below(top, rule.return_words)), top,
                       rule.link_words ? word_below(top, rule.link_words) : frame.frame_pointer};
  }
  walk->hash = hash;
  walk->count = count;
  return true;
}

/* The library's own frames come first, and are passed over. */
static _Unwind_Reason_Code add_frame(struct _Unwind_Context *context, void *data) {
  Walk *walk = data;
  /* An instruction that a signal has interrupted is named like a call that has been made. */
  int is_interrupted = 0;
  uintptr_t pc = _Unwind_GetIPInfo(context, &is_interrupted);
  pc += pc && is_interrupted;
  if (pc && (walk->count || pc == walk->frames[0])) {
    walk->frames[walk->count++] = pc;
    walk->hash = mix(walk->hash, pc, hg_rule_for(pc));
  }
  return walk->count <= HG_STACK_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

__attribute__((noinline)) static void walk_with_libgcc(Walk *walk) {
  walk->hash = walk->count = 0;
  _Unwind_Backtrace(add_frame, walk);
}

__attribute__((noinline)) static uint32_t number_new_stack(Walk *walk) {
  const int saved_errno = errno;
  if (stack_count == slot_count / 2)
    make_room();
  *find_slot(walk->hash) = (Slot){walk->hash, ++stack_count};
  for (uint16_t i = 0; i < walk->count; i++)
    walk->frames[i] = i < HG_STACK_FRAMES ? hg_locate(walk->frames[i]).word : HG_FURTHER_FRAMES;
  hg_note(HG_ENTRY_STACK, stack_count, walk->frames, walk->count);
  errno = saved_errno;
  return stack_count;
}

uint32_t hg_take_stack(const HgCaller *caller) {
  Walk walk;
  if (!walk_by_rules(&walk, *caller))
    walk_with_libgcc(&walk);
  hg_lock();
  const uint32_t number = find_slot(walk.hash)->number;
  return number ? number : number_new_stack(&walk);
}
