/* Blocks as shapes. The more there are, the plainer each is drawn. */
#include "draw/hg-grid-blocks.h"

#include <math.h>

#define MAX_ROUNDED 60
#define MAX_LABELLED 250
#define MAX_OUTLINED 500

static HgRange take(HgRange *rest, guint64 size) {
  const HgRange part = {rest->start, MIN(size, rest->size)};
  *rest = (HgRange){part.start + part.size, rest->size - part.size};
  return part;
}

Parts hg_block_parts(const HgLayout *layout, const HgSceneBlock *block) {
  Parts parts = {.body = block->range};
  HgRange rest = block->range;
  const gboolean hole = block->state == HG_BLOCK_FREE;
  const guint64 footer = hole ? layout->footer : hg_layout_used_footer(layout);
  if (rest.size < layout->header + footer || block->state == HG_BLOCK_RESERVE)
    return parts;
  parts.header = take(&rest, layout->header);
  HgRange inside = take(&rest, rest.size - footer);
  parts.footer = rest;
  if (hole && hg_layout_links_holes(layout) && inside.size >= 2 * layout->align) {
    parts.links[0] = take(&inside, layout->align);
    parts.links[1] = take(&inside, layout->align);
  }
  parts.body = take(&inside, hole ? inside.size : block->requested);
  parts.padding = inside;
  return parts;
}

static HgColor color_of(const Pen *pen, const HgSceneBlock *block) {
  const HgPalette *palette = pen->canvas->palette;
  if (block->shade)
    return hg_shade_color(palette, block->shade);
  if (block->state == HG_BLOCK_RESERVE)
    return hg_color_mix(palette->paper, palette->ink, 0.09);
  if (block->state == HG_BLOCK_USED)
    return hg_grid_block_color(pen->grid, block);
  return block->state == HG_BLOCK_FREE ? hg_grid_hole_color(pen->grid) : palette->garbage;
}

HgColor hg_tag_color(const HgPalette *palette, HgColor block_color) {
  const gboolean neutral = block_color == palette->paper || block_color == palette->garbage;
  return neutral ? hg_color_mix(block_color, palette->ink, 0.15)
                 : hg_color_mix(block_color, 0x000000, 0.55);
}

HgColor hg_padding_color(HgColor block_color) {
  return hg_color_mix(block_color, 0xffffff, 0.55);
}

static void trace(const Pen *pen, HgRange range, double inset) {
  hg_geometry_outline(pen->grid->geometry, pen->canvas->cr, range, pen->gap + inset, pen->radius);
}

static void fill(const Pen *pen, HgRange range, HgColor color) {
  if (range.size == 0)
    return;
  trace(pen, range, 0);
  hg_canvas_color(pen->canvas, color, 1);
  hg_canvas_fill(pen->canvas);
}

static void fill_textured(const Pen *pen, HgRange range, HgTexture texture) {
  if (range.size == 0)
    return;
  trace(pen, range, 0);
  hg_canvas_fill_texture(pen->canvas, texture);
}

static void fill_block(const Pen *pen, const HgSceneBlock *block) {
  const HgPalette *palette = pen->canvas->palette;
  const HgColor color = color_of(pen, block);
  if (block->state == HG_BLOCK_GARBAGE)
    fill_textured(pen, block->range, HG_TEXTURE_HATCH);
  else if (color != palette->paper || block->shade)
    fill(pen, block->range, color);

  const Parts parts = hg_block_parts(pen->layout, block);
  if (pixels(pen, parts.padding.size) >= 4) {
    fill(pen, parts.padding, hg_padding_color(color));
    fill_textured(pen, parts.padding, HG_TEXTURE_DOTS);
  }
  if (pixels(pen, MAX(parts.header.size, parts.footer.size)) < 4)
    return;
  fill(pen, parts.header, hg_tag_color(palette, color));
  fill(pen, parts.footer, hg_tag_color(palette, color));
  for (guint i = 0; i < 2; i++)
    fill(pen, parts.links[i], hg_color_mix(palette->paper, palette->hole_list, 0.16));
}

static gboolean is_sliver(const Pen *pen, const HgSceneBlock *block) {
  return pixels(pen, block->range.size) < 2 * pen->gap + 4;
}

/* A block too thin for an outline is drawn last and strongly, so that it never vanishes. */
static void fill_sliver(const Pen *pen, const HgSceneBlock *block) {
  const HgPalette *palette = pen->canvas->palette;
  const double strength = block->state == HG_BLOCK_USED ? 0.2 : 0.5;
  fill(pen, block->range,
       block->state == HG_BLOCK_FREE ? color_of(pen, block)
                                     : hg_color_mix(color_of(pen, block), palette->ink, strength));
}

