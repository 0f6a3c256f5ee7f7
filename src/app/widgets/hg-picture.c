/* Caches a drawing as a texture. */
#include "app/widgets/hg-picture.h"

#include "app/hg-theme.h"

struct _HgPicture {
  GtkWidget parent_instance;
  HgPictureFunc draw;
  HgPictureFunc overlay;
  gpointer owner;
  GskRenderNode *node; /* drawn with the palette, scale and box below */
  HgPalette palette;
  int scale;
  HgBox box;
};

G_DEFINE_FINAL_TYPE(HgPicture, hg_picture, GTK_TYPE_WIDGET)

static guint resized_signal;

void hg_picture_set_funcs(HgPicture *self, HgPictureFunc draw, HgPictureFunc overlay,
                          gpointer owner) {
  self->draw = draw;
  self->overlay = overlay;
  self->owner = owner;
}

void hg_picture_invalidate(HgPicture *self) {
  g_clear_pointer(&self->node, gsk_render_node_unref);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

HgBox hg_picture_box(HgPicture *self) {
  return self->box;
}

/* Takes `cr`. */
static void run(HgPicture *self, HgPictureFunc func, cairo_t *cr, gboolean on_paper) {
  g_auto(HgCanvas) canvas = hg_canvas_new(cr, &self->palette);
  if (on_paper) {
    hg_canvas_color(&canvas, self->palette.paper, 1);
    cairo_paint(cr);
  }
  func(self->owner, &canvas, self->box);
  cairo_destroy(cr);
}

/* Drawn into an image, where cairo is quickest, and handed over as a cairo node: GTK's software
 * renderer would convert a texture's every pixel on every frame. */
static GskRenderNode *render(HgPicture *self, const graphene_rect_t *bounds) {
  const gboolean on_paper = !gtk_widget_has_css_class(GTK_WIDGET(self), "clear");
  cairo_surface_t *image = cairo_image_surface_create(
      on_paper ? CAIRO_FORMAT_RGB24 : CAIRO_FORMAT_ARGB32, (int)self->box.width * self->scale,
      (int)self->box.height * self->scale);
  cairo_surface_set_device_scale(image, self->scale, self->scale);
  run(self, self->draw, cairo_create(image), on_paper);

  GskRenderNode *node = gsk_cairo_node_new(bounds);
  cairo_t *cr = gsk_cairo_node_get_draw_context(node);
  cairo_set_source_surface(cr, image, 0, 0);
  cairo_paint(cr);
  cairo_destroy(cr);
  cairo_surface_destroy(image);
  return node;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *target) {
  HgPicture *self = HG_PICTURE(widget);
  if (!self->draw || self->box.width < 1 || self->box.height < 1)
    return;
  const HgPalette palette = hg_theme_palette(widget);
  const int scale = gtk_widget_get_scale_factor(widget);
  const graphene_rect_t bounds =
      GRAPHENE_RECT_INIT(0, 0, (float)self->box.width, (float)self->box.height);
  if (!self->node || memcmp(&palette, &self->palette, sizeof palette) != 0 ||
      scale != self->scale) {
    self->palette = palette;
    self->scale = scale;
    g_clear_pointer(&self->node, gsk_render_node_unref);
    self->node = render(self, &bounds);
  }
  gtk_snapshot_append_node(target, self->node);
  if (self->overlay)
    run(self, self->overlay, gtk_snapshot_append_cairo(target, &bounds), FALSE);
}

static void size_allocate(GtkWidget *widget, int width, int height, G_GNUC_UNUSED int baseline) {
  HgPicture *self = HG_PICTURE(widget);
  if (width == (int)self->box.width && height == (int)self->box.height)
    return;
  self->box = (HgBox){0, 0, width, height};
  g_clear_pointer(&self->node, gsk_render_node_unref);
  g_signal_emit(self, resized_signal, 0);
}

static void css_changed(GtkWidget *widget, GtkCssStyleChange *change) {
  GTK_WIDGET_CLASS(hg_picture_parent_class)->css_changed(widget, change);
  gtk_widget_queue_draw(widget);
}

static void finalize(GObject *object) {
  g_clear_pointer(&HG_PICTURE(object)->node, gsk_render_node_unref);
  G_OBJECT_CLASS(hg_picture_parent_class)->finalize(object);
}

static void hg_picture_class_init(HgPictureClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  widget_class->snapshot = snapshot;
  widget_class->size_allocate = size_allocate;
  widget_class->css_changed = css_changed;
  gtk_widget_class_set_css_name(widget_class, "heappicture");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  resized_signal = g_signal_new("resized", HG_TYPE_PICTURE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void hg_picture_init(G_GNUC_UNUSED HgPicture *self) {
}
