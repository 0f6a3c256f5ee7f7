/* The functions of the supplied cs50.h. */
#include <ctype.h>
#include <errno.h>
#include <float.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

/* Returns the line without its end, from the library's heap; NULL at the end of the input. */
static char *ask(uintptr_t pc, const char *prompt, va_list original) {
  char *line = NULL;
  va_list args;
  va_copy(args, original); // NOLINT(clang-analyzer-valist.Uninitialized): the callers start it
  if (prompt)
    vprintf(prompt, args);
  va_end(args);
  const ssize_t length = getline(&line, &(size_t){0}, stdin);
  RUNTIME(note_read)(stdin, pc);
  if (length > 0) {
    line[strcspn(line, "\r\n")] = '\0';
    return line;
  }
  free(line);
  return NULL;
}

/* The course's library frees its strings at the exit, so they are never lost. */
char *RUNTIME(get_string)(va_list *given, const char *prompt, ...) {
  va_list args;
  va_start(args, prompt);
  char *line = ask(CALLER, prompt, given ? *given : args);
  va_end(args);
  char *text = line ? RUNTIME(allocate)(strlen(line) + 1, 0, CALLER) : NULL;
  if (text) {
    RUNTIME(write_text)(&(Call){.pc = CALLER}, text, 0, line, strlen(line));
    RUNTIME(lock)();
    RUNTIME(log)(HG_LOG_ROOT, 0, (uintptr_t)text, 0, 0);
    RUNTIME(unlock)();
  }
  free(line);
  return text;
}

typedef struct {
  bool is_real;
  long double least;
  long double most; /* which also stands for the end of the input */
} Range;

static bool read_number(const char *line, Range range, long double *number) {
  char *end = NULL;
  errno = 0;
  *number = range.is_real ? strtold(line, &end) : (long double)strtoll(line, &end, 10);
  return *line && !isspace((unsigned char)*line) && !*end && errno == 0 &&
         !strpbrk(line, "xXeEpP") && *number >= range.least && *number < range.most;
}

static long double ask_for_number(uintptr_t pc, Range range, const char *prompt, va_list args) {
  for (char *line = NULL; (line = ask(pc, prompt, args));) {
    long double number = 0;
    const bool fits = read_number(line, range, &number);
    free(line);
    if (fits)
      return number;
  }
  return range.most;
}

#define GETS_NUMBER(type, name, ...)                                                               \
  type RUNTIME(name)(const char *prompt, ...) {                                                    \
    va_list args;                                                                                  \
    va_start(args, prompt);                                                                        \
    const long double number = ask_for_number(CALLER, (Range){__VA_ARGS__}, prompt, args);         \
    va_end(args);                                                                                  \
    return (type)number;                                                                           \
  }

GETS_NUMBER(int, get_int, false, INT_MIN, INT_MAX)
GETS_NUMBER(long, get_long, false, LONG_MIN, LONG_MAX)
GETS_NUMBER(long long, get_long_long, false, LLONG_MIN, LLONG_MAX)
GETS_NUMBER(float, get_float, true, -FLT_MAX, FLT_MAX)
GETS_NUMBER(double, get_double, true, -DBL_MAX, DBL_MAX)

char RUNTIME(get_char)(const char *prompt, ...) {
  va_list args;
  va_start(args, prompt);
  char *line = NULL;
  while ((line = ask(CALLER, prompt, args)) && strlen(line) != 1)
    free(line);
  va_end(args);
  const char character = (char)(line ? *line : CHAR_MAX);
  free(line);
  return character;
}
