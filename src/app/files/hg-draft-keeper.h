/* Keeps unsaved work in a draft. As a widget it is the bar that offers an earlier run's draft. */
#pragma once

#include "app/files/hg-files.h"

#define HG_TYPE_DRAFT_KEEPER (hg_draft_keeper_get_type())
G_DECLARE_FINAL_TYPE(HgDraftKeeper, hg_draft_keeper, HG, DRAFT_KEEPER, GtkBox)

void hg_draft_keeper_start(HgDraftKeeper *self, const HgModels *models, HgFiles *files);
/* For a program that is about to be ended: has unsaved work in the draft when it returns. */
void hg_draft_keeper_secure(HgDraftKeeper *self);
