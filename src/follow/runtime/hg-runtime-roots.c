/* Finds the blocks that are held, at the end, where none of the program's variables shows it: by a
 * thread that is still running, or by the C library, as after putenv, setvbuf or tsearch. */
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "hg-runtime.h"

typedef struct Thread {
  const char *const *stack_pointer;
  const char *stack_top; /* above its thread-local variables too */
  struct Thread *next;
} Thread;

/* The C library's list of open files. */
extern FILE *_IO_list_all;

static Thread *threads;
static pthread_key_t thread_key;
static __thread Thread this_thread;

static void forget_thread(void *thread) {
  RUNTIME(lock)();
  for (Thread **link = &threads; *link; link = &(*link)->next) {
    if (*link == thread) {
      *link = (*link)->next;
      break;
    }
  }
  RUNTIME(unlock)();
}

void RUNTIME(note_thread)(void) {
  static bool has_key;
  if (this_thread.stack_top || !RUNTIME(last_stack_pointer) || RUNTIME(is_first_thread)() ||
      !RUNTIME(arena).start)
    return;
  /* A thread's descriptor and its variables lie at the top of its stack, in either order. */
  const char *descriptor = (const char *)pthread_self(); // NOLINT(performance-no-int-to-ptr)
  const char *variables_end = (const char *)&this_thread;
  this_thread = (Thread){&RUNTIME(last_stack_pointer),
                         descriptor > variables_end ? descriptor : variables_end, threads};
  has_key = has_key || pthread_key_create(&thread_key, forget_thread) == 0;
  if (has_key && pthread_setspecific(thread_key, &this_thread) == 0)
    threads = &this_thread;
}

static void log_root(const void *pointer) {
  if (in_arena((uintptr_t)pointer))
    RUNTIME(log)(HG_LOG_ROOT, 0, (uintptr_t)pointer, 0, 0);
}

void RUNTIME(log_roots_between)(const char *from, const char *to) {
  const void *pointer = NULL;
  for (from -= (uintptr_t)from % sizeof pointer; from + sizeof pointer <= to;
       from += sizeof pointer) {
    memcpy(&pointer, from, sizeof pointer);
    log_root(pointer);
  }
}

/* Not in a file's buffer, to which a program may have written structures with their pointers. */
static void log_roots_in_library_block(const char *start, size_t size) {
  for (const FILE *file = _IO_list_all; file; file = file->_chain) {
    if (file->_IO_buf_base == start)
      return;
  }
  RUNTIME(log_roots_between)(start, start + size);
}

void RUNTIME(log_hidden_roots)(void) {
  for (const Thread *thread = threads; thread; thread = thread->next)
    RUNTIME(log_roots_between)(*thread->stack_pointer, thread->stack_top);
  for (char **variable = environ; variable && *variable; variable++)
    log_root(*variable);
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++)
    log_root(pthread_getspecific(key));
  for (const FILE *file = _IO_list_all; file; file = file->_chain)
    log_root(file->_IO_buf_base);
  RUNTIME(visit_library_blocks)(log_roots_in_library_block);
}
