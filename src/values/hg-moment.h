/* A memory at one step: its frames and variables, and where its pointers lead. */
#pragma once

#include "values/hg-datum.h"

typedef struct {
  const HgMemory *memory;
  guint32 step;
} HgMoment;

typedef enum {
  HG_TARGET_NULL,
  HG_TARGET_OBJECT, /* which may be a freed block */
  HG_TARGET_STRING,
  HG_TARGET_FUNCTION,
  HG_TARGET_DEAD_LOCAL,
  HG_TARGET_ELSEWHERE,
} HgTargetKind;

typedef struct {
  HgTargetKind kind;
  guint32 object;
  guint64 offset;   /* it may be the object's size */
  const char *text; /* of a string, or the function's name */
} HgTarget;

typedef enum {
  HG_BLOCK_IS_IN_USE,
  HG_BLOCK_IS_LOST,
  HG_BLOCK_IS_FREED,
} HgBlockFate;

static inline guint32 hg_moment_top_frame(const HgMoment *self) {
  return hg_memory_has_values_at(self->memory, self->step)
             ? hg_memory_step(self->memory, self->step)->frame
             : 0;
}

/* guint32 by depth, so that of the globals comes first. */
GArray *hg_moment_list_frames(const HgMoment *self);

/* From an index in the memory's `variables` to the frame's next that has another source. */
guint32 hg_memory_next_declaration(const HgMemory *self, const HgCallFrame *frame, guint32 index);
/* These two return objects, as guint32, in the order of their making. */
GArray *hg_memory_list_variables(const HgMemory *self, guint32 frame, guint32 step);
/* A freed block is among them while something points to it. */
GArray *hg_memory_list_blocks(const HgMemory *self, guint32 step);

static inline HgBlockFate hg_block_fate(const HgObject *block, guint32 step) {
  if (block->died <= step)
    return HG_BLOCK_IS_FREED;
  return block->lost <= step ? HG_BLOCK_IS_LOST : HG_BLOCK_IS_IN_USE;
}

HgTarget hg_moment_target(const HgMoment *self, guint64 address);
/* Where a datum points. HG_TARGET_NULL unless it is a pointer that is set. */
HgTarget hg_moment_follow(const HgMoment *self, HgDatum pointer);
/* The part of an object that a pointer of that type sees there; no datum if it sees none. */
HgDatum hg_target_datum(const HgMemory *memory, HgTarget target, const HgDataType *pointer);

/* "v12" or "b3". */
char *hg_object_id(const HgMemory *memory, guint32 object);
