/* Stand-ins for the functions that allocate. The C library's own calls do not come here, so its
 * buffers are not counted. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

static size_t product(size_t count, size_t size) {
  size_t bytes = 0;
  return __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes;
}

/* For what a stand-in gives back through an argument. */
static void note_result(const void *result, size_t size) {
  RUNTIME(set_states)(result, RUNTIME(measure)(&(Call){0}, result, size).inside, STATE_SET);
}

static char *note_text_result(char *text) {
  note_result(text, text ? strlen(text) + 1 : 0);
  return text;
}

void *RUNTIME(malloc)(size_t size) {
  return RUNTIME(allocate)(size, 0, CALLER);
}

void *RUNTIME(calloc)(size_t count, size_t size) {
  return RUNTIME(allocate_cleared)(product(count, size), CALLER);
}

void *RUNTIME(realloc)(void *old, size_t size) {
  return RUNTIME(reallocate)(old, size, CALLER);
}

void *RUNTIME(reallocarray)(void *old, size_t count, size_t size) {
  return RUNTIME(reallocate)(old, product(count, size), CALLER);
}

void RUNTIME(free)(void *pointer) {
  RUNTIME(release)(pointer, CALLER);
}

/* Only the pointer matters, whatever follows it. */
void RUNTIME(free_sized)(void *) __attribute__((alias("__heapgrid_free")));
void RUNTIME(free_aligned_sized)(void *) __attribute__((alias("__heapgrid_free")));

void *RUNTIME(valloc)(size_t size) {
  return RUNTIME(allocate)(size, (size_t)getpagesize(), CALLER);
}

void *RUNTIME(aligned_alloc)(size_t alignment, size_t size) {
  return RUNTIME(allocate)(size, alignment, CALLER);
}

void *RUNTIME(memalign)(size_t alignment, size_t size) {
  return RUNTIME(allocate)(size, alignment, CALLER);
}

int RUNTIME(posix_memalign)(void **result, size_t alignment, size_t size) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1))
    return EINVAL;
  void *block = RUNTIME(allocate)(size, alignment, CALLER);
  if (block) {
    *result = block;
    note_result(result, sizeof *result);
  }
  return block ? 0 : ENOMEM;
}

/* `length` bytes of text, and zeros up to `size`. */
static void *duplicate(const void *text, size_t length, size_t size, uintptr_t pc) {
  void *copy = RUNTIME(allocate)(size, 0, pc);
  if (copy)
    RUNTIME(check_write)(&(Call){.pc = pc}, copy, size);
  return copy ? memcpy(copy, text, length) : NULL;
}

char *RUNTIME(strdup)(const char *text) {
  const size_t length = RUNTIME(check_text)(CALL_OF("strdup"), text, PTRDIFF_MAX);
  return duplicate(text, length, length + 1, CALLER);
}

char *RUNTIME(strndup)(const char *text, size_t most) {
  const size_t length = RUNTIME(check_text)(CALL_OF("strndup"), text, most);
  return duplicate(text, length, length + 1, CALLER);
}

wchar_t *RUNTIME(wcsdup)(const wchar_t *text) {
  const size_t size = (wcslen(text) + 1) * sizeof *text;
  RUNTIME(check_bounds)(CALL_OF("wcsdup"), text, size, HG_LOG_BAD_READ);
  return duplicate(text, size, size, CALLER);
}

/* Takes a string from the C library's heap into the arena. */
static char *adopt(char *text, size_t size, uintptr_t pc) {
  char *copy = text ? duplicate(text, strlen(text), size ? size : strlen(text) + 1, pc) : NULL;
  free(text);
  return copy;
}

char *RUNTIME(realpath)(const char *path, char *buffer) {
  return buffer ? note_text_result(realpath(path, buffer)) : adopt(realpath(path, NULL), 0, CALLER);
}

char *RUNTIME(getcwd)(char *buffer, size_t size) {
  return buffer ? note_text_result(getcwd(buffer, size)) : adopt(getcwd(NULL, size), size, CALLER);
}

static int print_to_block(char **result, const char *format, va_list args, uintptr_t pc) {
  char *text = NULL;
  const int length = vasprintf(&text, format, args);
  if (length >= 0)
    *result = duplicate(text, (size_t)length, (size_t)length + 1, pc);
  note_result(result, length >= 0 ? sizeof *result : 0);
  free(length >= 0 ? text : NULL);
  return length;
}

int RUNTIME(vasprintf)(char **result, const char *format, va_list args) {
  return print_to_block(result, format, args, CALLER);
}

int RUNTIME(asprintf)(char **result, const char *format, ...) {
  va_list args;
  va_start(args, format);
  const int length = print_to_block(result, format, args, CALLER);
  va_end(args);
  return length;
}

/* The library reads into a buffer of the same size, so that both grow alike. */
static ssize_t read_until(const Call *call, char **line, size_t *size, int end, FILE *file) {
  const uintptr_t pc = call->pc;
  const State *state = RUNTIME(settle_states)(line, sizeof *line);
  if (state && is_unset(*state))
    RUNTIME(log_unset)(call, HG_USE_FOLLOWED, line, sizeof *line);
  const size_t old_size = *line ? *size : 0;
  size_t new_size = old_size;
  char *buffer = old_size ? malloc(old_size) : NULL;
  const ssize_t length = getdelim(&buffer, &new_size, end, file);
  RUNTIME(note_read)(file, pc);
  if (new_size != old_size) {
    *line = RUNTIME(reallocate)(old_size ? *line : NULL, new_size, pc);
    *size = new_size;
    note_result(line, sizeof *line);
    note_result(size, sizeof *size);
  }
  if (length >= 0 && *line)
    RUNTIME(write_text)(call, *line, 0, buffer, (size_t)length);
  free(buffer);
  return length;
}

ssize_t RUNTIME(getdelim)(char **line, size_t *size, int end, FILE *file) {
  return read_until(CALL_OF("getdelim"), line, size, end, file);
}

ssize_t RUNTIME(getline)(char **line, size_t *size, FILE *file) {
  return read_until(CALL_OF("getline"), line, size, '\n', file);
}