static void outline_block(const Pen *pen, const HgSceneBlock *block) {
  const HgPalette *palette = pen->canvas->palette;
  HgColor color = block->state == HG_BLOCK_FREE ? palette->rule : palette->faint_ink;
  if (block->state == HG_BLOCK_USED && !palette->high_contrast)
    color = hg_color_mix(color_of(pen, block), palette->dark ? 0xffffff : 0x000000, 0.38);
  const gboolean is_forwarded = block->shade == HG_SHADE_FORWARDED;
  const double line = block->shade ? 2 : pen->line;
  if (block->shade)
    color = is_forwarded ? palette->accent : palette->ink;
  trace(pen, block->range, line / 2);
  hg_canvas_stroke(pen->canvas, color, line,
                   is_forwarded || block->state == HG_BLOCK_RESERVE ? 5 : 0);
}

static void draw_cell_lines_in(const HgGrid *grid, HgRange range) {
  const HgGeometry *geometry = grid->geometry;
  HgBox boxes[3];
  const guint count = hg_geometry_boxes(geometry, range, boxes);
  hg_canvas_color(grid->canvas, 0x808080, grid->canvas->palette->high_contrast ? 0.4 : 0.17);
  for (const HgBox *box = boxes; box < boxes + count; box++) {
    for (guint i = 1; i * geometry->cell_width < box->width; i++)
      hg_canvas_fill_box(grid->canvas,
                         (HgBox){box->x + i * geometry->cell_width, box->y, 1, box->height});
    for (guint i = box == boxes; i * geometry->row_height < box->height; i++)
      hg_canvas_fill_box(grid->canvas,
                         (HgBox){box->x, box->y + i * geometry->row_height, box->width, 1});
  }
}

static void draw_cell_lines(const HgGrid *grid) {
  const HgExtent *extent = &grid->geometry->extent;
  if (!extent->apart.count)
    draw_cell_lines_in(grid, extent->heap);
  for (guint32 i = 0; i < extent->apart.count; i++)
    draw_cell_lines_in(grid, (HgRange){extent->heap.start + hg_region_start(&extent->apart, i),
                                       hg_region_size(&extent->apart, i)});
}

/* Only someone's own allocator knows where its holes are. */
static gboolean is_unknown(const HgGrid *self, const HgSceneBlock *block) {
  return block->state == HG_BLOCK_FREE && grid_trial(self);
}

static void label_blocks(const Pen *pen, const HgSceneBlock *blocks, guint count) {
  HgMachine *machine = grid_machine(pen->grid);
  const gboolean shows_members =
      pen->current && count <= MAX_LABELLED && hg_grid_shows_members(pen->grid);
  const HgMoment moment = {shows_members ? hg_memory_of(hg_machine_program(machine)) : NULL,
                           hg_machine_steps(machine)};
  for (const HgSceneBlock *block = blocks; block < blocks + count; block++) {
    if (is_sliver(pen, block) && block->state != HG_BLOCK_FREE)
      fill_sliver(pen, block);
    else if (count <= MAX_LABELLED && !is_unknown(pen->grid, block) &&
             !(shows_members &&
               hg_grid_draw_members(pen->grid, &moment, block, color_of(pen, block))))
      hg_grid_label_block(pen, block);
  }
}

void hg_grid_draw_blocks(const HgGrid *self, const HgScene *scene, gboolean current) {
  const double cell = MIN(self->geometry->row_height, self->geometry->cell_width * 1.5);
  const guint count = scene->blocks->len;
  const Pen pen = {self,
                   self->canvas,
                   hg_heap_layout(grid_heap(self)),
                   current,
                   .gap = CLAMP(floor(cell / 22), 1, 4),
                   .radius = count <= MAX_ROUNDED && cell >= 20 ? cell / 7 : 0,
                   .line = cell >= 70 || self->canvas->palette->high_contrast ? 2 : 1};

  for (guint i = 0; i < count; i++) {
    if (!is_sliver(&pen, hg_scene_block(scene, i)))
      fill_block(&pen, hg_scene_block(scene, i));
  }
  draw_cell_lines(self);
  for (guint i = 0; i < count; i++) {
    const HgSceneBlock *block = hg_scene_block(scene, i);
    if (is_unknown(self, block))
      continue;
    if (is_sliver(&pen, block) && block->state == HG_BLOCK_FREE)
      fill_sliver(&pen, block);
    else if (!is_sliver(&pen, block) && count <= MAX_OUTLINED)
      outline_block(&pen, block);
  }
  if (count)
    label_blocks(&pen, hg_scene_block(scene, 0), count);
}
