/* A view is one page of the window: Heap, Compare, Study or Practice. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-files.h"

/* The functions take the widget of its type. */
typedef struct {
  const char *name;
  const char *title;           /* to be translated */
  const char *export_suffix;   /* for the name of its picture's file */
  gboolean shows_document;     /* and so its steps */
  HgMessageKind least_message; /* lesser ones are not shown beneath it */

  GType (*get_type)(void);
  gboolean (*has_picture)(gpointer view);
  void (*export_picture)(gpointer view, const char *path, GError **error);

  /* The rest may be NULL. */
  void (*start)(gpointer view, const HgModels *models,
                HgFiles *files); /* once it is in the window */
  void (*focus)(gpointer view);
  /* `text_size` is in pixels, and 0 when the presentation ends. */
  void (*present)(gpointer view, int text_size);
  void (*show_by_time)(gpointer view, gboolean by_time);
  /* If it has a message line of its own. */
  HgMessages *(*messages)(gpointer view);
} HgViewKind;
