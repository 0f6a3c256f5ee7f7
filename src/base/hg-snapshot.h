/* A saved copy of state that lives in flat arrays.
 *
 * An owner lists its parts once, in a "sync" function; the snapshot decides whether that saves or
 * restores them. Chunks equal to those of the previous snapshot are shared with it. */
#pragma once

#include <glib.h>

typedef struct HgSnapshot HgSnapshot;
typedef void (*HgSyncFunc)(gpointer owner, HgSnapshot *snapshot);

HgSnapshot *hg_snapshot_take(HgSyncFunc sync, gpointer owner, const HgSnapshot *previous);
void hg_snapshot_restore(HgSnapshot *self, HgSyncFunc sync, gpointer owner);
void hg_snapshot_free(HgSnapshot *self);

/* The bytes that it does not share with `previous`, which may be NULL. */
gsize hg_snapshot_cost(const HgSnapshot *self, const HgSnapshot *previous);

void hg_snapshot_sync_bytes(HgSnapshot *self, gpointer data, gsize size);
