/* Chooses which elements of a long array to show: the first, the last in use, and the marked. */
#include "diagram/hg-layout-private.h"

#define LEAST_SHOWN 3
#define LAST_SHOWN 2
#define SHORTEST_BLANK_RUN 4
#define FARTHEST_SEARCH 512

static HgFilling filling_of(const Sketch *self, HgDatum array, Run run) {
  const HgMemory *memory = self->layout->memory;
  return hg_memory_filling(memory, array.object, hg_datum_part(memory, array, run.index).offset,
                           hg_datum_part(memory, array, run.index + run.count).offset,
                           self->moment.step);
}

static int compare_indexes(gconstpointer a, gconstpointer b) {
  return (*(const guint64 *)a > *(const guint64 *)b) - (*(const guint64 *)a < *(const guint64 *)b);
}

static void add_indexes_in_use(const Sketch *self, HgDatum array, guint limit, GArray *indexes) {
  const HgMemory *memory = self->layout->memory;
  const HgDataType *type = hg_datum_type(memory, array);
  const guint64 size = hg_memory_type(memory, type->element)->size;
  const guint64 count = hg_datum_count(memory, array);
  const guint64 end = hg_memory_used_end(memory, array.object, array.offset,
                                         array.offset + count * size, self->moment.step);
  /* A text's \0 belongs to it. */
  const guint64 used =
      MIN((end - array.offset + size - 1) / size + (hg_type_is_text(memory, type) != 0), count);
  gboolean is_in_gap = FALSE;
  for (guint64 i = 0;
       i < MIN(MAX(used, LEAST_SHOWN), FARTHEST_SEARCH) && indexes->len + LAST_SHOWN + 1 < limit;
       i++) {
    const Run ahead = {i, is_in_gap ? 1 : MIN(SHORTEST_BLANK_RUN, count - i)};
    is_in_gap = i >= LEAST_SHOWN && filling_of(self, array, ahead) != HG_FILLING_MIXED;
    if (!is_in_gap)
      g_array_append_val(indexes, i);
  }
  for (guint64 i = used - MIN(used, LAST_SHOWN); i < used; i++)
    g_array_append_val(indexes, i);
}

static GArray *choose_indexes(const Sketch *self, HgDatum array, guint limit) {
  const Layout *layout = self->layout;
  const guint64 count = hg_datum_count(layout->memory, array);
  const guint64 size = hg_datum_size(layout->memory, hg_datum_part(layout->memory, array, 0));
  GArray *indexes = g_array_new(FALSE, FALSE, sizeof(guint64));
  for (guint64 i = 0; i < count && count <= limit; i++)
    g_array_append_val(indexes, i);
  if (count <= limit)
    return indexes;
  add_indexes_in_use(self, array, limit, indexes);
  for (guint i = hg_layout_find_mark(layout, array.object, array.offset),
             end = hg_layout_find_mark(layout, array.object, array.offset + count * size);
       i < end; i++) {
    const guint64 index = (g_array_index(layout->marks, Mark, i).offset - array.offset) / size;
    g_array_append_val(indexes, index);
  }
  g_array_sort(indexes, compare_indexes);
  return indexes;
}

GArray *hg_sketch_fold_array(const Sketch *self, HgDatum array, guint limit) {
  g_autoptr(GArray) indexes = choose_indexes(self, array, limit);
  const guint64 count = hg_datum_count(self->layout->memory, array);
  GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
  guint64 next = 0;
  g_array_append_val(indexes, count);
  for (guint i = 0; i < indexes->len; i++) {
    const guint64 index = g_array_index(indexes, guint64, i);
    if (index > next)
      g_array_append_vals(runs, &(Run){next, index - next}, 1);
    if (index >= next && index < count)
      g_array_append_vals(runs, &(Run){index, 1}, 1);
    next = MAX(next, index + 1);
  }
  return runs;
}

const char *hg_sketch_describe_run(const Sketch *self, HgDatum array, Run run) {
  const HgMemory *memory = self->layout->memory;
  const HgFilling filling = filling_of(self, array, run);
  const HgDataKind kind = hg_memory_type(memory, hg_datum_type(memory, array)->element)->kind;
  if (filling != HG_FILLING_ZEROS)
    return filling == HG_FILLING_UNSET ? "? …" : "…";
  return kind == HG_DATA_POINTER ? "NULL …" : kind == HG_DATA_CHARACTER ? "\\0 …" : "0 …";
}
