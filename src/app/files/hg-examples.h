/* The examples that the window offers. */
#pragma once

#include <gio/gio.h>

typedef struct {
  const char *subject; /* untranslated; NULL if it goes on in the one before */
  const char *title;   /* untranslated */
  const char *file;
  guint32 opening_step; /* where its lesson starts */
} HgExample;

/* NULL if there is none by that file name. */
const HgExample *hg_example_find(const char *file);
GString *hg_example_text(const HgExample *self);
/* Its items give a file name to the action "win.example". */
GMenuModel *hg_examples_menu(void);
