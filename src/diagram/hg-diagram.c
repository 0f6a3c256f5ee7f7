/* Makes, frees and searches a diagram. */
#include "diagram/hg-diagram.h"

/* A cell off to the side counts as so many times farther away. */
#define SIDEWAYS_COST 3

void hg_item_clear(HgItem *self) {
  g_clear_pointer(&self->cells, g_array_unref);
  g_clear_pointer(&self->words, g_array_unref);
}

static void clear_arrow(gpointer arrow) {
  g_array_unref(((HgArrow *)arrow)->points);
}

HgDiagram *hg_diagram_new(guint32 step) {
  HgDiagram *self = g_new(HgDiagram, 1);
  *self =
      (HgDiagram){step, g_array_new(FALSE, FALSE, sizeof(HgFrameBox)),
                  g_array_new(FALSE, FALSE, sizeof(HgItem)),
                  g_array_new(FALSE, FALSE, sizeof(HgArrow)), .texts = g_string_chunk_new(1024)};
  g_array_set_clear_func(self->items, (GDestroyNotify)hg_item_clear);
  g_array_set_clear_func(self->arrows, clear_arrow);
  return self;
}

void hg_diagram_free(HgDiagram *self) {
  g_array_unref(self->frames);
  g_array_unref(self->items);
  g_array_unref(self->arrows);
  g_string_chunk_free(self->texts);
  g_free(self);
}

void hg_item_move(HgItem *self, double right, double down) {
  self->body = hg_box_moved(self->body, right, down);
  self->bounds = hg_box_moved(self->bounds, right, down);
  self->entry += down;
  for (guint i = 0; i < self->cells->len; i++) {
    HgCell *cell = hg_item_cell(self, i);
    cell->box = hg_box_moved(cell->box, right, down);
    cell->dot = (HgPoint){cell->dot.x + right, cell->dot.y + down};
  }
  for (guint i = 0; i < self->words->len; i++)
    hg_item_words(self, i)->box = hg_box_moved(hg_item_words(self, i)->box, right, down);
}

const HgCell *hg_item_find_cell(const HgItem *self, HgDatum datum) {
  const HgCell *found = NULL;
  for (guint i = 0; i < self->cells->len; i++) {
    const HgCell *cell = hg_item_cell(self, i);
    if (hg_datum_equals(cell->datum, datum))
      return cell;
    if (!found && cell->datum.object == (datum.object ? datum.object : self->object) &&
        cell->datum.offset <= datum.offset && datum.offset < cell->end)
      found = cell;
  }
  return found;
}

const HgItem *hg_diagram_find_item(const HgDiagram *self, guint32 object) {
  for (guint i = 0; i < self->items->len; i++) {
    if (hg_diagram_item(self, i)->object == object)
      return hg_diagram_item(self, i);
  }
  return NULL;
}

const HgCell *hg_diagram_cell_at(const HgDiagram *self, HgPoint point) {
  for (guint i = 0; i < self->items->len; i++) {
    const HgItem *item = hg_diagram_item(self, i);
    for (guint k = 0; k < item->cells->len; k++) {
      if (hg_box_contains(hg_item_cell(item, k)->box, point))
        return hg_item_cell(item, k);
    }
  }
  return NULL;
}

const HgCell *hg_diagram_next_cell(const HgDiagram *self, HgBox from, HgPoint direction) {
  const HgCell *nearest = NULL;
  double least = G_MAXDOUBLE;
  for (guint i = 0; i < self->items->len; i++) {
    const HgItem *item = hg_diagram_item(self, i);
    for (guint k = 0; k < item->cells->len; k++) {
      const HgBox box = hg_item_cell(item, k)->box;
      const HgPoint way = {hg_box_center(box).x - hg_box_center(from).x,
                           hg_box_center(box).y - hg_box_center(from).y};
      const double gap = way.x * direction.x + way.y * direction.y -
                         ABS(direction.x) * (box.width + from.width) / 2 -
                         ABS(direction.y) * (box.height + from.height) / 2;
      const double cost = gap + SIDEWAYS_COST * ABS(way.x * direction.y - way.y * direction.x);
      if (gap > -1 && cost < least) {
        least = cost;
        nearest = hg_item_cell(item, k);
      }
    }
  }
  return nearest;
}
