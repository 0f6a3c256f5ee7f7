/* Appends to the shared log. */
#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hg-runtime.h"
#include "hg-shared.h"

#define OUTPUT_COPIES_END 256

static HgLog *shared;
static int outputs[2];
static __thread volatile sig_atomic_t lock_depth;
static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

void *RUNTIME(reserve)(size_t size) {
  void *memory =
      mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

static void note_fork(void) {
  if (shared)
    shared->has_forked = true;
}

/* Only the first process is followed. */
static void leave_log_to_parent(void) {
  shared = NULL;
  RUNTIME(recent_lines) = NULL;
  mutex = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
}

void RUNTIME(open_log)(void) {
  struct rlimit files = {0};
  shared = hg_attach_shared(getenv(HG_LOG_VARIABLE), mmap);
  RUNTIME(recent_lines) = shared ? &shared->recent : NULL;
  unsetenv(HG_LOG_VARIABLE);
  /* Copies, in case the program closes or redirects its own, with numbers that are out of its way.
   */
  getrlimit(RLIMIT_NOFILE, &files);
  const rlim_t end = files.rlim_cur < OUTPUT_COPIES_END ? files.rlim_cur : OUTPUT_COPIES_END;
  for (int i = 0; i < 2; i++)
    outputs[i] = fcntl(STDOUT_FILENO + i, F_DUPFD_CLOEXEC, (int)end - 2);
  pthread_atfork(note_fork, NULL, leave_log_to_parent);
}

void RUNTIME(lock)(void) {
  lock_depth++;
  pthread_mutex_lock(&mutex);
  RUNTIME(note_thread)();
}

void RUNTIME(unlock)(void) {
  pthread_mutex_unlock(&mutex);
  if (--lock_depth == 0)
    RUNTIME(heed_stop_request)();
}

bool RUNTIME(holds_lock)(void) {
  return lock_depth > 0;
}

HgLog *RUNTIME(shared_log)(void) {
  return shared;
}

uint64_t RUNTIME(log_length)(void) {
  return shared ? shared->count : HG_LOG_CAPACITY;
}

void RUNTIME(log)(HgLogKind kind, uint32_t detail, uint64_t first, uint64_t second,
                  uint64_t third) {
  const uint64_t count = RUNTIME(log_length)();
  if (count >= HG_LOG_CAPACITY)
    return;
  shared->entries[count] = (HgLogEntry){kind, detail, {first, second, third}};
  __atomic_store_n(&shared->count, count + 1, __ATOMIC_RELEASE);
}

void RUNTIME(log_output)(void) {
  static off_t known[2];
  const off_t now[] = {lseek(outputs[0], 0, SEEK_CUR), lseek(outputs[1], 0, SEEK_CUR)};
  if (now[0] > known[0] || now[1] > known[1])
    RUNTIME(log)(HG_LOG_OUTPUT, 0, (uint64_t)(known[0] = now[0]), (uint64_t)(known[1] = now[1]), 0);
}
