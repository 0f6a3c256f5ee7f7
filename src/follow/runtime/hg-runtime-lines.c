/* Starts the runtime, and logs each line until there have been too many. */
#include <errno.h>

#include "hg-runtime.h"

#define MAX_BYTES_COMPARED (UINT64_C(12) << 30)

int RUNTIME(following);
HgRecentLines *RUNTIME(recent_lines);
__thread uintptr_t RUNTIME(last_pc);
__thread const char *RUNTIME(last_frame_pointer);
__thread const char *RUNTIME(last_stack_pointer);

static __thread bool is_first_thread;
static bool has_all_lines;

bool RUNTIME(is_first_thread)(void) {
  return is_first_thread;
}

bool RUNTIME(has_all_lines)(void) {
  return has_all_lines;
}

static void log_line(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                     const char *stack_pointer, uint64_t result) {
  static __thread uint64_t lines;
  static __thread uint64_t bytes_compared;
  bytes_compared += RUNTIME(log_changes)(stack_pointer, frame_pointer);
  if (kind == HG_LOG_LINE) {
    RUNTIME(end_scopes)(pc, frame_pointer, stack_pointer);
    RUNTIME(log)(kind, 0, pc, (uintptr_t)frame_pointer, (uintptr_t)stack_pointer);
  } else {
    RUNTIME(end_frame)(stack_pointer);
    RUNTIME(log)(kind, 0, result, (uintptr_t)stack_pointer, 0);
  }
  if (++lines == HG_MAX_LINES_FOLLOWED || bytes_compared > MAX_BYTES_COMPARED ||
      RUNTIME(log_length)() > HG_LOG_CAPACITY / 3) {
    RUNTIME(following) = has_all_lines = false;
    RUNTIME(watches_all) &= ~(unsigned)WATCH_LINES;
    RUNTIME(log)(HG_LOG_CALLS_ONLY, 0, 0, 0, 0);
  }
}

void RUNTIME(at_hook)(HgLogKind kind, uintptr_t pc, const char *frame_pointer,
                      const char *stack_pointer, uint64_t result) {
  const int saved_errno = errno;
  if (!is_first_thread)
    return;
  RUNTIME(undo_overrun)();
  RUNTIME(dangling_pointer) = NULL;
  /* Unlocking heeds a request to stop, which is the other reason to be here. */
  RUNTIME(lock)();
  if (has_all_lines)
    log_line(kind, pc, frame_pointer, stack_pointer, result);
  RUNTIME(unlock)();
  errno = saved_errno;
}

void RUNTIME(start)(void) {
  if (RUNTIME(arena).start)
    return;
  is_first_thread = true;
  RUNTIME(open_stack)();
  RUNTIME(open_log)();
  RUNTIME(open_states)();
  RUNTIME(open_arena)();
  RUNTIME(open_shadows)();
  /* So that output belongs to the line that wrote it, and a crash loses none. */
  setvbuf(stdout, NULL, _IONBF, 0);
  RUNTIME(watch_for_the_end)();
  RUNTIME(following) = has_all_lines = true;
  RUNTIME(watches_all) = WATCH_LINES;
}

/* Before the program's own constructors. GCC drops the priority of a function that was declared
 * without it, so this is one of its own. */
__attribute__((constructor(101))) static void start_first(void) {
  RUNTIME(start)();
}
