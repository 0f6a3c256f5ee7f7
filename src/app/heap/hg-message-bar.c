/* The widget of hg-message-bar.h. Its height comes from the style sheet alone. */
#include "app/heap/hg-message-bar.h"

#include "app/widgets/hg-widgets.h"

#define SPACING 8
#define SCALE_STEP 0.06
#define MOST_SCALE_STEPS 5

struct _HgMessageBar {
  GtkWidget parent_instance;
  const HgModels *models;
  GtkLabel *text;
  GtkWidget *mend;
  GtkRequisition room; /* for the text */
  guint fit_source;
};

G_DEFINE_FINAL_TYPE(HgMessageBar, hg_message_bar, GTK_TYPE_WIDGET)

static void fit_text(HgMessageBar *self) {
  const char *text = gtk_label_get_text(self->text);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(self->text), text);
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  int height = 0;
  pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_width(layout, MAX(self->room.width, 1) * PANGO_SCALE);
  for (int step = 0; step == 0 || (step <= MOST_SCALE_STEPS && height > self->room.height);
       step++) {
    pango_attr_list_change(attributes, pango_attr_scale_new(1 - step * SCALE_STEP));
    pango_layout_set_attributes(layout, NULL);
    pango_layout_set_attributes(layout, attributes);
    pango_layout_get_pixel_size(layout, NULL, &height);
  }
  const int lines = pango_layout_get_line_count(layout) * self->room.height / MAX(height, 1);
  gtk_label_set_attributes(self->text, attributes);
  gtk_label_set_lines(self->text, MAX(lines, 1));
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->text), height > self->room.height ? text : NULL);
}

static void fit_after_resizing(gpointer data) {
  HG_MESSAGE_BAR(data)->fit_source = 0;
  fit_text(data);
}

static void allocate_centred(GtkWidget *child, int x, int width, int height) {
  int needed = 0;
  gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, width, NULL, &needed, NULL, NULL);
  gtk_widget_size_allocate(child, &(GtkAllocation){x, (height - needed) / 2, width, needed}, -1);
}

static int natural_width(GtkWidget *child) {
  int width = 0;
  gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &width, NULL, NULL);
  return width;
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline) {
  HgMessageBar *self = HG_MESSAGE_BAR(widget);
  if (gtk_widget_get_visible(self->mend)) {
    const int button = natural_width(self->mend);
    allocate_centred(self->mend, width - button, button, height);
    width -= button + SPACING;
  }
  allocate_centred(GTK_WIDGET(self->text), 0, width, height);
  if ((width != self->room.width || height != self->room.height) && !self->fit_source)
    self->fit_source = g_idle_add_once(fit_after_resizing, self);
  self->room = (GtkRequisition){width, height};
}

static void on_changed(HgMessageBar *self) {
  HgMessageKind kind = HG_MESSAGE_STEP;
  const char *text = hg_messages_text(self->models->messages, &kind);
  if (hg_label_take_text(self->text, g_strdup(text)) && self->room.width)
    fit_text(self);
  hg_widget_set_description(self, text);
  hg_widget_set_class(self, "question", kind == HG_MESSAGE_QUESTION);
  hg_widget_set_class(self, "praise", kind == HG_MESSAGE_PRAISE);
  hg_widget_set_class(self, "problem", kind == HG_MESSAGE_REFUSAL || kind == HG_MESSAGE_ERROR);
}

void hg_message_bar_set_models(HgMessageBar *self, const HgModels *models) {
  self->models = models;
  hg_listen(models->messages, "changed", on_changed, self);
  on_changed(self);
}

void hg_message_bar_offer_mending(HgMessageBar *self, gboolean offered) {
  gtk_widget_set_visible(self->mend, offered);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_MESSAGE_BAR(object)->fit_source, g_source_remove);
  gtk_widget_dispose_template(GTK_WIDGET(object), HG_TYPE_MESSAGE_BAR);
  G_OBJECT_CLASS(hg_message_bar_parent_class)->dispose(object);
}

static void hg_message_bar_class_init(HgMessageBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/message-bar.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgMessageBar, text);
  gtk_widget_class_bind_template_child(widget_class, HgMessageBar, mend);
}

static void hg_message_bar_init(HgMessageBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
