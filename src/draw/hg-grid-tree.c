/* The buddy system's splitting tree. Leaves are evenly spaced, so that small blocks have room. */
#include <math.h>

#include "draw/hg-grid-private.h"
#include "explain/hg-explain.h"

#define NARROWEST_LEAF 26.0
#define WIDEST_LEAF 130.0
#define LOWEST_LEVEL 17.0
#define HIGHEST_LEVEL 64.0

typedef struct {
  const HgGrid *grid;
  const HgScene *scene;
  guint depth; /* what is split further is drawn as one leaf */
  double leaf_width;
  double level_height;
  double next_x;
} Tree;

/* HG_NONE if the range is split. */
static HgBlockId whole_block(const HgGrid *grid, HgRange range) {
  const HgBlockId id = hg_heap_block_at(grid_heap(grid), range.start);
  return hg_heap_block(grid_heap(grid), id)->size == range.size ? id : HG_NONE;
}

static HgRange half_of(HgRange range, guint side) {
  return (HgRange){range.start + side * (range.size / 2), range.size / 2};
}

static guint count_leaves(const HgGrid *grid, HgRange range, guint depth) {
  if (depth == 0 || whole_block(grid, range))
    return 1;
  return count_leaves(grid, half_of(range, 0), depth - 1) +
         count_leaves(grid, half_of(range, 1), depth - 1);
}

/* Out of view, a block has the colour of any that is used. */
static HgColor color_of(const Tree *tree, HgBlockId id) {
  for (guint i = 0; i < tree->scene->blocks->len; i++) {
    const HgSceneBlock *block = hg_scene_block(tree->scene, i);
    if (block->id == id && block->state == HG_BLOCK_USED)
      return hg_grid_block_color(tree->grid, block);
  }
  return tree->grid->canvas->palette->used;
}

/* "" for a node that is no block in use. */
static char *name_of(const HgGrid *grid, const HgSceneBlock *block) {
  return block->state == HG_BLOCK_USED
             ? hg_name_block(hg_machine_program(grid_machine(grid)), block,
                             grid->keeps_secrets || hg_history_phase(grid->history))
             : g_strdup("");
}

static HgBox box_of_node(const Tree *tree, HgPoint at) {
  const double height = MIN(tree->level_height * 0.68, 30);
  return (HgBox){round(at.x - tree->leaf_width * 0.45), round(at.y - height / 2),
                 round(tree->leaf_width * 0.9), round(height)};
}

static double y_of_level(const Tree *tree, guint level) {
  return tree->grid->geometry->tree.y + (level + 0.6) * tree->level_height;
}

static void draw_node(const Tree *tree, HgPoint at, HgRange range, gboolean is_cut_short) {
  HgCanvas *canvas = tree->grid->canvas;
  const HgPalette *palette = canvas->palette;
  const HgBlockId id = whole_block(tree->grid, range);
  HgSceneBlock block = hg_scene_block_of(grid_machine(tree->grid), id);
  if (block.state == HG_BLOCK_GARBAGE &&
      (tree->grid->keeps_secrets || hg_history_phase(tree->grid->history)))
    block.state = HG_BLOCK_USED;
  g_autofree char *name = name_of(tree->grid, &block);
  const HgBox box = box_of_node(tree, at);
  const double height = box.height;
  HgColor fill = id ? palette->paper : hg_color_mix(palette->paper, palette->ink, 0.1);
  if (block.state != HG_BLOCK_FREE)
    fill = block.state == HG_BLOCK_USED ? color_of(tree, id) : palette->garbage;
  hg_canvas_rounded_box(canvas, box, id ? 4 : height / 2);
  hg_canvas_color(canvas, fill, 1);
  hg_canvas_fill_preserve(canvas);
  hg_canvas_stroke(canvas, id ? palette->faint_ink : palette->rule, 1, is_cut_short ? 3 : 0);

  const HgFont font = {MAX(height * 0.55, 10), *name ? palette->block_ink : palette->ink,
                       .bold = *name != '\0'};
  const char *size = HG_AMOUNT(grid_unit(tree->grid), range.size);
  g_autofree char *label =
      g_strconcat(name, *name ? ": " : "", size, is_cut_short ? "…" : "", NULL);
  const HgBox inside = {box.x + 2, box.y, box.width - 4, box.height};
  if (!hg_canvas_fit_text(canvas, font, inside, label))
    hg_canvas_fit_text(canvas, font, inside, *name ? name : size);
}

/* Draws all below a node, and returns where the node itself belongs. */
static HgPoint draw_below(Tree *tree, HgRange range, guint level) {
  HgPoint at = {tree->next_x, y_of_level(tree, level)};
  if (level == tree->depth || whole_block(tree->grid, range)) {
    tree->next_x += tree->leaf_width;
    return at;
  }
  HgPoint halves[2];
  for (guint side = 0; side < 2; side++)
    halves[side] = draw_below(tree, half_of(range, side), level + 1);
  at.x = (halves[0].x + halves[1].x) / 2;
  for (guint side = 0; side < 2; side++) {
    const HgRange half = half_of(range, side);
    cairo_move_to(tree->grid->canvas->cr, at.x, at.y);
    cairo_line_to(tree->grid->canvas->cr, halves[side].x, halves[side].y);
    hg_canvas_stroke(tree->grid->canvas, tree->grid->canvas->palette->faint_ink, 1.2, 0);
    draw_node(tree, halves[side], half, level + 1 == tree->depth && !whole_block(tree->grid, half));
  }
  return at;
}

static Tree lay_out(const HgGrid *self) {
  const HgBox box = self->geometry->tree;
  const HgRange heap = self->geometry->extent.heap;
  Tree tree = {self, .depth = 0};
  guint leaves = 1;
  for (guint more = 0; (tree.depth + 2.2) * LOWEST_LEVEL <= box.height &&
                       (more = count_leaves(self, heap, tree.depth + 1)) > leaves &&
                       more * NARROWEST_LEAF <= box.width;
       tree.depth++)
    leaves = more;
  tree.leaf_width = MIN(box.width / leaves, MIN(WIDEST_LEAF, box.width / 6));
  tree.level_height = MIN(box.height / MAX(tree.depth + 1.2, 5), HIGHEST_LEVEL);
  tree.next_x = box.x + (box.width - (leaves - 1) * tree.leaf_width) / 2;
  return tree;
}

void hg_grid_draw_tree(const HgGrid *self, const HgScene *scene) {
  const HgRange heap = self->geometry->extent.heap;
  Tree tree = lay_out(self);
  tree.scene = scene;
  draw_node(&tree, draw_below(&tree, heap, 0), heap, FALSE);
}

static HgBlockId find_leaf(Tree *tree, HgRange range, guint level, HgPoint point) {
  const HgBlockId id = whole_block(tree->grid, range);
  if (!id && level < tree->depth) {
    const HgBlockId left = find_leaf(tree, half_of(range, 0), level + 1, point);
    return left ? left : find_leaf(tree, half_of(range, 1), level + 1, point);
  }
  const HgBox box = box_of_node(tree, (HgPoint){tree->next_x, y_of_level(tree, level)});
  tree->next_x += tree->leaf_width;
  return point.x >= box.x && point.x < box.x + box.width && point.y >= box.y &&
                 point.y < box.y + box.height
             ? id
             : HG_NONE;
}

HgBlockId hg_grid_leaf_at(const HgGrid *self, HgPoint point) {
  if (self->geometry->tree.height <= 0 || self->geometry->extent.heap.size == 0)
    return HG_NONE;
  Tree tree = lay_out(self);
  return find_leaf(&tree, self->geometry->extent.heap, 0, point);
}
