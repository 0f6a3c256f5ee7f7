/* Knows each thread's stack, so that the scan can pass over the parts that have ended. Those are
 * full of stale pointers, which would hide leaks. */
#include <dlfcn.h>
#include <pthread.h>

#include "hg-preload.h"
#include "hg-registers.h"

#define MOST_THREADS 4096

typedef struct Thread {
  bool is_starting;
  void *(*routine)(void *);
  void *argument;
  HgSpan stack; /* up to its routine's frame; above lie its thread-local variables */
  /* Where the thread keeps the address of this. If that is gone, the stack is something else now.
   */
  struct Thread *const *owner;
  uintptr_t live_from; /* 0 unless it has been halted, and so is still running */
  mcontext_t registers;
} Thread;

/* The first is the process's own. It is scanned, and so keeps what the registers point to. */
static Thread *threads;
static size_t thread_count = 1;
static __thread Thread *own;

void hg_start_thread_stacks(void) {
  own = threads = hg_reserve(MOST_THREADS * sizeof *threads);
}

static void *run_thread(void *data) {
  Thread *thread = data;
  const Thread start = *thread;
  pthread_attr_t attributes;
  void *low = NULL;
  hg_is_busy = true;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &low, &(size_t){0});
    pthread_attr_destroy(&attributes);
  }
  hg_lock();
  own = thread;
  *thread =
      (Thread){.stack = {(uintptr_t)low, low ? (uintptr_t)__builtin_frame_address(0) : 0}, &own};
  hg_unlock();
  hg_stop_being_busy();
  return start.routine(start.argument);
}

/* When all are taken, the oldest thread's stack is scanned whole again. */
EXPORTED int pthread_create(pthread_t *newthread, const pthread_attr_t *attr,
                            void *(*start_routine)(void *), void *arg) {
  static __typeof__(&pthread_create) create;
  create = create ? create : (__typeof__(create))dlsym(RTLD_NEXT, "pthread_create");
  if (!threads || !hg_calls || hg_is_busy || !hg_has_channel())
    return create(newthread, attr, start_routine, arg);
  hg_is_busy = true;
  hg_lock();
  Thread *thread = &threads[1 + (thread_count++ - 1) % (MOST_THREADS - 1)];
  const bool is_free = !thread->is_starting;
  if (is_free)
    *thread = (Thread){true, start_routine, .argument = arg};
  hg_unlock();
  hg_stop_being_busy();
  if (!is_free)
    return create(newthread, attr, start_routine, arg);
  const int failure = create(newthread, attr, run_thread, thread);
  if (failure)
    *thread = (Thread){0};
  return failure;
}

/* The C library's functions keep nothing of the program's below the stack pointer. */
bool hg_may_use_red_zone(const ucontext_t *context) {
  struct dl_find_object library;
  return _dl_find_object((void *)getpid, &library) != 0 ||
         hg_interrupted_pc(context) - (uintptr_t)library.dlfo_map_start >=
             (uintptr_t)library.dlfo_map_end - (uintptr_t)library.dlfo_map_start;
}

void hg_note_halted_thread(const ucontext_t *context) {
  if (!own || (own != threads && own->owner != &own))
    return;
  own->live_from = (uintptr_t)__builtin_frame_address(0);
  if (hg_may_use_red_zone(context))
    return;
  own->registers = context->uc_mcontext;
  own->live_from = (uintptr_t)hg_interrupted_stack_pointer(context);
}

static bool holds(HgSpan span, uintptr_t address) {
  return address >= span.start && address < span.end;
}

void hg_visit_dead_stacks(HgSpan mapping, bool is_first_stack, uintptr_t stack_pointer,
                          void (*visit)(void *data, HgSpan dead), void *data) {
  const uintptr_t first_from =
      holds(mapping, stack_pointer) || !threads ? stack_pointer : threads->live_from;
  if (is_first_stack && holds(mapping, first_from))
    visit(data, (HgSpan){mapping.start, first_from});
  for (size_t i = 1; threads && i < thread_count && i < MOST_THREADS; i++) {
    const Thread *thread = &threads[i];
    if (!holds(mapping, (uintptr_t)thread->owner) || *thread->owner != thread)
      continue;
    const uintptr_t live_from = thread == own ? stack_pointer : thread->live_from;
    /* One that runs on another stack for now may need all of its own. */
    if (!live_from || holds(thread->stack, live_from))
      visit(data, (HgSpan){thread->stack.start, live_from ? live_from : thread->stack.end});
  }
}
