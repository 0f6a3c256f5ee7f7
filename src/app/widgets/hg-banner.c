/* The widget of hg-banner.h. */
#include "app/widgets/hg-banner.h"

#include "app/hg-resources.h"

struct _HgBanner {
  GtkBox parent_instance;
  GtkLabel *text;
  GtkButton *decline;
  GtkButton *accept;
};

G_DEFINE_FINAL_TYPE(HgBanner, hg_banner, GTK_TYPE_BOX)

static guint answered_signal;

void hg_banner_show(HgBanner *self, const char *text, const char *decline, const char *accept) {
  gtk_label_set_text(self->text, text);
  gtk_button_set_label(self->decline, decline);
  gtk_button_set_label(self->accept, accept);
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
}

void hg_banner_hide(HgBanner *self) {
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void on_clicked(HgBanner *self, const GtkButton *button) {
  hg_banner_hide(self);
  g_signal_emit(self, answered_signal, 0, button == self->accept);
}

static void hg_banner_class_init(HgBannerClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("widgets/banner.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgBanner, text);
  gtk_widget_class_bind_template_child(widget_class, HgBanner, decline);
  gtk_widget_class_bind_template_child(widget_class, HgBanner, accept);
  gtk_widget_class_bind_template_callback(widget_class, on_clicked);
  answered_signal = g_signal_new("answered", HG_TYPE_BANNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, G_TYPE_BOOLEAN);
}

static void hg_banner_init(HgBanner *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
