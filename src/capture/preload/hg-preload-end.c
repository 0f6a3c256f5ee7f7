/* Catches each way in which the program can end, and then has its lost blocks looked for.
 *
 * That happens in a copy of the process, where the libraries can be told to free their own buffers
 * with no risk to the program. */
#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hg-preload.h"

#define MAX_SCAN_SECONDS 30

typedef int (*Main)(int count, char **arguments, char **environment);

/* NOLINTBEGIN(readability-redundant-declaration) */
void __libc_freeres(void);
/* __gnu_cxx::__freeres(), where the C++ library is there. */
void _ZN9__gnu_cxx9__freeresEv(void) __attribute__((weak));
int __libc_start_main(Main main, int count, char **arguments, void *init, void *fini, void *last,
                      void *stack_end);
/* NOLINTEND(readability-redundant-declaration) */

bool hg_is_copy;
static Main real_main;
static pid_t recorded_process;
/* Below it the stack holds only what has ended, and stale pointers with it. */
static const char *live_stack;

/* Only a crash, or too long a scan, ends the copy. A second Ctrl+C does not. */
static void limit_copy(void) {
  static const int endings[] = {SIGALRM, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  sigset_t blocked;
  sigfillset(&blocked);
  for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
    signal(endings[i], SIG_DFL);
    sigdelset(&blocked, endings[i]);
  }
  sigprocmask(SIG_SETMASK, &blocked, NULL);
  alarm(MAX_SCAN_SECONDS);
}

static void free_library_buffers(void) {
  hg_is_busy = false;
  if (_ZN9__gnu_cxx9__freeresEv)
    _ZN9__gnu_cxx9__freeresEv();
  __libc_freeres();
  hg_is_busy = true;
}

static void scan_as_copy(HgCalls *calls, const char *stack_pointer, bool may_call_libraries) {
  hg_is_copy = true;
  hg_deferred_signal = 0;
  limit_copy();
  /* Or buffered output would be written twice. */
  closefrom(0);
  hg_calls = calls;
  if (may_call_libraries)
    free_library_buffers();
  if (!calls->is_full)
    hg_find_lost_blocks(calls, stack_pointer);
  syscall(SYS_exit_group, 0);
}

/* `stack_pointer` is NULL for the present one. */
static void scan_in_copy(HgCalls *calls, const char *stack_pointer, bool may_call_libraries) {
  /* Puts the registers on the stack, where they are seen. */
  __builtin_unwind_init();
  const char here = 0;
  /* With no signal at its end, and none of the program's fork handlers. */
  const long copy = syscall(SYS_clone, 0, NULL, NULL, NULL, NULL);
  if (copy == 0)
    scan_as_copy(calls, stack_pointer ? stack_pointer : &here, may_call_libraries);
  while (copy > 0 && waitpid((pid_t)copy, NULL, (int)__WCLONE) < 0 && kill((pid_t)copy, 0) == 0) {
  }
}

/* Even those that cleared their environment, and so never loaded this library. */
static bool has_waited_for_children(void) {
  struct rusage usage = {0};
  return getrusage(RUSAGE_CHILDREN, &usage) == 0 && usage.ru_maxrss > 0;
}

typedef enum {
  ENDING_IN_ORDER,
  ENDING_BY_CRASH,
  ENDING_BY_SIGNAL, /* which may have come in the middle of any library's work */
} Ending;

static void finish(Ending ending, const char *stack_pointer) {
  /* A child of vfork shares this memory. */
  if (!hg_calls || hg_is_copy || getpid() != recorded_process)
    return;
  const bool may_hold_lock = hg_is_busy;
  hg_is_busy = true;
  if (!may_hold_lock)
    hg_lock();
  HgCalls *calls = hg_calls;
  if (calls)
    calls->is_ending = true;
  /* After exit the C library has yet to flush its streams, which a parked thread may have locked.
   */
  const bool sees_all = calls && (ending == ENDING_IN_ORDER || hg_park_other_threads());
  hg_calls = NULL;
  if (!may_hold_lock)
    hg_unlock();
  if (calls && has_waited_for_children())
    calls->has_children = true;
  if (sees_all && !calls->has_own_malloc)
    scan_in_copy(calls, stack_pointer, ending != ENDING_BY_SIGNAL);
}

void hg_finish_at_signal(const char *stack_pointer, bool is_crash) {
  finish(is_crash ? ENDING_BY_CRASH : ENDING_BY_SIGNAL, live_stack ? live_stack : stack_pointer);
}

static void finish_in_order(void) {
  finish(ENDING_IN_ORDER, live_stack);
}

static void finish_at_exit(int status, void *data) {
  (void)status;
  (void)data;
  finish_in_order();
}

/* The first handler to be registered is the last to run. */
__attribute__((constructor)) static void watch_for_the_end(void) {
  hg_start();
  if (!hg_calls)
    return;
  recorded_process = getpid();
  hg_is_busy = true;
  on_exit(finish_at_exit, NULL);
  at_quick_exit(finish_in_order);
  hg_is_busy = false;
  hg_catch_fatal_signals();
}

static int run_main(int count, char **arguments, char **environment) {
  const int status = real_main(count, arguments, environment);
  live_stack = (const char *)arguments;
  return status;
}

EXPORTED int __libc_start_main(Main main, int count, char **arguments, void *init, void *fini,
                               void *last, void *stack_end) {
  __typeof__(&__libc_start_main) start = (__typeof__(start))dlsym(RTLD_NEXT, "__libc_start_main");
  real_main = main;
  return start(run_main, count, arguments, init, fini, last, stack_end);
}

EXPORTED void exit(int status) {
  void (*leave)(int) = (void (*)(int))dlsym(RTLD_NEXT, "exit");
  __builtin_unwind_init();
  if (!live_stack && gettid() == recorded_process)
    live_stack = __builtin_alloca(1);
  leave(status);
  __builtin_unreachable();
}

EXPORTED void _exit(int status) {
  finish_in_order();
  for (;;)
    syscall(SYS_exit_group, status);
}

EXPORTED void _Exit(int status) {
  _exit(status);
}
