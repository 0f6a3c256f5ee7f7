/* Logs each way in which the program ends: it exits, it crashes, or it is stopped. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hg-fault.h"
#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define SIGNAL_STACK ((size_t)1 << 17)
#define MAX_FRAMES 1000
/* A recursion goes round at most so many calls. */
#define LONGEST_ROUND 64
/* An access so close to the stack pointer is one to the frame or its neighbour. */
#define NEAR_STACK_POINTER ((size_t)1 << 16)

static pid_t process;
static const char *const *first_stack_pointer; /* the first thread's, whichever one exits */
static __thread volatile sig_atomic_t is_asked_to_stop;

/* Logs all that has changed, on the stack too if `with_stack`. */
static void log_last_changes(bool with_stack) {
  RUNTIME(unseen) = true;
  RUNTIME(log_changes)
  (with_stack && RUNTIME(is_first_thread)() ? RUNTIME(last_stack_pointer) : NULL, NULL);
  RUNTIME(following) = false;
}

static void log_exit(void) {
  /* A child of vfork shares this memory. */
  if (getpid() != process)
    return;
  RUNTIME(lock)();
  log_last_changes(RUNTIME(has_all_lines)());
  RUNTIME(log_hidden_roots)();
  RUNTIME(log)(HG_LOG_EXIT, 0, 0, 0, 0);
  RUNTIME(unlock)();
}

/* It runs after the program's own handlers and destructors. */
__attribute__((destructor(101))) static void log_exit_last(void) {
  log_exit();
}

/* The callers' variables still hold their blocks, even once lines are no longer followed. */
static void log_stack_as_roots(void) {
  RUNTIME(lock)();
  if (!RUNTIME(has_all_lines)() && getpid() == process)
    RUNTIME(log_roots_between)(*first_stack_pointer, RUNTIME(stack_top)());
  RUNTIME(unlock)();
}

void RUNTIME(exit)(int status) {
  log_stack_as_roots();
  exit(status);
}

void RUNTIME(quick_exit)(int status) {
  log_stack_as_roots();
  quick_exit(status);
}

void RUNTIME(_exit)(int status) {
  log_stack_as_roots();
  log_exit();
  _exit(status);
}

void RUNTIME(_Exit)(int status) {
  RUNTIME(_exit)(status);
}

/* With a pc of 0 if the frame pointer is not sound. */
static Caller caller_of(const char *frame_pointer, const char *stack_pointer) {
  Caller caller = {NULL, 0};
  if (frame_pointer && frame_pointer >= stack_pointer &&
      frame_pointer <= RUNTIME(stack_top)() - sizeof caller)
    memcpy(&caller, frame_pointer, sizeof caller);
  return caller;
}

static void log_frame(uintptr_t pc, const char *frame_pointer, const char *stack_pointer,
                      unsigned depth) {
  const Caller caller = caller_of(frame_pointer, stack_pointer);
  if (depth == MAX_FRAMES || !RUNTIME(is_in_executable)(pc) || !caller.pc)
    return;
  log_frame(caller.pc, caller.frame_pointer, frame_pointer + sizeof caller, depth + 1);
  RUNTIME(log_anchors)(frame_pointer);
  RUNTIME(log)(HG_LOG_FRAME, 0, pc, (uintptr_t)frame_pointer, (uintptr_t)stack_pointer);
}

void RUNTIME(log_frames)(void) {
  log_frame(RUNTIME(last_pc), RUNTIME(last_frame_pointer), RUNTIME(last_stack_pointer), 0);
}

/* With the call that comes again and again, if there is one. */
static void log_lack_of_stack(void) {
  uintptr_t calls[LONGEST_ROUND];
  uintptr_t repeated = 0;
  size_t depth = 0;
  const char *frame_pointer = RUNTIME(last_frame_pointer);
  for (Caller caller = caller_of(frame_pointer, RUNTIME(last_stack_pointer));
       RUNTIME(is_in_executable)(caller.pc); depth++) {
    for (size_t i = 0; i < depth && depth < LONGEST_ROUND && !repeated; i++)
      repeated = calls[i] == caller.pc ? caller.pc : 0;
    calls[depth % LONGEST_ROUND] = caller.pc;
    const char *callee = frame_pointer;
    frame_pointer = caller.frame_pointer;
    caller = caller_of(frame_pointer, callee + sizeof caller);
  }
  RUNTIME(log)(HG_LOG_NO_STACK, 0, repeated, depth, 0);
}

