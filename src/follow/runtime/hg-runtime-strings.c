/* Stand-ins for the functions on strings and memory. They check before they act, and write no
 * further than does no harm. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define NO_LIMIT ((size_t)PTRDIFF_MAX)

void RUNTIME(check_overlap)(const Call *call, const char *to, size_t to_size, const char *from,
                            size_t from_size) {
  /* A range that leaves its object has a finding of its own, and meets the next by chance. */
  if (to_size && from_size && to < from + from_size && from < to + to_size &&
      to < from + RUNTIME(measure)(call, from, from_size).inside &&
      from < to + RUNTIME(measure)(call, to, to_size).inside)
    RUNTIME(log_fault)(call, HG_LOG_OVERLAP, to, to_size);
}

void *RUNTIME(memmove)(void *to, const void *from, size_t size) {
  return memmove(to, from, RUNTIME(check_copy)(CALL_OF("memmove"), to, from, size));
}

/* A compiler calls it to assign a structure, which may be to itself. */
void *RUNTIME(memcpy)(void *to, const void *from, size_t size) {
  const Call *call = CALL_OF("memcpy");
  if (to != from)
    RUNTIME(check_overlap)(call, to, size, from, size);
  return memmove(to, from, RUNTIME(check_copy)(call, to, from, size));
}

void *RUNTIME(memset)(void *to, int byte, size_t size) {
  return memset(to, byte, RUNTIME(check_write)(CALL_OF("memset"), to, size));
}

void *__asan_memcpy(void *, const void *, size_t) __attribute__((alias("__heapgrid_memcpy")));
void *__asan_memmove(void *, const void *, size_t) __attribute__((alias("__heapgrid_memmove")));
void *__asan_memset(void *, int, size_t) __attribute__((alias("__heapgrid_memset")));

int RUNTIME(memcmp)(const void *a, const void *b, size_t size) {
  RUNTIME(check_bounds)(CALL_OF("memcmp"), a, size, HG_LOG_BAD_READ);
  RUNTIME(check_bounds)(CALL_OF("memcmp"), b, size, HG_LOG_BAD_READ);
  return memcmp(a, b, size);
}

/* Only up to the first difference is anything read. */
static void check_comparison(const Call *call, const char *a, const char *b, size_t most,
                             bool ignores_case) {
  size_t same = 0;
  while (same < most && a[same] &&
         (ignores_case ? tolower((unsigned char)a[same]) == tolower((unsigned char)b[same])
                       : a[same] == b[same]))
    same++;
  RUNTIME(check_text)(call, a, same + (same < most));
  RUNTIME(check_text)(call, b, same + (same < most));
}

int RUNTIME(strcmp)(const char *a, const char *b) {
  check_comparison(CALL_OF("strcmp"), a, b, NO_LIMIT, false);
  return strcmp(a, b);
}

int RUNTIME(strncmp)(const char *a, const char *b, size_t most) {
  check_comparison(CALL_OF("strncmp"), a, b, most, false);
  return strncmp(a, b, most);
}

int RUNTIME(strcasecmp)(const char *a, const char *b) {
  check_comparison(CALL_OF("strcasecmp"), a, b, NO_LIMIT, true);
  return strcasecmp(a, b);
}

/* Up to `most` characters and a zero, from `offset` on. Returns the new end. */
static char *copy_string(const Call *call, char *to, size_t offset, const char *from, size_t most) {
  const size_t length = RUNTIME(check_text)(call, from, most);
  RUNTIME(check_overlap)(call, to + offset, length + 1, from, length + (length < most));
  RUNTIME(write_text)(call, to, offset, from, length);
  return to + offset + length;
}

char *RUNTIME(strcpy)(char *to, const char *from) {
  copy_string(CALL_OF("strcpy"), to, 0, from, NO_LIMIT);
  return to;
}

char *RUNTIME(stpcpy)(char *to, const char *from) {
  return copy_string(CALL_OF("stpcpy"), to, 0, from, NO_LIMIT);
}

char *RUNTIME(strcat)(char *to, const char *from) {
  const Call *call = CALL_OF("strcat");
  copy_string(call, to, RUNTIME(check_text)(call, to, NO_LIMIT), from, NO_LIMIT);
  return to;
}

