/* Keeps the diagram up to date, and translates between its objects and the heap's blocks. */
#include "app/diagram/hg-diagram-model.h"

#include <glib/gi18n.h>

#include "explain/hg-explain-values.h"
#include "values/hg-memory-program.h"

#define MOST_VARIABLES_READ_OUT 20
#define LONGEST_VALUE_READ_OUT 80

HgDiagramModel hg_diagram_model_new(const HgModels *models) {
  return (HgDiagramModel){models, .opened = g_array_new(FALSE, FALSE, sizeof(HgDatum))};
}

void hg_diagram_model_clear(HgDiagramModel *self) {
  g_clear_pointer(&self->diagram, hg_diagram_free);
  g_clear_pointer(&self->diagrammer, hg_diagrammer_free);
  g_clear_pointer(&self->opened, g_array_unref);
}

static HgMachine *machine_of(const HgDiagramModel *self) {
  return hg_session_machine(self->models->session);
}

static gboolean is_collecting(const HgDiagramModel *self) {
  return hg_history_phase(hg_session_history(self->models->session)) != 0;
}

HgDiagram *hg_diagram_model_invalidate(HgDiagramModel *self, HgChange change) {
  const gboolean is_other_run =
      change & HG_CHANGE_TEXT ||
      (self->diagrammer && !hg_diagrammer_serves(self->diagrammer, machine_of(self)));
  if (is_other_run) {
    g_clear_pointer(&self->diagram, hg_diagram_free);
    g_clear_pointer(&self->diagrammer, hg_diagrammer_free);
    g_array_set_size(self->opened, 0);
    self->selected = (HgDatum){0};
  }
  return g_steal_pointer(&self->diagram);
}

const HgDiagram *hg_diagram_model_get(HgDiagramModel *self) {
  if (!self->diagrammer && hg_program_has_diagram(hg_session_program(self->models->session)))
    self->diagrammer = hg_diagrammer_new(machine_of(self));
  if (self->diagrammer && !self->diagram)
    self->diagram = hg_diagrammer_lay_out(
        self->diagrammer, hg_memory_step_for(machine_of(self), is_collecting(self)),
        (HgDiagramOptions){hg_questioner_keeps_secrets(self->models->questioner) ||
                               hg_questioner_marks(self->models->questioner) || is_collecting(self),
                           self->opened});
  return self->diagram;
}

const HgMemory *hg_diagram_model_memory(const HgDiagramModel *self) {
  return hg_diagrammer_memory(self->diagrammer);
}

HgBlockId hg_diagram_model_block(const HgDiagramModel *self, guint32 object) {
  return hg_memory_block_for_object(hg_diagram_model_memory(self), self->diagram->step,
                                    machine_of(self), object);
}

static guint32 object_of(const HgDiagramModel *self, HgBlockId block) {
  return hg_memory_object_for_block(hg_diagram_model_memory(self), self->diagram->step,
                                    machine_of(self), block);
}

const HgItem *hg_diagram_model_item(const HgDiagramModel *self, HgBlockId block) {
  return hg_diagram_find_item(self->diagram, object_of(self, block));
}

static void show_origin(const HgDiagramModel *self) {
  const HgMemory *memory = hg_diagram_model_memory(self);
  const HgMemoryStep *birth =
      hg_memory_step(memory, hg_memory_object(memory, self->selected.object)->born);
  const HgObject *object = hg_memory_object(memory, self->selected.object);
  /* A global is there from the start, which is not where it was declared. */
  const gboolean is_known = object->block || object->frame || !memory->recording;
  hg_selection_set_origin(self->models->selection, birth->file, is_known ? birth->line : 0);
}

void hg_diagram_model_select(HgDiagramModel *self, HgDatum datum) {
  self->selected = datum;
  self->is_selecting = TRUE;
  hg_selection_set(self->models->selection, hg_diagram_model_block(self, datum.object), NULL);
  self->is_selecting = FALSE;
  show_origin(self);
}

void hg_diagram_model_follow_selection(HgDiagramModel *self) {
  if (self->is_selecting)
    return;
  const guint32 object = object_of(self, hg_selection_block(self->models->selection));
  self->selected = object ? hg_datum_of(hg_diagram_model_memory(self), object) : (HgDatum){0};
  show_origin(self);
}

const HgCell *hg_diagram_model_selected_cell(const HgDiagramModel *self) {
  const HgItem *item =
      self->diagram ? hg_diagram_find_item(self->diagram, self->selected.object) : NULL;
  return item ? hg_item_find_cell(item, self->selected) : NULL;
}

char *hg_diagram_model_explain(const HgDiagramModel *self, const HgCell *cell) {
  if (cell->kind == HG_CELL_FOLD)
    return g_strdup(_("More is folded away here. Click or press Enter to open it."));
  const HgMoment moment = {hg_diagram_model_memory(self), self->diagram->step};
  return hg_explain_datum(&moment, cell->datum,
                          !hg_questioner_keeps_secrets(self->models->questioner) &&
                              !is_collecting(self));
}

char *hg_diagram_model_describe(const HgDiagramModel *self) {
  const HgMemory *memory = hg_diagram_model_memory(self);
  if (hg_diagram_model_selected_cell(self))
    return hg_diagram_model_explain(self, hg_diagram_model_selected_cell(self));
  const HgMoment moment = {memory, self->diagram->step};
  g_autoptr(GArray) variables =
      hg_memory_list_variables(memory, hg_moment_top_frame(&moment), moment.step);
  GString *text = g_string_new(NULL);
  if (hg_moment_top_frame(&moment))
    g_string_append_printf(text, "%s()\n",
                           hg_memory_frame(memory, hg_moment_top_frame(&moment))->function);
  for (guint i = 0; i < MIN(variables->len, MOST_VARIABLES_READ_OUT); i++) {
    const guint32 variable = g_array_index(variables, guint32, i);
    g_autofree char *value =
        hg_describe_value(&moment, hg_datum_of(memory, variable), LONGEST_VALUE_READ_OUT);
    g_string_append_printf(text, g_str_has_prefix(value, "→") ? "%s %s\n" : "%s = %s\n",
                           hg_memory_object(memory, variable)->name, value);
  }
  return g_string_free(
      g_string_append(text, _("Ctrl with the arrow keys moves from cell to cell.")), FALSE);
}

void hg_diagram_model_go_to_last_write(const HgDiagramModel *self) {
  const HgMemory *memory = hg_diagram_model_memory(self);
  const HgCell *cell = hg_diagram_model_selected_cell(self);
  if (!cell)
    return;
  guint32 step = hg_datum_last_written(memory, cell->datum, self->diagram->step);
  if (step == self->diagram->step)
    step = hg_datum_last_written(memory, cell->datum, step - 1);
  hg_session_seek(self->models->session, hg_memory_machine_step(memory, machine_of(self), step));
}
