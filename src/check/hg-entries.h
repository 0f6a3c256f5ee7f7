/* Which functions of an allocator are its malloc, its free and so on, whatever they are called. */
#pragma once

#include "check/hg-interfaces.h"
#include "check/hg-signatures.h"

typedef enum {
  HG_ENTRY_MALLOC,
  HG_ENTRY_FREE,
  HG_ENTRY_REALLOC,
  HG_ENTRY_CALLOC,
  HG_ENTRY_INIT,
  HG_N_ENTRIES,
} HgEntryKind;

/* For each, what the user chose: a name, or for the initialization an expression; or NULL. */
typedef struct {
  char *of[HG_N_ENTRIES];
} HgEntryChoices;

typedef struct {
  HgLabKind lab;
  const HgSignature *of[HG_N_ENTRIES]; /* NULL for one that it lacks */
  char *init_call;                     /* as C; NULL if there is none to make */
  gboolean is_init_chosen;
  gboolean init_takes_size;
  gboolean init_takes_segment;
} HgEntries;

/* For an allocator that is for no known lab. The entries borrow from `functions`. Where more than
 * one reading is possible, the error lists them, and the option that chooses. */
gboolean hg_entries_find(HgEntries *self, const GPtrArray *functions, const HgEntryChoices *choices,
                         GError **error);
void hg_entries_clear(HgEntries *self);

/* Appends C by which the host calls those of the entries that a source defines. */
void hg_entries_write_adapters(const HgEntries *self, guint source, GString *text);

/* Whether it is worth looking in the files beside these functions for the rest of an allocator. */
gboolean hg_has_some_entry(const GPtrArray *functions);
/* Whether a file has a malloc and a free under other names, and a heap of its own for them. */
gboolean hg_text_is_renamed_allocator(const char *text);
