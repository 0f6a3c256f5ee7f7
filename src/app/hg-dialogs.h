/* File choosers and the question about unsaved changes: all that later GTK deprecates of dialogs.
 */
#pragma once

#include <gtk/gtk.h>

/* `path` is NULL if the user cancelled. */
typedef void (*HgPathFunc)(GtkWindow *parent, const char *path);

void hg_dialog_open(GtkWindow *parent, HgPathFunc chosen);
/* `folder` may be NULL. */
void hg_dialog_save(GtkWindow *parent, const char *title, const char *folder, const char *name,
                    HgPathFunc chosen);

typedef enum {
  HG_ANSWER_CANCEL,
  HG_ANSWER_DISCARD,
  HG_ANSWER_SAVE,
} HgAnswer;

void hg_dialog_ask_to_save(GtkWindow *parent, const char *name,
                           void (*answered)(GtkWindow *parent, HgAnswer answer));
