/* What the files that draw the grid share. */
#pragma once

#include "draw/hg-grid.h"
#include "values/hg-moment.h"

static inline HgMachine *grid_machine(const HgGrid *self) {
  return hg_history_shown_machine(self->history);
}

static inline HgHeap *grid_heap(const HgGrid *self) {
  return hg_machine_heap(grid_machine(self));
}

/* NULL unless the heap is that of someone's own allocator. */
static inline const HgTrial *grid_trial(const HgGrid *self) {
  return hg_machine_program(grid_machine(self))->trial;
}

static inline const char *grid_name(const HgGrid *self, HgName name) {
  return hg_names_text(hg_machine_program(grid_machine(self))->names, name);
}

/* A recording's fields bring their own punctuation. */
static inline const char *grid_field_mark(const HgGrid *self) {
  return hg_machine_program(grid_machine(self))->recording ? "" : ".";
}

static inline HgUnit grid_unit(const HgGrid *self) {
  return hg_machine_unit(grid_machine(self));
}

/* The row height that text is scaled to. A region's row is tall, but its blocks may be narrow. */
static inline double grid_text_height(const HgGrid *self) {
  const HgGeometry *geometry = self->geometry;
  const double height = geometry->row_height - geometry->row_gap;
  return geometry->row_gap > 0 ? MIN(height, MAX(geometry->cells.width / 11, 36)) : height;
}

/* The size of small print inside the grid. */
static inline double grid_note_size(const HgGrid *self) {
  return CLAMP(grid_text_height(self) * 0.23, 9, 22);
}

/* Whether so many blocks are in view that cells show how full they are instead. */
gboolean hg_grid_is_dense(const HgGrid *self);
/* The blocks in view, as they are to be drawn; none if it is dense. */
HgScene *hg_grid_capture(const HgGrid *self);
gboolean hg_grid_shows_rover(const HgGrid *self);

/* What is drawn between these is faint where it crosses a label. */
void hg_grid_begin_arrows(const HgGrid *self);
void hg_grid_end_arrows(const HgGrid *self);
void hg_grid_draw_words(const HgGrid *self);
HgColor hg_word_color(const HgPalette *palette, gboolean is_changed);
void hg_grid_draw_margins(const HgGrid *self, const HgScene *scene);
/* Its leaves take their colours from the scene. */
void hg_grid_draw_tree(const HgGrid *self, const HgScene *scene);
/* Between regions that are too many to be drawn apart. */
void hg_grid_draw_walls(const HgGrid *self, const HgScene *scene);
void hg_grid_draw_density(const HgGrid *self);
/* `current` says that the scene shows the heap as it is now, so its holes' links can be read. */
void hg_grid_draw_blocks(const HgGrid *self, const HgScene *scene, gboolean current);
void hg_grid_draw_pointers(const HgGrid *self, const HgScene *scene);
/* Counts, turns in the work list, and new addresses. */
void hg_grid_draw_badges(const HgGrid *self, const HgScene *scene);
void hg_grid_draw_phase(const HgGrid *self, const HgScene *scene);
void hg_grid_draw_halves(const HgGrid *self);

HgColor hg_grid_hole_color(const HgGrid *self);

HgColor hg_shade_color(const HgPalette *palette, HgShade shade);
void hg_grid_draw_hole_list(const HgGrid *self, const HgScene *scene);
void hg_grid_draw_search(const HgGrid *self);
void hg_grid_draw_rover(const HgCanvas *canvas, HgPoint tip, double size);

HgColor hg_tag_color(const HgPalette *palette, HgColor block_color);
HgColor hg_padding_color(HgColor block_color);
HgColor hg_mark_color(const HgPalette *palette, HgMarkKind kind);

/* hg-grid-members.c */

/* Whether the heap is a C program's, and its cells are large enough for values. */
gboolean hg_grid_shows_members(const HgGrid *self);
/* FALSE if the block has none to show. */
gboolean hg_grid_draw_members(const HgGrid *self, const HgMoment *moment, const HgSceneBlock *block,
                              HgColor color);
void hg_grid_draw_selected_links(const HgGrid *self);

/* hg-grid-hues.c */

void hg_grid_choose_hues(const HgGrid *self, HgScene *scene);

/* hg-grid-colors.c */

/* From 0 for small or young to 1 for large or old. */
HgColor hg_ramp_color(double share);
/* For a block in use. */
HgColor hg_grid_block_color(const HgGrid *self, const HgSceneBlock *block);
/* For a cell of many blocks: that of the first in use. */
HgColor hg_grid_cell_color(const HgGrid *self, guint64 address);
