/* Finds the words that have changed, by comparing memory with a shadow of it.
 *
 * Most lines can only have changed their own frame, the small globals, and what a hook saw them
 * reach. After a call of a library function that has no stand-in, everything is compared. */
#include <link.h>
#include <string.h>
#include <sys/single_threaded.h>
#include <unistd.h>

#include "hg-runtime.h"

#define WORD sizeof(uint64_t)
#define CHUNK 256
#define RECENT_WRITES 32
/* No program's word is likely to become this, so one whose shadow holds it counts as changed. */
#define STALE UINT64_C(0x9e3779b97f4a7c15)

typedef struct {
  const char *start;
  const char *end;
  char *shadow;
  const Block *block; /* if it is one */
} Area;

typedef struct {
  const char *start;
  size_t size;
} Write;

extern char __data_start[];
extern char _end[];

volatile char RUNTIME(unseen);
bool RUNTIME(has_printed);
static Area stack;
static Area globals;
static Area thread_locals;
static HgLogRange large_globals[HG_MAX_LARGE_GLOBALS];
/* Apart from the program's globals, or each line would find them changed. */
static __thread Write recent[RECENT_WRITES];
static __thread size_t writes;

static const char *align_down(const char *address) {
  return address - (uintptr_t)address % WORD;
}

/* The program itself comes first, and in it the program's variables before the runtime's. */
static int open_thread_locals(struct dl_phdr_info *module, size_t size, void *log) {
  const char *start = module->dlpi_tls_data;
  (void)size;
  size = (((HgLog *)log)->thread_locals_size + WORD - 1) / WORD * WORD;
  ((HgLog *)log)->thread_locals = (uintptr_t)start;
  if (start && size)
    thread_locals = (Area){start, start + size, RUNTIME(reserve)(size), NULL};
  return 1;
}

const char *RUNTIME(stack_top)(void) {
  return stack.end;
}

void RUNTIME(open_shadows)(void) {
  HgLog *log = RUNTIME(shared_log)();
  if (log) {
    dl_iterate_phdr(open_thread_locals, log);
    memcpy(large_globals, log->large_globals, sizeof large_globals);
  }
  const Region *region = &RUNTIME(regions)[STACK_REGION];
  stack = (Area){region->start, region->start + region->size, RUNTIME(reserve)(region->size), NULL};
  globals = (Area){align_down(__data_start), align_down(_end), NULL, NULL};
  globals.shadow = RUNTIME(reserve)((size_t)(globals.end - globals.start));
}

void RUNTIME(note_write)(const void *address, size_t size) {
  if (RUNTIME(watches_all) & WATCH_LINES)
    recent[writes++ % RECENT_WRITES] = (Write){address, size};
}

static Area area_of(const Block *block) {
  return (Area){block->start, block->start + block->size, shadow_of(block), block};
}

void RUNTIME(note_new_states)(const void *address, size_t size) {
  if (!RUNTIME(has_all_lines)())
    return;
  const Area area = in_region(ARENA_REGION, address)   ? area_of(RUNTIME(block_at)(address))
                    : in_region(STACK_REGION, address) ? stack
                                                       : globals;
  const char *end = (const char *)address + size;
  if (area.block && end > area.start + HG_VALUE_BYTES)
    end = area.start + HG_VALUE_BYTES;
  for (const char *at = align_down(address); at >= area.start && at < end && at < area.end;
       at += WORD)
    memcpy(area.shadow + (at - area.start), &(uint64_t){STALE}, WORD);
}

/* From `values_end` on, only pointers into the heap matter. */
static void compare_words(const Area *area, const char *at, const char *end,
                          const char *values_end) {
  for (char *shadow = area->shadow + (at - area->start); at < end; at += WORD, shadow += WORD) {
    uint64_t now = 0;
    uint64_t before = 0;
    memcpy(&now, at, WORD);
    memcpy(&before, shadow, WORD);
    if (now == before)
      continue;
    memcpy(shadow, &now, WORD);
    if (at < values_end || in_arena(now) || in_arena(before))
      RUNTIME(log)(HG_LOG_WORD, RUNTIME(unset_mask)(at, area->block), (uintptr_t)at, now, 0);
    if (now - (uintptr_t)stack.start < (uintptr_t)(stack.end - stack.start))
      RUNTIME(note_pointer_to_local)(at, stack.start + (now - (uintptr_t)stack.start));
  }
}

