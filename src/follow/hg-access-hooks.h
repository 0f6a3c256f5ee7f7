/* Adds the calls that show the runtime each access to memory, and each frame. */
#pragma once

#include "follow/hg-value-flow.h"

/* It starts as zeros with each function. */
typedef struct {
  HgWord function;
  gboolean has_frame;
  gboolean has_red_zones;
  guint header_words; /* that the compiler has yet to write before the first red zone */
  gboolean awaits_description;
  HgRegisters written; /* since the last call */
  HgRegisters used_up; /* read since they were written, and so no arguments */
} HgAccessHooks;

/* What goes before an instruction, and what goes after it. */
void hg_access_hooks_before(HgAccessHooks *self, const HgAssemblyLine *line, gboolean in_body,
                            GString *out);
void hg_access_hooks_after(HgAccessHooks *self, const HgAssemblyLine *line, gboolean in_body,
                           GString *out);
gboolean hg_instruction_starts_red_zones(const HgInstruction *instruction);
gboolean hg_instruction_marks_red_zone(const HgInstruction *instruction);
/* For where an exception lands. */
void hg_access_hooks_land(GString *out);
/* For the start of a function, while its registers still hold them. */
void hg_access_hooks_note_arguments(GString *out);
