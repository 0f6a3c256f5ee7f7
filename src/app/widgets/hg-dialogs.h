/* File choosers and questions: all that later GTK deprecates of dialogs. Each is modal to the
 * window of its `owner`, a widget, and answers to it. */
#pragma once

#include <gtk/gtk.h>

/* `path` is NULL if the user cancelled. */
typedef void (*HgPathFunc)(gpointer owner, const char *path);

void hg_dialog_open(gpointer owner, HgPathFunc chosen);
void hg_dialog_open_folder(gpointer owner, HgPathFunc chosen);

/* Takes the paths. It is not called if the user cancelled. */
typedef void (*HgPathsFunc)(gpointer owner, char **paths);

/* `beside` is a file in the folder to start in, or NULL. */
void hg_dialog_open_several(gpointer owner, const char *title, const char *beside,
                            HgPathsFunc chosen);

typedef struct {
  const char *title;
  const char *beside; /* a file in the folder to start in; may be NULL */
  const char *name;   /* its ending is replaced by `suffix` */
  const char *suffix; /* "-compare.png" */
  /* Whether a name that was typed can do without the suffix's ending. */
  gboolean (*is_complete)(const char *path);
} HgSaveRequest;

void hg_dialog_save(gpointer owner, const HgSaveRequest *request, HgPathFunc chosen);

typedef enum {
  HG_ANSWER_CANCEL,
  HG_ANSWER_DESTRUCTIVE,
  HG_ANSWER_SAFE,
} HgAnswer;

typedef struct {
  const char *heading;
  const char *body;
  const char *destructive; /* the buttons' labels */
  const char *safe;        /* may be NULL */
} HgPrompt;

typedef void (*HgAnswerFunc)(gpointer owner, HgAnswer answer);

void hg_dialog_ask(gpointer owner, const HgPrompt *prompt, HgAnswerFunc answered);

/* A window to read beside the parent. Escape hides it, and it lasts as long as the parent. */
GtkWindow *hg_help_window_new(GtkWindow *parent, const char *title, int width, GtkWidget *content);