char *RUNTIME(strncat)(char *to, const char *from, size_t most) {
  const Call *call = CALL_OF("strncat");
  copy_string(call, to, RUNTIME(check_text)(call, to, NO_LIMIT), from, most);
  return to;
}

char *RUNTIME(strncpy)(char *to, const char *from, size_t size) {
  const Call *call = CALL_OF("strncpy");
  const size_t length = RUNTIME(check_text)(call, from, size);
  RUNTIME(check_overlap)(call, to, length + (length < size), from, length + (length < size));
  const size_t safe = RUNTIME(check_write)(call, to, size);
  const size_t copied = length < safe ? length : safe;
  memset((char *)memmove(to, from, copied) + copied, 0, safe - copied);
  return to;
}

size_t RUNTIME(strlen)(const char *text) {
  return RUNTIME(check_text)(CALL_OF("strlen"), text, NO_LIMIT);
}

/* A search reads no further than to the end of what it finds. */
static char *check_search(const Call *call, const char *text, char *found, size_t length) {
  RUNTIME(check_text)(call, text, found ? (size_t)(found - text) + length : NO_LIMIT);
  return found;
}

char *RUNTIME(strchr)(const char *text, int character) {
  return check_search(CALL_OF("strchr"), text, strchr(text, character), 1);
}

char *RUNTIME(strrchr)(const char *text, int character) {
  RUNTIME(check_text)(CALL_OF("strrchr"), text, NO_LIMIT);
  return strrchr(text, character);
}

char *RUNTIME(strstr)(const char *text, const char *wanted) {
  const Call *call = CALL_OF("strstr");
  return check_search(call, text, strstr(text, wanted),
                      RUNTIME(check_text)(call, wanted, NO_LIMIT));
}

size_t RUNTIME(strspn)(const char *text, const char *wanted) {
  RUNTIME(check_text)(CALL_OF("strspn"), text, strspn(text, wanted) + 1);
  return strspn(text, wanted);
}

size_t RUNTIME(strcspn)(const char *text, const char *unwanted) {
  RUNTIME(check_text)(CALL_OF("strcspn"), text, strcspn(text, unwanted) + 1);
  return strcspn(text, unwanted);
}

char *RUNTIME(strtok)(char *text, const char *separators) {
  if (text)
    RUNTIME(check_text)(CALL_OF("strtok"), text, NO_LIMIT);
  char *token = strtok(text, separators);
  if (token)
    RUNTIME(note_write)(token + strlen(token), 1);
  return token;
}

/* These read what they convert, and the character after it. */
static long read_long(const Call *call, const char *text) {
  char *end = NULL;
  const long number = strtol(text, &end, 10);
  RUNTIME(check_text)(call, text, (size_t)(end - text) + 1);
  return number;
}

int RUNTIME(atoi)(const char *text) {
  return (int)read_long(CALL_OF("atoi"), text);
}

long RUNTIME(atol)(const char *text) {
  return read_long(CALL_OF("atol"), text);
}

double RUNTIME(atof)(const char *text) {
  char *end = NULL;
  const double number = strtod(text, &end);
  RUNTIME(check_text)(CALL_OF("atof"), text, (size_t)(end - text) + 1);
  return number;
}

static bool is_all_unset(const State *states, size_t size) {
  while (size && is_unset(states[size - 1]))
    size--;
  return size == 0;
}

/* It moves the elements where no hook sees it, so afterwards all count as set. */
void RUNTIME(qsort)(char *elements, size_t count, size_t size,
                    int (*compare)(const void *, const void *)) {
  const Call *call = CALL_OF("qsort");
  const size_t inside = RUNTIME(measure)(call, elements, count * size).inside;
  const State *states = RUNTIME(settle_states)(elements, inside);
  for (size_t offset = 0; states && count > 1 && size && offset + size <= inside; offset += size) {
    if (is_all_unset(states + offset, size))
      RUNTIME(log_unset)(call, HG_USE_COMPUTED, elements + offset, size);
  }
  RUNTIME(check_write)(call, elements, count * size);
  qsort(elements, size ? inside / size : count, size, compare);
}
