/* Interned names of variables and fields. */
#pragma once

#include "base/hg-pool.h"

#define HG_MAX_NAME_LENGTH 255

/* Counted from 1; HG_NONE is no name. */
typedef guint32 HgName;

typedef struct HgNames HgNames;

HgNames *hg_names_new(void);
void hg_names_free(HgNames *self);

HgName hg_names_intern(HgNames *self, const char *text, gsize length);
/* For a name that is known to be new. It is hashed only if a name is ever looked up. */
HgName hg_names_append(HgNames *self, const char *text, gsize length);
/* Makes an empty table a copy of another. */
void hg_names_add_all(HgNames *self, const HgNames *other);
HgName hg_names_find(HgNames *self, const char *text);
/* Valid until the next name is added. */
const char *hg_names_text(const HgNames *self, HgName name);
guint32 hg_names_count(const HgNames *self);

/* One id for several fields in a row. It has no text. */
HgName hg_names_chain(HgNames *self, const HgName *fields, guint32 count);
/* These take a chain, a single field or HG_NONE. */
guint32 hg_names_chain_length(const HgNames *self, HgName chain);
HgName hg_names_chain_field(const HgNames *self, HgName chain, guint32 index);

/* Every name, sorted as people read them: p2 before p10. */
const HgName *hg_names_in_reading_order(HgNames *self);

/* Whether text from the user can be a name. */
gboolean hg_name_check(const char *text, gsize length, GError **error);
