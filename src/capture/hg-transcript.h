/* The recording of one program in one process, while it is made from the entries of its channel. */
#pragma once

#include "capture/hg-address-table.h"
#include "capture/hg-symbolizer.h"
#include "formats/hg-file.h"
#include "replay/hg-rows.h"

typedef struct HgTranscript HgTranscript;

/* How the process ended, and what only an outsider knows of it. */
typedef struct {
  HgEnding how;
  guint value;
  const GString *output; /* may be NULL */
  gboolean has_unrecorded_children;
  guint32 recorded_children;
  const char *last_command; /* if the process has become another by exec */
} HgFarewell;

/* `path` is NULL to keep it in memory. Takes the blocks that it starts with. */
HgTranscript *hg_transcript_new(HgSymbolizer *symbolizer, const char *command, const char *path,
                                HgAddressTable inherited);
/* Removes its file, unless that is finished. */
void hg_transcript_free(HgTranscript *self);

/* Any entry that is not about the channel itself. The program could have written anything there. */
void hg_transcript_take(HgTranscript *self, HgEntryHead head, const guint64 *words);
HgAddressTable *hg_transcript_addresses(HgTranscript *self);
/* Whether it still takes calls. */
gboolean hg_transcript_has_room(const HgTranscript *self);
gboolean hg_transcript_has_allocated(const HgTranscript *self);
/* Now and then, so that the file is never far behind. */
void hg_transcript_save(HgTranscript *self);

/* Writes the last rows, and adds a warning for each thing that it lacks. The stream is still to be
 * finished. */
HgFileStream *hg_transcript_end(HgTranscript *self, const HgFarewell *farewell,
                                GPtrArray *warnings);
