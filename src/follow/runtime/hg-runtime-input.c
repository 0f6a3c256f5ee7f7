/* Stand-ins for the functions that read, which check where they write, and notice a program that
 * reads on when its input has ended. */
#include <stdlib.h>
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

char *RUNTIME(gets)(char *to) {
  char *line = NULL;
  const ssize_t length = getline(&line, &(size_t){0}, stdin);
  RUNTIME(note_read)(stdin, CALLER);
  if (length > 0)
    RUNTIME(write_text)(CALL_OF("gets"), to, 0, line, (size_t)length - (line[length - 1] == '\n'));
  free(line);
  return length > 0 ? to : NULL;
}

/* Where to read to: a buffer from the library's heap, if all that may come would not fit. */
static char *choose_buffer(const Call *call, char *to, size_t size) {
  char *buffer = RUNTIME(measure)(call, to, size).inside < size ? malloc(size) : NULL;
  return buffer ? buffer : to;
}

static void deliver(const Call *call, char *to, char *buffer, size_t size) {
  const size_t safe = RUNTIME(check_write)(call, to, size);
  if (buffer == to)
    return;
  memcpy(to, buffer, safe);
  free(buffer);
}

char *RUNTIME(fgets)(char *to, int size, FILE *file) {
  const Call *call = CALL_OF("fgets");
  char *buffer = choose_buffer(call, to, size > 0 ? (size_t)size : 0);
  const bool has_read = fgets(buffer, size, file) != NULL;
  RUNTIME(note_read)(file, CALLER);
  if (!has_read)
    RUNTIME(note_unread)(call, to, true);
  deliver(call, to, buffer, has_read ? strlen(buffer) + 1 : 0);
  return has_read ? to : NULL;
}

size_t RUNTIME(fread)(void *to, size_t size, size_t count, FILE *file) {
  const Call *call = CALL_OF("fread");
  char *buffer = choose_buffer(call, to, size * count);
  /* In bytes, since it writes the start of an element that it cannot complete. */
  const size_t bytes = fread(buffer, 1, size * count, file);
  RUNTIME(note_read)(file, CALLER);
  deliver(call, to, buffer, bytes);
  return size ? bytes / size : 0;
}

ssize_t RUNTIME(read)(int file, void *to, size_t size) {
  const Call *call = CALL_OF("read");
  char *buffer = choose_buffer(call, to, size);
  const ssize_t count = read(file, buffer, size);
  deliver(call, to, buffer, count > 0 ? (size_t)count : 0);
  if (file == STDIN_FILENO && size && count == 0)
    note_read_past_input(CALLER);
  return count;
}

void RUNTIME(note_unread)(const Call *call, const char *target, bool has_input_ended) {
  const State *state =
      RUNTIME(measure)(call, target, 1).inside ? RUNTIME(settle_states)(target, 1) : NULL;
  if (!state || !is_unset(*state) || !(RUNTIME(watches_all) & WATCH_LINES))
    return;
  RUNTIME(lock)();
  RUNTIME(log)(HG_LOG_UNREAD, has_input_ended, call->pc, (uintptr_t)target, 0);
  RUNTIME(unlock)();
}
