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
  BITS_START,
  BITS_END = 2,
  BITS_END_OFFSET
};
enum {
  DEQUE_FIRST = 2,
  DEQUE_FIRST_CHUNK,
  DEQUE_FIRST_CHUNK_END,
  DEQUE_FIRST_SLOT,
  DEQUE_END,
  DEQUE_LAST_CHUNK,
  DEQUE_LAST_CHUNK_END,
  DEQUE_LAST_SLOT
};

typedef struct TreeNode {
  uint32_t is_black;
  const struct TreeNode *parent;
} TreeNode;

/* Only the address that operator[] returns tells how large an element is. */
static __thread struct {
  const uintptr_t *container;
  HgContainerCheck check;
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

/* The end of a tree is a red node that is its root's parent, and that of a list is in no block of
 * its own. */
static bool is_at_end(const Call *call, const void *const *iterator, HgContainerCheck check) {
  const TreeNode *node = *iterator;
  if (!states_of(node) || !RUNTIME(measure)(call, node, 1).inside)
    return false;
  if (check == HG_CHECK_LIST_ITERATOR)
    return !in_region(ARENA_REGION, node) || RUNTIME(block_at)(node)->start != (const char *)node;
  return !node->is_black &&
         (!node->parent || (states_of(node->parent) && node->parent->parent == node));
}

void RUNTIME(on_container)(const char *top, HgContainerCheck check,
                           const HgHookRegisters *registers) {
  const Call call = {NULL, registers->pc, top};
  const uintptr_t *words = (const void *)registers->arguments[0];
  const uint64_t index = (uintptr_t)registers->arguments[1];
  indexing.container = NULL;
  /* One that is null or freed gets a finding of its own. */
  if (!states_of(words) || !RUNTIME(measure)(&call, words, 1).inside)
    return;
  if (check == HG_CHECK_TREE_ITERATOR || check == HG_CHECK_LIST_ITERATOR) {
    if (is_at_end(&call, (const void *)words, check))
      RUNTIME(log_fault)(&call, HG_LOG_AT_END, words, 0);
  } else if (check == HG_CHECK_BITS_INDEX) {
    const uint64_t size =
        (words[BITS_END] - words[BITS_START]) * 8 + (uint32_t)words[BITS_END_OFFSET];
    if (index >= size)
      log_past_size(&call, words, index, size);
  } else if (check == HG_CHECK_VECTOR_INDEX || check == HG_CHECK_DEQUE_INDEX) {
    indexing.container = words;
    indexing.check = check;
    indexing.index = index;
  } else if (check == HG_CHECK_STRING_INDEX && index > words[STRING_LENGTH]) {
    log_past_size(&call, words, index, words[STRING_LENGTH]);
  } else if (is_empty(words, check)) {
    RUNTIME(log_fault)(&call, HG_LOG_EMPTY, words, 0);
  }
}

/* How many bytes after the first element an address in a deque's last chunk is. */
static uint64_t offset_in_deque(const uintptr_t *words, uintptr_t address) {
  const uint64_t chunks = (words[DEQUE_LAST_SLOT] - words[DEQUE_FIRST_SLOT]) / sizeof *words;
  return chunks * (words[DEQUE_FIRST_CHUNK_END] - words[DEQUE_FIRST_CHUNK]) +
         (address - words[DEQUE_LAST_CHUNK]) - (words[DEQUE_FIRST] - words[DEQUE_FIRST_CHUNK]);
}

void RUNTIME(on_element)(uintptr_t element, uint32_t unused, const HgHookRegisters *registers) {
  const uintptr_t *words = indexing.container;
  const bool is_deque = indexing.check == HG_CHECK_DEQUE_INDEX;
  (void)unused;
  /* Beyond a deque's last chunk there is no memory of its own, which other checks find. */
  if (!words ||
      (is_deque && (element < words[DEQUE_LAST_CHUNK] || element >= words[DEQUE_LAST_CHUNK_END])))
    return;
  const uint64_t offset =
      is_deque ? offset_in_deque(words, element) : element - words[VECTOR_START];
  const uint64_t bytes =
      is_deque ? offset_in_deque(words, words[DEQUE_END]) : words[VECTOR_END] - words[VECTOR_START];
  if (offset < bytes)
    return;
  const int64_t stride = indexing.index ? (int64_t)offset / (int64_t)indexing.index : 1;
  log_past_size(&(Call){NULL, registers->pc, registers->stack_pointer}, words, indexing.index,
                stride > 0 ? bytes / (uint64_t)stride : 0);
}
