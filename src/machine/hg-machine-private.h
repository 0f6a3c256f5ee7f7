/* The machine's insides. */
#pragma once

#include "machine/hg-machine.h"

struct HgMachine {
  const HgProgram *program;
  HgPolicy forced;
  HgHeap *heap;
  HgPointers pointers;
  struct {
    guint32 steps;
    guint32 refusals;
    HgPolicy policy;
    guint64 examined;
    guint64 peak_requested;
    HgOutcome outcome;
  } state;
};

/* Carries out a statement as step `state.steps` and fills in `state.outcome`. */
void hg_machine_execute(HgMachine *self, const HgStatement *statement);
