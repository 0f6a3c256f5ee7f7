/* Says beside a block what it was called and where it was lost or freed, or beside any item what a
 * bad access did. A note takes the first free place, so that nothing moves for it. */
#include <glib/gi18n.h>

#include "diagram/hg-layout-private.h"
#include "explain/hg-explain-values.h"
#include "explain/hg-explain.h"

#define NOTE_HEIGHT (HG_NOTE_TEXT + 2)
#define NOTE_GAP 5.0
#define CLEARANCE 3.0

static char *name_missed_part(const Layout *self, const HgItem *item) {
  const BadAccess *bad = &self->bad_access;
  const HgDataType *type = hg_datum_type(self->memory, hg_datum_of(self->memory, item->object));
  const gint64 size = (gint64)hg_memory_type(self->memory, type->element)->size;
  if (bad->name && strchr(bad->name, '['))
    return g_strdup(bad->name);
  if (!*bad->pointer || !size || bad->offset % size || bad->size != (guint64)size)
    return NULL;
  return g_strdup_printf("%s[%" G_GINT64_FORMAT "]", bad->pointer, bad->offset / size);
}

/* NULL for an overflow of a block, and for what is about malloc and free. */
static const char *describe_kind(const Layout *self, const HgItem *item) {
  const BadAccess *bad = &self->bad_access;
  if (bad->kind == HG_FINDING_UNSET)
    return bad->access == HG_FAULT_UNSET_TEXT ? _("no \\0 ends the string")
                                              : _("read here, but never set");
  if (bad->kind == HG_FINDING_DEAD_LOCAL)
    return bad->access == HG_FAULT_DEAD_RETURN ? _("ends with its function")
                                               : _("its variable no longer exists");
  if (bad->kind == HG_FINDING_OVERLAP)
    return _("copied onto itself");
  if (bad->kind == HG_FINDING_MISMATCH)
    return _("freed in the wrong way");
  if (bad->access == HG_FAULT_PAST_SIZE)
    return _("used beyond its size");
  if (bad->access == HG_FAULT_AT_END)
    return _("end() has no element");
  if (bad->access == HG_FAULT_EMPTY)
    return _("used while it is empty");
  if (bad->kind == HG_FINDING_CRASH)
    return _("using this crashes");
  if (bad->kind == HG_FINDING_BAD_FREE && !hg_memory_object(self->memory, item->object)->block)
    return _("a variable cannot be freed");
  return NULL;
}

static char *describe_miss_of_array(const Layout *self, gboolean reads) {
  const BadAccess *bad = &self->bad_access;
  if (bad->name && strchr(bad->name, '['))
    return g_strdup_printf(_("%s is outside its array"), bad->name);
  return g_strdup(reads ? _("read beyond its bounds") : _("written beyond its bounds"));
}

static char *describe_bad_access(const Layout *self, const HgItem *item) {
  const BadAccess *bad = &self->bad_access;
  const HgObject *object = hg_memory_object(self->memory, item->object);
  const gboolean reads = bad->access == HG_FAULT_READ || bad->access == HG_FAULT_MEMBER_READ;
  if (describe_kind(self, item))
    return g_strdup(describe_kind(self, item));
  if (bad->kind == HG_FINDING_OVERFLOW &&
      (!object->block || (bad->offset >= 0 && (guint64)bad->offset + bad->size <= object->size)))
    return describe_miss_of_array(self, reads);
  g_autofree char *name = name_missed_part(self, item);
  g_autofree char *line = hg_memory_place_to_string(
      self->memory, MIN(hg_memory_object(self->memory, item->object)->died, self->moment.step),
      FALSE);
  if (bad->access == HG_FAULT_FREE || bad->access == HG_FAULT_REALLOC)
    return item->fate == HG_BLOCK_IS_FREED ? g_strdup_printf(_("already freed at %s"), line)
                                           : g_strdup(_("only its start can be freed"));
  if (item->fate == HG_BLOCK_IS_FREED)
    return g_strdup_printf(
        reads ? _("read here, but freed at %s") : _("written here, but freed at %s"), line);
  if (name)
    return g_strdup_printf(reads ? _("%s is read here, outside the block")
                                 : _("%s is written here, outside the block"),
                           name);
  return g_strdup(reads ? _("read here, outside the block") : _("written here, outside the block"));
}

/* Of the blocks that were lost together, the first gets the note. Returns a flag for each node. */
static guint8 *find_first_lost(const Layout *self) {
  const HgGraph *graph = self->graph;
  g_autoptr(GArray) order = hg_graph_traverse(graph);
  guint8 *is_first = g_new0(guint8, graph->nodes->len + 1);
  for (guint i = 0; i < order->len; i++) {
    const HgVisitedNode *visit = &g_array_index(order, HgVisitedNode, i);
    const guint32 holder =
        visit->edge == HG_NO_EDGE
            ? 0
            : hg_graph_node(graph, hg_graph_edge(graph, visit->edge)->from)->object;
    is_first[visit->node] =
        hg_memory_object(self->memory, holder)->lost !=
        hg_memory_object(self->memory, hg_graph_node(graph, visit->node)->object)->lost;
  }
  return is_first;
}

static char *describe(const Layout *self, const HgItem *item, const guint8 *is_first_lost) {
  const HgObject *block = hg_memory_object(self->memory, item->object);
  guint node = 0;
  if (item->hidden)
    return NULL;
  if (self->bad_access.object == item->object)
    return describe_bad_access(self, item);
  const gboolean is_lost = item->fate == HG_BLOCK_IS_LOST &&
                           hg_graph_find(self->graph, item->object, &node) && is_first_lost[node];
  if (!is_lost && item->fate != HG_BLOCK_IS_FREED)
    return NULL;
  g_autofree char *line =
      hg_memory_place_to_string(self->memory, is_lost ? block->lost : block->died, FALSE);
  /* Translators: the second stands beside the word "freed". */
  return g_strdup_printf(is_lost ? _("lost at %s") : _("at %s"), line);
}

