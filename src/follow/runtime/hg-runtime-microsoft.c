/* The string and file functions of Visual Studio and Turbo C. Where the originals would end the
 * program over a buffer that is too small, these make a finding as the standard ones do. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define NO_LIMIT ((size_t)PTRDIFF_MAX)

/* With _TRUNCATE for `most`, it copies what fits. */
static int copy_text(const Call *call, char *to, size_t room, size_t offset, const char *from,
                     size_t most) {
  const size_t length = RUNTIME(check_text)(call, from, most == SIZE_MAX ? room - 1 : most);
  RUNTIME(write_text)(call, to, offset, from, length);
  return offset + length < room ? 0 : ERANGE;
}

int RUNTIME(strcpy_s)(char *to, size_t room, const char *from) {
  return copy_text(CALL_OF("strcpy_s"), to, room, 0, from, NO_LIMIT);
}

int RUNTIME(strncpy_s)(char *to, size_t room, const char *from, size_t most) {
  return copy_text(CALL_OF("strncpy_s"), to, room, 0, from, most);
}

int RUNTIME(strcat_s)(char *to, size_t room, const char *from) {
  const Call *call = CALL_OF("strcat_s");
  return copy_text(call, to, room, RUNTIME(check_text)(call, to, NO_LIMIT), from, NO_LIMIT);
}

int RUNTIME(memcpy_s)(void *to, size_t room, const void *from, size_t size) {
  memmove(to, from, RUNTIME(check_copy)(CALL_OF("memcpy_s"), to, from, size));
  return size <= room ? 0 : ERANGE;
}

char *RUNTIME(strtok_s)(char *text, const char *separators, char **rest) {
  return strtok_r(text, separators, rest);
}

char *RUNTIME(gets_s)(char *to, size_t room) {
  char *line = NULL;
  const ssize_t length = getline(&line, &(size_t){0}, stdin);
  RUNTIME(note_read)(stdin, CALLER);
  const size_t wanted = length > 0 ? strcspn(line, "\r\n") : 0;
  if (length > 0 && room)
    RUNTIME(write_text)(CALL_OF("gets_s"), to, 0, line, wanted < room ? wanted : room - 1);
  free(line);
  return length > 0 ? to : NULL;
}

int RUNTIME(fopen_s)(FILE **file, const char *path, const char *mode) {
  *file = fopen(path, mode);
  RUNTIME(check_write)(CALL_OF("fopen_s"), file, sizeof(FILE *));
  return *file ? 0 : errno;
}

int RUNTIME(strnicmp)(const char *a, const char *b, size_t most) {
  return strncasecmp(a, b, most);
}

int RUNTIME(stricmp)(const char *a, const char *b) {
  RUNTIME(check_text)(CALL_OF("stricmp"), a, NO_LIMIT);
  RUNTIME(check_text)(CALL_OF("stricmp"), b, NO_LIMIT);
  return strcasecmp(a, b);
}

int RUNTIME(strcmpi)(const char *, const char *) __attribute__((alias("__heapgrid_stricmp")));

static void reverse(char *text, size_t length) {
  for (size_t i = 0; i < length / 2; i++) {
    const char first = text[i];
    text[i] = text[length - 1 - i];
    text[length - 1 - i] = first;
  }
}

char *RUNTIME(strrev)(char *text) {
  reverse(text, RUNTIME(check_text)(CALL_OF("strrev"), text, NO_LIMIT));
  return text;
}

static char *convert(const Call *call, char *text, int (*change)(int character)) {
  for (size_t i = RUNTIME(check_text)(call, text, NO_LIMIT); i-- > 0;)
    text[i] = (char)change((unsigned char)text[i]);
  return text;
}

char *RUNTIME(strupr)(char *text) {
  return convert(CALL_OF("strupr"), text, toupper);
}

char *RUNTIME(strlwr)(char *text) {
  return convert(CALL_OF("strlwr"), text, tolower);
}

/* Only in base 10 is there a minus sign. */
char *RUNTIME(itoa)(int number, char *to, int base) {
  static const char symbols[] = "0123456789abcdefghijklmnopqrstuvwxyz";
  const unsigned radix = base >= 2 && base < (int)sizeof symbols ? (unsigned)base : 10;
  const bool has_sign = number < 0 && radix == 10;
  unsigned rest = has_sign ? -(unsigned)number : (unsigned)number;
  char digits[8 * sizeof number + 1];
  size_t length = 0;
  do
    digits[length++] = symbols[rest % radix];
  while (rest /= radix);
  if (has_sign)
    digits[length++] = '-';
  reverse(digits, length);
  RUNTIME(write_text)(CALL_OF("itoa"), to, 0, digits, length);
  return to;
}
