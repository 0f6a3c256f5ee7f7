/* Halts the other threads of a program that is about to end. One of them may have the only pointer
 * to a block in a register, which a copy of the process would not have. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "hg-preload.h"
#include "hg-registers.h"

/* The C library keeps it for itself, and so lets no thread block it. */
#define PARKING_SIGNAL 33
#define KERNEL_SIGNAL_SET_SIZE 8
#define FIRST_PAUSE_NANOSECONDS 100000
#define PAUSE_NANOSECONDS 10000000
#define MOST_PAUSES 1000
#define WAIT_MILLISECONDS 500

static int parked;

static uint32_t release_bell;

static void park(int number, siginfo_t *info, void *context) {
  (void)number, (void)info;
  const int saved_errno = errno;
  hg_note_halted_thread(context);
  __atomic_add_fetch(&parked, 1, __ATOMIC_RELEASE);
  while (hg_interrupted_result(context) == -EINTR)
    syscall(SYS_ppoll, NULL, 0, NULL, NULL, 0);
  while (!hg_count_rings(&release_bell))
    hg_wait_for_bell(&release_bell, 0, WAIT_MILLISECONDS);
  errno = saved_errno;
}

void hg_release_other_threads(void) {

  /* That drops the signals that are still pending. */
  syscall(SYS_rt_sigaction, PARKING_SIGNAL, &(uint64_t[8]){(uintptr_t)SIG_IGN}, NULL,
          KERNEL_SIGNAL_SET_SIZE);
  hg_ring_bell(&release_bell);
}

/* The C library refuses that signal, so the handler is set for another one and copied over. */
static void set_parking_handler(void) {
  struct sigaction action = {.sa_sigaction = park, .sa_flags = SA_SIGINFO | SA_RESTART};
  uint64_t as_the_kernel_has_it[8] = {0};
  sigfillset(&action.sa_mask);
  sigaction(SIGRTMAX, &action, NULL);
  syscall(SYS_rt_sigaction, SIGRTMAX, NULL, as_the_kernel_has_it, KERNEL_SIGNAL_SET_SIZE);
  syscall(SYS_rt_sigaction, PARKING_SIGNAL, as_the_kernel_has_it, NULL, KERNEL_SIGNAL_SET_SIZE);
}

/* Not one that has ended, nor one of the kernel's workers for io_uring. */
static bool runs_program(int threads, const char *name) {
  char status[128] = "";
  const int folder = openat(threads, name, O_RDONLY | O_DIRECTORY);
  const int file = openat(folder, "stat", O_RDONLY);
  const bool was_read = read(file, status, sizeof status - 1) > 0;
  close(file);
  close(folder);
  return was_read && !strstr(status, ") Z ") && !strstr(status, " (iou-");
}

/* Returns how many there are; -1 if they cannot be listed. It must not allocate, as opendir does.
 */
static int signal_other_threads(void) {
  _Alignas(struct dirent64) char entries[2048];
  const int threads = open("/proc/self/task", O_RDONLY | O_DIRECTORY);
  int count = threads < 0 ? -1 : 0;
  for (ssize_t length = 0; (length = getdents64(threads, entries, sizeof entries)) > 0;) {
    for (ssize_t at = 0; at < length;) {
      const struct dirent64 *entry = (const void *)(entries + at);
      const pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
      if (thread && thread != gettid() && runs_program(threads, entry->d_name)) {
        tgkill(getpid(), thread, PARKING_SIGNAL);
        count++;
      }
      at += entry->d_reclen;
    }
  }
  close(threads);
  return count;
}

bool hg_park_other_threads(void) {
  set_parking_handler();
  for (int pauses = 0; pauses < MOST_PAUSES; pauses++) {
    /* Counted first, since a thread that is not yet parked may start another. */
    const int parked_before = __atomic_load_n(&parked, __ATOMIC_ACQUIRE);
    const int others = signal_other_threads();
    if (others <= parked_before)
      return others >= 0;
    nanosleep(
        &(struct timespec){.tv_nsec = pauses < 4 ? FIRST_PAUSE_NANOSECONDS : PAUSE_NANOSECONDS},
        NULL);
  }
  return false;
}
