/* Small conveniences that several widgets share. */
#pragma once

#include <gtk/gtk.h>

#include "app/hg-resources.h"

static inline void hg_widget_set_name(gpointer widget, const char *name) {
  gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static inline void hg_widget_set_description(gpointer widget, const char *description) {
  gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
}

static inline void hg_widget_set_class(gpointer widget, const char *css_class, gboolean present) {
  if (present)
    gtk_widget_add_css_class(widget, css_class);
  else
    gtk_widget_remove_css_class(widget, css_class);
}

/* Takes the text and returns whether it is new. Setting the same again would cost a layout. */
static inline gboolean hg_label_take_text(GtkLabel *label, char *text) {
  const gboolean differs = strcmp(gtk_label_get_text(label), text) != 0;
  if (differs)
    gtk_label_set_text(label, text);
  g_free(text);
  return differs;
}

static inline GtkWidget *hg_label_new(const char *text, float xalign, const char *css_class) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", xalign, NULL);
  if (css_class)
    gtk_widget_add_css_class(label, css_class);
  return label;
}

/* GTK 4.8 announces the button inside a drop-down, so that is what gets named. */
static inline void hg_widget_set_button_name(gpointer widget, const char *name) {
  hg_widget_set_name(widget, name);
  hg_widget_set_name(gtk_widget_get_first_child(widget), name);
}

static inline void hg_drop_down_fill(GtkDropDown *self, GtkStringList *labels, const char *name) {
  gtk_drop_down_set_model(self, G_LIST_MODEL(labels));
  hg_widget_set_button_name(self, name);
}

/* With whatever has been typed into it but not yet confirmed. */
static inline guint64 hg_spin_button_read(GtkSpinButton *self) {
  gtk_spin_button_update(self);
  return (guint64)gtk_spin_button_get_value(self);
}

static inline void hg_grid_remove_all(GtkGrid *self) {
  for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
    gtk_grid_remove(self, child);
}

/* Takes a part of a pane, and returns it under a heading. */
static inline GtkWidget *hg_titled_part_new(const char *title, GtkWidget *part) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *heading = hg_label_new(title, 0, "heading");
  gtk_widget_add_css_class(heading, "part-title");
  gtk_box_append(GTK_BOX(box), heading);
  gtk_box_append(GTK_BOX(box), part);
  return box;
}

static inline void hg_box_remove_all(GtkBox *self) {
  for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(GTK_WIDGET(self)));)
    gtk_box_remove(self, child);
}
