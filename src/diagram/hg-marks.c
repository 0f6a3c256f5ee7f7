/* Finds what may not be folded away: what the step touched, what a variable points to, and what the
 * user has opened. */
#include "diagram/hg-layout-private.h"
#include "values/hg-misuse.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define MOST_CHANGES_MARKED 8
#define MOST_FRAMES 12
#define OUTER_FRAMES 2
#define INNER_FRAMES 4
#define OPENED_AT_A_TIME 10

static void mark(const Layout *self, guint32 object, guint64 offset) {
  if (object)
    g_array_append_vals(self->marks, &(Mark){object, offset}, 1);
}

static gboolean mark_if_changed(const HgMemory *memory, HgDatum leaf, gpointer layout) {
  const Layout *self = layout;
  if (hg_type_is_scalar(hg_datum_type(memory, leaf)) &&
      hg_datum_changed_at(memory, leaf, self->moment.step)) {
    mark(self, leaf.object, leaf.offset);
    mark(self, hg_moment_follow(&self->moment, leaf).object,
         hg_moment_follow(&self->moment, leaf).offset);
  }
  return TRUE;
}

static void mark_bad_access(Layout *self, const HgProgram *program, guint32 row) {
  g_auto(HgMisuse) misuse = hg_misuse_new(program, self->moment.step, row);
  const HgName label = hg_row_label(misuse.row);
  BadAccess bad = {misuse.object,
                   misuse.offset,
                   misuse.size,
                   misuse.verb == HG_VERB_WRITES ? HG_FAULT_WRITE : HG_FAULT_READ,
                   misuse.kind,
                   label ? hg_names_text(program->names, label) : "",
                   misuse.text && misuse.about.kind ? keep_text(self, misuse.text) : NULL};
  if (misuse.row->kind == HG_ROW_FAULT && misuse.row->fault.access != HG_FAULT_INDEX)
    bad.access = misuse.row->fault.access;
  const gboolean is_gone =
      !hg_object_exists_at(hg_memory_object(self->memory, misuse.object), self->moment.step);
  if (misuse.kind == HG_FINDING_CRASH || (misuse.kind == HG_FINDING_DEAD_LOCAL && is_gone)) {
    bad.object = misuse.about.kind ? misuse.base.object : 0;
    bad.offset = (gint64)misuse.base.offset;
    bad.size = 1;
  } else if (bad.access == HG_FAULT_DEAD_RETURN) {
    bad.size = hg_memory_object(self->memory, misuse.object)->size;
  }
  self->bad_access = bad;
  mark(self, bad.object, (guint64)bad.offset);
  mark(self, misuse.counter.object, misuse.counter.offset);
}

static void mark_rows(Layout *self, const HgProgram *program) {
  const HgRecording *recording = self->memory->recording;
  const guint32 step = self->moment.step;
  for (guint32 i = hg_recording_step(recording, step)->first_row, count = 0;
       i < hg_recording_step_end(recording, step) && count < MOST_CHANGES_MARKED; i++) {
    const HgRow *row = hg_recording_row(recording, i);
    const guint32 object = hg_memory_find_block(self->memory, hg_row_block(row));
    if ((row->kind == HG_ROW_FAULT || row->kind == HG_ROW_CRASH) && !self->bad_access.object)
      mark_bad_access(self, program, i);
    mark(self, object, row->kind == HG_ROW_FAULT ? row->fault.offset : 0);
    count += object != 0;
  }
}

static void mark_line(const Layout *self) {
  const HgMemory *memory = self->memory;
  const guint32 first = hg_memory_step(memory, self->moment.step)->first_change;
  const guint32 end = hg_memory_changes_end(memory, self->moment.step);
  for (guint32 i = first, objects = 0; i < end && objects < MOST_CHANGES_MARKED; i++) {
    const HgChangedWord *change = hg_memory_change(memory, i);
    /* Of a whole array that is filled at once, no part stands out. */
    if (end - first <= MOST_CHANGES_MARKED) {
      hg_datum_visit_word(memory, change->object, change->word, mark_if_changed, (gpointer)self);
    } else if (i == first || change->object != change[-1].object) {
      mark(self, change->object, (guint64)change->word * HG_WORD_SIZE);
      objects++;
    }
  }
  g_autoptr(GArray) expressions = hg_expressions_of_line(&self->moment);
  for (guint i = 0; i < expressions->len; i++)
    mark(self, hg_expression(expressions, i)->datum.object,
         hg_expression(expressions, i)->datum.offset);
}

