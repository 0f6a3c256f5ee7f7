/* Keeps a program's lifetimes, and works out those of a long one off the main thread. */
#pragma once

#include "analysis/hg-lifetimes.h"

typedef struct {
  void (*ready)(gpointer owner);
  gpointer owner;
  HgLifetimes *lifetimes;
  HgProgress *running;
} HgLifetimesCache;

/* NULL if they are not there yet; `ready` is called when they are. */
const HgLifetimes *hg_lifetimes_cache_get(HgLifetimesCache *self, const HgProgram *program);
/* For when the program changes, and at the end. */
void hg_lifetimes_cache_clear(HgLifetimesCache *self);
