/* The cells of a block: a list's node, a tree's node, any other value, a freed block, or a stub. */
#include <glib/gi18n.h>

#include "base/hg-number.h"
#include "diagram/hg-layout-private.h"
#include "values/hg-memory-program.h"

#define MOST_CELLS_IN_LINE 6
#define MOST_LINKS_SHOWN 8
#define MOST_LINKS_READ 400
#define PANEL_PADDING 6
/* How far apart the arrows of next and prev run. */
#define LANE 5
#define BACK_LINK_HEIGHT 16

/* A node's members, by their role. */
typedef struct {
  GArray *members[HG_ROLE_BACK + 1]; /* HgDatum */
  gboolean has_only_leaves;          /* among its data */
  gboolean has_data_pointer;
} Node;

/* A Heapgrid program's blocks have only the fields that they are given. */
static gboolean lacks_field(const HgMemory *memory, HgDatum member) {
  const HgObject *block = hg_memory_object(memory, member.object);
  const guint64 word = member.offset / HG_WORD_SIZE;
  for (guint32 i = hg_memory_find_write(memory, block, word);
       i < hg_memory_find_write(memory, block, word + 1); i++) {
    if (hg_memory_write(memory, i)->value)
      return FALSE;
  }
  return !memory->recording && member.field->is_link;
}

static Node node_new(const Sketch *self, HgForm form) {
  const HgMemory *memory = self->layout->memory;
  const HgDatum whole = hg_datum_of(memory, self->item.object);
  Node node = {.has_only_leaves = TRUE};
  for (HgRole role = 0; role <= HG_ROLE_BACK; role++)
    node.members[role] = g_array_new(FALSE, FALSE, sizeof(HgDatum));
  for (guint64 i = 0; form != HG_FORM_PLAIN && i < hg_datum_count(memory, whole); i++) {
    const HgDatum member = hg_datum_part(memory, whole, i);
    const HgRole role =
        hg_structures_role_of_member(self->layout->structures, whole.object, (guint)i);
    const gboolean is_named = !memory->recording && form == HG_FORM_TREE && role != HG_ROLE_DATA;
    if (!is_named || !lacks_field(memory, member))
      g_array_append_val(node.members[is_named ? HG_ROLE_LINK : role], member);
    node.has_data_pointer |=
        role == HG_ROLE_DATA && hg_datum_type(memory, member)->kind == HG_DATA_POINTER;
    if (!hg_sketch_is_leaf(self, member) && !(role == HG_ROLE_LINK && member.field->is_link))
      node.has_only_leaves = FALSE;
  }
  return node;
}

