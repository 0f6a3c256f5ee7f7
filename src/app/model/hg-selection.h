/* What the user has picked: a block, a name, a call site, and the next request. */
#pragma once

#include "app/model/hg-session.h"

/* Signals: "changed", for the block and the name; "origin-changed"; "site-lit"; "request-changed".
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

/* The call site whose blocks are lit, or 0. */
void hg_selection_light_site(HgSelection *self, guint32 site);
guint32 hg_selection_lit_site(const HgSelection *self);

/* What Allocate would ask for; a size of 0 when that is not known. */
void hg_selection_set_request(HgSelection *self, const char *name, guint64 size);
const char *hg_selection_request_name(const HgSelection *self);
guint64 hg_selection_request_size(const HgSelection *self);
