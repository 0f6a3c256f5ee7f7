/* A copy of unsaved work in the user's data folder, which outlives a kill or a logout.
 *
 *   heapgrid/drafts/ID/program.heap   the text
 *                      about.ini      its origin
 *
 * The process that owns a draft locks its folder, so one without a lock has been abandoned. */
#pragma once

#include "document/hg-origin.h"

typedef struct HgDraft HgDraft;

/* Nothing is written until there is something to keep. */
HgDraft *hg_draft_new(void);
/* The latest draft that was abandoned, now owned by the caller; or NULL. */
HgDraft *hg_draft_adopt(void);
/* Waits for what is being written. The files stay. */
void hg_draft_free(HgDraft *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgDraft, hg_draft_free)

/* These return at once, and take effect in order on another thread. The first takes the text. */
void hg_draft_keep(HgDraft *self, GString *text, const HgOrigin *origin);
void hg_draft_drop(HgDraft *self);
/* `failed` is called on the main thread as soon as writing fails, and not again until it has
 * worked.
 */
typedef void (*HgDraftFailedFunc)(gpointer owner, const char *cause);
void hg_draft_on_failure(HgDraft *self, HgDraftFailedFunc failed, gpointer owner);

char *hg_draft_text_path(const HgDraft *self);
void hg_draft_read_origin(const HgDraft *self, HgOrigin *origin);
GDateTime *hg_draft_time(const HgDraft *self);
