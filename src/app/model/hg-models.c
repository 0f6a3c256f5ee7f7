/* Makes the models, in the order in which they are to hear of changes. */
#include "app/model/hg-models.h"

HgModels *hg_models_new(void) {
  HgModels *self = g_new0(HgModels, 1);
  self->session = hg_session_new();
  self->messages = hg_messages_new(self->session);
  self->project = hg_project_files_new(self->session, self->messages);
  self->selection = hg_selection_new(self->session);
  self->questioner = hg_questioner_new(self->session, self->messages, self->selection);
  self->lifetimes = hg_lifetimes_cache_new(self->session);
  return self;
}

void hg_models_free(HgModels *self) {
  g_object_unref(self->lifetimes);
  g_object_unref(self->questioner);
  g_object_unref(self->selection);
  g_object_unref(self->project);
  g_object_unref(self->messages);
  g_object_unref(self->session);
  g_free(self);
}
