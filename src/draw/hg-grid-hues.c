/* Gives each block in use a hue that no block beside, above or below it has. The older block keeps
 * the hue of its name, so a new one changes nothing around it. */
#include "draw/hg-grid-private.h"

#define NO_HUE G_MAXUINT32
#define MOST_HUES 64

static HgSceneBlock *block_in(const HgScene *scene, guint index) {
  return &g_array_index(scene->blocks, HgSceneBlock, index);
}

static guint count_hues(const HgGrid *self) {
  return grid_trial(self) ? HG_N_PAYLOAD_HUES : HG_N_BLOCK_HUES;
}

static guint preferred_hue(const HgGrid *self, const HgSceneBlock *block) {
  const HgProgram *program = hg_machine_program(grid_machine(self));
  const HgPlace origin = hg_program_statement(program, block->birth - 1)->target;
  const HgName name = block->name || program->replayer || origin.field ? block->name : origin.name;
  if (name)
    return hg_hue_of_name(grid_name(self, name), count_hues(self));
  return (block->site ? block->site : block->birth) % count_hues(self);
}

/* The index of the first block that ends after an address. */
static guint find_first(const HgScene *scene, guint64 address) {
  guint low = 0;
  for (guint high = scene->blocks->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    const HgRange range = block_in(scene, middle)->range;
    if (range.start + range.size > address)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

/* A bit for each hue of the blocks that reach into a range, or touch it. */
static guint64 hues_around(const HgScene *scene, guint64 start, guint64 end) {
  guint64 hues = 0;
  for (guint i = find_first(scene, start ? start - 1 : 0);
       i < scene->blocks->len && block_in(scene, i)->range.start <= end; i++) {
    if (block_in(scene, i)->hue != NO_HUE)
      hues |= G_GUINT64_CONSTANT(1) << block_in(scene, i)->hue;
  }
  return hues;
}

static guint64 hues_of_neighbours(const HgGrid *self, const HgScene *scene, HgRange range) {
  const guint64 row = self->geometry->row_bytes;
  const guint64 end = range.start + range.size;
  guint64 hues = hues_around(scene, range.start, end);
  if (self->geometry->extent.apart.count)
    return hues;
  if (end >= row)
    hues |= hues_around(scene, range.start - MIN(range.start, row), end - row);
  return hues | hues_around(scene, range.start + row, end + row);
}

static guint choose_hue(guint preferred, guint count, guint64 taken) {
  guint hue = preferred;
  for (guint tried = 1; tried < MOST_HUES && taken >> hue & 1; tried++)
    hue = tried < count ? (preferred + tried) % count : tried;
  return hue;
}

static int compare_births(gconstpointer a, gconstpointer b) {
  const guint32 left = (*(const HgSceneBlock *const *)a)->birth;
  const guint32 right = (*(const HgSceneBlock *const *)b)->birth;
  return (left > right) - (left < right);
}

void hg_grid_choose_hues(const HgGrid *self, HgScene *scene) {
  g_autoptr(GPtrArray) used = g_ptr_array_new();
  for (guint i = 0; i < scene->blocks->len; i++) {
    block_in(scene, i)->hue = NO_HUE;
    if (block_in(scene, i)->state == HG_BLOCK_USED)
      g_ptr_array_add(used, block_in(scene, i));
  }
  g_ptr_array_sort(used, compare_births);
  for (guint i = 0; i < used->len; i++) {
    HgSceneBlock *block = used->pdata[i];
    block->hue = choose_hue(preferred_hue(self, block), count_hues(self),
                            hues_of_neighbours(self, scene, block->range));
  }
}
