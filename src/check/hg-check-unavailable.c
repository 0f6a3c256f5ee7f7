/* In place of this folder, on a system that it does not know. */
#include "check/hg-check.h"
#include "child/hg-unavailable.h"

HgCheck *hg_check(G_GNUC_UNUSED const HgCheckRequest *request, G_GNUC_UNUSED HgProgress *progress,
                  HgProblems *problems, G_GNUC_UNUSED GString *messages) {
  hg_problems_add(problems, 0, hg_explain_unavailable());
  return NULL;
}
