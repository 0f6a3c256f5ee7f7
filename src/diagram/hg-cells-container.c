/* The cells of a list, a deque, a map or a set: its elements, in place of the blocks that hold
 * them. */
#include <glib/gi18n.h>

#include "base/hg-number.h"
#include "diagram/hg-layout-private.h"

#define MOST_ELEMENTS_READ 2000
#define SHOWN_AT_START 8
#define SHOWN_AT_END 3
#define OPENED_AT_A_TIME 10
#define LONGEST_ROW 8

typedef struct {
  Sketch *sketch;
  HgDatum container;
  const GArray *elements;
  gboolean has_keys;
  double width; /* of a key, or of an element that is one cell */
  double value_width;
} Listing;

static HgDatum element_at(const Listing *self, guint index) {
  return g_array_index(self->elements, HgDatum, index);
}

static HgDatum part_of(const Listing *self, guint index, guint64 part) {
  return hg_datum_part(self->sketch->layout->memory, element_at(self, index), part);
}

static gboolean is_marked(const Listing *self, guint index) {
  const Layout *layout = self->sketch->layout;
  const HgDatum element = element_at(self, index);
  return hg_layout_find_mark(layout, element.object, element.offset) !=
         hg_layout_find_mark(layout, element.object,
                             element.offset + hg_datum_size(layout->memory, element));
}

/* How many are folded away from an index on. A fold that is opened marks only its first. */
static guint count_folded(const Listing *self, guint index) {
  const guint end = self->elements->len - MIN(self->elements->len, SHOWN_AT_END);
  for (guint i = index; i > SHOWN_AT_START && i + OPENED_AT_A_TIME > index + 1 && index < end;
       i--) {
    if (is_marked(self, i - 1))
      return 0;
  }
  guint count = 0;
  while (index >= SHOWN_AT_START && index + count < end && !is_marked(self, index + count))
    count++;
  return count > 1 ? count : 0;
}

static double measure(const Listing *self, HgDatum datum) {
  return hg_sketch_is_leaf(self->sketch, datum)
             ? hg_widths_of_cell(self->sketch->layout->widths, datum)
             : 0;
}

static HgBox add_part(const Listing *self, HgDatum datum, HgPoint at, double width) {
  return hg_sketch_is_leaf(self->sketch, datum)
             ? hg_sketch_add_cell(self->sketch, datum, (HgBox){at.x, at.y, width, CELL_HEIGHT})
             : hg_sketch_add_value(self->sketch, datum, at);
}

static HgBox add_element(const Listing *self, guint index, HgPoint at) {
  if (!self->has_keys)
    return add_part(self, element_at(self, index), at, self->width);
  const HgBox key = add_part(self, part_of(self, index, 0), at, self->width);
  const double gap = hg_sketch_is_leaf(self->sketch, part_of(self, index, 1)) ? 0 : WORDS_GAP;
  return hg_box_union(key, add_part(self, part_of(self, index, 1),
                                    (HgPoint){hg_box_right(key) + gap, at.y}, self->value_width));
}

static HgBox add_fold(const Listing *self, guint index, guint count, HgPoint at) {
  const HgDatum first = element_at(self, index);
  g_autofree char *text = g_strdup_printf(ngettext("%s more", "%s more", count), HG_COUNT(count));
  const double width =
      MAX(self->width + self->value_width, hg_text_width(text, HG_SMALL_TEXT) + WORDS_GAP);
  return hg_sketch_add_fold(self->sketch, first, first.offset + 1,
                            (HgBox){at.x, at.y, width, CELL_HEIGHT}, text);
}

/* Numbers and short texts go in a row. All else goes in a column, from which arrows can leave. */
static HgBox add_elements(const Listing *self, HgPoint at) {
  Sketch *sketch = self->sketch;
  const HgDataType *type = hg_datum_type(sketch->layout->memory, element_at(self, 0));
  const gboolean is_row = !self->has_keys && type->kind != HG_DATA_POINTER && self->width > 0 &&
                          self->width <= 3 * CELL_HEIGHT;
  const double right =
      at.x + (sketch->wrap_width > 0 ? 1.5 * sketch->wrap_width : LONGEST_ROW * self->width);
  HgBox whole = {0};
  HgPoint next = at;
  for (guint i = 0; i < self->elements->len;) {
    const guint folded = count_folded(self, i);
    const HgBox box = folded ? add_fold(self, i, folded, next) : add_element(self, i, next);
    const gboolean is_flat = folded || (self->has_keys ? self->value_width : self->width) > 0;
    whole = hg_box_union(whole, box);
    next = is_row && hg_box_right(box) + self->width <= right
               ? (HgPoint){hg_box_right(box), next.y}
               : (HgPoint){at.x, hg_box_bottom(box) + (is_flat && !is_row ? 0 : sketch->line_gap)};
    i += MAX(folded, 1);
  }
  return whole;
}

/* "stack, top last". */
static HgBox add_caption(const Listing *self, HgPoint at) {
  const char *name = hg_datum_type(self->sketch->layout->memory, self->container)->name;
  g_autofree char *kind = g_strndup(name, strcspn(name, "<"));
  g_autofree char *text =
      self->elements->len == MOST_ELEMENTS_READ
          ? g_strdup_printf(_("%s, its first %s"), kind, HG_COUNT(MOST_ELEMENTS_READ))
          : g_strdup_printf(g_str_equal(kind, "stack")   ? _("%s, top last")
                            : g_str_equal(kind, "queue") ? _("%s, front first")
                                                         : "%s",
                            kind);
  return hg_sketch_add_words(self->sketch, HG_WORDS_SMALL,
                             (HgPoint){at.x, at.y + HEADING_HEIGHT / 2}, 0, text);
}

HgBox hg_sketch_add_container(Sketch *self, HgDatum container, HgPoint at) {
  g_autoptr(GArray) elements = hg_container_list(&self->moment, container, MOST_ELEMENTS_READ);
  if (!elements)
    return hg_sketch_add_cell(self, container, (HgBox){at.x, at.y, 2 * CELL_HEIGHT, CELL_HEIGHT});
  Listing listing = {self, container, elements, FALSE, 0, 0};
  const HgBox caption = self->nesting ? (HgBox){0} : add_caption(&listing, at);
  at.y += self->nesting ? 0 : HEADING_HEIGHT;
  if (elements->len == 0)
    return hg_box_union(
        caption,
        hg_sketch_add_cell(self, container, (HgBox){at.x, at.y, 2 * CELL_HEIGHT, CELL_HEIGHT}));
  listing.has_keys = hg_datum_is_keyed(self->layout->memory, container, element_at(&listing, 0));
  for (guint i = 0; i < elements->len; i++) {
    const double width =
        measure(&listing, listing.has_keys ? part_of(&listing, i, 0) : element_at(&listing, i));
    const double value_width = listing.has_keys ? measure(&listing, part_of(&listing, i, 1)) : 0;
    listing.width = MAX(listing.width, width);
    listing.value_width = MAX(listing.value_width, value_width);
  }
  self->nesting++;
  const HgBox cells = add_elements(&listing, at);
  self->nesting--;
  return hg_box_union(caption, cells);
}
