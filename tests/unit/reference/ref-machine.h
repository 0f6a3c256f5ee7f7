/* What each statement does to the reference heap and its pointers. */
#pragma once

#include "machine/hg-outcome.h"
#include "machine/hg-program.h"
#include "ref-pointers.h"

typedef struct {
  HgRefusal refusal;
  const RefBlock *block; /* placed or resized; its count may have freed it since */
  guint64 start;         /* of that block */
  guint64 examined;
  guint64 bytes; /* released, collected or moved */
} RefOutcome;

typedef struct {
  HgSetup setup;
  const HgNames *names;
  HgPolicy policy;
  RefHeap *heap;
  GArray *pointers; /* RefPointer */
  guint64 peak_requested;
  guint64 refusals;
  guint64 collections;
  guint64 visited;
  guint64 moved;
  RefOutcome outcome;
} RefMachine;

RefMachine *ref_machine_new(const HgProgram *program);
void ref_machine_free(RefMachine *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RefMachine, ref_machine_free)

const RefOutcome *ref_machine_apply(RefMachine *self, const HgStatement *statement);
