/* How a child process reaches the memory that it shares with Heapgrid. It is plain C, for all three
 * runtimes. */
#pragma once

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <unistd.h>

typedef void *(*HgMapFunc)(void *address, size_t size, int protection, int flags, int file,
                           long offset);

/* `locator` is the path of a file in memory, or the number of a System V segment. NULL if it is
 * NULL, or leads nowhere. */
static inline void *hg_attach_shared(const char *locator, HgMapFunc map) {
  void *memory = MAP_FAILED;
  const int file = locator && *locator == '/' ? open(locator, O_RDWR | O_CLOEXEC) : -1;
  if (file >= 0) {
    memory =
        map(NULL, (size_t)lseek(file, 0, SEEK_END), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    close(file);
  } else if (locator && *locator != '/') {
    memory = shmat((int)strtol(locator, NULL, 10), NULL, 0);
  }
  return memory == MAP_FAILED ? NULL : memory;
}
