/* Stand-ins for scanf and its kin. A string is first read into a buffer that the library makes to
 * fit, so that one that is too long can be reported before it does harm. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define MOST_TARGETS 32
#define EIGHT(array, first)                                                                        \
  (array)[first], (array)[(first) + 1], (array)[(first) + 2], (array)[(first) + 3],                \
      (array)[(first) + 4], (array)[(first) + 5], (array)[(first) + 6], (array)[(first) + 7]

typedef struct {
  char *address;
  size_t size; /* 0 for a string */
  size_t room; /* that scanf_s was told of; or 0 */
  char conversion;
  char *text; /* the library's buffer for a string */
} Target;

typedef struct {
  char *format; /* in which each %s is %ms */
  Target targets[MOST_TARGETS];
  void *pointers[MOST_TARGETS];
  size_t count;
  bool has_sizes; /* after each target for characters, as Microsoft's scanf_s has */
} Plan;

/* The C library has a set of them for each edition of the standard, and its header chooses. */
typedef struct {
  int (*from_file)(FILE *file, const char *format, va_list args);
  int (*from_text)(const char *text, const char *format, va_list args);
} Edition;

typedef struct {
  const Call *call;
  Edition edition;
  FILE *file; /* or else the text */
  const char *text;
} Scan;

static size_t size_of_number(const char *length, char conversion) {
  if (strchr("aefgAEFG", conversion))
    return *length == 'l' && length[1] != 'l' ? sizeof(double)
           : *length == conversion            ? sizeof(float)
                                              : sizeof(long double);
  if (*length == 'h')
    return length[1] == 'h' ? sizeof(char) : sizeof(short);
  return *length == conversion && conversion != 'p' ? sizeof(int) : sizeof(long);
}

/* `length` is at the letters between its width and its conversion. */
static Target describe_target(const char *length, char conversion, size_t width) {
  const bool is_wide = *length == 'l' || conversion == 'C' || conversion == 'S';
  if (*length == 'm')
    return (Target){.size = sizeof(char *), .conversion = conversion};
  if (strchr("s[S", conversion))
    return (Target){.size = is_wide ? sizeof(wchar_t) : 0, .conversion = is_wide ? 'S' : 's'};
  if (strchr("cC", conversion))
    return (Target){.size = (width ? width : 1) * (is_wide ? sizeof(wchar_t) : 1),
                    .conversion = 'c'};
  return (Target){.size = size_of_number(length, conversion), .conversion = conversion};
}

static const char *end_of_conversion(const char *conversion) {
  const char *end = conversion;
  if (*conversion == '[') {
    end += 1 + (conversion[1] == '^');
    end = strchrnul(end + (*end == ']'), ']');
  }
  return end + (*end != '\0');
}

/* False for a format with numbered targets, or with too many. */
static bool make_plan(Plan *plan, const char *format, va_list args) {
  char *out = plan->format;
  for (const char *start = NULL; (start = strchr(format, '%'));) {
    const char *width = start + 1 + strspn(start + 1, "*'");
    const char *length = width + strspn(width, "0123456789");
    const char *conversion = length + strspn(length, "hlLjztqm");
    if (*conversion == '$' || plan->count == MOST_TARGETS)
      return false;
    out = mempcpy(out, format, (size_t)(length - format));
    if (*conversion && *conversion != '%' && !memchr(start, '*', (size_t)(width - start))) {
      Target *target = &plan->targets[plan->count];
      *target = describe_target(length, *conversion, strtoul(width, NULL, 10));
      target->address = va_arg(args, char *);
      if (plan->has_sizes && strchr("cs[", *conversion))
        target->room = va_arg(args, unsigned);
      plan->pointers[plan->count++] = target->size ? (void *)target->address : &target->text;
      out = stpcpy(out, target->size ? "" : "m");
    }
    format = end_of_conversion(conversion);
    out = mempcpy(out, length, (size_t)(format - length));
  }
  stpcpy(out, format);
  return true;
}

static int scan_list(const Scan *scan, const char *format, va_list args) {
  return scan->file ? scan->edition.from_file(scan->file, format, args)
                    : scan->edition.from_text(scan->text, format, args);
}

