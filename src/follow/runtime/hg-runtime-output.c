/* Stand-ins for the functions that print, to a file or into a string. */
#include <printf.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define MAX_ARGUMENTS 32
#define NO_LIMIT ((size_t)PTRDIFF_MAX)

int RUNTIME(puts)(const char *text) {
  RUNTIME(check_text)(CALL_OF("puts"), text, NO_LIMIT);
  RUNTIME(has_printed) = true;
  return puts(text);
}

int RUNTIME(putchar)(int character) {
  RUNTIME(has_printed) = true;
  return putchar(character);
}

int RUNTIME(fputs)(const char *text, FILE *file) {
  RUNTIME(check_text)(CALL_OF("fputs"), text, NO_LIMIT);
  RUNTIME(has_printed) = true;
  return fputs(text, file);
}

/* It copies, so a structure's padding may well be unset. */
size_t RUNTIME(fwrite)(const void *from, size_t size, size_t count, FILE *file) {
  RUNTIME(check_bounds)(CALL_OF("fwrite"), from, size * count, HG_LOG_BAD_READ);
  RUNTIME(has_printed) = true;
  return fwrite(from, size, count, file);
}

/* Passes the format's next %s, and returns how much of its string is read: with a precision it
 * needs no zero at its end. `number` is the argument before it. */
static size_t pass_string(const char **format, int number) {
  while (*format && (*format = strchr(*format, '%'))) {
    const char *options = *format + 1;
    const size_t length = strspn(options, "-+ #'0123456789.*$hlLjztq");
    const char *precision = memchr(options, '.', length);
    *format = options + length + (options[length] != '\0');
    if (options[length] != 's')
      continue;
    if (memchr(options, '$', length))
      return 0;
    if (!precision || (precision[1] == '*' && number < 0))
      return NO_LIMIT;
    return precision[1] == '*' ? (size_t)number : strtoul(precision + 1, NULL, 10);
  }
  return 0;
}

/* The strings among printf's arguments. `to` is the one that it prints into, or NULL. */
static void check_format(const Call *call, const char *to, const char *format, va_list original) {
  int types[MAX_ARGUMENTS];
  long number = 0;
  RUNTIME(check_text)(call, format, NO_LIMIT);
  const size_t count = parse_printf_format(format, MAX_ARGUMENTS, types);
  va_list args;
  va_copy(args, original);
  for (size_t i = 0; i < count && i < MAX_ARGUMENTS; i++) {
    if (types[i] == PA_STRING || types[i] == PA_WSTRING) {
      const char *text = va_arg(args, const char *);
      const size_t most = pass_string(&format, (int)number);
      if (text && most && types[i] == PA_STRING)
        RUNTIME(check_overlap)(call, to, to != NULL, text, RUNTIME(check_text)(call, text, most));
    } else if (types[i] == (PA_DOUBLE | PA_FLAG_LONG_DOUBLE)) { // NOLINT(bugprone-branch-clone)
      (void)va_arg(args, long double);
    } else if (types[i] & PA_FLAG_PTR) {
      RUNTIME(unseen) = va_arg(args, void *) != NULL;
    } else if (types[i] == PA_DOUBLE) {
      (void)va_arg(args, double);
    } else {
      number = va_arg(args, long);
    }
  }
  va_end(args);
}

static int print_to_file(const Call *call, FILE *file, const char *format, va_list args) {
  check_format(call, NULL, format, args);
  RUNTIME(has_printed) = true;
  /* Another stream may lie in memory of the program's. */
  RUNTIME(unseen) |= file != stdout && file != stderr;
  return vfprintf(file, format, args);
}

static int print_to_text(const Call *call, char *to, size_t size, const char *format,
                         va_list args) {
  char *text = NULL;
  check_format(call, size ? to : NULL, format, args);
  const int length = vasprintf(&text, format, args);
  if (length >= 0 && size)
    RUNTIME(write_text)(call, to, 0, text, (size_t)length < size ? (size_t)length : size - 1);
  free(length >= 0 ? text : NULL);
  return length;
}

#define PRINTS(call)                                                                               \
  va_list args;                                                                                    \
  va_start(args, format);                                                                          \
  const int length = call;                                                                         \
  va_end(args);                                                                                    \
  return length

int RUNTIME(printf)(const char *format, ...) {
  PRINTS(print_to_file(CALL_OF("printf"), stdout, format, args));
}

int RUNTIME(fprintf)(FILE *file, const char *format, ...) {
  PRINTS(print_to_file(CALL_OF("fprintf"), file, format, args));
}

int RUNTIME(sprintf)(char *to, const char *format, ...) {
  PRINTS(print_to_text(CALL_OF("sprintf"), to, NO_LIMIT, format, args));
}

int RUNTIME(snprintf)(char *to, size_t size, const char *format, ...) {
  PRINTS(print_to_text(CALL_OF("snprintf"), to, size, format, args));
}

int RUNTIME(printf_s)(const char *format, ...) {
  PRINTS(print_to_file(CALL_OF("printf_s"), stdout, format, args));
}

int RUNTIME(fprintf_s)(FILE *file, const char *format, ...) {
  PRINTS(print_to_file(CALL_OF("fprintf_s"), file, format, args));
}

int RUNTIME(sprintf_s)(char *to, size_t size, const char *format, ...) {
  PRINTS(print_to_text(CALL_OF("sprintf_s"), to, size, format, args));
}