/* The part of the area between two addresses. */
static size_t compare(Area area, const char *from, const char *to, const char *values_end) {
  const char *start = from > area.start ? align_down(from) : area.start;
  const char *end = to < area.end ? to : area.end;
  for (const char *at = start; at < end; at += CHUNK) {
    const size_t size = end - at < CHUNK ? (size_t)(end - at) : CHUNK;
    if (memcmp(at, area.shadow + (at - area.start), size) != 0)
      compare_words(&area, at, at + size, values_end);
  }
  return start < end ? (size_t)(end - start) : 0;
}

static size_t compare_in_block(const Block *block, const char *from, const char *to) {
  const size_t logged = RUNTIME(log_length)() < HG_LAST_ENTRY_FOR_VALUES ? HG_VALUE_BYTES : 0;
  return block->live_index ? compare(area_of(block), from, to, block->start + logged) : 0;
}

void RUNTIME(log_changes_in)(const Block *block) {
  compare_in_block(block, block->start, block->start + block->size);
}

static size_t compare_everything(const char *stack_pointer) {
  const Arena *arena = &RUNTIME(arena);
  for (uint32_t i = 1; i <= arena->live_count; i++) {
    RUNTIME(log_changes_in)(&arena->blocks[arena->live[i]]);
    RUNTIME(check_canary)(&arena->blocks[arena->live[i]]);
  }
  /* A block costs about as much as that many bytes more. */
  return arena->live_bytes + (size_t)arena->live_count * CHUNK +
         compare(stack, stack_pointer, stack.end, stack.end) +
         compare(globals, globals.start, globals.end, globals.end);
}

static size_t compare_small_globals(void) {
  const char *from = globals.start;
  size_t bytes = 0;
  for (size_t i = 0; i < HG_MAX_LARGE_GLOBALS && large_globals[i].size; i++) {
    const char *start = globals.start + (large_globals[i].start - (uintptr_t)globals.start);
    bytes += compare(globals, from, start, globals.end);
    from = start + large_globals[i].size;
  }
  return bytes + compare(globals, from, globals.end, globals.end);
}

static size_t compare_write(Write access, const char *stack_pointer) {
  const char *end = access.start + access.size;
  if (in_arena((uintptr_t)access.start))
    return compare_in_block(&RUNTIME(arena).blocks[RUNTIME(block_before)((uintptr_t)access.start)],
                            access.start, end);
  if (access.start >= globals.start && access.start < globals.end)
    return compare(globals, access.start, end, globals.end);
  return access.start >= stack_pointer ? compare(stack, access.start, end, stack.end) : 0;
}

/* A call may have left its arguments in the caller's frame, so that goes too. */
static const char *end_of_caller(const char *stack_pointer, const char *frame_pointer) {
  const char *callers = NULL;
  if (frame_pointer < stack_pointer || frame_pointer + WORD > stack.end)
    return stack.end;
  memcpy(&callers, frame_pointer, WORD);
  if (callers <= frame_pointer || callers >= stack.end)
    return stack.end;
  return RUNTIME(top_of_frame)(callers);
}

size_t RUNTIME(log_changes)(const char *stack_pointer, const char *frame_pointer) {
  const bool anywhere = RUNTIME(unseen) || !__libc_single_threaded || writes > RECENT_WRITES;
  if (stack_pointer < stack.start || stack_pointer > stack.end)
    stack_pointer = stack.end;
  RUNTIME(unseen) = false;
  const size_t written = writes;
  writes = 0;
  if (anywhere || RUNTIME(has_printed))
    RUNTIME(log_output)();
  RUNTIME(has_printed) = false;
  size_t bytes = compare(thread_locals, thread_locals.start, thread_locals.end, thread_locals.end);
  if (anywhere)
    return bytes + compare_everything(stack_pointer);
  bytes += compare_small_globals();
  for (size_t i = 0; i < written; i++)
    bytes += compare_write(recent[i], stack_pointer);
  return bytes +
         compare(stack, stack_pointer, end_of_caller(stack_pointer, frame_pointer), stack.end);
}
