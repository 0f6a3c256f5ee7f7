/* The first thread's frames as they come and go, and the red zones that the compiler puts round
 * their arrays. In its map a byte stands for eight of the stack: 0 if all can be used, 1 to 7 if
 * that many can, and negative if none. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define STACK_BYTES ((size_t)64 << 20)
#define GRANULE 8
#define FRAME_ALIGNMENT 16
#define RED (-1)
#define ALLOCA_ZONE 32
#define MAP_BYTES (((size_t)1 << HG_ADDRESS_BITS) / GRANULE)
#define MAP_PIECE ((size_t)1 << 16)
/* Red zones make frames larger, which must not end a recursion that fits without them. */
#define STACK_FACTOR 4

/* How far below the frame pointer they lie. */
typedef struct {
  int32_t distances[HG_N_ANCHORS];
  uint32_t bytes_above; /* on arm64, GCC puts the locals there */
} Anchors;

static Anchors *anchors; /* by frame pointer */
static size_t usual_stack_limit;
static const char *last_red_zones; /* no frame below this has any */
static bool switches_stacks;
static __thread const char *lowest_used;

static signed char *map_of(const void *address) {
  return (signed char *)((uintptr_t)address / GRANULE + // NOLINT(performance-no-int-to-ptr)
                         HG_RED_ZONE_MAP);
}

static bool map_part(signed char *start, size_t size) {
  start -= (uintptr_t)start % (size_t)getpagesize();
  if (mmap(start, size, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE, -1, 0) != start)
    return false;
  madvise(start, size, MADV_DONTDUMP);
  return true;
}

bool RUNTIME(extend_red_zone_map)(const void *address) {
  const char here = 0;
  /* The signal's stack is the first thread's alone, so in any other this is near its frame. */
  const signed char *wanted = map_of(RUNTIME(is_first_thread)() ? NULL : &here);
  const bool is_near = (uintptr_t)address - (uintptr_t)wanted + STACK_BYTES < 2 * STACK_BYTES;
  return (switches_stacks ? (uintptr_t)address - HG_RED_ZONE_MAP < MAP_BYTES
                          : !RUNTIME(is_first_thread)() && is_near) &&
         map_part((signed char *)address, 1);
}

static void raise_stack_limit(void) {
  struct rlimit limit = {0};
  getrlimit(RLIMIT_STACK, &limit);
  usual_stack_limit = limit.rlim_cur;
  if (limit.rlim_cur > STACK_BYTES / STACK_FACTOR)
    return;
  limit.rlim_cur *= STACK_FACTOR;
  limit.rlim_cur = limit.rlim_cur < limit.rlim_max ? limit.rlim_cur : limit.rlim_max;
  setrlimit(RLIMIT_STACK, &limit);
}

void RUNTIME(open_stack)(void) {
  const char *top = (const char *)environ - (uintptr_t)environ % FRAME_ALIGNMENT;
  State *states = RUNTIME(reserve)(STACK_BYTES + MAP_PIECE);
  anchors = RUNTIME(reserve)((STACK_BYTES / FRAME_ALIGNMENT + 1) * sizeof *anchors);
  /* Under "ulimit -v", and where addresses are short, there is room only for the parts that are
   * used. */
  const bool may_fit = top > (const char *)map_of(NULL) + MAP_BYTES;
  if (!states || !anchors ||
      !((may_fit && map_part(map_of(NULL), MAP_BYTES)) ||
        map_part(map_of(top - STACK_BYTES), STACK_BYTES / GRANULE + MAP_PIECE)))
    abort();
  RUNTIME(regions)[STACK_REGION] = (Region){top - STACK_BYTES, STACK_BYTES, states};
  lowest_used = last_red_zones = top;
  raise_stack_limit();
}

static bool is_in_red_zone(const char *address) {
  const signed char usable = *map_of(address);
  return usable && (signed char)((uintptr_t)address % GRANULE) >= usable;
}

size_t RUNTIME(measure_zone)(const char *address, size_t most, bool is_red) {
  size_t size = 0;
  while (size < most && in_region(STACK_REGION, address + size) &&
         is_in_red_zone(address + size) == is_red)
    size += *map_of(address + size) ? 1 : GRANULE - (uintptr_t)(address + size) % GRANULE;
  return size < most ? size : most;
}

