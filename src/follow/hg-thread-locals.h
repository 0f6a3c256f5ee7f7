/* Finds thread-local variables by their symbols. On arm64, compilers do not say where those lie. */
#pragma once

#include <elfutils/libdw.h>

#include <glib.h>

typedef struct {
  const char *symbol;
  guint64 offset;
} HgThreadLocal;

/* For a variable without a location: takes the first HgThreadLocal of its name out of the array. */
gboolean hg_thread_locals_take(GArray *self, Dwarf_Die *variable, gint64 *offset);