/* In a program of statements, the blocks that names hold. */
static GHashTable *find_held(const Layout *self) {
  const HgMemory *memory = self->memory;
  const guint32 step = self->graph->step;
  GHashTable *held = g_hash_table_new(NULL, NULL);
  for (guint32 i = 1; !memory->recording && i < memory->objects->len; i++) {
    const HgObject *object = hg_memory_object(memory, i);
    if (!object->block)
      g_hash_table_add(held, GUINT_TO_POINTER(hg_memory_block_at(
                                 memory, hg_memory_read_word(memory, object, 0, step).value)));
  }
  return held;
}

/* "was c". NULL while a name holds the block. */
static char *recall_name(const Layout *self, const HgItem *item, GHashTable *held) {
  const char *name = hg_memory_object(self->memory, item->object)->allocated_as;
  if (!name || item->hidden || item->fate == HG_BLOCK_IS_FREED ||
      g_hash_table_contains(held, GUINT_TO_POINTER(item->object)))
    return NULL;
  return hg_name_formerly(name);
}

static gboolean is_free(const Layout *self, const HgItem *owner, const GArray *notes, HgBox box) {
  const HgDiagram *diagram = self->diagram;
  const HgBox wide = hg_box_grown(box, CLEARANCE);
  gboolean free = wide.x > self->frames_right + ARROW_MARGIN;
  for (guint i = 0; i < diagram->items->len && free; i++) {
    const HgItem *item = hg_diagram_item(diagram, i);
    free = !hg_boxes_overlap(item->bounds, item == owner ? box : wide);
  }
  for (guint i = 0; i < notes->len && free; i++)
    free = !hg_boxes_overlap(g_array_index(notes, HgBox, i), hg_box_grown(box, CLEARANCE));
  for (guint i = 0; i < diagram->arrows->len && free; i++) {
    const HgArrow *arrow = hg_diagram_arrow(diagram, i);
    for (guint k = 1;
         k < arrow->points->len && free && hg_boxes_overlap(hg_box_grown(arrow->bounds, 1), wide);
         k++)
      free = !hg_segment_enters(hg_arrow_point(arrow, k - 1), hg_arrow_point(arrow, k),
                                hg_box_grown(box, CLEARANCE));
  }
  return free;
}

static HgBox find_place(const Layout *self, const HgItem *item, const GArray *notes, double width) {
  const HgBox around = item->bounds;
  const double line =
      (item->body.height > 2 * CELL_HEIGHT ? item->entry : hg_box_center(item->body).y) -
      NOTE_HEIGHT / 2;
  const HgBox inside = {hg_box_center(item->body).x - width / 2,
                        hg_box_center(item->body).y + NOTE_HEIGHT / 2 + 1, width, NOTE_HEIGHT};
  if (item->fate == HG_BLOCK_IS_FREED && width < item->body.width &&
      hg_box_bottom(inside) < hg_box_bottom(item->body))
    return inside;
  for (guint ring = 0;; ring++) {
    const double gap = NOTE_GAP + ring * NOTE_HEIGHT;
    const double above = around.y - gap - NOTE_HEIGHT + CLEARANCE;
    const double below = hg_box_bottom(around) + gap - CLEARANCE;
    const double middle = hg_box_center(item->body).x;
    const HgPoint corners[] = {{hg_box_right(around) + gap, line},
                               {item->body.x, below},
                               {item->body.x, above},
                               {around.x - gap - width, line},
                               {middle + ARROW_MARGIN, above},
                               {middle - ARROW_MARGIN - width, above},
                               {hg_box_right(around) + gap, above},
                               {hg_box_right(around) - width, below},
                               {around.x - gap - width, above},
                               {around.x - gap - width, hg_box_bottom(around) - NOTE_HEIGHT},
                               {hg_box_right(around) + gap, hg_box_bottom(around) - NOTE_HEIGHT}};
    for (gsize i = 0; i < G_N_ELEMENTS(corners); i++) {
      const HgBox box = {corners[i].x, corners[i].y, width, NOTE_HEIGHT};
      if (is_free(self, item, notes, box))
        return box;
    }
  }
}

/* Takes the text, which may be NULL. */
static void add_note(const Layout *self, HgItem *item, GArray *notes, HgWordsKind kind,
                     char *text) {
  if (!text)
    return;
  const HgWords note = {find_place(self, item, notes, hg_text_width(text, HG_NOTE_TEXT)), kind,
                        keep_text(self, text)};
  g_array_append_val(item->words, note);
  g_array_append_val(notes, note.box);
  self->diagram->bounds = hg_box_union(self->diagram->bounds, note.box);
  g_free(text);
}

void hg_layout_notes(const Layout *self) {
  g_autoptr(GArray) notes = g_array_new(FALSE, FALSE, sizeof(HgBox));
  g_autofree guint8 *is_first_lost = find_first_lost(self);
  g_autoptr(GHashTable) held = find_held(self);
  for (guint i = 0; i < self->diagram->items->len; i++) {
    HgItem *item = hg_diagram_item(self->diagram, i);
    add_note(self, item, notes, HG_WORDS_FORMER_NAME, recall_name(self, item, held));
  }
  /* After the names, whose places then tell nothing of what is lost. */
  for (guint i = 0; i < self->diagram->items->len; i++) {
    HgItem *item = hg_diagram_item(self->diagram, i);
    add_note(self, item, notes, HG_WORDS_NOTE, describe(self, item, is_first_lost));
  }
}