static void mark_targets(const Layout *self, guint depth) {
  g_autoptr(GArray) variables = hg_memory_list_variables(
      self->memory, g_array_index(self->frames, guint32, depth), self->moment.step);
  for (guint i = 0; i < variables->len; i++) {
    const HgDatum variable = hg_datum_of(self->memory, g_array_index(variables, guint32, i));
    const gboolean is_record = hg_type_is_record(hg_datum_type(self->memory, variable));
    for (guint64 k = 0; k < (is_record ? hg_datum_count(self->memory, variable) : 1); k++) {
      const HgTarget target = hg_moment_follow(
          &self->moment, is_record ? hg_datum_part(self->memory, variable, k) : variable);
      mark(self, target.object, target.offset);
    }
  }
}

/* `marks` point into further frames, which are shown too. */
static void choose_frames(const Layout *self, const GArray *opened) {
  const guint count = self->frames->len;
  g_autofree guint8 *is_shown = g_new0(guint8, count);
  for (guint depth = count; depth-- > 0;) {
    is_shown[depth] =
        count <= MOST_FRAMES + 1 || depth <= OUTER_FRAMES || depth + INNER_FRAMES >= count;
    if (is_shown[depth])
      mark_targets(self, depth);
  }
  for (guint i = 0; i < self->marks->len; i++) {
    const HgObject *object =
        hg_memory_object(self->memory, g_array_index(self->marks, Mark, i).object);
    is_shown[MIN(hg_memory_frame(self->memory, object->frame)->depth, count - 1)] = TRUE;
  }
  for (guint i = 0; opened && i < opened->len; i++) {
    const HgDatum *fold = &g_array_index(opened, HgDatum, i);
    for (guint64 depth = fold->offset;
         !fold->object && depth < MIN(count, fold->offset + OPENED_AT_A_TIME); depth++)
      is_shown[depth] = TRUE;
  }
  for (guint depth = 0; depth < count; depth++) {
    if (is_shown[depth])
      g_array_append_val(self->depths, depth);
  }
}

static int compare_marks(gconstpointer a, gconstpointer b) {
  const Mark *left = a;
  const Mark *right = b;
  return left->object != right->object ? COMPARE(left->object, right->object)
                                       : COMPARE(left->offset, right->offset);
}

GArray *hg_layout_mark(Layout *self, const HgProgram *program, const GArray *opened) {
  GArray *objects = g_array_new(FALSE, FALSE, sizeof(guint32));
  if (self->memory->recording)
    mark_rows(self, program);
  mark_line(self);
  for (guint i = opened ? opened->len : 0; i-- > 0;) {
    const HgDatum *fold = &g_array_index(opened, HgDatum, i);
    for (guint k = 0; k < OPENED_AT_A_TIME; k++)
      mark(self, fold->object, fold->offset + k * hg_datum_type(self->memory, *fold)->size);
  }
  choose_frames(self, opened);
  for (guint i = 0; i < self->marks->len; i++)
    g_array_append_val(objects, g_array_index(self->marks, Mark, i).object);
  g_array_sort(self->marks, compare_marks);
  return objects;
}

void hg_layout_mark_edges(Layout *self, const HgGraph *graph) {
  for (guint32 i = 0; i < graph->edges->len; i++) {
    const HgEdge *edge = hg_graph_edge(graph, i);
    if (i - hg_graph_node(graph, edge->from)->first_edge < HG_MOST_BLOCKS_SHOWN)
      mark(self, hg_graph_node(graph, edge->from)->object, edge->offset);
  }
  g_array_sort(self->marks, compare_marks);
}

guint hg_layout_find_mark(const Layout *self, guint32 object, guint64 offset) {
  guint low = 0;
  for (guint high = self->marks->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (compare_marks(&g_array_index(self->marks, Mark, middle), &(Mark){object, offset}) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
