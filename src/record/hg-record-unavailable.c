/* In place of the recorder, on a system that it does not know. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "record/check/hg-check.h"
#include "record/hg-record-command.h"
#include "record/hg-record.h"

static const char *excuse(void) {
  return _(
      "this Heapgrid cannot run programs: that takes Linux on x86-64 with glibc 2.35, and libdw "
      "when Heapgrid is built. Recordings made elsewhere do open");
}

GString *hg_record(G_GNUC_UNUSED const HgRecordRequest *request, G_GNUC_UNUSED HgProgress *progress,
                   HgProblems *problems, G_GNUC_UNUSED GString *messages) {
  hg_problems_add(problems, 0, excuse());
  return NULL;
}

GString *hg_record_command(G_GNUC_UNUSED const HgRecordRequest *request,
                           G_GNUC_UNUSED HgProgress *progress, GError **error) {
  hg_fail(error, "%s", excuse());
  return NULL;
}

HgCheck *hg_check(G_GNUC_UNUSED HgCheckRequest *request, G_GNUC_UNUSED HgProgress *progress,
                  HgProblems *problems, G_GNUC_UNUSED GString *messages) {
  hg_problems_add(problems, 0, excuse());
  return NULL;
}