static void crash(int number, uintptr_t pc, uint64_t address, bool lacks_stack) {
  RUNTIME(lock)();
  log_last_changes(RUNTIME(has_all_lines)() || !lacks_stack);
  if (lacks_stack)
    log_lack_of_stack();
  else if (!RUNTIME(has_all_lines)() && RUNTIME(is_first_thread)())
    RUNTIME(log_frames)();
  RUNTIME(log)(HG_LOG_CRASH, (uint32_t)number, pc, RUNTIME(last_pc), address);
  signal(number, SIG_DFL);
  raise(number);
}

void RUNTIME(run_out_of_stack)(uintptr_t pc) {
  crash(SIGSEGV, pc, INT64_MAX, true);
}

static void on_crash(int number, siginfo_t *info, void *context) {
  if (number == SIGSEGV && RUNTIME(extend_red_zone_map)(info->si_addr))
    return;
  const uint64_t address = hg_fault_is_wild(info) ? INT64_MAX : (uintptr_t)info->si_addr;
  const uintptr_t stack_pointer = (uintptr_t)hg_interrupted_stack_pointer(context);
  /* The pc is as if it were a return address, like every other. */
  crash(number, hg_interrupted_pc(context) + 1, address,
        number == SIGSEGV && RUNTIME(is_first_thread)() &&
            address - stack_pointer + NEAR_STACK_POINTER < 2 * NEAR_STACK_POINTER &&
            address < (uintptr_t)RUNTIME(stack_top)());
}

/* So that its variables can be shown, even once lines are no longer followed. Keeps the lock. */
static void log_where_it_stands(void) {
  is_asked_to_stop = false;
  RUNTIME(lock)();
  log_last_changes(true);
  if (!RUNTIME(has_all_lines)() && RUNTIME(is_first_thread)())
    RUNTIME(log_frames)();
}

void RUNTIME(end_at_limit)(HgLogLimit limit) {
  log_where_it_stands();
  RUNTIME(log)(HG_LOG_LIMIT, limit, 0, 0, 0);
  _exit(EXIT_FAILURE);
}

void RUNTIME(heed_stop_request)(void) {
  if (!is_asked_to_stop)
    return;
  if (RUNTIME(shared_log)())
    RUNTIME(shared_log)()->is_stopping = true;
  log_where_it_stands();
  signal(HG_STOP_SIGNAL, SIG_DFL);
  raise(HG_STOP_SIGNAL);
}

/* In the program's own code a frame may be half made, so that goes on to its next hook. In the C
 * library it may never get to one, but there the last hook's frames still stand. */
static void on_stop_signal(int number, siginfo_t *info, void *context) {
  (void)info;
  if (gettid() != getpid()) {
    tgkill(getpid(), getpid(), number);
    return;
  }
  is_asked_to_stop = true;
  RUNTIME(following) = true;
  if (!RUNTIME(holds_lock)() && !RUNTIME(is_in_executable)(hg_interrupted_pc(context)))
    RUNTIME(heed_stop_request)();
}

void RUNTIME(watch_for_the_end)(void) {
  static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
  process = getpid();
  first_stack_pointer = &RUNTIME(last_stack_pointer);
  at_quick_exit(log_exit);
  sigaltstack(&(stack_t){.ss_sp = RUNTIME(reserve)(SIGNAL_STACK), .ss_size = SIGNAL_STACK}, NULL);
  struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
    sigaction(crashes[i], &action, NULL);
  action.sa_sigaction = on_stop_signal;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER;
  sigaction(HG_STOP_SIGNAL, &action, NULL);
}