size_t RUNTIME(measure_guarded)(const Call *call, const char *address) {
  const size_t size = RUNTIME(measure)(call, address, STACK_BYTES).inside;
  return in_region(STACK_REGION, address + size) ? size : 0;
}

static bool is_own_stack(const char *address) {
  return RUNTIME(is_first_thread)() && in_region(STACK_REGION, address);
}

bool RUNTIME(is_below_stack)(const Call *call, const void *address) {
  return !switches_stacks && is_own_stack(call->stack_pointer) &&
         (const char *)address < call->stack_pointer;
}

static void clear_locals(char *start, size_t size) {
  memset(start, FILL, size);
  memset(states_in(STACK_REGION, start), STATE_UNSET_FILL, size);
}

static void clear_red_zones(const char *start, const char *end) {
  memset(map_of(start), 0, (size_t)(map_of(end) - map_of(start)));
}

/* All below an address has ended. After a longjmp that is more than one frame. */
static void drop_below(const char *end) {
  if (lowest_used < end && !switches_stacks) {
    memset(states_in(STACK_REGION, lowest_used), STATE_UNTOUCHED, (size_t)(end - lowest_used));
    clear_red_zones(lowest_used, end);
  }
  lowest_used = end;
  last_red_zones = last_red_zones < end ? end : last_red_zones;
}

static Anchors *anchors_of(const char *frame_pointer) {
  return &anchors[(RUNTIME(stack_top)() - frame_pointer) / FRAME_ALIGNMENT];
}

const char *RUNTIME(top_of_frame)(const char *frame_pointer) {
  return is_own_stack(frame_pointer) ? frame_pointer + anchors_of(frame_pointer)->bytes_above
                                     : frame_pointer;
}

const char *RUNTIME(anchor_of)(const char *frame_pointer, HgAnchor anchor) {
  return is_own_stack(frame_pointer) ? frame_pointer - anchors_of(frame_pointer)->distances[anchor]
                                     : NULL;
}

void RUNTIME(log_anchors)(const char *frame_pointer) {
  RUNTIME(log)
  (HG_LOG_ANCHORS, 0, (uintptr_t)frame_pointer,
   (uintptr_t)RUNTIME(anchor_of)(frame_pointer, HG_ANCHOR_STACK_POINTER),
   (uintptr_t)RUNTIME(anchor_of)(frame_pointer, HG_ANCHOR_RED_ZONES));
}

static void set_anchor(const char *frame_pointer, HgAnchor anchor, const char *address) {
  if (is_own_stack(frame_pointer))
    anchors_of(frame_pointer)->distances[anchor] = (int32_t)(frame_pointer - address);
}

/* Frames without red zones have nearly the size that they would have without Heapgrid. */
static bool would_overflow(const char *stack_pointer) {
  return !switches_stacks && stack_pointer < last_red_zones &&
         (size_t)(last_red_zones - stack_pointer) / 3 * 2 > usual_stack_limit;
}

void RUNTIME(on_enter)(const char *frame_pointer, uint32_t size, const HgHookRegisters *registers) {
  char *stack_pointer = registers->stack_pointer;
  RUNTIME(deliver_states)(HG_FIRST_ARGUMENT_CHANNEL, HG_FIRST_RESULT_CHANNEL);
  RUNTIME(dangling_pointer) = NULL;
  if (!is_own_stack(stack_pointer))
    return;
  if (size > usual_stack_limit || would_overflow(stack_pointer + size))
    RUNTIME(run_out_of_stack)(registers->pc);
  drop_below(stack_pointer + size);
  lowest_used = stack_pointer;
  clear_locals(stack_pointer, size);
  clear_red_zones(stack_pointer, stack_pointer + size);
  set_anchor(frame_pointer, HG_ANCHOR_STACK_POINTER, stack_pointer);
  if (is_own_stack(frame_pointer) && stack_pointer + size > frame_pointer)
    anchors_of(frame_pointer)->bytes_above = (uint32_t)(stack_pointer + size - frame_pointer);
}

