/* What the user has picked: a block, a name, the blocks to light, and the next request. */
#pragma once

#include "analysis/hg-block-filter.h"
#include "app/model/hg-session.h"

/* Signals: "changed", for the block and the name; "origin-changed"; "lit"; "request-changed".
 * What follows from a change of the session has no signal of its own. */
#define HG_TYPE_SELECTION (hg_selection_get_type())
G_DECLARE_FINAL_TYPE(HgSelection, hg_selection, HG, SELECTION, GObject)

HgSelection *hg_selection_new(HgSession *session);

/* Selects a block, a name, or a block through one of its names. Either may be absent. */
void hg_selection_set(HgSelection *self, HgBlockId block, const char *name);
HgBlockId hg_selection_block(const HgSelection *self);
const char *hg_selection_name(const HgSelection *self);

/* The line that made what is selected; 0 if there is none to show. */
void hg_selection_set_origin(HgSelection *self, guint32 file, guint32 line);
guint32 hg_selection_origin(const HgSelection *self, guint32 *file);

/* The blocks that are lit, if the filter is set. */
const HgBlockFilter *hg_selection_lit(const HgSelection *self);
/* Takes the sources, which are NULL to light none. */
void hg_selection_light_sources(HgSelection *self, GByteArray *sources);
/* Lights just what was allocated from that step on, until the current step changes; 0 for any. */
void hg_selection_light_since(HgSelection *self, guint32 first_step);

/* What Allocate would ask for; a size of 0 when that is not known. */
void hg_selection_set_request(HgSelection *self, const char *name, guint64 size);
const char *hg_selection_request_name(const HgSelection *self);
guint64 hg_selection_request_size(const HgSelection *self);
