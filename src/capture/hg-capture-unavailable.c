/* In place of this folder, on a system that it does not know. */
#include "base/hg-error.h"
#include "capture/hg-capture.h"
#include "child/hg-unavailable.h"

GString *hg_capture_command(G_GNUC_UNUSED const HgRecordRequest *request,
                            G_GNUC_UNUSED const HgCaptureOptions *options,
                            G_GNUC_UNUSED HgProgress *progress, GError **error) {
  hg_fail(error, "%s", hg_explain_unavailable());
  return NULL;
}
