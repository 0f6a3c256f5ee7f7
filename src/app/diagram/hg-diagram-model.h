/* The diagram of the session's step, with the folds that are opened and the cell that is selected.
 */
#pragma once

#include "app/model/hg-models.h"
#include "diagram/hg-diagrammer.h"

typedef struct {
  const HgModels *models;
  HgDiagrammer *diagrammer; /* these two are made when first asked for */
  HgDiagram *diagram;
  GArray *opened;   /* HgDatum */
  HgDatum selected; /* of no object if nothing is */
  gboolean is_selecting;
} HgDiagramModel;

HgDiagramModel hg_diagram_model_new(const HgModels *models);
void hg_diagram_model_clear(HgDiagramModel *self);

/* Forgets what a change outdates. Returns the diagram that it had, or NULL if that has no bearing
 * on the next. */
HgDiagram *hg_diagram_model_invalidate(HgDiagramModel *self, HgChange change);
/* NULL if the program has none. */
const HgDiagram *hg_diagram_model_get(HgDiagramModel *self);
/* The rest need a diagram. */
const HgMemory *hg_diagram_model_memory(const HgDiagramModel *self);

/* Selects a datum, with its block in the grid and its line in the text. */
void hg_diagram_model_select(HgDiagramModel *self, HgDatum datum);
/* Selects the block that was selected elsewhere. */
void hg_diagram_model_follow_selection(HgDiagramModel *self);
/* NULL if the selection is not in this step's diagram. */
const HgCell *hg_diagram_model_selected_cell(const HgDiagramModel *self);

HgBlockId hg_diagram_model_block(const HgDiagramModel *self, guint32 object);
const HgItem *hg_diagram_model_item(const HgDiagramModel *self, HgBlockId block);

char *hg_diagram_model_explain(const HgDiagramModel *self, const HgCell *cell);
/* For a screen reader: the selection, or else the current frame. */
char *hg_diagram_model_describe(const HgDiagramModel *self);
/* Goes to the step that gave the selection its value; from there, to the one before. */
void hg_diagram_model_go_to_last_write(const HgDiagramModel *self);
