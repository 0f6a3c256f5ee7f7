/* What the widgets of one document share. Each model knows only those before it, and hears of a
 * change of the session before any widget does. */
#pragma once

#include "app/model/hg-lifetimes-cache.h"
#include "app/model/hg-project-files.h"
#include "app/model/hg-questioner.h"

typedef struct {
  HgSession *session;
  HgMessages *messages;
  HgProjectFiles *project;
  HgSelection *selection;
  HgQuestioner *questioner;
  HgLifetimesCache *lifetimes;
} HgModels;

HgModels *hg_models_new(void);
void hg_models_free(HgModels *self);
