/* How a machine takes steps that were observed in a real program, rather than written. */
#pragma once

#include "machine/hg-machine.h"

struct HgReplayer {
  /* These count the references to what was observed, which copies of a program share. */
  void (*retain)(const HgProgram *program);
  void (*release)(const HgProgram *program);

  /* Returns the replayer's own state for a new machine, or NULL if it needs none. */
  gpointer (*start)(HgMachine *machine);
  /* Fills in the machine's outcome. */
  void (*step)(HgMachine *machine, const HgStatement *statement);

  /* Only for one that has a state. */
  void (*sync_state)(gpointer state, HgSnapshot *snapshot);
  void (*free_state)(gpointer state);
  void (*note_collected)(HgMachine *machine, HgBlockId block);
};
