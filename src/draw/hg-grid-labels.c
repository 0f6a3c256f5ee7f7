/* The text on a block: its name, its address, its size, its tags and its links. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-blocks.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"
#include "replay/hg-trial.h"

#define NARROWEST_LABEL 12
#define SMALLEST_SIZE_LABEL 9

static gboolean text_box(const Pen *pen, HgRange range, HgBox *box) {
  if (pixels(pen, range.size) < NARROWEST_LABEL ||
      !hg_geometry_best_box(pen->grid->geometry, range, box))
    return FALSE;
  const double margin = pen->gap + pen->line + 1;
  *box = (HgBox){box->x + margin, box->y, box->width - 2 * margin, box->height};
  return TRUE;
}

static void label_tags(const Pen *pen, const HgSceneBlock *block, const Parts *parts, double size) {
  const gboolean used = block->state == HG_BLOCK_USED;
  const HgFont font = {size, .color = used ? 0xffffff : pen->canvas->palette->ink};
  const HgTag tag = {block->range.size, block->state != HG_BLOCK_FREE, block->follows_hole};
  const char *value = HG_TAG(pen->layout, tag);
  HgBox box;
  if (text_box(pen, parts->header, &box))
    hg_canvas_fit_text(pen->canvas, font, box, value);
  if (text_box(pen, parts->footer, &box))
    hg_canvas_fit_text(pen->canvas, font, box, value);
}

static void label_links(const Pen *pen, const HgSceneBlock *block, const Parts *parts,
                        double size) {
  HgHeap *heap = grid_heap(pen->grid);
  const HgFont font = {size, .color = pen->canvas->palette->hole_list};
  const guint32 rank = hg_heap_hole_rank(heap, block->id);
  for (guint i = 0; i < 2; i++) {
    HgBox box;
    if (!text_box(pen, parts->links[i], &box))
      continue;
    const HgBlockId other = hg_heap_nth_hole(heap, i ? rank + 1 : rank - 1);
    const char *address =
        other ? HG_ADDRESS(grid_unit(pen->grid), hg_heap_block(heap, other)->start) : "-1";
    /* Translators: a hole's links to its neighbours in the list. Keep them very short. */
    g_autofree char *text = g_strdup_printf(i ? _("next %s") : _("prev %s"), address);
    if (!hg_canvas_fit_text(pen->canvas, font, box, text))
      hg_canvas_fit_text(pen->canvas, font, box, address);
  }
}

/* A short block that wraps can fall into two pieces that do not touch. */
static void label_other_piece(const Pen *pen, HgRange range, HgFont font, HgBox labelled,
                              const char *owner) {
  HgBox boxes[3];
  if (hg_geometry_boxes(pen->grid->geometry, range, boxes) != 2 ||
      boxes[1].x + boxes[1].width > boxes[0].x)
    return;
  const HgBox other = boxes[boxes[0].y == labelled.y];
  font.size *= 0.8;
  hg_canvas_fit_text(pen->canvas, font,
                     (HgBox){other.x + 3, other.y, other.width - 6, other.height}, owner);
}

/* Draws the size beneath the label, or beside it on a low row. Returns the room left for that. */
static HgBox label_size(const Pen *pen, HgFont label, HgBox box, const char *text, guint64 bytes) {
  const HgFont font = {MAX(floor(label.size * 0.8), 10), .color = label.color};
  /* Translators: a size in bytes, where there is very little room. */
  g_autofree char *in_bytes = g_strdup_printf(_("%s B"), HG_COUNT(bytes));
  const char *size = HG_SIZE(grid_unit(pen->grid), bytes);
  const char *brief = grid_unit(pen->grid) ? size : in_bytes;
  const double height = (label.size + font.size) * 1.12;
  HgBox own = {box.x, box.y + (box.height - height) / 2 + label.size * 1.14, box.width,
               font.size * 1.1};
  if (height + 2 * pen->gap <= box.height) {
    const HgBox comfortable = {.width = own.width * 8 / SMALLEST_SIZE_LABEL, .height = own.height};
    if (!hg_canvas_fit_text(pen->canvas, font, own,
                            hg_canvas_text_fits(pen->canvas, font, comfortable, size) ? size
                                                                                      : brief))
      return box;
    return (HgBox){box.x, own.y - label.size * 1.14, box.width, label.size * 1.14};
  }
  const double label_width = hg_canvas_measure(pen->canvas, label, text);
  g_autofree char *beside = g_strconcat("· ", size, NULL);
  const double width = hg_canvas_measure(pen->canvas, font, beside) + font.size;
  const double spare = (box.width - label_width - width) / 2;
  own = (HgBox){box.x + spare + label_width, box.y, width, box.height};
  if (spare < 0 || !hg_canvas_fit_text(pen->canvas, font, own, beside))
    return box;
  return (HgBox){box.x + spare, box.y, label_width, box.height};
}

