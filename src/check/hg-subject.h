/* The allocator that a request stands for: its files, and its functions. */
#pragma once

#include "check/hg-check.h"
#include "check/hg-entries.h"

typedef struct {
  HgRecordRequest files; /* its folder is the project's root */
  char *folder;          /* that of the main file; NULL if it has none */
  guint main_file;       /* the one with its malloc */
  GPtrArray *functions;  /* HgSignature, of the files that were searched */
  HgEntries entries;
} HgSubject;

/* Clear it even if this fails. It may run make, in a copy, to learn the project's options. */
gboolean hg_subject_gather(HgSubject *self, const HgCheckRequest *request, HgProgress *progress,
                           GError **error);
void hg_subject_clear(HgSubject *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgSubject, hg_subject_clear)

static inline const HgSource *hg_subject_main_file(const HgSubject *self) {
  return hg_source_at(self->files.sources, self->main_file);
}

/* Has the files built that define what the linker's messages miss, and adds a course's object
 * files that come without source. FALSE if none does. */
gboolean hg_subject_supply(HgSubject *self, const char *messages);
