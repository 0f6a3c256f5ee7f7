/* Decides whether a process is recorded, when it starts a program and when it forks. */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "hg-preload.h"
#include "hg-shared.h"

HgCalls *hg_calls;
pid_t hg_process;
uintptr_t hg_first_break;
__thread volatile bool hg_is_busy;
static __thread uint32_t fork_number;

void hg_note_event(HgEntryKind kind, uint32_t number) {
  hg_is_busy = true;
  hg_lock();
  hg_note(kind, number, NULL, 0);
  hg_unlock();
  hg_stop_being_busy();
}

static void note_start(uint32_t from_fork) {
  uint64_t command[HG_COMMAND_WORDS] = {0};
  const int file = open("/proc/self/cmdline", O_RDONLY | O_CLOEXEC);
  (void)!read(file, command, sizeof command);
  close(file);
  hg_note(HG_ENTRY_START, from_fork, command, HG_COMMAND_WORDS);
}

static bool join(HgCalls *calls, uint32_t from_fork) {
  hg_process = getpid();
  if (calls->is_closed || calls->process_namespace != hg_process_namespace() ||
      !hg_start_frames() || !hg_start_stacks() || !hg_claim_channel(calls)) {
    calls->has_unrecorded_children = true;
    return false;
  }
  hg_calls = calls;
  note_start(from_fork);
  hg_note_all_modules();
  return true;
}

/* The lock is not held through the fork, which takes locks of the C library that others may hold
 * while they allocate. */
static void note_fork(void) {
  HgCalls *calls = hg_calls;
  fork_number = 0;
  if (calls && calls->records_children && !hg_is_busy && hg_has_channel())
    hg_note_event(HG_ENTRY_FORK,
                  fork_number = __atomic_add_fetch(&calls->forks, 1, __ATOMIC_RELAXED));
  else if (calls)
    calls->has_unrecorded_children = true;
}

static void start_as_child(void) {
  const int saved_errno = errno;
  const bool was_busy = hg_is_busy;
  HgCalls *calls = hg_calls;
  hg_calls = NULL;
  hg_is_busy = true;
  if (calls && fork_number)
    join(calls, fork_number);
  hg_is_busy = was_busy;
  errno = saved_errno;
}

/* After an exec the recording starts again, as the heap does. */
void hg_attach(void) {
  const int saved_errno = errno;
  hg_first_break = (uintptr_t)sbrk(0);
  HgCalls *calls = hg_attach_shared(getenv(HG_CALLS_VARIABLE), mmap);
  const bool is_wanted = calls && (calls->records_children || calls->recorder == getppid());
  if (is_wanted && join(calls, 0)) {
    pthread_atfork(note_fork, NULL, start_as_child);
  } else if (calls) {
    calls->has_unrecorded_children = true;
    munmap(calls,
           sizeof *calls + (size_t)calls->channel_count * calls->ring_words * sizeof *calls->rings);
  }
  errno = saved_errno;
}
