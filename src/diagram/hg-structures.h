/* What the whole run shows of a program's data structures. */
#pragma once

#include "values/hg-datum.h"

typedef enum {
  HG_FORM_PLAIN,
  HG_FORM_LIST, /* one link to its own type, or two that mirror each other */
  HG_FORM_TREE, /* several that do not */
} HgForm;

/* What a member of a structure is for. */
typedef enum {
  HG_ROLE_DATA,
  HG_ROLE_LINK,
  HG_ROLE_BACK, /* it mirrors the links, as prev or parent does */
} HgRole;

/* What a pointer to a block means for where that block goes. */
typedef enum {
  HG_TIE_NONE,
  HG_TIE_NEXT,  /* after its holder, in a row */
  HG_TIE_CHILD, /* beneath its holder, in a tree */
  HG_TIE_OWNED, /* beside its holder, with all of its own list or tree */
} HgTie;

typedef struct HgStructures HgStructures;

HgStructures *hg_structures_new(const HgMemory *memory);
void hg_structures_free(HgStructures *self);

HgForm hg_structures_form(const HgStructures *self, guint32 object);
/* Of the member of a block that has an offset. */
HgRole hg_structures_role(const HgStructures *self, guint32 object, guint64 offset);
/* The role of a member, by its index, in a block that is a node of a list or a tree. */
HgRole hg_structures_role_of_member(const HgStructures *self, guint32 object, guint member);
/* Whether two blocks are nodes of one type. */
gboolean hg_structures_are_alike(const HgStructures *self, guint32 one, guint32 other);
/* Whether a variable is a column of pointers, beside which their blocks go. */
gboolean hg_structures_is_column(const HgStructures *self, guint32 object);
/* `holder` is the object that has the link's storage. */
HgTie hg_structures_tie(const HgStructures *self, guint32 holder, const HgLink *link);

/* The link of the variable that is most a block's own; NULL if none ever points to it. */
const HgLink *hg_structures_anchor(const HgStructures *self, guint32 block);
/* Negative if the first block's anchor is the higher up among the frames. */
int hg_structures_compare_anchors(const HgStructures *self, guint32 one, guint32 other);
