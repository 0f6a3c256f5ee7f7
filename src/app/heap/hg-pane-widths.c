/* Keeps the widths that the user chose, whatever GtkPaned has to do meanwhile. */
#include "app/heap/hg-pane-widths.h"

#include "app/hg-settings.h"

#define WIDEST_TEXT 620

static void set_text_width(HgPaneWidths *self, int width) {
  self->text.wanted = width;
  gtk_paned_set_position(self->text.paned, width);
}

void hg_pane_widths_widen_text(HgPaneWidths *self, int percent) {
  if (percent && !self->usual_text_width) {
    GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(self->text.paned));
    int width = gtk_widget_get_width(GTK_WIDGET(window));
    if (width == 0)
      g_object_get(window, "default-width", &width, NULL);
    self->usual_text_width = self->text.wanted;
    set_text_width(self, MAX(self->text.wanted, MIN(WIDEST_TEXT, width * percent / 100)));
  } else if (!percent && self->usual_text_width) {
    set_text_width(self, self->usual_text_width);
    self->usual_text_width = 0;
  }
}

void hg_pane_widths_present(HgPaneWidths *self, int text_width) {
  if (text_width && !self->unpresented_width)
    self->unpresented_width = self->text.wanted;
  if (self->unpresented_width)
    set_text_width(self, text_width ? text_width : self->unpresented_width);
  if (!text_width)
    self->unpresented_width = 0;
}

/* GtkPaned forgets a position that it had to clamp. So a change of its limit restores the pane's
 * width, and only a move within the limits is the user's. */
static void on_divider_moved(GtkPaned *paned, G_GNUC_UNUSED GParamSpec *property,
                             HgPaneWidth *pane) {
  const gboolean is_side = pane->is_at_end;
  const int whole = gtk_widget_get_width(GTK_WIDGET(paned));
  const int position = gtk_paned_get_position(paned);
  int least = 0;
  int most = 0;
  g_object_get(paned, "min-position", &least, "max-position", &most, NULL);
  if (whole == 0 || !gtk_widget_get_visible(gtk_paned_get_start_child(paned)) ||
      !gtk_widget_get_visible(gtk_paned_get_end_child(paned)))
    return;
  if (most != pane->limit) {
    pane->limit = most;
    gtk_paned_set_position(paned,
                           MAX(MIN(is_side ? whole - pane->wanted : pane->wanted, most), least));
  } else if (position > least && position < most) {
    pane->wanted = is_side ? whole - position : position;
  }
}

static void watch_divider(HgPaneWidth *pane) {
  g_signal_connect(pane->paned, "notify::max-position", G_CALLBACK(on_divider_moved), pane);
  g_signal_connect(pane->paned, "notify::position", G_CALLBACK(on_divider_moved), pane);
}

void hg_pane_widths_restore(HgPaneWidths *self, GtkPaned *text, GtkPaned *side) {
  *self = (HgPaneWidths){
      .text.paned = text,
      .side = {side, TRUE, .wanted = g_settings_get_int(hg_settings(), "side-width")}};
  set_text_width(self, g_settings_get_int(hg_settings(), "program-width"));
  watch_divider(&self->side);
  watch_divider(&self->text);
}

void hg_pane_widths_save(const HgPaneWidths *self) {
  if (!self->usual_text_width && !self->unpresented_width)
    g_settings_set_int(hg_settings(), "program-width", self->text.wanted);
  g_settings_set_int(hg_settings(), "side-width", self->side.wanted);
}
