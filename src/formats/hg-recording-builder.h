/* Makes a recording in memory from its rows, in whatever form they were saved. */
#pragma once

#include "formats/hg-call-tally.h"

typedef struct {
  HgProgram *program;
  HgRecording *recording;
  HgCallTally tally;
} HgRecordingBuilder;

/* Gives the program an empty recording. */
void hg_recording_builder_init(HgRecordingBuilder *self, HgProgram *program, guint32 version);
/* FALSE if the row cannot stand where it does. */
gboolean hg_recording_builder_take(HgRecordingBuilder *self, const HgRow *row, const GString *text);
void hg_recording_builder_finish(HgRecordingBuilder *self);