/* The frame has grown by a few bytes, to start at a round address. */
void RUNTIME(on_align)(char *stack_pointer, uint32_t unused, const HgHookRegisters *registers) {
  (void)unused;
  if (!is_own_stack(stack_pointer) || stack_pointer >= lowest_used)
    return;
  clear_locals(stack_pointer, (size_t)(lowest_used - stack_pointer));
  lowest_used = stack_pointer;
  set_anchor(registers->frame_pointer, HG_ANCHOR_STACK_POINTER, stack_pointer);
}

void RUNTIME(on_guard)(const char *area, uint32_t unused, const HgHookRegisters *registers) {
  (void)unused;
  set_anchor(registers->frame_pointer, HG_ANCHOR_RED_ZONES, area);
  last_red_zones = is_own_stack(area) ? area : last_red_zones;
  if (!(RUNTIME(watches_all) & WATCH_LINES))
    return;
  RUNTIME(lock)();
  RUNTIME(log_anchors)(registers->frame_pointer);
  RUNTIME(unlock)();
}

void RUNTIME(on_leave)(const char *stack_pointer) {
  RUNTIME(undo_overrun)();
  RUNTIME(watches_all) &= ~(unsigned)WATCH_OVERRUN;
  RUNTIME(deliver_states)(HG_FIRST_RESULT_CHANNEL, HG_FIRST_LOCAL_CHANNEL);
  if (is_own_stack(stack_pointer))
    drop_below(stack_pointer);
}

void RUNTIME(on_kept_argument)(const char *address, uint32_t number) {
  if (!(RUNTIME(watches_all) & WATCH_LINES) || !in_region(STACK_REGION, address))
    return;
  RUNTIME(lock)();
  RUNTIME(log)(HG_LOG_ARGUMENT, number, (uintptr_t)address, 0, 0);
  RUNTIME(unlock)();
}

void RUNTIME(on_arguments)(const char *top, uint32_t unused, const HgHookRegisters *registers) {
  (void)top, (void)unused;
  for (uint32_t i = 0; i < HG_ARGUMENT_REGISTERS; i++)
    RUNTIME(on_kept_argument)(registers->arguments[i], i);
}

/* An exception has ended the frames below, without their hooks. */
void RUNTIME(on_land)(const char *stack_pointer) {
  RUNTIME(on_leave)(stack_pointer);
  if (!(RUNTIME(watches_all) & WATCH_LINES))
    return;
  RUNTIME(lock)();
  RUNTIME(log)(HG_LOG_LANDING, 0, (uintptr_t)stack_pointer, 0, 0);
  RUNTIME(unlock)();
}

/* The compiler calls these three. It has left room for red zones on both sides of the array. */
void __asan_alloca_poison(char *array, size_t size) {
  char *start = array - ALLOCA_ZONE;
  const char *end = array + (size + ALLOCA_ZONE - 1) / ALLOCA_ZONE * ALLOCA_ZONE + ALLOCA_ZONE;
  if (!is_own_stack(start) || !is_own_stack(end) || end < start)
    return;
  if (size > usual_stack_limit)
    RUNTIME(run_out_of_stack)(CALLER);
  lowest_used = start < lowest_used ? start : lowest_used;
  last_red_zones = start;
  clear_locals(start, (size_t)(end - start));
  memset(map_of(start), RED, (size_t)(end - start) / GRANULE);
  clear_red_zones(array, array + size);
  if (size % GRANULE)
    *map_of(array + size) = (signed char)(size % GRANULE);
  RUNTIME(lock)();
  if (RUNTIME(has_all_lines)())
    RUNTIME(log)(HG_LOG_ARRAY, 0, (uintptr_t)array, size, 0);
  RUNTIME(unlock)();
}

void __asan_allocas_unpoison(const char *start, const char *end) {
  if (is_own_stack(start) && is_own_stack(end) && start < end)
    clear_red_zones(start, end);
}

void __asan_handle_no_return(void) {
}

/* A coroutine's stack may lie within a frame, and then what is below it has not ended. */
int RUNTIME(swapcontext)(ucontext_t *own, const ucontext_t *other) {
  switches_stacks = true;
  return swapcontext(own, other);
}

int RUNTIME(setcontext)(const ucontext_t *other) {
  switches_stacks = true;
  return setcontext(other);
}