static int scan_pointers(const Scan *scan, const char *format, ...) {
  va_list args;
  va_start(args, format);
  const int count = scan_list(scan, format, args);
  va_end(args);
  return count;
}

/* scanf_s fails at a string that does not fit, and leaves an empty one. */
static int refuse_long_strings(const Scan *scan, const Plan *plan, int converted) {
  for (int i = 0; i < converted; i++) {
    const Target *target = &plan->targets[i];
    if (target->text && target->room && strlen(target->text) >= target->room) {
      RUNTIME(write_text)(scan->call, target->address, 0, "", 0);
      return i;
    }
  }
  return converted;
}

static void deliver(const Scan *scan, const Plan *plan, int converted) {
  const bool has_ended = scan->file ? feof(scan->file) : converted == EOF;
  int left = converted;
  for (const Target *target = plan->targets; target < plan->targets + plan->count; target++) {
    if (left <= 0 && target->conversion != 'n')
      RUNTIME(note_unread)(scan->call, target->address, has_ended);
    else if (target->text)
      RUNTIME(write_text)(scan->call, target->address, 0, target->text, strlen(target->text));
    else if (target->conversion == 'S')
      RUNTIME(check_write)
    (scan->call, target->address, (wcslen((const wchar_t *)target->address) + 1) * sizeof(wchar_t));
    else RUNTIME(check_write)(scan->call, target->address, target->size);
    left -= target->conversion != 'n';
    free(target->text);
  }
}

static int scan(const Scan *self, const char *format, va_list args) {
  Plan plan = {.format = malloc(2 * strlen(format) + 1),
               .has_sizes = strstr(self->call->function, "_s") != NULL};
  va_list copy;
  va_copy(copy, args);
  const bool has_plan = plan.format && make_plan(&plan, format, copy);
  va_end(copy);
  /* It reads only as far as it converts, but an unset start is a fault for certain. */
  if (!self->file)
    RUNTIME(check_text)(self->call, self->text, 1);
  int count =
      has_plan ? scan_pointers(self, plan.format, EIGHT(plan.pointers, 0), EIGHT(plan.pointers, 8),
                               EIGHT(plan.pointers, 16), EIGHT(plan.pointers, 24))
               : scan_list(self, format, args);
  if (has_plan) {
    count = refuse_long_strings(self, &plan, count);
    deliver(self, &plan, count);
  }
  if (self->file)
    RUNTIME(note_read)(self->file, self->call->pc);
  free(plan.format);
  return count;
}

#define SCANS(name, prefix, file, text)                                                            \
  va_list args;                                                                                    \
  va_start(args, format);                                                                          \
  const int count = scan(                                                                          \
      &(Scan){CALL_OF(name), {from_file_##prefix, from_text_##prefix}, file, text}, format, args); \
  va_end(args);                                                                                    \
  return count

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define SCANF_EDITION(prefix, attributes)                                                          \
  int from_file_##prefix(FILE *, const char *, va_list) __asm__(#prefix "vfscanf") attributes;     \
  int from_text_##prefix(const char *, const char *, va_list) __asm__(#prefix "vsscanf")           \
      attributes;                                                                                  \
  int RUNTIME(prefix##scanf)(const char *format, ...) {                                            \
    SCANS("scanf", prefix, stdin, NULL);                                                           \
  }                                                                                                \
  int RUNTIME(prefix##fscanf)(FILE * file, const char *format, ...) {                              \
    SCANS("fscanf", prefix, file, NULL);                                                           \
  }                                                                                                \
  int RUNTIME(prefix##sscanf)(const char *text, const char *format, ...) {                         \
    SCANS("sscanf", prefix, NULL, text);                                                           \
  }
/* NOLINTEND(bugprone-macro-parentheses) */

SCANF_EDITION(, )
SCANF_EDITION(__isoc99_, )
SCANF_EDITION(__isoc23_, __attribute__((weak)))

int RUNTIME(scanf_s)(const char *format, ...) {
  SCANS("scanf_s", __isoc99_, stdin, NULL);
}

int RUNTIME(fscanf_s)(FILE *file, const char *format, ...) {
  SCANS("fscanf_s", __isoc99_, file, NULL);
}

int RUNTIME(sscanf_s)(const char *text, const char *format, ...) {
  SCANS("sscanf_s", __isoc99_, NULL, text);
}
