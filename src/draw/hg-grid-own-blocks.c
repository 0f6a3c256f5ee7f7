/* The blocks, holes and free lists of someone's own allocator, where its format is known. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-own-blocks.h"

#define MAX_OUTLINED 1500
#define MAX_ARROWS 60

gboolean hg_own_picture_open(HgOwnPicture *self, const HgGrid *grid) {
  const HgTrial *trial = grid_trial(grid);
  *self = (HgOwnPicture){.grid = grid};
  if (!trial->format.is_known || !hg_trial_heap_open(&self->heap, trial, &trial->format))
    return FALSE;
  hg_trial_heap_advance(&self->heap, hg_history_position(grid->history));
  self->blocks = hg_trial_heap_blocks(&self->heap);
  return TRUE;
}

void hg_own_picture_clear(HgOwnPicture *self) {
  hg_trial_heap_clear(&self->heap);
  g_clear_pointer(&self->blocks, g_array_unref);
}

static const HgOwnBlock *block_at(const HgOwnPicture *self, guint index) {
  return &g_array_index(self->blocks, HgOwnBlock, index);
}

/* Cut off at the heap's end. Empty if it is out of view. */
static HgRange range_of(const HgOwnPicture *self, const HgOwnBlock *block) {
  const HgRange visible = hg_geometry_visible(self->grid->geometry);
  const guint64 end = self->grid->geometry->extent.heap.size;
  guint64 start = 0;
  if (!hg_trial_offset(self->heap.trial, block->payload - self->heap.format->header, &start) ||
      start >= end || start >= visible.start + visible.size || start + block->size <= visible.start)
    return (HgRange){0};
  return (HgRange){start, MIN(block->size, end - start)};
}

HgColor hg_own_hole_color(const HgPalette *palette) {
  return hg_color_mix(palette->paper, palette->marked, 0.13);
}

void hg_own_picture_fill_holes(const HgOwnPicture *self) {
  const HgGrid *grid = self->grid;
  hg_canvas_color(grid->canvas, hg_own_hole_color(grid->canvas->palette), 1);
  for (guint i = 0; i < self->blocks->len; i++) {
    HgRange range = range_of(self, block_at(self, i));
    /* A hole whose size is wrong must not hide the payloads that it claims. */
    if (i + 1 < self->blocks->len)
      range.size = MIN(range.size, block_at(self, i + 1)->payload - block_at(self, i)->payload);
    if (!block_at(self, i)->is_hole || !range.size)
      continue;
    hg_geometry_outline(grid->geometry, grid->canvas->cr, range, 1, 0);
    hg_canvas_fill(grid->canvas);
  }
}

void hg_own_picture_outline(const HgOwnPicture *self) {
  const HgGrid *grid = self->grid;
  const HgPalette *palette = grid->canvas->palette;
  for (guint i = 0, drawn = 0; i < self->blocks->len && drawn < MAX_OUTLINED; i++) {
    const HgRange range = range_of(self, block_at(self, i));
    if (!range.size)
      continue;
    hg_geometry_outline(grid->geometry, grid->canvas->cr, range, 1, 2);
    hg_canvas_stroke(grid->canvas,
                     block_at(self, i)->is_hole ? palette->marked : palette->faint_ink, 1.4, 0);
    drawn++;
  }
}

static HgPoint anchor(const HgOwnPicture *self, guint64 address) {
  const HgGeometry *geometry = self->grid->geometry;
  guint64 offset = 0;
  hg_trial_offset(self->heap.trial, address, &offset);
  const HgPoint point = hg_geometry_point(geometry, offset);
  return (HgPoint){point.x + 6, point.y + geometry->row_height * 0.84};
}

