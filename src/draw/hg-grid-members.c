/* The members of a C program's blocks at their real offsets, with their values, and the arrows of
 * the selected block. */
#include <glib/gi18n.h>

#include "draw/hg-grid-private.h"
#include "replay/hg-replay-recording.h"
#include "values/hg-memory-program.h"
#include "values/hg-value-text.h"

#define NARROWEST_WORD 56
#define LOWEST_ROW_WITH_NAMES 24
#define LONGEST_TEXT 40
#define MOST_ARROWS 40

typedef struct {
  const HgGrid *grid;
  const HgMoment *moment;
  guint64 payload; /* the block's address in the grid */
  guint64 done;    /* the offset up to which members are drawn */
  HgColor color;
  const char *owner;
} Members;

static guint64 address_of(const HgGrid *self, const HgObject *block) {
  return hg_heap_pointer(grid_heap(self),
                         hg_machine_recorded_block(grid_machine(self), block->block).block);
}

static void name_pointer(GString *text, const HgMoment *moment, HgDatum pointer, HgTarget target,
                         gconstpointer grid) {
  const HgObject *object = hg_memory_object(moment->memory, target.object);
  if (!object->block)
    hg_name_pointer_by_id(text, moment, pointer, target, NULL);
  else if (hg_machine_recorded_block(grid_machine(grid), object->block).block)
    g_string_append_printf(text, "→ %s",
                           HG_ADDRESS(grid_unit(grid), address_of(grid, object) + target.offset));
  else
    g_string_append(text, _("dangling"));
}

static void draw_padding(const Members *self, guint64 end) {
  const HgGrid *grid = self->grid;
  const HgRange range = {self->payload + self->done, end - MIN(end, self->done)};
  HgBox box;
  if (!range.size || !hg_geometry_best_box(grid->geometry, range, &box))
    return;
  hg_geometry_outline(grid->geometry, grid->canvas->cr, range, 2, 0);
  hg_canvas_color(grid->canvas, hg_padding_color(self->color), 1);
  hg_canvas_fill(grid->canvas);
  hg_canvas_fit_text(grid->canvas,
                     (HgFont){grid_note_size(grid), .color = hg_color_mix(self->color, 0, 0.6)},
                     hg_box_grown(box, -2), _("padding"));
}

/* Its name goes above its value. The first also says whose the block is. */
static void label_member(const Members *self, HgDatum leaf, HgBox box) {
  const HgGrid *grid = self->grid;
  const HgMemory *memory = self->moment->memory;
  const HgColor ink = self->color == grid->canvas->palette->garbage
                          ? grid->canvas->palette->ink
                          : grid->canvas->palette->block_ink;
  const HgFont small = {grid_note_size(grid), .color = ink};
  g_autoptr(GString) name = g_string_new(NULL);
  g_autoptr(GString) value = g_string_new(NULL);
  hg_datum_append_path(memory, hg_datum_of(memory, leaf.object), leaf, name);
  hg_datum_append_text(value, leaf,
                       &(HgValueStyle){self->moment, LONGEST_TEXT, name_pointer, grid});
  g_autofree char *whole = g_strconcat(self->done ? "" : self->owner,
                                       *name->str == '.' && *self->owner && !self->done ? "->" : "",
                                       name->str + (*name->str == '.'), NULL);
  box = (HgBox){box.x + 4, box.y + 2, box.width - 8, box.height - 4};
  if (box.height >= LOWEST_ROW_WITH_NAMES - 4) {
    const HgBox top = {box.x, box.y, box.width, small.size + 1};
    if (!hg_canvas_fit_text(grid->canvas, small, top, whole))
      hg_canvas_fit_text(grid->canvas, small, top, name->str + (*name->str == '.'));
    box = (HgBox){box.x, hg_box_bottom(top), box.width, box.height - top.height};
  }
  hg_canvas_fit_text(grid->canvas, (HgFont){CLAMP(box.height * 0.6, 11, 28), ink, TRUE, 0}, box,
                     value->str);
}

