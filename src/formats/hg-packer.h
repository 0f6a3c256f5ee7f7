/* Writes a command's recording in its packed form, a chunk at a time. */
#pragma once

#include "formats/hg-packed.h"
#include "replay/hg-rows.h"

typedef struct HgPacker HgPacker;

/* It appends to `out`, from which the caller may take what is there at any time. */
HgPacker *hg_packer_new(GString *out);
void hg_packer_free(HgPacker *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgPacker, hg_packer_free)

/* For a row that declares something, and so may stand before calls that were added earlier. */
void hg_packer_declare(HgPacker *self, const HgRow *row, const char *text);
/* For any other row that is no call and no loss. `text` may be NULL. */
void hg_packer_add_row(HgPacker *self, const HgRow *row, const char *text, gsize length);

/* A realloc if there is a former block. Returns the number of the new one. */
guint32 hg_packer_add_allocation(HgPacker *self, guint32 stack, guint64 size, guint32 former);
void hg_packer_add_free(HgPacker *self, guint32 block);
/* After all calls, and in the order of the blocks. */
void hg_packer_add_loss(HgPacker *self, guint32 block);

/* Appends all that has been added. */
void hg_packer_flush(HgPacker *self);
const HgPackedCounts *hg_packer_counts(const HgPacker *self);
/* Whether it is near the limits of what can be opened. There is still room for some thousand calls,
 * and for its ending. */
gboolean hg_packer_is_full(const HgPacker *self);
