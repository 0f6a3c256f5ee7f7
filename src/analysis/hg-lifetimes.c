/* Collects the lifetimes, finds those in a window, and adds up their areas by pixel. */
#include "analysis/hg-lifetimes.h"

#include <math.h>

#define RUN_LENGTH 256
#define OVERVIEW_WIDTH 2048
#define OVERVIEW_HEIGHT 1024

static HgLifetime *item_at(const HgLifetimes *self, guint index) {
  return &g_array_index(self->items, HgLifetime, index);
}

typedef struct {
  HgLifetimes *lifetimes;
  const HgHeap *heap;
  HgPool open; /* guint32 by block: 1 + its index among the lifetimes, or 0 */
  guint32 step;
} Collector;

static void end_lifetime(Collector *self, HgBlockId id) {
  guint32 *open = hg_pool_at(&self->open, guint32, id);
  if (*open)
    item_at(self->lifetimes, *open - 1)->died = self->step;
  *open = 0;
}

/* Ends the block's lifetime, or begins one, or both, if it is not as it was. */
static void follow(Collector *self, HgBlockId id) {
  const HgBlock *block = hg_heap_block(self->heap, id);
  hg_pool_reach(&self->open, id);
  const guint32 open = *hg_pool_at(&self->open, guint32, id);
  const HgLifetime now = {{block->start, block->size}, self->step, G_MAXUINT32};
  if (open && memcmp(&item_at(self->lifetimes, open - 1)->range, &now.range, sizeof now.range) == 0)
    return;
  end_lifetime(self, id);
  *hg_pool_at(&self->open, guint32, id) = g_array_append_val(self->lifetimes->items, now)->len;
}

static void follow_all(Collector *self) {
  g_autofree guint8 *is_used = g_new0(guint8, self->open.length);
  const guint32 known = self->open.length;
  for (HgBlockId id = hg_heap_first(self->heap); id; id = hg_heap_block(self->heap, id)->next) {
    if (!hg_state_is_allocated(hg_heap_block(self->heap, id)->state))
      continue;
    follow(self, id);
    if (id < known)
      is_used[id] = TRUE;
  }
  for (HgBlockId id = 1; id < known; id++) {
    if (!is_used[id])
      end_lifetime(self, id);
  }
}

static void follow_step(Collector *self, const HgOutcome *outcome) {
  if (hg_outcome_is_sweeping(outcome)) {
    follow_all(self);
    return;
  }
  if (outcome->blocks)
    end_lifetime(self, outcome->freed);
  if (hg_outcome_has_address(outcome))
    follow(self, outcome->value.block);
}

static void bound_runs(HgLifetimes *self, guint32 length) {
  for (guint i = 0; i < self->items->len; i++) {
    HgLifetime *item = item_at(self, i);
    item->died = MIN(item->died, length + 1);
    if (i % RUN_LENGTH == 0)
      g_array_append_vals(self->bounds, item, 1);
    HgLifetime *bound = &g_array_index(self->bounds, HgLifetime, i / RUN_LENGTH);
    const guint64 end =
        MAX(bound->range.start + bound->range.size, item->range.start + item->range.size);
    bound->range.start = MIN(bound->range.start, item->range.start);
    bound->range.size = end - bound->range.start;
    bound->died = MAX(bound->died, item->died);
  }
}

HgLifetimes *hg_lifetimes_new(const HgProgram *program, HgProgress *progress) {
  g_autoptr(HgLifetimes) self = g_new0(HgLifetimes, 1);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  const guint32 length = hg_program_length(program);
  self->items = g_array_new(FALSE, FALSE, sizeof(HgLifetime));
  self->bounds = g_array_new(FALSE, FALSE, sizeof(HgLifetime));
  Collector collector = {self, hg_machine_heap(machine), .step = 0};
  hg_pool_init(&collector.open, sizeof(guint32));
  while (collector.step++ < length && !hg_progress_cancelled(progress))
    follow_step(&collector, hg_machine_step(machine));
  hg_pool_clear(&collector.open);
  if (hg_progress_cancelled(progress))
    return NULL;
  bound_runs(self, length);
  self->whole = (HgTimeWindow){0, length + 1.0, (double)program->setup.layout.base,
                               (double)MAX(hg_heap_totals(collector.heap)->footprint, 1)};
  if (self->items->len > HG_FEW_LIFETIMES)
    self->overview = hg_lifetimes_rasterize(self, self->whole, OVERVIEW_WIDTH, OVERVIEW_HEIGHT);
  return g_steal_pointer(&self);
}

