/* The way from the step before into the current one. The model is already there; these are only
 * pictures made from the history's lookback. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-private.h"

/* Where the collector's phases end, as shares of the whole. */
#define ROOTS_END 0.2
#define MARK_END 0.55
#define SWEEP_END 0.85

static const HgScene *scene_before(const HgGrid *self) {
  return hg_history_lookback(self->history)->scene;
}

double hg_transition_length(const HgHistory *history) {
  if (hg_history_lookback(history)->scene->blocks->len == 0 ||
      hg_machine_program(hg_history_machine(history))->trial)
    return 0;
  switch (hg_machine_outcome(hg_history_machine(history))->effect) {
  case HG_EFFECT_NONE:
  case HG_EFFECT_SWITCHED:
    return 0;
  case HG_EFFECT_COLLECTED:
    return 3.2;
  case HG_EFFECT_MOVED:
  case HG_EFFECT_COMPACTED:
    return 0.7;
  default:
    return 0.35;
  }
}

/* How far `progress` is through the stretch from `start` to `end`, eased. */
static double phase(double progress, double start, double end) {
  const double t = CLAMP((progress - start) / (end - start), 0, 1);
  return t * t * (3 - 2 * t);
}

static guint64 between(guint64 from, guint64 to, double share) {
  return (guint64)llround((double)from + ((double)to - (double)from) * share);
}

static const HgSceneBlock *find_used(const HgScene *scene, HgBlockId id) {
  for (guint i = 0; i < scene->blocks->len; i++) {
    const HgSceneBlock *block = hg_scene_block(scene, i);
    if (block->id == id && block->state != HG_BLOCK_FREE)
      return block;
  }
  return NULL;
}

/* The scene before, with the blocks that were freed below `limit` as holes not yet merged. */
static HgScene *unmerged(const HgGrid *self, const HgScene *after, guint64 limit) {
  HgScene *scene = hg_scene_new();
  for (guint i = 0; i < scene_before(self)->blocks->len; i++) {
    HgSceneBlock block = *hg_scene_block(scene_before(self), i);
    if (block.range.start < limit && !find_used(after, block.id))
      block.state = HG_BLOCK_FREE;
    g_array_append_val(scene->blocks, block);
  }
  return scene;
}

static void fade_in_result(const HgGrid *self, double share) {
  if (share <= 0)
    return;
  cairo_push_group(self->canvas->cr);
  hg_canvas_color(self->canvas, self->canvas->palette->paper, 1);
  hg_canvas_fill_box(self->canvas, self->geometry->area);
  hg_grid_draw(self);
  cairo_pop_group_to_source(self->canvas->cr);
  cairo_paint_with_alpha(self->canvas->cr, share);
}

/* Drawn on its own, on fresh paper, so that no label shows through it. */
static void draw_traveller(const HgGrid *self, HgSceneBlock block) {
  g_autoptr(HgScene) scene = hg_scene_new();
  g_array_append_val(scene->blocks, block);
  cairo_save(self->canvas->cr);
  hg_geometry_outline(self->geometry, self->canvas->cr, block.range, 0, 0);
  cairo_clip(self->canvas->cr);
  hg_canvas_color(self->canvas, self->canvas->palette->paper, 1);
  cairo_paint(self->canvas->cr);
  hg_grid_draw_blocks(self, scene, FALSE);
  cairo_restore(self->canvas->cr);
}

static void draw_compaction(const HgGrid *self, const HgScene *after, double share) {
  g_autoptr(HgScene) scene = hg_scene_new();
  for (guint i = 0; i < scene_before(self)->blocks->len; i++) {
    HgSceneBlock block = *hg_scene_block(scene_before(self), i);
    const HgSceneBlock *target = block.state == HG_BLOCK_FREE ? NULL : find_used(after, block.id);
    if (target) {
      block.range.start = between(block.range.start, target->range.start, share);
      g_array_append_val(scene->blocks, block);
    }
  }
  hg_grid_draw_blocks(self, scene, FALSE);
}