static void node_clear(Node *self) {
  for (HgRole role = 0; role <= HG_ROLE_BACK; role++)
    g_array_unref(self->members[role]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Node, node_clear)

static HgDatum member_of(const Node *node, HgRole role, guint index) {
  return g_array_index(node->members[role], HgDatum, index);
}

static HgCell *last_cell(const Sketch *self) {
  return hg_item_cell(&self->item, self->item.cells->len - 1);
}

static gboolean fits_a_line(const Node *node) {
  return node->has_only_leaves && node->members[HG_ROLE_DATA]->len <= MOST_CELLS_IN_LINE - 2;
}

/* prev, the data, and next. */
static void add_list_node(Sketch *self, const Node *node) {
  static const HgRole order[] = {HG_ROLE_BACK, HG_ROLE_DATA, HG_ROLE_LINK};
  HgBox cell = {0, HEADING_HEIGHT, 0, CELL_HEIGHT};
  for (gsize k = 0; k < G_N_ELEMENTS(order); k++) {
    for (guint i = 0; i < node->members[order[k]]->len; i++) {
      const HgDatum member = member_of(node, order[k], i);
      const double least =
          hg_text_width(hg_field_label(self->layout->memory, member.field), HG_SMALL_TEXT) +
          WORDS_GAP;
      cell.x += cell.width;
      cell.width = MAX(hg_widths_of_cell(self->layout->widths, member), least);
      hg_sketch_add_cell(self, member, cell);
      hg_sketch_add_words(self, HG_WORDS_SMALL,
                          (HgPoint){hg_box_center(cell).x, HEADING_HEIGHT / 2}, 0.5,
                          hg_field_label(self->layout->memory, member.field));
      if (node->members[HG_ROLE_BACK]->len && order[k] != HG_ROLE_DATA)
        last_cell(self)->dot.y += order[k] == HG_ROLE_BACK ? LANE : -LANE;
    }
  }
}

/* Of an array of links, those in use get a cell, with their index in it. */
static void add_link_array(Sketch *self, HgDatum array, double y) {
  const HgMemory *memory = self->layout->memory;
  const guint64 count = hg_datum_count(memory, array);
  const guint first = self->item.cells->len;
  for (guint64 i = 0; i < MIN(count, MOST_LINKS_READ); i++) {
    const HgDatum link = hg_datum_part(memory, array, i);
    if (count <= MOST_LINKS_SHOWN / 2 || hg_datum_read(memory, link, self->moment.step).bits) {
      hg_sketch_add_cell(self, link,
                         (HgBox){0, y, hg_widths_of_cell(self->layout->widths, link), CELL_HEIGHT});
      if (count > MOST_LINKS_SHOWN / 2 && last_cell(self)->kind == HG_CELL_POINTER)
        last_cell(self)->text = keep_text(self->layout, HG_NUMBER(i));
    }
  }
  if (self->item.cells->len == first)
    hg_sketch_add_fold(self, hg_datum_part(memory, array, 0),
                       array.offset + hg_datum_size(memory, array),
                       (HgBox){0, y, 2 * CELL_HEIGHT, CELL_HEIGHT},
                       hg_sketch_describe_run(self, array, (Run){0, count}));
}

/* Where nodes differ in their links, each says which it is. */
static void name_link(const Sketch *self, HgCell *cell, const char *name) {
  g_autofree char *null = g_strconcat(name, ": NULL", NULL);
  cell->box.width = hg_text_width(null, HG_SMALL_TEXT);
  cell->text = cell->kind == HG_CELL_POINTER ? name : keep_text(self->layout, null);
}

/* Some members side by side. Their cells get their places once the node's width is known. */
typedef struct {
  guint first_cell;
  guint end_cell;
  double width;
  double y;
  double height;
  const char *names;
} Line;

static void add_line(Sketch *self, GArray *lines, const HgDatum *members, guint count,
                     double height) {
  const Line *last = lines->len ? &g_array_index(lines, Line, lines->len - 1) : &(Line){0};
  Line line = {self->item.cells->len, .y = last->y + last->height, .height = height};
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    if (self->layout->memory->recording || !members[i].field->is_link)
      g_string_append_printf(names, "%s%s", i ? ", " : "",
                             hg_field_label(self->layout->memory, members[i].field));
    if (hg_sketch_is_leaf(self, members[i]))
      hg_sketch_add_cell(
          self, members[i],
          (HgBox){0, line.y, hg_widths_of_cell(self->layout->widths, members[i]), height});
    else
      add_link_array(self, members[i], line.y);
    if (!self->layout->memory->recording && members[i].field->is_link)
      name_link(self, last_cell(self), hg_field_label(self->layout->memory, members[i].field));
  }
  line.names = keep_text(self->layout, names->str);
  for (line.end_cell = line.first_cell; line.end_cell < self->item.cells->len; line.end_cell++)
    line.width += hg_item_cell(&self->item, line.end_cell)->box.width;
  if (count)
    g_array_append_val(lines, line);
}

/* The parent, the data, and the links. Only the root says what they are. */
static void add_tree_node(Sketch *self, const Node *node, gboolean is_root) {
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(Line));
  const GArray *data = node->members[HG_ROLE_DATA];
  const guint together = data->len == 2 && !node->has_data_pointer ? 2 : 1;
  double width = 0;
  add_line(self, lines, (HgDatum *)node->members[HG_ROLE_BACK]->data,
           node->members[HG_ROLE_BACK]->len, BACK_LINK_HEIGHT);
  for (guint i = 0; i < data->len; i += together)
    add_line(self, lines, &g_array_index(data, HgDatum, i), together, CELL_HEIGHT);
  add_line(self, lines, (HgDatum *)node->members[HG_ROLE_LINK]->data,
           node->members[HG_ROLE_LINK]->len, CELL_HEIGHT);
  for (guint i = 0; i < lines->len; i++)
    width = MAX(width, g_array_index(lines, Line, i).width);
  for (guint i = 0; i < lines->len; i++) {
    const Line *line = &g_array_index(lines, Line, i);
    double x = 0;
    for (guint k = line->first_cell; k < line->end_cell; k++) {
      HgCell *cell = hg_item_cell(&self->item, k);
      cell->box = (HgBox){x, line->y, cell->box.width * width / line->width, line->height};
      cell->dot = hg_box_center(cell->box);
      if (cell->kind == HG_CELL_POINTER && *cell->text &&
          hg_datum_type(self->layout->memory, cell->datum)->meaning)
        cell->dot.x = hg_box_right(cell->box) - HG_DOT_ROOM / 2;
      else if (cell->kind == HG_CELL_POINTER && *cell->text)
        cell->dot.y += LANE + 1;
      x += cell->box.width;
    }
    if (is_root)
      hg_sketch_add_words(self, HG_WORDS_SMALL,
                          (HgPoint){node->has_data_pointer ? -WORDS_GAP : width + WORDS_GAP,
                                    line->y + line->height / 2},
                          node->has_data_pointer ? 1 : 0, line->names);
  }
}

