/* Shows the picture that is chosen, and opens each document with the one that suits it. */
#include "app/heap/hg-pictures.h"

#include <glib/gi18n.h>

#include "app/diagram/hg-diagram-view.h"
#include "app/heap/hg-time-view.h"
#include "app/widgets/hg-widgets.h"
#include "diagram/hg-diagrammer.h"
#include "draw/hg-export.h"

struct _HgPictures {
  GtkBox parent_instance;
  const HgModels *models;
  GtkWidget *bar;
  GtkWidget *buttons[HG_N_PICTURES];
  HgGridView *grid;
  HgDiagramView *diagram;
  HgTimeView *time_view;
  HgPictureKind shown;
  gboolean has_tools;
  gboolean expects_diagram;
  gboolean has_diagram;
  gboolean prefers_diagram;
  gboolean by_time;
  gboolean presenting;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HgPictures, hg_pictures, GTK_TYPE_BOX)

HgGridView *hg_pictures_grid(const HgPictures *self) {
  return self->grid;
}

HgPictureKind hg_pictures_shown(const HgPictures *self) {
  return self->shown;
}

gboolean hg_pictures_offer_diagram(const HgPictures *self) {
  return self->expects_diagram || self->has_diagram;
}

static void update(HgPictures *self) {
  GtkWidget *const views[HG_N_PICTURES] = {GTK_WIDGET(self->grid), GTK_WIDGET(self->diagram),
                                           GTK_WIDGET(self->time_view)};
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  /* The diagram has no holes to point at. */
  const gboolean is_diagram = self->prefers_diagram && hg_pictures_offer_diagram(self) &&
                              !(question && question->ask == HG_ASK_HOLE);
  const HgPictureKind before = self->shown;
  self->shown = self->by_time ? HG_PICTURE_BY_TIME
                : is_diagram  ? HG_PICTURE_DIAGRAM
                              : HG_PICTURE_GRID;
  self->updating = TRUE;
  for (HgPictureKind kind = 0; kind < HG_N_PICTURES; kind++)
    gtk_widget_set_visible(views[kind], kind == self->shown);
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->buttons[self->shown]), TRUE);
  self->updating = FALSE;
  gtk_widget_set_visible(self->buttons[HG_PICTURE_DIAGRAM], hg_pictures_offer_diagram(self));
  gtk_widget_set_visible(self->buttons[HG_PICTURE_BY_TIME], self->has_tools);
  gtk_widget_set_visible(hg_diagram_view_tools(self->diagram),
                         self->has_tools && self->shown == HG_PICTURE_DIAGRAM);
  const gboolean has_steps = hg_history_length(hg_session_history(self->models->session)) > 0;
  const gboolean has_choice =
      hg_pictures_offer_diagram(self) || (self->has_tools && (has_steps || self->by_time));
  gtk_widget_set_visible(self->bar, !self->presenting && has_choice);
  if (self->shown != before)
    g_signal_emit_by_name(self, "switched");
}

void hg_pictures_choose(HgPictures *self, HgPictureKind kind) {
  if (kind != HG_PICTURE_BY_TIME)
    self->prefers_diagram = kind == HG_PICTURE_DIAGRAM;
  if (self->by_time != (kind == HG_PICTURE_BY_TIME))
    gtk_widget_activate_action(GTK_WIDGET(self), "win.by-time", NULL);
  update(self);
  hg_pictures_focus(self);
}

void hg_pictures_show_by_time(HgPictures *self, gboolean by_time) {
  self->by_time = by_time;
  update(self);
}

void hg_pictures_expect_diagram(HgPictures *self, gboolean is_expected) {
  self->expects_diagram = self->prefers_diagram = is_expected;
}

void hg_pictures_set_presenting(HgPictures *self, gboolean presenting, double magnification) {
  self->presenting = presenting;
  hg_grid_view_set_presenting(self->grid, presenting, magnification);
  hg_diagram_view_magnify(self->diagram, magnification);
  update(self);
}

void hg_pictures_zoom(HgPictures *self, int direction) {
  if (self->shown == HG_PICTURE_BY_TIME)
    hg_time_view_zoom(self->time_view, direction);
  else if (self->shown == HG_PICTURE_DIAGRAM)
    hg_diagram_view_zoom(self->diagram, direction);
  else
    hg_grid_viewport_zoom(hg_grid_view_viewport(self->grid), direction);
}

