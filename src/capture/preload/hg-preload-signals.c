/* Catches the signals that would end the program, without the program's knowing.
 *
 * The handler stands in for the default action only. A program that asks is told of the default,
 * since some, such as Python, set their own handler only where they find that. */
#include <dlfcn.h>

#include "hg-preload.h"
#include "hg-registers.h"

#define SIGNAL_STACK ((size_t)1 << 18)

typedef void (*Handler)(int number);

typedef struct {
  __typeof__(&sigaction) sigaction;
  __typeof__(&signal) signal;
  __typeof__(&signal) sysv_signal;
  __typeof__(&sigaltstack) sigaltstack;
} Functions;

__thread volatile sig_atomic_t hg_deferred_signal;
static bool is_catching;
static void *signal_stack;

static bool is_crash(int number) {
  return number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGILL ||
         number == SIGABRT || number == SIGTRAP;
}

static bool is_fatal(int number) {
  return is_crash(number) || number == SIGHUP || number == SIGINT || number == SIGQUIT ||
         number == SIGTERM || number == SIGPIPE || number == SIGALRM || number == SIGUSR1 ||
         number == SIGUSR2 || number == SIGXCPU || number == SIGXFSZ;
}

/* Another library's constructor may come before this one's. */
static const Functions *real(void) {
  static Functions next;
  if (!next.sigaction) {
    next.signal = (__typeof__(next.signal))dlsym(RTLD_NEXT, "signal");
    next.sysv_signal = (__typeof__(next.signal))dlsym(RTLD_NEXT, "__sysv_signal");
    next.sigaltstack = (__typeof__(next.sigaltstack))dlsym(RTLD_NEXT, "sigaltstack");
    next.sigaction = (__typeof__(next.sigaction))dlsym(RTLD_NEXT, "sigaction");
  }
  return &next;
}

/* NULL if the handler runs on that same stack, which then has the registers below it. */
static const char *start_of_live_stack(const ucontext_t *context) {
  stack_t stack = {0};
  real()->sigaltstack(NULL, &stack);
  return stack.ss_flags & SS_ONSTACK ? hg_interrupted_stack_pointer(context) -
                                           (hg_may_use_red_zone(context) ? HG_RED_ZONE : 0)
                                     : NULL;
}

static void on_fatal_signal(int number, siginfo_t *info, void *context) {
  (void)info;
  /* A call is half noted. */
  if (hg_is_busy && hg_calls && !is_crash(number)) {
    hg_deferred_signal = number;
    return;
  }
  hg_finish_at_signal(number, start_of_live_stack(context), is_crash(number));
  real()->sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
  raise(number);
}

static void replace_default(int number) {
  struct sigaction action = {.sa_sigaction = on_fatal_signal,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
  struct sigaction present;
  sigfillset(&action.sa_mask);
  if (is_catching && !hg_is_copy && is_fatal(number) &&
      real()->sigaction(number, NULL, &present) == 0 && present.sa_handler == SIG_DFL)
    real()->sigaction(number, &action, NULL);
}

void hg_catch_fatal_signals(void) {
  signal_stack = hg_reserve(SIGNAL_STACK);
  real()->sigaltstack(&(stack_t){.ss_sp = signal_stack, .ss_size = SIGNAL_STACK}, NULL);
  is_catching = true;
  for (int number = 1; number < NSIG; number++)
    replace_default(number);
}

EXPORTED int sigaction(int sig, const struct sigaction *act, struct sigaction *oact) {
  const int result = real()->sigaction(sig, act, oact);
  if (result == 0 && oact && oact->sa_sigaction == on_fatal_signal)
    *oact = (struct sigaction){.sa_handler = SIG_DFL};
  if (result == 0 && act)
    replace_default(sig);
  return result;
}

/* Some programs make a signal stack of their own only if they find none. */
EXPORTED int sigaltstack(const stack_t *ss, stack_t *oss) {
  const int result = real()->sigaltstack(ss, oss);
  if (result == 0 && oss && oss->ss_sp == signal_stack && !hg_is_copy)
    *oss = (stack_t){.ss_flags = SS_DISABLE};
  return result;
}

/* Sets a handler by one of the C library's other ways, which do not come through sigaction. */
static Handler set_handler(Handler (*set)(int, Handler), int number, Handler handler) {
  const struct sigaction old = {.sa_handler = set(number, handler)};
  replace_default(number);
  return old.sa_sigaction == on_fatal_signal ? SIG_DFL : old.sa_handler;
}

EXPORTED Handler signal(int sig, Handler handler) {
  return set_handler(real()->signal, sig, handler);
}

/* What `signal` means in a program that is built as strict ISO C. */
EXPORTED Handler __sysv_signal(int sig, Handler handler) {
  return set_handler(real()->sysv_signal, sig, handler);
}
