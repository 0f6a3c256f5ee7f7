/* Shared by the programs whose allocations the tests record. */
#pragma once

#include <mcheck.h>
#include <string.h>
#include <unistd.h>

/* Does nothing unless MALLOC_TRACE is set. */
static inline void start_recording(void) {
  mtrace();
}

/* Writes among valgrind's lines, without the buffer that stdio would allocate. */
static inline void say(const char *text) {
  if (write(STDERR_FILENO, text, strlen(text)) < 0)
    _exit(1);
}
