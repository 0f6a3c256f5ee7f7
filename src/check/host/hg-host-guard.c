/* Catches an allocator that crashes, exits, hangs or eats memory, and keeps what it prints. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>
#include <unwind.h>

#include "hg-fault.h"
#include "hg-host.h"

#define TICKS_A_MEMORY_CHECK 4
#define MAX_FRAMES_SEARCHED 64

bool HOST(is_in_checker);

static volatile sig_atomic_t ticks_in_step;

/* The linker marks where the allocator's code and ours lie. */
extern const char __executable_start[];
extern const char etext[];

typedef struct {
  uint64_t *frames;
  unsigned room;
  unsigned kept;
  unsigned seen;
} Unwinding;

static _Unwind_Reason_Code keep_frame(struct _Unwind_Context *context, void *data) {
  Unwinding *unwinding = data;
  int is_exact = 0;
  const uintptr_t address = _Unwind_GetIPInfo(context, &is_exact);
  if (address >= (uintptr_t)__executable_start && address < (uintptr_t)etext)
    unwinding->frames[unwinding->kept++] = address - !is_exact;
  return unwinding->kept < unwinding->room && ++unwinding->seen < MAX_FRAMES_SEARCHED
             ? _URC_NO_REASON
             : _URC_END_OF_STACK;
}

void HOST(unwind)(uint64_t *frames, unsigned count) {
  __real_memset(frames, 0, count * sizeof *frames);
  _Unwind_Backtrace(keep_frame, &(Unwinding){frames, .room = count});
}

void HOST(note_frames)(void) {
  HOST(unwind)(HOST(log)->frames, HG_HOST_FRAMES);
}

void HOST(fail)(HgTrialFault fault) {
  HOST(log)->fault = fault;
  HOST(log_step)();
  _exit(EXIT_FAILURE);
}

/* Some courses have an allocator exit, or fail an assertion, when no memory is left. */
static bool has_given_up(HgTrialFault fault) {
  HgHostLog *log = HOST(log);
  const unsigned flags =
      log->step && !HOST(is_in_checker) ? hg_host_calls(log)[log->step - 1].flags : 0;
  return (fault.cause == HG_CAUSE_EXIT || fault.signal == SIGABRT) &&
         (flags & HG_CALL_MAY_END || (flags & HG_CALL_MAY_FAIL && HOST(was_refused)));
}

/* The fault is logged first, as a smashed stack may stop the unwinding. */
static _Noreturn void fail_here(HgTrialFault fault) {
  signal(SIGALRM, SIG_IGN);
  if (has_given_up(fault)) {
    HOST(log)->is_complete = true;
    HOST(fail)((HgTrialFault){.error = HG_TRIAL_PASSED});
  }
  if (HOST(is_in_checker) && fault.cause != HG_CAUSE_RUN_LIMIT)
    fault.error = HG_TRIAL_CHECKER;
  HOST(log)->fault = fault;
  HOST(log_step)();
  HOST(note_frames)();
  _exit(EXIT_FAILURE);
}

static void on_crash(int number, siginfo_t *info, void *context) {
  (void)context;
  if (number == SIGXCPU)
    fail_here((HgTrialFault){HG_TRIAL_TIMEOUT, .cause = HG_CAUSE_RUN_LIMIT});
  if ((number == SIGSEGV || number == SIGBUS) && hg_fault_is_wild(info))
    fail_here((HgTrialFault){HG_TRIAL_CRASH, HG_CAUSE_WILD_POINTER, .signal = SIGSEGV});
  fail_here((HgTrialFault){HG_TRIAL_CRASH, .signal = (uint32_t)number,
                           .address = number == SIGSEGV ? (uintptr_t)info->si_addr : 0});
}

static void on_exiting(void) {
  fail_here((HgTrialFault){HG_TRIAL_CRASH, .cause = HG_CAUSE_EXIT});
}

static unsigned long resident_pages(void) {
  char text[64] = "";
  char *rest = text;
  const int file = open("/proc/self/statm", O_RDONLY);
  if (read(file, text, sizeof text - 1) > 0)
    strtoul(text, &rest, 10);
  close(file);
  return strtoul(rest, NULL, 10);
}

/* Ticks that come while a busy machine runs something else fall together, so they count little. */
static void on_tick(int number, siginfo_t *info, void *context) {
  static unsigned ticks;
  (void)number, (void)info, (void)context;
  if ((uint32_t)++ticks_in_step > HOST(log)->orders.step_ticks)
    fail_here((HgTrialFault){.error = HG_TRIAL_TIMEOUT, .signal = SIGALRM});
  if (++ticks % TICKS_A_MEMORY_CHECK == 0 &&
      resident_pages() >
          (unsigned long)HG_HOST_MEMORY_MIB * ((1UL << 20) / (unsigned long)getpagesize()))
    fail_here((HgTrialFault){HG_TRIAL_NO_SPACE, .cause = HG_CAUSE_MEMORY_LIMIT});
}

void HOST(begin_step)(uint32_t step) {
  ticks_in_step = 0;
  HOST(log)->step = step;
  HOST(log)->output_length = 0;
}

static ssize_t keep_output(void *cookie, const char *bytes, size_t size) {
  HgHostLog *log = cookie;
  for (size_t i = 0; i < size; i++)
    log->output[log->output_length++ % HG_HOST_OUTPUT] = bytes[i];
  return (ssize_t)size;
}

void HOST(guard)(void) {
  static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP, SIGXCPU};
  static char spare_stack[1 << 17];
  struct sigaction action = {.sa_sigaction = on_crash,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
  sigfillset(&action.sa_mask);
  sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++)
    sigaction(crashes[i], &action, NULL);
  action.sa_sigaction = on_tick;
  sigaction(SIGALRM, &action, NULL);
  const struct timeval tick = {0, 1000000 / HG_HOST_TICKS_A_SECOND};
  setitimer(ITIMER_REAL, &(struct itimerval){tick, tick}, NULL);
  atexit(on_exiting);
  stdout = stderr = fopencookie(HOST(log), "w", (cookie_io_functions_t){.write = keep_output});
  setvbuf(stdout, NULL, _IONBF, 0);
}
