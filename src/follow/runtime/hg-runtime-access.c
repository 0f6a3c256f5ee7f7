/* Checks what the program reads and writes: by itself, where the compiler calls us, and through the
 * common library functions. */
#include <printf.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define MAX_ARGUMENTS 32

#define READS(address, size) RUNTIME(check)(address, size, HG_LOG_BAD_READ, CALLER)
#define WRITES(address, size) RUNTIME(check)(address, size, HG_LOG_BAD_WRITE, CALLER)
#define READS_STRING(text) READS(text, strlen(text) + 1)

/* GCC leaves out the check of an address that it has just had checked, and of a global with a fixed
 * index. For a read that matters only if the first check has found a fault. */
#define AGAIN(access) (RUNTIME(has_faulted) ? (access) : (void)0)

#define ACCESSES(size)                                                                             \
  void __tsan_read##size(const void *address) {                                                    \
    AGAIN(READS(address, size));                                                                   \
  }                                                                                                \
  void __tsan_write##size(const void *address) {                                                   \
    WRITES(address, size);                                                                         \
  }                                                                                                \
  void __asan_load##size##_noabort(const void *address) {                                          \
    READS(address, size);                                                                          \
  }                                                                                                \
  void __asan_store##size##_noabort(const void *address) {                                         \
    WRITES(address, size);                                                                         \
  }

ACCESSES(1)
ACCESSES(2)
ACCESSES(4)
ACCESSES(8)
ACCESSES(16)

void __asan_loadN_noabort(const void *address, size_t size) {
  READS(address, size);
}

void __asan_storeN_noabort(const void *address, size_t size) {
  WRITES(address, size);
}

void __tsan_read_range(const void *address, size_t size) {
  RUNTIME(note_copy)(address, size);
  AGAIN(READS(address, size));
}

void __tsan_write_range(const void *address, size_t size) {
  WRITES(address, size);
}

void __asan_handle_no_return(void) {
}

void *RUNTIME(memmove)(void *to, const void *from, size_t size) {
  READS(from, size);
  WRITES(to, size);
  RUNTIME(note_copy)(from, size);
  return memmove(to, from, size);
}

void *RUNTIME(memset)(void *to, int byte, size_t size) {
  WRITES(to, size);
  return memset(to, byte, size);
}

void *RUNTIME(memcpy)(void *, const void *, size_t) __attribute__((alias("__heapgrid_memmove")));
void *__asan_memcpy(void *, const void *, size_t) __attribute__((alias("__heapgrid_memmove")));
void *__asan_memmove(void *, const void *, size_t) __attribute__((alias("__heapgrid_memmove")));
void *__asan_memset(void *, int, size_t) __attribute__((alias("__heapgrid_memset")));

int RUNTIME(memcmp)(const void *a, const void *b, size_t size) {
  READS(a, size);
  READS(b, size);
  return memcmp(a, b, size);
}

size_t RUNTIME(strlen)(const char *text) {
  READS_STRING(text);
  return strlen(text);
}

static int compare(const char *a, const char *b, size_t most, uintptr_t pc) {
  size_t length = 0;
  while (length + 1 < most && a[length] && a[length] == b[length])
    length++;
  RUNTIME(check)(a, most ? length + 1 : 0, HG_LOG_BAD_READ, pc);
  RUNTIME(check)(b, most ? length + 1 : 0, HG_LOG_BAD_READ, pc);
  return strncmp(a, b, most);
}

int RUNTIME(strcmp)(const char *a, const char *b) {
  return compare(a, b, PTRDIFF_MAX, CALLER);
}

int RUNTIME(strncmp)(const char *a, const char *b, size_t most) {
  return compare(a, b, most, CALLER);
}

/* Up to `most` characters and a zero, from `offset` on. */
static char *copy_string(char *to, size_t offset, const char *from, size_t most, uintptr_t pc) {
  const size_t length = strnlen(from, most);
  RUNTIME(check)(from, length + (length < most), HG_LOG_BAD_READ, pc);
  RUNTIME(check)(to, offset + length + 1, HG_LOG_BAD_WRITE, pc);
  memmove(to + offset, from, length);
  to[offset + length] = '\0';
  return to;
}

char *RUNTIME(strcpy)(char *to, const char *from) {
  return copy_string(to, 0, from, PTRDIFF_MAX, CALLER);
}

char *RUNTIME(strcat)(char *to, const char *from) {
  return copy_string(to, strlen(to), from, PTRDIFF_MAX, CALLER);
}

