/* What may come next in a line of a program that is being typed. */
#pragma once

#include "machine/hg-names.h"

typedef struct {
  char *text;
  const char *meaning; /* translated; may be NULL */
} HgSuggestion;

/* An array of HgSuggestion: the longer forms of `word`, which follows `before` on its line. */
GArray *hg_suggest(const char *before, const char *word, const HgNames *names);
