/* A machine that replays a recording. */
#pragma once

#include "replay/hg-recording.h"

/* Makes each statement of a program replay a step of the recording, which it takes. */
void hg_program_set_recording(HgProgram *program, HgRecording *recording);

/* A used block's number in the recording, and what has become of a number's block. */
guint32 hg_machine_block_number(const HgMachine *self, HgBlockId block);
HgValue hg_machine_recorded_block(const HgMachine *self, guint32 number);
/* NULL if no step so far has changed the label. */
const HgRow *hg_machine_last_row_of(const HgMachine *self, HgName label);