/* Names before the cells would be in the way of arrows, so such a block gets an outline round all.
 */
static HgItem finish_block(Sketch *self, gboolean is_plain) {
  const HgMemory *memory = self->layout->memory;
  const HgItem bare = hg_sketch_finish(self);
  if (!is_plain || bare.bounds.x > bare.body.x - WORDS_GAP)
    return bare;
  const HgPoint title = {bare.bounds.x, bare.bounds.y - HEADING_HEIGHT / 2 - 2};
  hg_sketch_add_words(self, HG_WORDS_SMALL, title, 0,
                      hg_datum_type(memory, hg_datum_of(memory, bare.object))->name);
  HgItem item = hg_sketch_finish(self);
  item.is_panel = TRUE;
  item.body = item.bounds = hg_box_grown(item.bounds, PANEL_PADDING);
  item.entry = item.body.y + CELL_HEIGHT / 2;
  return item;
}

/* It keeps its size, so that nothing moves. */
static HgItem replace_by_freed(const Sketch *self, HgItem item) {
  const char *text = keep_text(self->layout, _("freed"));
  item.body.width = MAX(item.body.width, hg_text_width(text, HG_SMALL_TEXT) + WORDS_GAP);
  item.bounds = hg_box_union(item.bounds, item.body);
  const HgCell cell = {item.body,
                       HG_CELL_FREED,
                       text,
                       hg_datum_of(self->layout->memory, item.object),
                       G_MAXUINT64,
                       hg_box_center(item.body),
                       .is_misused = self->layout->bad_access.object == item.object};
  item.is_panel = FALSE;
  g_array_set_size(item.words, 0);
  g_array_append_val(g_array_set_size(item.cells, 0), cell);
  return item;
}

static HgItem make_stub(Sketch *self, guint32 hidden) {
  g_autofree char *text = g_strdup_printf(ngettext("%s more", "%s more", hidden), HG_COUNT(hidden));
  hg_sketch_add_fold(self, hg_datum_of(self->layout->memory, self->item.object), G_MAXUINT64,
                     (HgBox){0, 0, hg_text_width(text, HG_NOTE_TEXT) + 2 * WORDS_GAP, CELL_HEIGHT},
                     text);
  self->item.hidden = hidden;
  return hg_sketch_finish(self);
}

gboolean hg_layout_is_flat(const Layout *self, const HgSeat *seat) {
  return hg_structures_form(self->structures, seat->object) == HG_FORM_LIST;
}

HgItem hg_layout_block(const Layout *self, const HgSeat *seat, gboolean is_first) {
  Sketch sketch = hg_sketch_new(self, seat->object);
  if (seat->hidden)
    return make_stub(&sketch, seat->hidden);
  const HgForm form = hg_structures_form(self->structures, seat->object);
  const HgDatum whole = hg_datum_of(self->memory, seat->object);
  sketch.omits_indexes = !is_first;
  g_auto(Node) node = node_new(&sketch, form);
  const gboolean is_list_node = form == HG_FORM_LIST && fits_a_line(&node);
  const gboolean is_tree_node = form == HG_FORM_TREE && node.has_only_leaves;
  if (is_list_node)
    add_list_node(&sketch, &node);
  else if (is_tree_node)
    add_tree_node(&sketch, &node, is_first);
  else
    hg_sketch_add_value(&sketch, whole, (HgPoint){0, 0});
  if (self->bad_access.object == seat->object && sketch.item.fate != HG_BLOCK_IS_FREED)
    hg_sketch_add_missed_cell(&sketch);
  const HgItem item = finish_block(&sketch, !is_list_node && !is_tree_node);
  return item.fate == HG_BLOCK_IS_FREED ? replace_by_freed(&sketch, item) : item;
}
