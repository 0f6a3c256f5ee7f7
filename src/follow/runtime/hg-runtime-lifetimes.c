/* Marks the pointers to a local as dangling when it ends. Its address alone does not tell that for
 * long, since the next call puts another frame there. */
#include <string.h>

#include "hg-runtime.h"

#define WORD sizeof(uint64_t)
#define MOST_ESCAPES 512
#define MOST_BYTES_SEARCHED 4096

/* A pointer that may outlive its local: it is in an older frame, a global or a block. */
typedef struct {
  const char *word;
  const char *target;
} Escape;

static __thread Escape escapes[MOST_ESCAPES];
static __thread unsigned escape_count;

static const char *pointer_in(const char *word) {
  const char *pointer = NULL;
  memcpy(&pointer, word, WORD);
  return pointer;
}

void RUNTIME(note_pointer_to_local)(const char *word, const char *target) {
  if (in_region(STACK_REGION, word) && word < target)
    return;
  unsigned index = 0;
  while (index < escape_count && escapes[index].word != word)
    index++;
  if (index == MOST_ESCAPES)
    return;
  escapes[index] = (Escape){word, target};
  escape_count += index == escape_count;
}

static void mark_dangling(const char *word) {
  State *states = states_of(word);
  if (!states || *states != STATE_SET)
    return;
  memset(states, STATE_DANGLING, WORD);
  RUNTIME(log)(HG_LOG_DANGLES, 0, (uintptr_t)pointer_in(word), 0, 0);
}

static void end_locals(const char *start, const char *end) {
  for (unsigned i = escape_count; i-- > 0;) {
    const Escape escape = escapes[i];
    if (escape.target < start || escape.target >= end)
      continue;
    if (pointer_in(escape.word) == escape.target && (escape.word < start || escape.word >= end))
      mark_dangling(escape.word);
    escapes[i] = escapes[--escape_count];
  }
}

void RUNTIME(end_frame)(const char *stack_pointer) {
  if (RUNTIME(is_below_stack)(&(Call){.stack_pointer = stack_pointer}, stack_pointer - 1))
    end_locals(RUNTIME(regions)[STACK_REGION].start, stack_pointer);
}

static void mark_pointers_between(const char *from, const char *to, const char *start,
                                  size_t size) {
  for (const char *word = from; word < to && word < from + MOST_BYTES_SEARCHED; word += WORD) {
    if ((uintptr_t)pointer_in(word) - (uintptr_t)start < size)
      mark_dangling(word);
  }
}

/* When its block is entered again, as in a loop, it is a new variable. */
static void end_variable(const char *start, size_t size, const char *top_of_frame,
                         const char *stack_pointer) {
  const State *states = states_in(STACK_REGION, start);
  if (is_unset(*states) && memcmp(states, states + 1, size - 1) == 0)
    return;
  end_locals(start, start + size);
  mark_pointers_between(stack_pointer, top_of_frame, start, size);
  RUNTIME(set_states)(start, size, STATE_UNSET_STALE);
}

/* The first of the function that a pc is in, if that has any. */
static const HgLogScope *find_scopes(const HgLog *log, uintptr_t pc) {
  size_t low = 0;
  for (size_t high = log->scope_count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (log->scopes[middle].function_end <= pc)
      low = middle + 1;
    else
      high = middle;
  }
  return &log->scopes[low];
}

void RUNTIME(end_scopes)(uintptr_t pc, const char *frame_pointer, const char *stack_pointer) {
  const HgLog *log = RUNTIME(shared_log)();
  if (!log || !in_region(STACK_REGION, stack_pointer))
    return;
  const char *top = RUNTIME(top_of_frame)(frame_pointer);
  for (const HgLogScope *scope = find_scopes(log, pc);
       scope < log->scopes + log->scope_count && scope->function_start <= pc; scope++) {
    const char *anchor = RUNTIME(anchor_of)(frame_pointer, (HgAnchor)scope->anchor);
    const char *start = anchor ? anchor + scope->offset : NULL;
    if (start >= stack_pointer && start + scope->size <= top &&
        (pc <= scope->start || pc > scope->end))
      end_variable(start, scope->size, top, stack_pointer);
  }
}
