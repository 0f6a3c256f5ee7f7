/* Splits each shape into a style, an outline and a place, so that one that moves costs little. */
#include "page/hg-shape-book.h"

#include <math.h>

#include "page/hg-json-text.h"

/* A JSON list without repeats. */
typedef struct {
  GHashTable *numbers;
  GString *items;
} Table;

struct HgShapeBook {
  Table colors;
  Table styles;
  Table outlines;
  Table shapes;
  HgPalette palettes[2];
  HgCanvas canvases[2]; /* light, then dark */
  GArray *dark_colors;  /* guint32 0xRRGGBBAA, for each shape of the picture */
  GArray *picture;
  GString *item;
};

#define N_TABLES 4

static Table *table_at(HgShapeBook *self, guint index) {
  Table *const tables[N_TABLES] = {&self->colors, &self->styles, &self->outlines, &self->shapes};
  return tables[index];
}

static guint32 intern(Table *table, const GString *item) {
  const guint32 *known = g_hash_table_lookup(table->numbers, item->str);
  if (known)
    return *known;
  const guint32 number = g_hash_table_size(table->numbers);
  g_hash_table_insert(table->numbers, g_strdup(item->str), g_memdup2(&number, sizeof number));
  g_string_append(hg_json_next(table->items), item->str);
  return number;
}

static long tenths(double length) {
  return lround(length * 10);
}

static guint32 color_of(const HgDrawnShape *shape) {
  return shape->color << 8 | (guint32)lround(shape->alpha * 255);
}

static void take_dark_shape(const HgDrawnShape *shape, gpointer book) {
  g_array_append_vals(((HgShapeBook *)book)->dark_colors, &(guint32){color_of(shape)}, 1);
}

static guint32 intern_style(HgShapeBook *self, const HgDrawnShape *shape) {
  const guint index = self->picture->len;
  g_string_printf(self->item, "[\"#%08x\",\"#%08x\"]", color_of(shape),
                  index < self->dark_colors->len ? g_array_index(self->dark_colors, guint32, index)
                                                 : color_of(shape));
  g_string_printf(self->item, "[%d,%u", shape->kind, intern(&self->colors, self->item));
  if (shape->kind == HG_SHAPE_STROKE)
    g_string_append_printf(self->item, ",%ld,%ld", tenths(shape->width), tenths(shape->dash));
  else if (shape->kind == HG_SHAPE_TEXT)
    g_string_append_printf(self->item, ",%ld,%d,%ld", tenths(shape->size), shape->is_bold != FALSE,
                           lround(2 * shape->anchor));
  return intern(&self->styles, g_string_append_c(self->item, ']'));
}

/* As SVG's path data, in tenths and from its first point. */
static void write_path(GString *out, const cairo_path_t *path, HgPoint origin) {
  static const char letters[] = {[CAIRO_PATH_MOVE_TO] = 'M',
                                 [CAIRO_PATH_LINE_TO] = 'L',
                                 [CAIRO_PATH_CURVE_TO] = 'C',
                                 [CAIRO_PATH_CLOSE_PATH] = 'Z'};
  g_string_assign(out, "\"");
  for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
    const cairo_path_data_t *piece = &path->data[i];
    if (piece->header.type == CAIRO_PATH_MOVE_TO && i + piece->header.length == path->num_data)
      break;
    g_string_append_c(out, letters[piece->header.type]);
    for (int k = 1; k < piece->header.length; k++)
      g_string_append_printf(out, "%s%ld %ld", k > 1 ? " " : "",
                             tenths(piece[k].point.x - origin.x),
                             tenths(piece[k].point.y - origin.y));
  }
  g_string_append_c(out, '"');
}