void hg_pictures_focus(HgPictures *self) {
  if (self->shown == HG_PICTURE_BY_TIME)
    hg_time_view_focus(self->time_view);
  else if (self->shown == HG_PICTURE_DIAGRAM)
    hg_diagram_view_focus(self->diagram);
  else
    hg_grid_view_focus(self->grid);
}

gboolean hg_pictures_can_export(const HgPictures *self) {
  if (self->shown == HG_PICTURE_BY_TIME)
    return hg_lifetimes_cache_get(self->models->lifetimes) != NULL;
  return self->shown == HG_PICTURE_GRID || self->has_diagram;
}

void hg_pictures_export(const HgPictures *self, const char *path, GError **error) {
  if (self->shown == HG_PICTURE_BY_TIME) {
    const HgLifetimes *lifetimes = hg_lifetimes_cache_get(self->models->lifetimes);
    hg_export_by_time(path, hg_session_history(self->models->session), lifetimes,
                      hg_time_view_window(self->time_view, lifetimes), error);
  } else if (self->shown == HG_PICTURE_DIAGRAM) {
    hg_diagram_view_export(self->diagram, path, error);
  } else {
    hg_grid_view_export(self->grid, path, error);
  }
}

/* A field that is added by a click leaves the grid under the mouse. */
static void on_changed(gpointer widget, HgChange change) {
  HgPictures *self = widget;
  if (!(change & HG_CHANGE_TEXT))
    return;
  self->has_diagram = hg_program_has_diagram(hg_session_program(self->models->session));
  if (change & HG_CHANGE_REPLACED)
    self->prefers_diagram = hg_pictures_offer_diagram(self);
  update(self);
}

static void on_toggled(HgPictures *self, GtkWidget *button) {
  for (HgPictureKind kind = 0; kind < HG_N_PICTURES && !self->updating; kind++) {
    if (self->buttons[kind] == button && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
      hg_pictures_choose(self, kind);
  }
}

void hg_pictures_set_models(HgPictures *self, const HgModels *models, gboolean has_tools) {
  self->models = models;
  self->has_tools = has_tools;
  hg_listen(models->questioner, "changed", update, self);
  hg_session_watch(models->session, on_changed, self);
  hg_grid_view_set_models(self->grid, models);
  hg_diagram_view_set_models(self->diagram, models);
  if (has_tools)
    hg_time_view_set_models(self->time_view, models);
  else
    hg_grid_view_set_presenting(self->grid, TRUE, 1);
}

static void hg_pictures_class_init(HgPicturesClass *class) {
  hg_signal_new(class, "switched");
}

static GtkWidget *make_switch(HgPictures *self) {
  const char *const titles[HG_N_PICTURES] = {_("Grid"), _("Diagram"), _("By Time")};
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, "halign", GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class(box, "linked");
  for (HgPictureKind kind = 0; kind < HG_N_PICTURES; kind++) {
    self->buttons[kind] =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", titles[kind], "focus-on-click", FALSE,
                     "group", kind ? self->buttons[0] : NULL, NULL);
    hg_listen(self->buttons[kind], "toggled", on_toggled, self);
    gtk_box_append(GTK_BOX(box), self->buttons[kind]);
  }
  return box;
}

static void hg_pictures_init(HgPictures *self) {
  self->grid = g_object_new(HG_TYPE_GRID_VIEW, NULL);
  self->diagram = g_object_new(HG_TYPE_DIAGRAM_VIEW, "visible", FALSE, NULL);
  self->time_view = g_object_new(HG_TYPE_TIME_VIEW, "visible", FALSE, NULL);
  self->bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "paper");
  gtk_widget_add_css_class(self->bar, "picture-bar");
  gtk_box_append(GTK_BOX(self->bar), make_switch(self));
  gtk_box_append(GTK_BOX(self->bar), hg_diagram_view_tools(self->diagram));
  gpointer parts[] = {self->bar, self->grid, self->diagram, self->time_view};
  for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
    gtk_box_append(GTK_BOX(self), parts[i]);
}
