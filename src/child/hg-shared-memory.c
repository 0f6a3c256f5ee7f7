/* Makes shared memory: a file in memory, or a System V segment where "ulimit -f" forbids a file of
 * that size. */
#include "child/hg-shared-memory.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <unistd.h>

#include "base/hg-error.h"

char *hg_path_of_open_file(int file) {
  return g_strdup_printf("/proc/%d/fd/%d", getpid(), file);
}

static void *map_file(HgSharedMemory *self) {
  const int file = memfd_create("heapgrid", MFD_CLOEXEC);
  g_autofree char *path = hg_path_of_open_file(file);
  if (file < 0)
    return MAP_FAILED;
  void *bytes = ftruncate(file, (off_t)self->size) == 0 && access(path, W_OK) == 0
                    ? mmap(NULL, self->size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)
                    : MAP_FAILED;
  if (bytes == MAP_FAILED) {
    close(file);
    return MAP_FAILED;
  }
  self->file = file;
  self->locator = g_steal_pointer(&path);
  return bytes;
}

/* Linux lets others attach a segment that is marked for removal, so none is ever left behind. */
static void *map_segment(HgSharedMemory *self) {
  const int segment = shmget(IPC_PRIVATE, self->size, SHM_NORESERVE | 0600);
  if (segment < 0)
    return MAP_FAILED;
  void *bytes = shmat(segment, NULL, 0);
  shmctl(segment, IPC_RMID, NULL);
  self->locator = g_strdup_printf("%d", segment);
  return bytes;
}

gboolean hg_shared_memory_open(HgSharedMemory *self, gsize size, GError **error) {
  *self = (HgSharedMemory){.size = size, .file = -1};
  void *bytes = map_file(self);
  if (bytes == MAP_FAILED)
    bytes = map_segment(self);
  if (bytes == MAP_FAILED)
    return hg_fail(error, _("this system allows no memory to be shared with the program: %s"),
                   g_strerror(errno));
  self->bytes = bytes;
  return TRUE;
}

void hg_shared_memory_clear(HgSharedMemory *self) {
  if (self->bytes && self->file < 0) {
    shmdt(self->bytes);
  } else if (self->bytes) {
    munmap(self->bytes, self->size);
    close(self->file);
  }
  g_free(self->locator);
  *self = (HgSharedMemory){0};
}
