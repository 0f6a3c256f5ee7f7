/* The way from the step before into the current one. The model is already there; these are only
 * pictures made from the history's lookback. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/hg-grid-private.h"

static const HgScene *scene_before(const HgGrid *self) {
  return hg_history_lookback(self->history)->scene;
}

double hg_transition_length(const HgHistory *history) {
  if (hg_history_lookback(history)->scene->blocks->len == 0 ||
      hg_machine_program(hg_history_machine(history))->trial)
    return 0;
  const HgMachine *machine = hg_history_machine(history);
  /* The phases have shown the rest of a collection. */
  if (hg_history_phase(history) || hg_machine_outcome(machine)->cascade.freed)
    return 0;
  if (hg_machine_outcome(machine)->has_collected)
    return hg_machine_program(machine)->setup.collecting.kind == HG_COLLECTOR_COMPACT ? 0.9 : 0;
  switch (hg_machine_outcome(machine)->effect) {
  case HG_EFFECT_NONE:
  case HG_EFFECT_SWITCHED:
    return 0;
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
    if (block->id == id && hg_state_is_allocated(block->state))
      return block;
  }
  return NULL;
}

/* The scene before, with the blocks that were freed as holes not yet merged. */
static HgScene *unmerged(const HgGrid *self, const HgScene *after) {
  HgScene *scene = hg_scene_new();
  for (guint i = 0; i < scene_before(self)->blocks->len; i++) {
    HgSceneBlock block = *hg_scene_block(scene_before(self), i);
    if (block.state != HG_BLOCK_RESERVE && !find_used(after, block.id))
      block.state = HG_BLOCK_FREE;
    g_array_append_val(scene->blocks, block);
  }
  hg_grid_choose_hues(self, scene);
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
      block.hue = target->hue;
      block.state = target->state;
      g_array_append_val(scene->blocks, block);
    }
  }
  hg_grid_draw_blocks(self, scene, FALSE);
}

/* A freed block turns into a hole; a new one grows out of its hole or slides from its old place. */
static void draw_change(const HgGrid *self, const HgScene *after, double share) {
  const HgOutcome *outcome = hg_machine_outcome(grid_machine(self));
  const HgSceneBlock *result = find_used(after, outcome->value.block);
  g_autoptr(HgScene) scene = unmerged(self, after);
  hg_grid_draw_blocks(self, scene, FALSE);
  hg_grid_draw_pointers(self, scene_before(self));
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

void hg_grid_draw_transition(const HgGrid *self, double progress) {
  g_autoptr(HgScene) after = hg_scene_new();
  hg_scene_capture(after, grid_machine(self), self->geometry->extent.heap);
  hg_grid_choose_hues(self, after);
  hg_grid_draw_margins(self, after);
  const HgOutcome *outcome = hg_machine_outcome(grid_machine(self));
  if (outcome->effect == HG_EFFECT_COMPACTED || outcome->has_collected)
    draw_compaction(self, after, phase(progress, 0, 0.8));
  else
    draw_change(self, after, phase(progress, 0, 0.7));
  fade_in_result(self, phase(progress, 0.6, 1));
}
