/* What a statement did, as data. hg-explain.c puts it into words. */
#pragma once

#include "machine/hg-collecting.h"
#include "machine/hg-pointers.h"
#include "machine/hg-statement.h"

typedef enum {
  HG_ACCEPTED,
  HG_REFUSED_NO_SPACE,
  HG_REFUSED_BAD_SIZE,
  HG_REFUSED_BAD_ADDRESS,
  HG_REFUSED_UNKNOWN_NAME,
  HG_REFUSED_NULL_POINTER,
  HG_REFUSED_DOUBLE_FREE,
  HG_REFUSED_USE_AFTER_FREE,
  HG_REFUSED_SEVERAL_BLOCKS,
  HG_REFUSED_UNSUPPORTED,
} HgRefusal;

/* Under C's rules this can differ from the statement: a realloc may allocate or free. */
typedef enum {
  HG_EFFECT_NONE,
  HG_EFFECT_PLACED,
  HG_EFFECT_KEPT, /* realloc, to a block of the same size */
  HG_EFFECT_SHRANK,
  HG_EFFECT_GREW,
  HG_EFFECT_MOVED,
  HG_EFFECT_FREED,
  HG_EFFECT_POINTED,
  HG_EFFECT_RELEASED,
  HG_EFFECT_COLLECTED,
  HG_EFFECT_COMPACTED,
  HG_EFFECT_SWITCHED,
} HgEffect;

typedef struct {
  HgRefusal refusal;
  HgEffect effect;
  HgPolicy policy;
  HgSite site;     /* why an address was refused */
  HgPlace culprit; /* a refusal is about this place, as far as `culprit_depth` fields */
  guint32 culprit_depth;
  HgValue value; /* the block placed or resized, the pointer copied, or the culprit's value */
  HgPlacement placement;
  HgFreeing freeing;      /* the last block or tail freed */
  HgBlockId freed;        /* the id that the last block freed had */
  HgBlockId dropped;      /* a block that lost a pointer */
  guint32 blocks;         /* freed */
  guint32 dangling;       /* pointers that came to dangle */
  guint64 bytes;          /* freed, absorbed or moved */
  gboolean has_collected; /* by gc(), or by itself for want of room */
  HgCollection collection;
  HgCollection cascade; /* the blocks whose counts fell to 0 */
} HgOutcome;

/* Whether blocks other than `freed` and `value.block` may have gone or moved. */
static inline gboolean hg_outcome_is_sweeping(const HgOutcome *self) {
  return self->blocks > 1 || self->has_collected || self->cascade.freed ||
         self->effect == HG_EFFECT_RELEASED || self->effect == HG_EFFECT_COMPACTED;
}

static inline gboolean hg_outcome_has_address(const HgOutcome *self) {
  return self->effect >= HG_EFFECT_PLACED && self->effect <= HG_EFFECT_MOVED;
}

/* As in JSON: "no-space". */
static inline const char *hg_refusal_code(HgRefusal refusal) {
  static const char *const codes[] = {"",
                                      "no-space",
                                      "bad-size",
                                      "bad-address",
                                      "unknown-name",
                                      "null-pointer",
                                      "double-free",
                                      "use-after-free",
                                      "several-blocks",
                                      "unsupported"};
  return codes[refusal];
}
