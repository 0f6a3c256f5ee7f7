/* In place of the recorder, on a system that it does not know. */
#include <glib/gi18n.h>

#include "record/hg-record.h"

GString *hg_record(G_GNUC_UNUSED const HgRecordRequest *request, G_GNUC_UNUSED HgProgress *progress,
                   HgProblems *problems, G_GNUC_UNUSED GString *messages) {
  hg_problems_add(problems, 0,
                  _("this Heapgrid cannot run C: that takes Linux on x86-64 with glibc, and libdw "
                    "when Heapgrid is built. Recordings made elsewhere do open"));
  return NULL;
}
