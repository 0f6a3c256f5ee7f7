/* Makes the diagrams of a memory's steps. A diagram depends on the memory and the step alone, so a
 * seek gives the same picture as stepping. */
#pragma once

#include "diagram/hg-diagram.h"

typedef struct {
  gboolean keeps_secrets; /* for a question or a collection: nothing shows what is lost */
  /* HgDatum, or NULL: the folds that are opened. For one of frames, there is no object, and the
   * offset is the first one's depth. */
  const GArray *opened;
} HgDiagramOptions;

typedef struct HgDiagrammer HgDiagrammer;

/* For the machine's program, which must outlive it. */
HgDiagrammer *hg_diagrammer_new(HgMachine *machine);
void hg_diagrammer_free(HgDiagrammer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgDiagrammer, hg_diagrammer_free)

/* Whether a program has a diagram: it is C, or has fields. */
gboolean hg_program_has_diagram(const HgProgram *program);
/* Whether it serves for that machine's step. That of a long Heapgrid program serves for only one.
 */
gboolean hg_diagrammer_serves(const HgDiagrammer *self, const HgMachine *machine);

const HgMemory *hg_diagrammer_memory(const HgDiagrammer *self);
/* `step` is the memory's; see hg_memory_step_for(). */
HgDiagram *hg_diagrammer_lay_out(HgDiagrammer *self, guint32 step, HgDiagramOptions options);