static void take_light_shape(const HgDrawnShape *shape, gpointer book) {
  HgShapeBook *self = book;
  const guint32 style = intern_style(self, shape);
  HgPoint at = shape->at;
  if (shape->path) {
    if (shape->path->num_data > 1)
      at = (HgPoint){shape->path->data[1].point.x, shape->path->data[1].point.y};
    write_path(self->item, shape->path, at);
  } else {
    g_string_printf(self->item, "[%ld,", tenths(shape->width));
    hg_append_json_string(self->item, shape->text);
    g_string_append_c(self->item, ']');
  }
  g_string_printf(self->item, "%u,%u,%ld,%ld", style, intern(&self->outlines, self->item),
                  tenths(at.x), tenths(at.y));
  g_array_append_vals(self->picture, &(guint32){intern(&self->shapes, self->item)}, 1);
}

HgShapeBook *hg_shape_book_new(void) {
  HgShapeBook *self = g_new0(HgShapeBook, 1);
  for (guint i = 0; i < N_TABLES; i++)
    *table_at(self, i) =
        (Table){g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free), g_string_new(NULL)};
  for (int is_dark = 0; is_dark < 2; is_dark++) {
    /* Only its size counts, within which things are in view. */
    cairo_surface_t *surface = cairo_recording_surface_create(
        CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){-1e6, -1e6, 2e6, 2e6});
    self->palettes[is_dark] = hg_palette(is_dark, FALSE);
    self->canvases[is_dark] = hg_canvas_new(cairo_create(surface), &self->palettes[is_dark]);
    self->canvases[is_dark].listener =
        (HgShapeListener){is_dark ? take_dark_shape : take_light_shape, self};
    cairo_surface_destroy(surface);
  }
  self->dark_colors = g_array_new(FALSE, FALSE, sizeof(guint32));
  self->item = g_string_new(NULL);
  return self;
}

void hg_shape_book_free(HgShapeBook *self) {
  for (guint i = 0; i < N_TABLES; i++) {
    g_hash_table_unref(table_at(self, i)->numbers);
    g_string_free(table_at(self, i)->items, TRUE);
  }
  for (gsize i = 0; i < G_N_ELEMENTS(self->canvases); i++) {
    hg_canvas_clear(&self->canvases[i]);
    cairo_destroy(self->canvases[i].cr);
  }
  g_array_unref(self->dark_colors);
  g_string_free(self->item, TRUE);
  g_free(self);
}

/* The two differ only in their colours. */
GArray *hg_shape_book_trace(HgShapeBook *self, HgDrawFunc draw, gconstpointer data) {
  g_array_set_size(self->dark_colors, 0);
  self->picture = g_array_new(FALSE, FALSE, sizeof(guint32));
  draw(&self->canvases[1], data);
  draw(&self->canvases[0], data);
  g_warn_if_fail(self->picture->len == self->dark_colors->len);
  return g_steal_pointer(&self->picture);
}

gsize hg_shape_book_size(const HgShapeBook *self) {
  return self->outlines.items->len + self->shapes.items->len;
}

void hg_shape_book_write(const HgShapeBook *self, GString *out) {
  g_string_append_printf(hg_json_next(out),
                         "\"colors\":[%s],\n\"styles\":[%s],\n\"outlines\":[%s],\n\"shapes\":[%s]",
                         self->colors.items->str, self->styles.items->str,
                         self->outlines.items->str, self->shapes.items->str);
}

void hg_write_changes(const GArray *before, const GArray *after, GString *out) {
  const guint32 *old = (const guint32 *)(gconstpointer)before->data;
  const guint32 *new = (const guint32 *)(gconstpointer)after->data;
  g_autoptr(GHashTable) places = g_hash_table_new(g_int_hash, g_int_equal);
  for (guint i = before->len; i-- > 0;)
    g_hash_table_add(places, (gpointer)&old[i]);
  g_string_append_c(out, '[');
  for (guint i = 0, count = 0; i < after->len; i += MAX(count, 1)) {
    const guint32 *found = g_hash_table_lookup(places, &new[i]);
    const guint place = found ? (guint)(found - old) : before->len;
    for (count = 0; i + count < after->len && place + count < before->len &&
                    old[place + count] == new[i + count];)
      count++;
    if (count > 1)
      g_string_append_printf(hg_json_next(out), "-%u,%u", place + 1, count);
    else
      g_string_append_printf(hg_json_next(out), "%u", new[i]);
  }
  g_string_append_c(out, ']');
}
