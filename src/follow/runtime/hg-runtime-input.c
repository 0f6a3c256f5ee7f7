/* Stand-ins for the functions that read, which notice a program that reads on when its input has
 * ended. */
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

static void note_read_past_input(uintptr_t pc) {
  HgLog *log = RUNTIME(shared_log)();
  if (!log)
    return;
  log->reads_past_input++;
  log->last_read_past_input = pc;
}

void RUNTIME(note_read)(FILE *file, uintptr_t pc) {
  if (file == stdin && feof(file))
    note_read_past_input(pc);
}

static int read_character(FILE *file, uintptr_t pc) {
  const int character = fgetc(file);
  RUNTIME(note_read)(file, pc);
  return character;
}

int RUNTIME(getchar)(void) {
  return read_character(stdin, CALLER);
}

int RUNTIME(getc)(FILE *file) {
  return read_character(file, CALLER);
}

int RUNTIME(fgetc)(FILE *file) {
  return read_character(file, CALLER);
}

char *RUNTIME(gets)(char *line) {
  size_t length = 0;
  int character = 0;
  while ((character = read_character(stdin, CALLER)) != EOF && character != '\n')
    line[length++] = (char)character;
  if (character == EOF && length == 0)
    return NULL;
  line[length] = '\0';
  RUNTIME(check)(line, length + 1, HG_LOG_BAD_WRITE, CALLER);
  return line;
}

ssize_t RUNTIME(read)(int file, void *to, size_t size) {
  const ssize_t count = read(file, to, size);
  if (count > 0)
    RUNTIME(note_store)(to, (size_t)count);
  if (file == STDIN_FILENO && size && count == 0)
    note_read_past_input(CALLER);
  return count;
}

/* Notes what the first `count` conversions have set. Of a number, the first byte is enough. */
static void note_conversions(const char *format, va_list args, int count) {
  while (count > 0 && (format = strchr(format, '%'))) {
    const size_t options = strspn(++format, "*0123456789$'hlLjztqm");
    const char conversion = format[options];
    if (!conversion || memchr(format, '$', options))
      return;
    if (conversion != '%' && *format != '*') {
      const char *target = va_arg(args, const char *);
      const bool is_text =
          (conversion == 's' || conversion == '[') && !memchr(format, 'm', options);
      RUNTIME(note_store)(target, is_text ? strlen(target) + 1 : 1);
      count -= conversion != 'n';
    }
    format += options + 1;
    if (conversion == '[')
      format = strchrnul(format + (*format == '^') + (format[*format == '^'] == ']'), ']');
  }
}

/* The C library has a scanf for each edition of the standard, and its header chooses by name. */
#define SCANS(function, file)                                                                      \
  va_list args;                                                                                    \
  va_start(args, format);                                                                          \
  const int count = function(file, format, args);                                                  \
  va_end(args);                                                                                    \
  va_start(args, format);                                                                          \
  note_conversions(format, args, count);                                                           \
  va_end(args);                                                                                    \
  RUNTIME(note_read)(file, CALLER);                                                                \
  return count

#define SCANF_EDITION(prefix, function)                                                            \
  int RUNTIME(prefix##scanf)(const char *format, ...) {                                            \
    SCANS(function, stdin);                                                                        \
  }                                                                                                \
  int RUNTIME(prefix##fscanf)(FILE * file, const char *format, ...) {                              \
    SCANS(function, file);                                                                         \
  }

int scan_c89(FILE *file, const char *format, va_list args) __asm__("vfscanf");
int scan_c99(FILE *file, const char *format, va_list args) __asm__("__isoc99_vfscanf");
int scan_c23(FILE *file, const char *format, va_list args) __asm__("__isoc23_vfscanf")
    __attribute__((weak));

SCANF_EDITION(, scan_c89)
SCANF_EDITION(__isoc99_, scan_c99)
SCANF_EDITION(__isoc23_, scan_c23)
