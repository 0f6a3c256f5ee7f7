/* Keeps what is known of the whole run, and takes a step through the stages of its layout. */
#include "diagram/hg-diagrammer.h"

#include "diagram/hg-epochs.h"
#include "diagram/hg-layout-private.h"
#include "values/hg-memory-program.h"

struct HgDiagrammer {
  const HgProgram *program;
  const HgMemory *memory;
  HgMemory *own_memory; /* that of a Heapgrid program */
  guint32 machine_step;
  HgStructures *structures;
  HgWidths *widths;
  HgEpochs *epochs;
  double frames_width;
};

gboolean hg_program_has_diagram(const HgProgram *program) {
  return program->recording ? !program->recording->is_command : hg_program_has_fields(program);
}

static Layout layout_new(const HgDiagrammer *self, guint32 step) {
  return (Layout){self->memory,
                  self->structures,
                  self->widths,
                  {self->memory, step},
                  .frames = hg_moment_list_frames(&(HgMoment){self->memory, step}),
                  .marks = g_array_new(FALSE, FALSE, sizeof(Mark)),
                  .rooms = g_array_new(FALSE, FALSE, sizeof(Room)),
                  .depths = g_array_new(FALSE, FALSE, sizeof(guint)),
                  .diagram = hg_diagram_new(step)};
}

static HgDiagram *layout_finish(Layout *self) {
  g_array_unref(self->frames);
  g_array_unref(self->marks);
  g_array_unref(self->rooms);
  g_array_unref(self->depths);
  return self->diagram;
}

HgDiagrammer *hg_diagrammer_new(HgMachine *machine) {
  HgDiagrammer *self = g_new0(HgDiagrammer, 1);
  self->program = hg_machine_program(machine);
  self->machine_step = hg_machine_steps(machine);
  self->own_memory = self->program->recording ? NULL : hg_memory_new_for_machine(machine);
  self->memory = self->own_memory ? self->own_memory : hg_memory_of(self->program);
  self->structures = hg_structures_new(self->memory);
  self->widths = hg_widths_new(self->memory);
  self->epochs = hg_epochs_new(self->memory, self->structures);
  Layout layout = layout_new(self, MIN(1, hg_memory_last_step(self->memory)));
  self->frames_width = hg_layout_measure_frames(&layout);
  hg_diagram_free(layout_finish(&layout));
  return self;
}

void hg_diagrammer_free(HgDiagrammer *self) {
  hg_epochs_free(self->epochs);
  hg_widths_free(self->widths);
  hg_structures_free(self->structures);
  g_clear_pointer(&self->own_memory, hg_memory_free);
  g_free(self);
}

gboolean hg_diagrammer_serves(const HgDiagrammer *self, const HgMachine *machine) {
  return !self->own_memory || hg_program_length(self->program) <= HG_LONGEST_PROGRAM_IN_MEMORY ||
         hg_machine_steps(machine) == self->machine_step;
}

const HgMemory *hg_diagrammer_memory(const HgDiagrammer *self) {
  return self->memory;
}

static HgBox find_focus(const Layout *self) {
  const HgDiagram *diagram = self->diagram;
  HgBox focus = {0};
  for (guint i = 0; i < diagram->items->len; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    const HgObject *object = hg_memory_object(self->memory, item->object);
    const gboolean is_news =
        object->block && (object->born == diagram->step || object->died == diagram->step ||
                          (object->lost == diagram->step && !self->keeps_secrets));
    if (self->bad_access.object == item->object) {
      for (guint k = 0; k < item->words->len; k++)
        focus = hg_box_union(k ? focus : item->body, hg_item_words(item, k)->box);
      return hg_box_union(focus, item->body);
    }
    for (guint k = 0; k < item->cells->len && object->block; k++) {
      if (hg_item_cell(item, k)->has_changed || (is_news && k == 0 && hg_box_is_empty(focus)))
        focus =
            hg_box_union(focus, item->cells->len > 8 ? hg_item_cell(item, k)->box : item->bounds);
    }
  }
  for (guint i = 0; i < diagram->arrows->len && hg_box_is_empty(focus); i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    const HgPoint tip = hg_arrow_point(arrow, arrow->points->len - 1);
    if (hg_item_cell(hg_diagram_item(diagram, arrow->from), arrow->cell)->has_changed)
      focus = hg_box_grown((HgBox){tip.x, tip.y, 0, 0}, 2 * CELL_HEIGHT);
  }
  return focus;
}

static void lay_out(HgDiagrammer *self, Layout *layout, const GArray *opened) {
  const guint32 step = layout->moment.step;
  g_autoptr(GArray) wanted = hg_layout_mark(layout, self->program, opened);
  g_auto(HgGraphSource) source = hg_graph_source_new(self->memory, self->structures, step, step);
  g_auto(HgGraph) whole = hg_graph_new(self->memory, self->structures, &source, step);
  const HgArrangement *arrangement = hg_epochs_arrangement(self->epochs, step);
  g_autofree guint32 *stand_ins = arrangement ? NULL : g_new(guint32, whole.nodes->len + 1);
  g_auto(HgGraph) folded = arrangement ? (HgGraph){0} : hg_graph_fold(&whole, wanted, stand_ins);
  g_auto(HgArrangement) own = arrangement ? (HgArrangement){0} : hg_arrangement_new(&folded);
  layout->graph = arrangement ? &whole : &folded;
  layout->whole_graph = &whole;
  layout->stand_ins = stand_ins;
  hg_layout_mark_edges(layout, layout->graph);
  hg_layout_frames(layout, self->frames_width);
  hg_layout_place(layout, arrangement ? arrangement : &own);
  hg_layout_arrows(layout);
  hg_layout_notes(layout);
  layout->diagram->focus = find_focus(layout);
}

HgDiagram *hg_diagrammer_lay_out(HgDiagrammer *self, guint32 step, HgDiagramOptions options) {
  Layout layout = layout_new(self, step);
  layout.keeps_secrets = options.keeps_secrets;
  if (step && hg_memory_has_values_at(self->memory, step))
    lay_out(self, &layout, options.opened);
  return layout_finish(&layout);
}