/* A freed block turns into a hole; a new one grows out of its hole or slides from its old place. */
static void draw_change(const HgGrid *self, const HgScene *after, double share) {
  const HgOutcome *outcome = hg_machine_outcome(grid_machine(self));
  const HgSceneBlock *result = find_used(after, outcome->value.block);
  g_autoptr(HgScene) scene = unmerged(self, after, G_MAXUINT64);
  hg_grid_draw_blocks(self, scene, FALSE);
  hg_grid_draw_pointers(self, scene_before(self), 0);
  if (!result || !hg_outcome_has_address(outcome))
    return;

  HgSceneBlock block = *result;
  const HgSceneBlock *old = find_used(scene_before(self), block.id);
  HgRange from = old ? old->range : (HgRange){block.range.start, 1};
  if (outcome->effect == HG_EFFECT_MOVED)
    from = outcome->freeing.freed;
  block.range = (HgRange){between(from.start, block.range.start, share),
                          between(from.size, block.range.size, share)};
  block.requested = block.range.size;
  draw_traveller(self, block);
}

static const char *collector_caption(double progress) {
  if (progress < ROOTS_END)
    return _("1. Roots: mark what the names point to");
  if (progress < MARK_END)
    return _("2. Mark: follow the pointers");
  return progress < SWEEP_END ? _("3. Sweep: free what is unmarked") : _("4. Merge the holes");
}

static void draw_collection(const HgGrid *self, const HgScene *after, double progress) {
  const HgScene *before = scene_before(self);
  const HgRange heap = self->geometry->extent.heap;
  guint32 deepest = 1;
  for (guint i = 0; i < before->blocks->len; i++)
    deepest = MAX(deepest, hg_scene_block(before, i)->mark);
  const guint32 reached = 1 + (guint32)ceil(phase(progress, ROOTS_END, MARK_END) * (deepest - 1));
  const guint64 swept =
      between(heap.start, heap.start + heap.size, phase(progress, MARK_END, SWEEP_END));

  g_autoptr(HgScene) scene = unmerged(self, after, swept);
  hg_grid_draw_blocks(self, scene, FALSE);
  for (guint i = 0; i < before->blocks->len; i++) {
    const HgSceneBlock *block = hg_scene_block(before, i);
    if (block->mark && block->mark <= reached)
      hg_grid_highlight(self, block->range, HG_HIGHLIGHT_MARKED);
  }
  for (guint i = 0; i < before->arrows->len; i++) {
    const HgSceneArrow *arrow = &g_array_index(before->arrows, HgSceneArrow, i);
    if (arrow->mark || arrow->from.size == 0 || arrow->from.start >= swept)
      g_array_append_vals(scene->arrows, arrow, 1);
  }
  hg_grid_draw_pointers(self, scene, progress < MARK_END ? reached - 1 : reached);
  if (progress >= MARK_END)
    hg_grid_highlight(self, (HgRange){swept, self->geometry->cell_bytes}, HG_HIGHLIGHT_SELECTION);
  fade_in_result(self, phase(progress, SWEEP_END, 1));

  const HgBox cells = self->geometry->cells;
  const HgFont font = {self->geometry->margin_font * 1.25, self->canvas->palette->marked, TRUE,
                       0.5};
  hg_canvas_badge(self->canvas, font,
                  (HgPoint){cells.x + cells.width / 2, cells.y - font.size * 0.5},
                  collector_caption(progress));
}

void hg_grid_draw_transition(const HgGrid *self, double progress) {
  g_autoptr(HgScene) after = hg_scene_new();
  hg_scene_capture(after, grid_machine(self), self->geometry->extent.heap);
  hg_grid_draw_margins(self);
  const HgEffect effect = hg_machine_outcome(grid_machine(self))->effect;
  if (effect == HG_EFFECT_COLLECTED) {
    draw_collection(self, after, progress);
    return;
  }
  if (effect == HG_EFFECT_COMPACTED)
    draw_compaction(self, after, phase(progress, 0, 0.8));
  else
    draw_change(self, after, phase(progress, 0, 0.7));
  fade_in_result(self, phase(progress, 0.6, 1));
}
