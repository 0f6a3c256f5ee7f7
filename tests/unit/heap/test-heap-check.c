/* The other tests lean on hg_heap_check(), so it has to be seen to fail. */
#include "base/hg-error.h"
#include "heap/hg-heap-private.h"
#include "support.h"

typedef enum {
  DAMAGE_BACK_LINK,
  DAMAGE_GAP,
  DAMAGE_SIZE,
  DAMAGE_UNMERGED,
  DAMAGE_REQUEST,
  DAMAGE_FOOTPRINT,
  DAMAGE_LAST,
  DAMAGE_TOTALS,
  DAMAGE_INDEX_MISSING,
  DAMAGE_INDEX_EXTRA,
  DAMAGE_INDEX_WEIGHT,
  N_DAMAGES,
} Damage;

/* Returns part of the complaint that is due. */
static const char *damage_index(HgHeap *heap, Damage kind) {
  HgForest *holes = hg_holes_index(heap, HG_HOLES_IN_ORDER);
  const HgBlock *hole = block_at(heap, heap->state.last);
  if (kind == DAMAGE_INDEX_MISSING) {
    hg_forest_remove(holes, heap->state.last);
  } else if (kind == DAMAGE_INDEX_EXTRA) {
    hg_forest_introduce(holes, heap->state.first, HG_NONE);
    hg_forest_insert(holes, 0, heap->state.first, (HgSortKey){1, NULL}, 1);
  } else {
    hg_forest_update(holes, heap->state.last, (HgSortKey){block_end(hole), NULL}, hole->size + 1);
  }
  return "index";
}

static const char *damage(HgHeap *heap, HgBlock *last_used, Damage kind) {
  switch (kind) {
  case DAMAGE_BACK_LINK:
    last_used->prev = HG_NONE;
    return "back link";
  case DAMAGE_GAP:
    last_used->start += 4;
    return "gap";
  case DAMAGE_SIZE:
    last_used->size--;
    return "size";
  case DAMAGE_UNMERGED:
    last_used->state = HG_BLOCK_FREE;
    return "merged";
  case DAMAGE_REQUEST:
    last_used->requested = 1000;
    return "request";
  case DAMAGE_FOOTPRINT:
    heap->state.totals.footprint--;
    return "footprint";
  case DAMAGE_LAST:
    heap->state.last = heap->state.first;
    return "last block";
  case DAMAGE_TOTALS:
    heap->state.totals.free++;
    return "totals";
  default:
    return damage_index(heap, kind);
  }
}

static void test_damage_is_found(void) {
  const HgLayout layout = hg_layout_preset(HG_PRESET_CSAPP);
  for (Damage kind = 0; kind < N_DAMAGES; kind++) {
    g_autoptr(HgHeap) heap = hg_heap_new(&layout, 256);
    g_autoptr(GError) error = NULL;
    HgPlacement placement;
    hg_heap_malloc(heap, 20, HG_POLICY_FIRST, &placement);
    const HgBlockId id = hg_heap_malloc(heap, 20, HG_POLICY_FIRST, &placement);
    assert_heap_is_sound(heap);

    const char *complaint = damage(heap, block_at(heap, id), kind);
    g_assert_false(hg_heap_check(heap, &error));
    g_assert_error(error, HG_ERROR, HG_ERROR_INVALID);
    g_assert_nonnull(strstr(error->message, complaint));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/heap-check/damage", test_damage_is_found);
  return g_test_run();
}
