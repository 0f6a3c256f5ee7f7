/* A way to cut blocks out of holes and to merge them again. Each is a file hg-split-NAME.c and a
 * row in hg-heap.c. */
#pragma once

#include "heap/hg-heap.h"

typedef struct {
  /* Completes a placement whose search is done, and may have found nothing. Changes nothing. */
  gboolean (*plan)(const HgHeap *heap, guint64 needed, HgPlacement *placement);
  /* These do what the functions of the same names in hg-heap.h do. */
  HgBlockId (*place)(HgHeap *heap, guint64 request, const HgPlacement *placement);
  HgBlockId (*free)(HgHeap *heap, HgBlockId id, HgFreeing *freeing);
  gboolean (*resize)(HgHeap *heap, HgBlockId id, guint64 request, HgFreeing *tail);
  /* Whether a block would merge with the one after it, were both free. */
  gboolean (*merges)(const HgHeap *heap, const HgBlock *block, const HgBlock *next);
  gboolean cuts_anywhere;
} HgSplitting;

extern const HgSplitting hg_split_exact;
extern const HgSplitting hg_split_halves;
extern const HgSplitting hg_split_whole;