void hg_lifetimes_free(HgLifetimes *self) {
  g_array_unref(self->items);
  g_array_unref(self->bounds);
  g_free(self->overview.pixels);
  g_free(self);
}

static inline gboolean touches(const HgLifetime *item, const HgTimeWindow *window) {
  return item->born < window->step + window->steps && item->died > window->step &&
         (double)item->range.start < window->address + window->bytes &&
         (double)(item->range.start + item->range.size) > window->address;
}

/* The index of the next that touches the window, from `index` on; their number at the end. */
static inline guint next_within(const HgLifetimes *self, const HgTimeWindow *window, guint index) {
  while (index < self->items->len) {
    if (index % RUN_LENGTH == 0 &&
        !touches(&g_array_index(self->bounds, HgLifetime, index / RUN_LENGTH), window))
      index += RUN_LENGTH;
    else if (touches(item_at(self, index), window))
      return index;
    else
      index++;
  }
  return self->items->len;
}

GPtrArray *hg_lifetimes_within(const HgLifetimes *self, HgTimeWindow window, guint most) {
  g_autoptr(GPtrArray) found = g_ptr_array_new();
  for (guint i = 0; found->len <= most && (i = next_within(self, &window, i)) < self->items->len;
       i++)
    g_ptr_array_add(found, item_at(self, i));
  return found->len <= most ? g_steal_pointer(&found) : NULL;
}

const HgLifetime *hg_lifetimes_at(const HgLifetimes *self, guint32 step, guint64 address) {
  const guint index = next_within(self, &(HgTimeWindow){step, 1, (double)address, 1}, 0);
  return index < self->items->len ? item_at(self, index) : NULL;
}

double hg_lifetimes_longevity(const HgLifetimes *self, const HgLifetime *lifetime) {
  return log2f((float)(lifetime->died - lifetime->born)) / log2f((float)MAX(self->whole.steps, 2));
}

typedef struct {
  double area;
  double longevity;
} Sum;

/* A corner between pixels is shared among four, so that summing up gives exact areas. */
static inline void add_corner(Sum *sums, int stride, double x, double y, Sum value) {
  const double across = x - floor(x);
  const double up = y - floor(y);
  Sum *at = sums + (gsize)y * (gsize)stride + (gsize)x;
  const double shares[] = {(1 - across) * (1 - up), across * (1 - up), (1 - across) * up,
                           across * up};
  for (int i = 0; i < 4; i++) {
    at[i / 2 * stride + i % 2].area += shares[i] * value.area;
    at[i / 2 * stride + i % 2].longevity += shares[i] * value.longevity;
  }
}

static void add_rectangle(const HgLifetimes *self, const HgLifetime *item,
                          const HgTimeWindow *window, const HgTimeRaster *raster, Sum *sums) {
  const double xs[] = {item->born - window->step, item->died - window->step};
  const double ys[] = {(double)item->range.start - window->address,
                       (double)(item->range.start + item->range.size) - window->address};
  const double longevity = hg_lifetimes_longevity(self, item);
  for (int i = 0; i < 4; i++) {
    const double sign = i == 0 || i == 3 ? 1 : -1;
    add_corner(sums, raster->width + 2, CLAMP(xs[i % 2] / window->steps, 0, 1) * raster->width,
               CLAMP(ys[i / 2] / window->bytes, 0, 1) * raster->height,
               (Sum){sign, sign * longevity});
  }
}

HgTimeRaster hg_lifetimes_rasterize(const HgLifetimes *self, HgTimeWindow window, int width,
                                    int height) {
  const HgTimeRaster raster = {width, height, g_new(guint8, 2 * (gsize)width * (gsize)height)};
  const gsize stride = (gsize)width + 2;
  g_autofree Sum *sums = g_new0(Sum, stride * (gsize)(height + 2));
  for (guint i = 0; (i = next_within(self, &window, i)) < self->items->len; i++)
    add_rectangle(self, item_at(self, i), &window, &raster, sums);
  guint8 *pixel = raster.pixels;
  for (Sum *row = sums; row < sums + stride * (gsize)height; row += stride) {
    Sum total = {0, 0};
    for (gsize x = 0; x < (gsize)width; x++) {
      row[stride + x] =
          (Sum){row[stride + x].area + row[x].area, row[stride + x].longevity + row[x].longevity};
      total = (Sum){total.area + row[x].area, total.longevity + row[x].longevity};
      *pixel++ = (guint8)(CLAMP(total.area, 0, 1) * 255 + 0.5);
      *pixel++ = (guint8)(CLAMP(total.longevity / MAX(total.area, 1e-3), 0, 1) * 255 + 0.5);
    }
  }
  return raster;
}
