/* A program's sources as assembly, and which of them it needs. */
#pragma once

#include "child/hg-record-request.h"

typedef struct {
  const HgSource *source;
  char *assembly; /* NULL unless it has compiled */
  GString *messages;
  GError *error;
  GHashTable *names;   /* all that it defines */
  GHashTable *globals; /* those of them that are for the other files too */
  gboolean is_needed;
} HgTranslation;

/* HgTranslation: one for each source, with nothing compiled yet. */
GArray *hg_translations_new(const GArray *sources);

static inline HgTranslation *hg_translation_at(const GArray *translations, guint index) {
  return &g_array_index(translations, HgTranslation, index);
}

/* Takes it. */
void hg_translation_set_assembly(HgTranslation *self, char *assembly);
/* Marks those that are needed, as a linker picks from an archive. Returns the set of their globals.
 */
GHashTable *hg_translations_choose(GArray *translations);
