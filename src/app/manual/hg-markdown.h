/* Markdown as widgets: as much of it as the manual uses. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  const char *folder;    /* the resources that the pictures' paths start from */
  GCallback follow_link; /* for a label's "activate-link", with the owner first */
  gpointer owner;
} HgMarkdownContext;

/* A column with a widget for each block. A heading's widget is named as its anchor: "first-steps".
 */
GtkWidget *hg_markdown_new(const char *text, const HgMarkdownContext *context);
