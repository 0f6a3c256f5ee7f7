/* Checks a call of a container's member function against what the container holds. Its block may
 * have room where it has no element, so the bounds of blocks do not tell that. */
#include "hg-registers.h"
#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

/* The words of libstdc++'s classes. */
enum {
  VECTOR_START,
  VECTOR_END
};
enum {
  STRING_LENGTH = 1
};
enum {
  DEQUE_FIRST = 2,
  DEQUE_END = 6
};

/* Only the address that operator[] returns tells how large an element is. */
static __thread struct {
  const uintptr_t *vector;
  uint64_t index;
} indexing;

static void log_past_size(const Call *call, const void *container, uint64_t index, uint64_t size) {
  RUNTIME(log_fault)(call, HG_LOG_PAST_SIZE, container, (index << 32) | (uint32_t)size);
}

static bool is_empty(const uintptr_t *words, HgContainerCheck check) {
  switch (check) {
  case HG_CHECK_VECTOR_HAS_ANY:
    return words[VECTOR_START] == words[VECTOR_END];
  case HG_CHECK_STRING_HAS_ANY:
    return words[STRING_LENGTH] == 0;
  case HG_CHECK_DEQUE_HAS_ANY:
    return words[DEQUE_FIRST] == words[DEQUE_END];
  default:
    return check == HG_CHECK_LIST_HAS_ANY && *words == (uintptr_t)words;
  }
}

void RUNTIME(on_container)(const char *top, HgContainerCheck check,
                           const HgHookRegisters *registers) {
  const Call call = {NULL, registers->pc, top};
  const uintptr_t *words = (const void *)registers->arguments[0];
  const uint64_t index = (uintptr_t)registers->arguments[1];
  indexing.vector = NULL;
  /* One that is null or freed gets a finding of its own. */
  if (!states_of(words) || !RUNTIME(measure)(&call, words, 1).inside)
    return;
  if (check == HG_CHECK_VECTOR_INDEX) {
    indexing.vector = words;
    indexing.index = index;
  } else if (check == HG_CHECK_STRING_INDEX && index > words[STRING_LENGTH]) {
    log_past_size(&call, words, index, words[STRING_LENGTH]);
  } else if (is_empty(words, check)) {
    RUNTIME(log_fault)(&call, HG_LOG_EMPTY, words, 0);
  }
}

void RUNTIME(on_element)(uintptr_t element, uint32_t unused, const HgHookRegisters *registers) {
  const uintptr_t *words = indexing.vector;
  (void)unused;
  if (!words || element - words[VECTOR_START] < words[VECTOR_END] - words[VECTOR_START])
    return;
  const int64_t stride =
      indexing.index ? (int64_t)(element - words[VECTOR_START]) / (int64_t)indexing.index : 1;
  log_past_size(&(Call){NULL, registers->pc, registers->stack_pointer}, words, indexing.index,
                stride > 0 ? (words[VECTOR_END] - words[VECTOR_START]) / (uint64_t)stride : 0);
}
