/* Shows a widget's tooltip text in a label above it, or beside it. */
#include "app/widgets/hg-hints.h"

#define DELAY_MILLISECONDS 500
#define GAP 6

typedef struct {
  GtkOverlay *overlay;
  GtkWidget *kept_clear;
  GtkWidget *label;
  GtkWidget *subject;
  guint delay_source;
} Hints;

static graphene_rect_t bounds_of(const Hints *self, GtkWidget *widget) {
  graphene_rect_t bounds;
  if (!gtk_widget_get_mapped(widget) ||
      !gtk_widget_compute_bounds(widget, GTK_WIDGET(self->overlay), &bounds))
    return *graphene_rect_zero();
  return bounds;
}

static gboolean place(Hints *self, G_GNUC_UNUSED GtkWidget *label, GdkRectangle *allocation) {
  GtkRequisition size;
  gtk_widget_get_preferred_size(self->label, NULL, &size);
  const graphene_rect_t subject = bounds_of(self, self->subject);
  const graphene_rect_t clear = bounds_of(self, self->kept_clear);
  const int room = gtk_widget_get_width(GTK_WIDGET(self->overlay)) - size.width;
  int x = (int)(subject.origin.x + subject.size.width / 2) - size.width / 2;
  int y = (int)subject.origin.y - GAP - size.height;
  if (graphene_rect_intersection(
          &GRAPHENE_RECT_INIT((float)x, (float)y, (float)size.width, (float)size.height), &clear,
          NULL)) {
    x = (int)(subject.origin.x + subject.size.width) + GAP;
    x = x > room ? (int)subject.origin.x - GAP - size.width : x;
    y = (int)MAX(subject.origin.y, clear.origin.y + clear.size.height);
  }
  *allocation = (GdkRectangle){CLAMP(x, 0, MAX(room, 0)), y, size.width, size.height};
  return TRUE;
}

static void show(gpointer data) {
  Hints *self = data;
  self->delay_source = 0;
  gtk_label_set_text(GTK_LABEL(self->label), gtk_widget_get_tooltip_text(self->subject));
  gtk_widget_set_visible(self->label, TRUE);
}

static void hide(Hints *self) {
  g_clear_handle_id(&self->delay_source, g_source_remove);
  gtk_widget_set_visible(self->label, FALSE);
}

static void on_enter(Hints *self, G_GNUC_UNUSED double x, G_GNUC_UNUSED double y,
                     GtkEventController *motion) {
  hide(self);
  self->subject = gtk_event_controller_get_widget(motion);
  self->delay_source = g_timeout_add_once(DELAY_MILLISECONDS, show, self);
}

/* Stops GTK's own tooltip. Setting a new text would switch it on again. */
static gboolean decline_tooltip(GtkWidget *widget) {
  g_signal_stop_emission_by_name(widget, "query-tooltip");
  return FALSE;
}

static void adopt(Hints *self, GtkWidget *widget) {
  if (GTK_IS_POPOVER(widget))
    return;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    adopt(self, child);
  if (!gtk_widget_get_tooltip_text(widget) || g_object_get_data(G_OBJECT(widget), "hinted"))
    return;
  g_object_set_data(G_OBJECT(widget), "hinted", self);
  GtkEventController *motion = gtk_event_controller_motion_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_enter), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(hide), self);
  g_signal_connect_swapped(widget, "unmap", G_CALLBACK(hide), self);
  g_signal_connect(widget, "query-tooltip", G_CALLBACK(decline_tooltip), NULL);
  gtk_widget_add_controller(widget, motion);
}

static gboolean on_event(Hints *self, GdkEvent *event) {
  const GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_KEY_PRESS)
    hide(self);
  return GDK_EVENT_PROPAGATE;
}

static void free_hints(gpointer data) {
  Hints *self = data;
  g_clear_handle_id(&self->delay_source, g_source_remove);
  g_object_unref(self->label);
  g_free(self);
}

void hg_hints_attach(GtkOverlay *overlay, GtkWidget *kept_clear, GtkWidget *const *containers) {
  Hints *self = g_new(Hints, 1);
  *self =
      (Hints){overlay, kept_clear,
              .label = g_object_new(GTK_TYPE_LABEL, "visible", FALSE, "can-target", FALSE, NULL)};
  gtk_widget_add_css_class(self->label, "hint");
  gtk_overlay_add_overlay(overlay, g_object_ref(self->label));
  g_object_set_data_full(G_OBJECT(overlay), "hints", self, free_hints);
  g_signal_connect_swapped(overlay, "get-child-position", G_CALLBACK(place), self);

  GtkEventController *events = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
  gtk_widget_add_controller(GTK_WIDGET(overlay), events);
  for (; *containers; containers++)
    adopt(self, *containers);
}

void hg_hints_adopt(GtkWidget *container) {
  GtkWidget *overlay = gtk_widget_get_ancestor(container, GTK_TYPE_OVERLAY);
  Hints *self = overlay ? g_object_get_data(G_OBJECT(overlay), "hints") : NULL;
  if (self)
    adopt(self, container);
}
