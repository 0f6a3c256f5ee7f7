/* Catches each way in which the program can end, and then has its lost blocks looked for.
 *
 * That happens in a copy of the process, where the libraries can be told to free their own buffers
 * with no risk to the program. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/single_threaded.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "hg-preload.h"

#define MAX_FREEING_SECONDS 1
#define MAX_SCAN_SECONDS 120

typedef int (*Main)(int count, char **arguments, char **environment);

/* NOLINTBEGIN(readability-redundant-declaration) */
void __libc_freeres(void);
void _IO_list_resetlock(void);
extern FILE *_IO_list_all;
/* __gnu_cxx::__freeres(), where the C++ library is there. */
void _ZN9__gnu_cxx9__freeresEv(void) __attribute__((weak));
int __libc_start_main(Main main, int count, char **arguments, void *init, void *fini, void *last,
                      void *stack_end);
/* NOLINTEND(readability-redundant-declaration) */

bool hg_is_copy;
static Main real_main;
static bool has_own_malloc;
static int quick_exit_status;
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
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  alarm(MAX_SCAN_SECONDS);
}

static sigjmp_buf after_freeing;

static void give_up_freeing(int number) {
  (void)number;
  siglongjmp(after_freeing, 1); // NOLINT(bugprone-signal-handler)
}

/* That may wait for ever for a lock that another thread had, since the copy has no other threads.
 */
static void free_library_buffers(void) {
  if (!sigsetjmp(after_freeing, true)) {
    signal(SIGALRM, give_up_freeing);
    alarm(MAX_FREEING_SECONDS);
    _IO_list_resetlock();
    /* Or a stream that has a function for writing would call it twice. */
    for (FILE *stream = _IO_list_all; stream; stream = stream->_chain)
      __fpurge(stream);
    hg_is_busy = false;
    if (_ZN9__gnu_cxx9__freeresEv)
      _ZN9__gnu_cxx9__freeresEv();
    __libc_freeres();
  }
  hg_is_busy = true;
  limit_copy();
}

static void scan_as_copy(const char *stack_pointer, bool may_call_libraries,
                         bool are_threads_halted) {
  hg_is_copy = true;
  hg_deferred_signal = 0;
  limit_copy();
  /* Or buffered output would be written twice. */
  closefrom(0);
  if (may_call_libraries)
    free_library_buffers();
  hg_find_lost_blocks(stack_pointer, are_threads_halted);
  syscall(SYS_exit_group, 0);
}

/* `stack_pointer` is NULL for the present one. */
static void scan_in_copy(const char *stack_pointer, bool may_call_libraries,
                         bool are_threads_halted) {
  /* Puts the registers on the stack, where they are seen. */
  __builtin_unwind_init();
  const char here = 0;
  /* With no signal at its end, and none of the program's fork handlers. */
  long copy = syscall(SYS_clone, 0, NULL, NULL, NULL, NULL);
  /* An emulator knows only the kind that fork() makes. */
  if (copy < 0 && errno == EINVAL)
    copy = syscall(SYS_clone, SIGCHLD, NULL, NULL, NULL, NULL);
  if (copy == 0)
    scan_as_copy(stack_pointer ? stack_pointer : &here, may_call_libraries, are_threads_halted);
  while (copy > 0 && waitpid((pid_t)copy, NULL, __WALL) < 0 && kill((pid_t)copy, 0) == 0) {
  }
}

/* Even those that cleared their environment, and so never loaded this library. */
static bool has_waited_for_children(void) {
  struct rusage usage = {0};
  return getrusage(RUSAGE_CHILDREN, &usage) == 0 && usage.ru_maxrss > 0;
}

static uint32_t read_figure(const char *status, const char *key) {
  const char *line = strstr(status, key);
  return line ? (uint32_t)strtoul(line + strlen(key), NULL, 10) : 0;
}

/* The most that the process has had since its last exec, less the pages of its code. */
static uint32_t read_resident_kibibytes(void) {
  char status[2048] = "";
  const int file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
  (void)!read(file, status, sizeof status - 1);
  close(file);
  const uint32_t most = read_figure(status, "\nVmHWM:");
  const uint32_t code = read_figure(status, "\nVmExe:") + read_figure(status, "\nVmLib:");
  const uint32_t files = read_figure(status, "\nRssFile:");
  return most - (files < code ? files : code);
}

typedef enum {
  ENDING_IN_ORDER,
  ENDING_BY_CRASH,
  ENDING_BY_SIGNAL, /* which may have come in the middle of any library's work */
} Ending;

static void finish(Ending ending, int value, const char *stack_pointer) {
  if (!hg_calls || hg_is_copy || getpid() != hg_process)
    return;
  hg_is_busy = true;
  if (!hg_holds_lock())
    hg_lock();
  hg_note(HG_ENTRY_RESIDENT, read_resident_kibibytes(), NULL, 0);
  if (has_own_malloc)
    hg_note(HG_ENTRY_OWN_MALLOC, 0, NULL, 0);
  HgCalls *calls = hg_calls;
  if (calls && getppid() == calls->recorder)
    calls->is_ending = true;
  if (calls && !calls->records_children && has_waited_for_children())
    calls->has_unrecorded_children = true;
  const bool are_threads_halted = calls && (__libc_single_threaded || hg_park_other_threads());
  if (calls && (are_threads_halted || ending == ENDING_IN_ORDER) && !has_own_malloc)
    scan_in_copy(stack_pointer, ending != ENDING_BY_SIGNAL, are_threads_halted);
  hg_note(ending == ENDING_IN_ORDER ? HG_ENTRY_EXIT : HG_ENTRY_SIGNAL, (uint8_t)value, NULL, 0);
  hg_calls = NULL;
  hg_unlock();
  /* The C library has yet to flush its streams, which one of them may have locked. */
  if (ending == ENDING_IN_ORDER)
    hg_release_other_threads();
}

void hg_finish_at_signal(int number, const char *stack_pointer, bool is_crash) {
  finish(is_crash ? ENDING_BY_CRASH : ENDING_BY_SIGNAL, number,
         live_stack ? live_stack : stack_pointer);
}

static void finish_at_exit(int status, void *data) {
  (void)data;
  finish(ENDING_IN_ORDER, status, live_stack);
}

static void finish_at_quick_exit(void) {
  finish_at_exit(quick_exit_status, NULL);
}

/* The first handler to be registered is the last to run. */
__attribute__((constructor)) static void watch_for_the_end(void) {
  hg_start();
  if (!hg_calls)
    return;
  hg_is_busy = true;
  has_own_malloc = hg_has_own_malloc();
  hg_start_thread_stacks();
  on_exit(finish_at_exit, NULL);
  at_quick_exit(finish_at_quick_exit);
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
  if (!live_stack && gettid() == hg_process)
    live_stack = __builtin_alloca(1);
  leave(status);
  __builtin_unreachable();
}

EXPORTED void quick_exit(int status) {
  quick_exit_status = status;
  ((void (*)(int))dlsym(RTLD_NEXT, "quick_exit"))(status);
  __builtin_unreachable();
}

EXPORTED void _exit(int status) {
  finish_at_exit(status, NULL);
  for (;;)
    syscall(SYS_exit_group, status);
}

EXPORTED void _Exit(int status) {
  _exit(status);
}
