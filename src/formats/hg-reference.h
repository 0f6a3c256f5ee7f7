/* The statements in brief, for the window's help and for completion. */
#pragma once

#include <glib.h>

typedef struct {
  const char *section; /* untranslated; NULL if it goes on in the one before */
  const char *example; /* a line that reads as it stands */
  const char *opening; /* what completion writes; NULL if it has no keyword of its own */
  const char *meaning; /* untranslated */
} HgReferenceEntry;

/* Ends with an entry that has no example. */
const HgReferenceEntry *hg_reference(void);
