/* Memory that Heapgrid shares with a child process. What is in it outlives the child's crash. */
#pragma once

#include <glib.h>

typedef struct {
  void *bytes; /* zeros at first */
  gsize size;
  int file;      /* or -1 for a System V segment */
  char *locator; /* for the child's hg_attach_shared() */
} HgSharedMemory;

/* Clear it even if this fails. */
gboolean hg_shared_memory_open(HgSharedMemory *self, gsize size, GError **error);
void hg_shared_memory_clear(HgSharedMemory *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgSharedMemory, hg_shared_memory_clear)

/* The path by which a child opens one of this process's open files. */
char *hg_path_of_open_file(int file);
