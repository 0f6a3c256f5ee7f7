/* Reads the rows of a packed recording, in order. One that is cut short ends with its last whole
 * chunk. */
#pragma once

#include "formats/hg-packed.h"
#include "replay/hg-rows.h"

typedef struct HgUnpacker HgUnpacker;

/* Borrows the bytes. NULL if they are damaged or would unpack past the limits, which it finds
 * without unpacking them. */
HgUnpacker *hg_unpacker_new(const GString *bytes, GError **error);
void hg_unpacker_free(HgUnpacker *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgUnpacker, hg_unpacker_free)

/* In the whole recording. */
guint32 hg_unpacker_calls(const HgUnpacker *self);
/* FALSE at the end, or with an error. `text` gets the row's text, if it has any. */
gboolean hg_unpacker_next(HgUnpacker *self, HgRow *row, GString *text, GError **error);
/* For one who finds that the last row cannot stand where it does. Returns FALSE. */
gboolean hg_unpacker_fail(const HgUnpacker *self, GError **error);
