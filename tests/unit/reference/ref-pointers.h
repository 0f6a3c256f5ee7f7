/* The reference model's names and fields: one flat list of pointers, searched from end to end. */
#pragma once

#include "machine/hg-statement.h"
#include "ref-heap.h"

/* Null when all zero. */
typedef struct {
  RefBlock *block;
  gboolean dangling;
  guint64 stale_address;
} RefValue;

/* A name that has been made has one of these for each block that it holds, or else just one. */
typedef struct {
  RefBlock *owner; /* the block whose field this is; NULL for a name */
  HgName label;
  RefValue value;
} RefPointer;

#define ref_pointer(pointers, index) (&g_array_index((pointers), RefPointer, (index)))

/* 0 for a name never made or a field never set. */
guint ref_pointers_count(const GArray *pointers, const RefBlock *owner, HgName label);
/* Of a name that holds several blocks, the lowest. */
RefValue ref_pointers_get(const GArray *pointers, const RefBlock *owner, HgName label);
void ref_pointers_set(GArray *pointers, RefBlock *owner, HgName label, RefValue value);
/* Gives a name one more block. */
void ref_pointers_hold(GArray *pointers, HgName name, RefBlock *block);
void ref_pointers_share_holders(GArray *pointers, const RefBlock *from, RefBlock *to);
void ref_pointers_move_fields(GArray *pointers, const RefBlock *from, RefBlock *to);
/* For a block that is about to be freed: its fields go, and the pointers to it dangle. A name loses
 * it instead if it holds other blocks, or unless `names_dangle`. */
void ref_pointers_forget(GArray *pointers, const RefHeap *heap, const RefBlock *block,
                         gboolean names_dangle);
/* Leaves marked just the blocks that names reach. */
void ref_pointers_mark(const GArray *pointers, RefHeap *heap);
