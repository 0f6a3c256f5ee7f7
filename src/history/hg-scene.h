/* A copy of the blocks and pointers in a range of the heap: what a picture is made from. */
#pragma once

#include "machine/hg-machine.h"

/* In a phase of a collection. */
typedef enum {
  HG_SHADE_NONE,
  HG_SHADE_WHITE,
  HG_SHADE_GREY,
  HG_SHADE_BLACK,
  HG_SHADE_FORWARDED, /* an original that has been copied */
} HgShade;

typedef struct {
  HgBlockId id;
  HgBlockState state;
  HgRange range;
  guint64 requested;
  gboolean follows_hole;
  HgName name;                 /* the oldest name that holds it */
  HgName field;                /* failing that, a field that points to it */
  gboolean is_where_allocated; /* the fields that it was allocated into still lead to it */
  guint32 birth;
  guint32 site;
  guint32 count; /* of the pointers to it, under reference counting */
  guint32 hue;   /* left for the picture to choose */
  HgShade shade;
  guint32 turn; /* in the work list, from 1 */
  gboolean will_move;
  guint64 new_start; /* if it will move, or is forwarded */
} HgSceneBlock;

typedef struct {
  HgName label; /* the field; or, if `from` is empty, a further or dangling name */
  HgRange from;
  HgRange to;           /* empty when it dangles; then just the stale address */
  gboolean is_followed; /* by the collector */
} HgSceneArrow;

typedef struct {
  GArray *blocks; /* in address order */
  GArray *arrows; /* one block's fields stand together */
} HgScene;

HgScene *hg_scene_new(void);
void hg_scene_free(HgScene *self);
void hg_scene_empty(HgScene *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgScene, hg_scene_free)

HgSceneBlock hg_scene_block_of(HgMachine *machine, HgBlockId id);
void hg_scene_capture(HgScene *self, HgMachine *machine, HgRange range);

static inline const HgSceneBlock *hg_scene_block(const HgScene *self, guint index) {
  return &g_array_index(self->blocks, HgSceneBlock, index);
}
