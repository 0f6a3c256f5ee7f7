/* The widths of the panes on either side of the picture, as the user left them. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  GtkPaned *paned;
  gboolean is_at_end;
  int wanted; /* what the panes show may need it changed for a while */
  int limit;  /* the divider's last known maximum */
} HgPaneWidth;

typedef struct {
  HgPaneWidth text;
  HgPaneWidth side;
  int usual_text_width;  /* to go back to, while the text pane is widened; otherwise 0 */
  int unpresented_width; /* to go back to after a presentation; otherwise 0 */
} HgPaneWidths;

/* From the settings. */
void hg_pane_widths_restore(HgPaneWidths *self, GtkPaned *text, GtkPaned *side);
void hg_pane_widths_save(const HgPaneWidths *self);
/* For a presentation, or with 0 back to what it was. */
void hg_pane_widths_present(HgPaneWidths *self, int text_width);
/* To a share of the window, or with 0 back to what it was. */
void hg_pane_widths_widen_text(HgPaneWidths *self, int percent);