void hg_own_picture_draw_lists(const HgOwnPicture *self) {
  const HgGrid *grid = self->grid;
  const HgLinkFormat *link = &self->heap.format->links[HG_LINK_NEXT_HOLE];
  hg_grid_begin_arrows(grid);
  for (guint i = 0, drawn = 0; link->scale && i < self->blocks->len && drawn < MAX_ARROWS; i++) {
    const HgOwnBlock *hole = block_at(self, i);
    const guint64 word = hg_place(hole->payload, link->place);
    const guint64 target = hole->is_hole ? hg_trial_heap_follow(&self->heap, link, word) : 0;
    const HgOwnBlock *next = hg_own_blocks_find(self->blocks, target);
    if (!target || target < self->heap.format->first_payload ||
        !hg_trial_heap_has(&self->heap, target) ||
        !(range_of(self, hole).size || (next && range_of(self, next).size)))
      continue;
    const HgPoint from = anchor(self, word);
    HgPoint to = anchor(self, target - self->heap.format->header);
    to.y -= to.y > from.y ? grid->geometry->row_height * 0.68 : 0;
    const double bend =
        CLAMP(hypot(to.x - from.x, to.y - from.y) / 8, 5, grid->geometry->row_height * 0.6);
    const HgPalette *palette = grid->canvas->palette;
    hg_canvas_arrow(grid->canvas, from, to, to.y == from.y && to.x > from.x ? -bend : bend,
                    next && next->is_hole ? palette->hole_list : palette->danger, 1.6, FALSE);
    cairo_arc(grid->canvas->cr, from.x, from.y, 2.5, 0, 2 * G_PI);
    hg_canvas_fill(grid->canvas);
    drawn++;
  }
  hg_grid_end_arrows(grid);
}

static char *decode_tag(const HgOwnPicture *self, guint64 word, gboolean has_bit,
                        gboolean is_brief) {
  const HgBlockFormat *format = self->heap.format;
  const char *size = HG_NUMBER(hg_trial_heap_size_at(&self->heap, word));
  const guint32 value = hg_trial_heap_word(&self->heap, word);
  const gboolean is_used = ((value & format->used_bit) != 0) != format->bit_means_free;
  if (!has_bit || is_brief)
    return g_strdup(size);
  return g_strdup_printf(is_used ? _("%s used") : _("%s free"), size);
}

static char *decode_link(const HgOwnPicture *self, HgLinkKind kind, guint64 word,
                         gboolean is_brief) {
  const guint64 target = hg_trial_heap_follow(&self->heap, &self->heap.format->links[kind], word);
  const char *role =
      kind == HG_LINK_NEXT_HOLE || kind == HG_LINK_BLOCK_AFTER ? _("next") : _("prev");
  guint64 offset = 0;
  const gboolean is_in_heap =
      hg_trial_offset(self->heap.trial, target - self->heap.format->header, &offset);
  const char *place = target ? "…" : "∅";
  return g_strdup_printf("%s%s%s", is_brief ? "" : role, is_brief ? "" : " ",
                         target && is_in_heap ? HG_ADDRESS(0, offset) : place);
}

static char *decode_in(const HgOwnPicture *self, const HgOwnBlock *block, guint64 word,
                       gboolean is_brief) {
  const HgBlockFormat *format = self->heap.format;
  const gboolean has_bit = format->used_bit && format->used_place == format->size_place;
  if (word == hg_place(block->payload, format->size_place))
    return decode_tag(self, word, has_bit, is_brief);
  if (format->footer_back && word == block->payload + block->size - format->footer_back &&
      (block->is_hole || format->used_has_footer))
    return decode_tag(self, word, format->footer_has_used_bit, is_brief);
  if (format->used_bit && word == hg_place(block->payload, format->used_place))
    return g_strdup(hg_trial_heap_says_used(&self->heap, block->payload) ? _("used") : _("free"));
  for (HgLinkKind kind = 0; kind < HG_N_LINKS; kind++) {
    if (format->links[kind].scale && word == hg_place(block->payload, format->links[kind].place) &&
        (block->is_hole || kind >= HG_LINK_BLOCK_AFTER))
      return decode_link(self, kind, word, is_brief);
  }
  return NULL;
}

char *hg_own_picture_decode(const HgOwnPicture *self, guint64 offset, gboolean is_brief) {
  const guint64 word = hg_trial_address(self->heap.trial, offset);
  guint low = 0;
  for (guint high = self->blocks->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (block_at(self, middle)->payload - self->heap.format->header <= word)
      low = middle + 1;
    else
      high = middle;
  }
  char *text = low ? decode_in(self, block_at(self, low - 1), word, is_brief) : NULL;
  /* A footer may lie in the next block's header. */
  return text || low < 2 ? text : decode_in(self, block_at(self, low - 2), word, is_brief);
}
