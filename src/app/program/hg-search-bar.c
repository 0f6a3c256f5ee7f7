/* Enter goes to the next match, Shift+Enter to the one before, and Escape closes it. */
#include "app/program/hg-search-bar.h"

#include <glib/gi18n.h>

#include "app/hg-signals.h"
#include "app/widgets/hg-widgets.h"

struct _HgSearchBar {
  GtkBox parent_instance;
  GtkWidget *entry;
  GtkLabel *count;
  GtkSourceView *view;
  GtkSourceSearchSettings *settings;
  GtkSourceSearchContext *search;
};

G_DEFINE_FINAL_TYPE(HgSearchBar, hg_search_bar, GTK_TYPE_BOX)

static void show_count(const HgSearchBar *self) {
  const int count = gtk_source_search_context_get_occurrences_count(self->search);
  const gboolean is_known =
      count >= 0 && gtk_source_search_settings_get_search_text(self->settings);
  hg_label_take_text(self->count,
                     is_known
                         ? g_strdup_printf(ngettext("%d match", "%d matches", (gulong)count), count)
                         : g_strdup(""));
}

typedef enum {
  FROM_HERE,
  NEXT,
  PREVIOUS
} Way;

static void go_to_match(const HgSearchBar *self, Way way) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view));
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_selection_bounds(buffer, &start, &end);
  const GtkTextIter from = way == NEXT ? end : start;
  if (!(way == PREVIOUS ? gtk_source_search_context_backward : gtk_source_search_context_forward)(
          self->search, &from, &start, &end, NULL))
    return;
  gtk_text_buffer_select_range(buffer, &start, &end);
  gtk_text_view_scroll_to_iter(GTK_TEXT_VIEW(self->view), &start, 0.2, FALSE, 0, 0);
}

static void on_text_changed(const HgSearchBar *self) {
  gtk_source_search_settings_set_search_text(self->settings,
                                             gtk_editable_get_text(GTK_EDITABLE(self->entry)));
  go_to_match(self, FROM_HERE);
  show_count(self);
}

static gboolean on_key(HgSearchBar *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType state) {
  if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
    go_to_match(self, state & GDK_SHIFT_MASK ? PREVIOUS : NEXT);
  } else if (key == GDK_KEY_Escape) {
    gtk_source_search_settings_set_search_text(self->settings, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->view));
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
  } else {
    return FALSE;
  }
  return TRUE;
}

void hg_search_bar_set_view(HgSearchBar *self, GtkSourceView *view) {
  if (view == self->view)
    return;
  self->view = view;
  g_clear_object(&self->search);
  self->search = gtk_source_search_context_new(
      GTK_SOURCE_BUFFER(gtk_text_view_get_buffer(GTK_TEXT_VIEW(view))), self->settings);
  hg_listen(self->search, "notify::occurrences-count", show_count, self);
}

void hg_search_bar_open(HgSearchBar *self) {
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
  gtk_widget_grab_focus(self->entry);
  gtk_editable_select_region(GTK_EDITABLE(self->entry), 0, -1);
  on_text_changed(self);
}

static void dispose(GObject *object) {
  g_clear_object(&HG_SEARCH_BAR(object)->search);
  g_clear_object(&HG_SEARCH_BAR(object)->settings);
  G_OBJECT_CLASS(hg_search_bar_parent_class)->dispose(object);
}

static void hg_search_bar_class_init(HgSearchBarClass *class) {
  G_OBJECT_CLASS(class)->dispose = dispose;
}

static void hg_search_bar_init(HgSearchBar *self) {
  GtkEventController *keys = gtk_event_controller_key_new();
  self->settings = g_object_new(GTK_SOURCE_TYPE_SEARCH_SETTINGS, "wrap-around", TRUE, NULL);
  self->entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Find in Source"), "hexpand",
                             TRUE, "width-chars", 6, NULL);
  self->count = GTK_LABEL(hg_label_new("", 1, "note"));
  hg_widget_set_name(self->entry, _("Find in Source"));
  gtk_widget_add_css_class(GTK_WIDGET(self), "file-bar");
  gtk_box_append(GTK_BOX(self), self->entry);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->count));
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
  hg_listen(keys, "key-pressed", on_key, self);
  hg_listen(self->entry, "changed", on_text_changed, self);
}