char *RUNTIME(strncat)(char *to, const char *from, size_t most) {
  return copy_string(to, strlen(to), from, most, CALLER);
}

char *RUNTIME(strncpy)(char *to, const char *from, size_t size) {
  READS(from, strnlen(from, size));
  WRITES(to, size);
  return strncpy(to, from, size);
}

int RUNTIME(puts)(const char *text) {
  READS_STRING(text);
  RUNTIME(has_printed) = true;
  return puts(text);
}

int RUNTIME(putchar)(int character) {
  RUNTIME(has_printed) = true;
  return putchar(character);
}

int RUNTIME(fputs)(const char *text, FILE *file) {
  READS_STRING(text);
  RUNTIME(has_printed) = true;
  return fputs(text, file);
}

char *RUNTIME(fgets)(char *to, int size, FILE *file) {
  char *result = fgets(to, size, file);
  RUNTIME(note_read)(file, CALLER);
  if (result)
    WRITES(to, strlen(to) + 1);
  return result;
}

size_t RUNTIME(fread)(void *to, size_t size, size_t count, FILE *file) {
  const size_t result = fread(to, size, count, file);
  RUNTIME(note_read)(file, CALLER);
  WRITES(to, result * size);
  return result;
}

size_t RUNTIME(fwrite)(const void *from, size_t size, size_t count, FILE *file) {
  READS(from, size * count);
  RUNTIME(has_printed) = true;
  return fwrite(from, size, count, file);
}

/* The strings among printf's arguments. With a precision one needs no zero at its end. */
static void check_format(const char *format, va_list original, uintptr_t pc) {
  int types[MAX_ARGUMENTS];
  const size_t count = parse_printf_format(format, MAX_ARGUMENTS, types);
  const char *precision = strstr(format, ".");
  while (precision && precision[1 + strspn(precision + 1, "0123456789*")] != 's')
    precision = strstr(precision + 1, ".");
  va_list args;
  va_copy(args, original);
  for (size_t i = 0; i < count && i < MAX_ARGUMENTS; i++) {
    if (types[i] == PA_STRING) {
      const char *text = va_arg(args, const char *);
      if (in_arena((uintptr_t)text) && !(precision && !*text))
        RUNTIME(check)(text, precision ? 1 : strlen(text) + 1, HG_LOG_BAD_READ, pc);
    } else if (types[i] == (PA_DOUBLE | PA_FLAG_LONG_DOUBLE)) { // NOLINT(bugprone-branch-clone)
      (void)va_arg(args, long double);
    } else if (types[i] & PA_FLAG_PTR) {
      RUNTIME(unseen) = va_arg(args, void *) != NULL;
    } else if (types[i] == PA_DOUBLE) {
      (void)va_arg(args, double);
    } else {
      (void)va_arg(args, long);
    }
  }
  va_end(args);
}

static int print_to_file(FILE *file, const char *format, va_list args, uintptr_t pc) {
  RUNTIME(check)(format, strlen(format) + 1, HG_LOG_BAD_READ, pc);
  check_format(format, args, pc);
  RUNTIME(has_printed) = true;
  /* Another stream may lie in memory of the program's. */
  RUNTIME(unseen) |= file != stdout && file != stderr;
  return vfprintf(file, format, args);
}

/* Without a limit if `size` is SIZE_MAX. */
static int print_to_text(char *to, size_t size, const char *format, va_list args, uintptr_t pc) {
  check_format(format, args, pc);
  const int length =
      size == SIZE_MAX ? vsprintf(to, format, args) : vsnprintf(to, size, format, args);
  if (length >= 0)
    RUNTIME(check)(to, (size_t)length < size ? (size_t)length + 1 : size, HG_LOG_BAD_WRITE, pc);
  return length;
}

#define PRINTS(call)                                                                               \
  va_list args;                                                                                    \
  va_start(args, format);                                                                          \
  const int length = call;                                                                         \
  va_end(args);                                                                                    \
  return length

int RUNTIME(printf)(const char *format, ...) {
  PRINTS(print_to_file(stdout, format, args, CALLER));
}

int RUNTIME(fprintf)(FILE *file, const char *format, ...) {
  PRINTS(print_to_file(file, format, args, CALLER));
}

int RUNTIME(sprintf)(char *to, const char *format, ...) {
  PRINTS(print_to_text(to, SIZE_MAX, format, args, CALLER));
}

int RUNTIME(snprintf)(char *to, size_t size, const char *format, ...) {
  PRINTS(print_to_text(to, size, format, args, CALLER));
}