static gboolean draw_member(const HgMemory *memory, HgDatum leaf, gpointer members) {
  Members *self = members;
  const HgGrid *grid = self->grid;
  const guint64 end =
      MIN(leaf.offset + hg_datum_size(memory, leaf), hg_memory_object(memory, leaf.object)->size);
  const HgRange range = {self->payload + leaf.offset, end - MIN(end, leaf.offset)};
  HgBox box;
  /* Of a union, and of bit-fields in one byte, the first stands for all. */
  if (leaf.offset < self->done || !range.size)
    return TRUE;
  draw_padding(self, leaf.offset);
  hg_geometry_outline(grid->geometry, grid->canvas->cr, range, 1.5, 0);
  if (hg_datum_changed_at(memory, leaf, self->moment->step) &&
      self->color != grid->canvas->palette->garbage) {
    hg_canvas_color(grid->canvas, hg_color_mix(self->color, 0xffffff, 0.7), 1);
    hg_canvas_fill_preserve(grid->canvas);
  }
  hg_canvas_stroke(grid->canvas, hg_color_mix(self->color, 0, 0.3), 1, 0);
  if (hg_geometry_best_box(grid->geometry, range, &box))
    label_member(self, leaf, box);
  self->done = end;
  return TRUE;
}

gboolean hg_grid_shows_members(const HgGrid *self) {
  const HgProgram *program = hg_machine_program(grid_machine(self));
  return program->recording && !program->recording->is_command &&
         HG_WORD_SIZE * self->geometry->cell_width >=
             NARROWEST_WORD * (double)self->geometry->cell_bytes &&
         hg_memory_has_values_at(hg_memory_of(program), hg_machine_steps(grid_machine(self)));
}

gboolean hg_grid_draw_members(const HgGrid *self, const HgMoment *moment, const HgSceneBlock *block,
                              HgColor color) {
  const guint32 object =
      hg_memory_object_for_block(moment->memory, moment->step, grid_machine(self), block->id);
  const HgRange visible = hg_geometry_visible(self->geometry);
  const HgObject *values = hg_memory_object(moment->memory, object);
  const guint64 payload = hg_heap_pointer(grid_heap(self), block->id) + values->header;
  const guint64 start = MAX(visible.start, payload) - payload;
  const guint64 end = MIN(MAX(visible.start + visible.size, payload) - payload, values->size);
  Members members = {self, moment, payload,
                     0,    color,  block->name ? grid_name(self, block->name) : ""};
  if (!object || block->requested * (guint64)self->geometry->cell_width < NARROWEST_WORD / 2)
    return FALSE;
  for (guint64 word = start / HG_WORD_SIZE; word * HG_WORD_SIZE < end; word++)
    hg_datum_visit_word(moment->memory, object, word, draw_member, &members);
  draw_padding(&members, end);
  return TRUE;
}

static void draw_link(const HgGrid *self, guint64 from_address, guint64 to_address) {
  const HgGeometry *geometry = self->geometry;
  const double cell = geometry->cell_width / (double)geometry->cell_bytes;
  HgPoint from = hg_geometry_point(geometry, from_address + HG_WORD_SIZE - 1);
  HgPoint to = hg_geometry_point(geometry, to_address);
  from = (HgPoint){from.x + cell / 3, from.y + geometry->row_height * 0.7};
  to = (HgPoint){to.x + 4, to.y + geometry->row_height * 0.5};
  hg_canvas_arrow(self->canvas, from, to, geometry->row_height / 2, self->canvas->palette->ink, 1.6,
                  FALSE);
  cairo_arc(self->canvas->cr, from.x, from.y, 3, 0, 2 * G_PI);
  hg_canvas_fill(self->canvas);
}

void hg_grid_draw_selected_links(const HgGrid *self) {
  const HgMemory *memory = hg_memory_of(hg_machine_program(grid_machine(self)));
  const guint32 step = hg_machine_steps(grid_machine(self));
  const guint32 selected =
      hg_memory_object_for_block(memory, step, grid_machine(self), self->selected);
  if (!selected || !hg_memory_has_values_at(memory, step))
    return;
  hg_grid_begin_arrows(self);
  for (guint32 i = 0, drawn = 0; i < memory->links->len && drawn < MOST_ARROWS; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    const HgObject *target = hg_memory_object(memory, link->target);
    const gboolean is_own = link->holder == hg_memory_object(memory, selected)->storage;
    const HgObject *holder = hg_memory_object(memory, is_own ? selected : link->holder);
    if (!hg_link_exists_at(link, step) || !(is_own || link->target == selected) || !holder->block ||
        holder->died <= step || target->died <= step)
      continue;
    draw_link(self, address_of(self, holder) + holder->header + link->offset,
              address_of(self, target));
    drawn++;
  }
  hg_grid_end_arrows(self);
}
