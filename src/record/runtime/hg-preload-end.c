/* Catches each way in which the program can end, and then has its lost blocks looked for.
 *
 * That happens in a copy of the process, where the libraries can be told to free their own buffers
 * with no risk to the program. */
#include <dlfcn.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hg-preload.h"

#define SIGNAL_STACK ((size_t)1 << 18)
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

static void scan_as_copy(HgCalls *calls, const char *stack_pointer) {
  sigset_t none;
  sigemptyset(&none);
  for (int number = 1; number < NSIG; number++)
    signal(number, SIG_DFL);
  sigprocmask(SIG_SETMASK, &none, NULL);
  alarm(MAX_SCAN_SECONDS);
  /* Or buffered output would be written twice. */
  closefrom(0);
  hg_is_copy = true;
  hg_is_busy = false;
  hg_calls = calls;
  if (_ZN9__gnu_cxx9__freeresEv)
    _ZN9__gnu_cxx9__freeresEv();
  __libc_freeres();
  hg_is_busy = true;
  if (!calls->is_full)
    hg_find_lost_blocks(calls, stack_pointer);
  syscall(SYS_exit_group, 0);
}

static void finish(void) {
  /* A child of vfork shares this memory. */
  if (!hg_calls || hg_is_copy || getpid() != recorded_process)
    return;
  const bool may_hold_lock = hg_is_busy;
  hg_is_busy = true;
  if (!may_hold_lock)
    hg_lock();
  HgCalls *calls = hg_calls;
  hg_calls = NULL;
  if (!may_hold_lock)
    hg_unlock();
  /* Puts the registers on the stack, where they are seen. */
  __builtin_unwind_init();
  const char here = 0;
  /* With no signal at its end, and none of the program's fork handlers. */
  const long copy = calls ? syscall(SYS_clone, 0, NULL, NULL, NULL, NULL) : -1;
  if (copy == 0)
    scan_as_copy(calls, live_stack ? live_stack : &here);
  while (copy > 0 && waitpid((pid_t)copy, NULL, (int)__WCLONE) < 0 && kill((pid_t)copy, 0) == 0) {
  }
}

static void finish_at_exit(int status, void *data) {
  (void)status;
  (void)data;
  finish();
}

static void on_crash(int number) {
  finish();
  raise(number);
}

/* The first handler to be registered is the last to run. */
__attribute__((constructor)) static void watch_for_the_end(void) {
  static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  free(NULL);
  if (!hg_calls)
    return;
  recorded_process = getpid();
  hg_is_busy = true;
  on_exit(finish_at_exit, NULL);
  hg_is_busy = false;
  sigaltstack(&(stack_t){.ss_sp = hg_reserve(SIGNAL_STACK), .ss_size = SIGNAL_STACK}, NULL);
  const struct sigaction action = {.sa_handler = on_crash,
                                   .sa_flags = (int)(SA_ONSTACK | SA_RESETHAND)};
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++) {
    struct sigaction present;
    if (sigaction(crashes[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL)
      sigaction(crashes[i], &action, NULL);
  }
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
  finish();
  for (;;)
    syscall(SYS_exit_group, status);
}

EXPORTED void _Exit(int status) {
  _exit(status);
}
