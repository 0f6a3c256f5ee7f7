/* In place of this folder, on a system that it does not know. */
#include "child/hg-unavailable.h"
#include "follow/hg-follow.h"

GString *hg_follow_source(G_GNUC_UNUSED HgRecordRequest *request,
                          G_GNUC_UNUSED HgProgress *progress, HgProblems *problems,
                          G_GNUC_UNUSED GString *messages) {
  hg_problems_add(problems, 0, hg_explain_unavailable());
  return NULL;
}
