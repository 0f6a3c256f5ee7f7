/* The window's actions and their keys. ui/help-overlay.ui lists the keys for the user. */
#pragma once

#include "app/heap/hg-timeline.h"
#include "app/hg-presentation.h"

/* What the actions work on. */
typedef struct {
  GtkWindow *window;
  const HgModels *models;
  HgSession *session;
  HgFiles *files;
  GtkStack *views;
  HgTimeline *timeline;
  HgPresentation *presentation;
} HgActions;

/* Adds them to the window, which `self` must last as long as. */
void hg_actions_install(HgActions *self);
/* Enables those that have a meaning now. */
void hg_actions_update(const HgActions *self);

/* For a dialog, which calls back with its window. */
static inline HgActions *hg_actions_of(gpointer window) {
  return g_object_get_data(window, "actions");
}

/* hg-actions-export.c */

void hg_actions_export_page(HgActions *self);
/* `extension` is a string: "png". */
void hg_actions_export_picture(HgActions *self, GVariant *extension);