/* The larger part of a payload beside the word that was damaged in it. */
static HgRange clear_of_damage(const HgGrid *grid, HgRange body) {
  const HgTrial *trial = grid_trial(grid);
  if (!hg_trial_fails_at(trial, hg_history_position(grid->history)) ||
      trial->fault.error < HG_TRIAL_CORRUPT)
    return body;
  const HgRange damage = hg_trial_fault_range(trial);
  const guint64 before = damage.start - body.start;
  if (!damage.size || before >= body.size)
    return body;
  const guint64 after = body.size - MIN(body.size, before + damage.size);
  return before > after ? (HgRange){body.start, before}
                        : (HgRange){damage.start + damage.size, after};
}

/* Whose a block is, in at most `length` characters. */
static char *name_owner(const Pen *pen, const HgSceneBlock *block, glong length) {
  const HgProgram *program = hg_machine_program(grid_machine(pen->grid));
  if (block->shade == HG_SHADE_FORWARDED)
    return g_strconcat(
        "→ ", HG_ADDRESS(grid_unit(pen->grid), block->new_start + pen->layout->header), NULL);
  if (!hg_state_is_allocated(block->state))
    /* Translators: the labels of blocks that are not allocated. Keep them very short. */
    return hg_shorten(block->state == HG_BLOCK_FREE ? C_("label", "hole") : _("reserve"), length);
  if (block->site && hg_program_is_command(program))
    return hg_shorten(hg_site_short_name(hg_site(program->sites, block->site)), length);
  g_autofree char *name = hg_name_block(
      program, block, pen->grid->keeps_secrets || hg_history_phase(pen->grid->history));
  return hg_shorten(name, length);
}

/* "free(0)" would read as a call, and "D(512K)" as a size. */
static char *add_address(const Pen *pen, const HgSceneBlock *block, const char *owner) {
  const HgUnit unit = grid_unit(pen->grid);
  const gboolean is_pointer =
      hg_state_is_allocated(block->state) && !pen->grid->labels_whole_blocks;
  /* Isolated, so that a right-to-left name does not turn the address round. */
  g_autofree char *name = g_strdup_printf(g_str_is_ascii(owner) ? "%s" : "\u2068%s\u2069", owner);
  if (!hg_state_is_allocated(block->state) || unit ||
      (pen->grid->labels_whole_blocks &&
       pen->layout->header)) /* Translators: a label and the address where it starts, as in "hole at
                              * 12". Keep it very short.
                              */
    return g_strdup_printf(
        C_("label", "%s at %s"), name,
        HG_ADDRESS(unit, block->range.start + (is_pointer ? pen->layout->header : 0)));
  return g_strdup_printf("%s(%s)", name,
                         HG_ADDRESS(unit, block->range.start + pen->layout->header));
}

static HgColor label_color(const HgPalette *palette, const HgSceneBlock *block) {
  if (block->shade >= HG_SHADE_BLACK)
    return block->shade == HG_SHADE_BLACK ? 0xffffff : palette->accent;
  if (block->state == HG_BLOCK_USED)
    return palette->block_ink;
  return block->state == HG_BLOCK_GARBAGE ? palette->ink : palette->faint_ink;
}

void hg_grid_label_block(const Pen *pen, const HgSceneBlock *block) {
  const Parts parts = hg_block_parts(pen->layout, block);
  const double height = grid_text_height(pen->grid);
  const double size = CLAMP(height * 0.40, MIN(12, height * 0.7), 56);
  if (parts.header.size || parts.footer.size)
    label_tags(pen, block, &parts, size * 0.9);
  if (parts.links[0].size && pen->current)
    label_links(pen, block, &parts, size * 0.9);

  HgBox box;
  const HgRange body = clear_of_damage(pen->grid, parts.body);
  if (!text_box(pen, body, &box))
    return;
  const gboolean hole = !hg_state_is_allocated(block->state);
  const HgFont font = {MAX(size, MIN(12, box.height * 0.7)),
                       label_color(pen->canvas->palette, block), .bold = !hole};
  g_autofree char *owner = name_owner(pen, block, MAX((glong)(box.width / 8), 5));
  g_autofree char *addressed = add_address(pen, block, owner);
  /* An exercise on given holes asks for sizes, and an address would be taken for one. */
  const char *text = pen->grid->geometry->extent.apart.count || block->shade == HG_SHADE_FORWARDED
                         ? owner
                         : addressed;
  const HgBox room =
      label_size(pen, font, box, text,
                 hole || pen->grid->labels_whole_blocks ? block->range.size : block->requested);
  if (!hg_canvas_fit_text(pen->canvas, font, room, text))
    hg_canvas_fit_text(pen->canvas, font, room, owner);
  label_other_piece(pen, body, font, box, owner);
}
