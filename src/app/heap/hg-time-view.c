/* Zooms, pans and picks in the picture of address by time. */
#include "app/heap/hg-time-view.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hg-picture.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-time-chart.h"
#include "explain/hg-explain.h"

#define LEAST_SHOWN 8 /* steps, or bytes */
#define CLICK_DISTANCE 4

struct _HgTimeView {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  double zoom;
  HgPoint corner; /* the first step and address in view */
  HgPoint pointer;
  HgPoint drag_corner;
  double wheel;
};

G_DEFINE_FINAL_TYPE(HgTimeView, hg_time_view, GTK_TYPE_BOX)

HgTimeWindow hg_time_view_window(const HgTimeView *self, const HgLifetimes *lifetimes) {
  const HgTimeWindow whole = lifetimes->whole;
  const double steps = MAX(whole.steps / self->zoom, MIN(whole.steps, LEAST_SHOWN));
  const double bytes = MAX(whole.bytes / self->zoom, MIN(whole.bytes, LEAST_SHOWN));
  return (HgTimeWindow){CLAMP(self->corner.x, whole.step, whole.step + whole.steps - steps), steps,
                        CLAMP(self->corner.y, whole.address, whole.address + whole.bytes - bytes),
                        bytes};
}

/* FALSE while there is nothing to show. */
static gboolean get_chart(const HgTimeView *self, HgTimeChart *chart) {
  const HgLifetimes *lifetimes = gtk_widget_get_visible(GTK_WIDGET(self))
                                     ? hg_lifetimes_cache_get(self->models->lifetimes)
                                     : NULL;
  if (lifetimes)
    *chart = (HgTimeChart){lifetimes, hg_time_view_window(self, lifetimes),
                           hg_picture_box(self->picture), hg_session_unit(self->session)};
  return lifetimes != NULL;
}

static guint32 current_step(const HgTimeView *self) {
  return hg_history_position(hg_session_history(self->session));
}

static const HgLifetime *selected(const HgTimeView *self) {
  return hg_lifetimes_cache_of_block(self->models->lifetimes,
                                     hg_selection_block(self->models->selection));
}

static void draw(gpointer owner, HgCanvas *canvas, HgBox box) {
  HgTimeChart chart;
  if (get_chart(owner, &chart))
    hg_time_chart_draw(&chart, canvas);
  else
    hg_canvas_fit_text(canvas, (HgFont){16, .color = canvas->palette->faint_ink}, box,
                       _("Preparing the picture…"));
}

static void draw_overlay(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  HgTimeChart chart;
  if (get_chart(owner, &chart))
    hg_time_chart_mark(&chart, canvas, current_step(owner), selected(owner));
}

static void move_to(HgTimeView *self, HgPoint corner) {
  self->corner = corner;
  hg_picture_invalidate(self->picture);
}

/* `fixed` is the step and address that stay where they are. */
static void zoom_about(HgTimeView *self, const HgTimeChart *chart, int direction, HgPoint fixed) {
  const HgTimeWindow before = chart->window;
  const double most =
      MAX(MAX(chart->lifetimes->whole.steps, chart->lifetimes->whole.bytes) / LEAST_SHOWN, 1);
  self->zoom = direction ? CLAMP(ldexp(self->zoom, direction), 1, most) : 1;
  const HgTimeWindow after = hg_time_view_window(self, chart->lifetimes);
  move_to(self, (HgPoint){fixed.x - (fixed.x - before.step) * after.steps / before.steps,
                          fixed.y - (fixed.y - before.address) * after.bytes / before.bytes});
}

void hg_time_view_zoom(HgTimeView *self, int direction) {
  HgTimeChart chart;
  if (!get_chart(self, &chart))
    return;
  const HgLifetime *block = selected(self);
  zoom_about(self, &chart, direction,
             (HgPoint){current_step(self), block ? (double)block->range.start
                                                 : chart.window.address + chart.window.bytes / 2});
}

/* Brings the current step into view, and the selected block. */
static void follow(HgTimeView *self) {
  HgTimeChart chart;
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
  if (self->zoom == 1 || !get_chart(self, &chart))
    return;
  const HgTimeWindow window = chart.window;
  const HgLifetime *block = selected(self);
  const double step = current_step(self);
  const gboolean step_is_out = step < window.step || step > window.step + window.steps;
  const gboolean block_is_out =
      block && ((double)(block->range.start + block->range.size) < window.address ||
                (double)block->range.start > window.address + window.bytes);
  if (step_is_out || block_is_out)
    move_to(self, (HgPoint){step_is_out ? step - window.steps / 2 : window.step,
                            block_is_out ? (double)block->range.start - window.bytes / 2
                                         : window.address});
}

static const HgLifetime *lifetime_under(const HgTimeChart *chart, HgPoint point, guint32 *step) {
  const HgPoint at = hg_time_chart_locate(chart, point);
  *step = (guint32)CLAMP(floor(at.x), 0, G_MAXUINT32 - 1);
  return at.y < 0 ? NULL : hg_lifetimes_at(chart->lifetimes, *step, (guint64)at.y);
}

static gboolean on_tooltip(HgTimeView *self, int x, int y, G_GNUC_UNUSED gboolean keyboard,
                           GtkTooltip *tooltip) {
  HgTimeChart chart;
  guint32 step = 0;
  const HgLifetime *block =
      get_chart(self, &chart) ? lifetime_under(&chart, (HgPoint){x, y}, &step) : NULL;
  if (!block)
    return FALSE;
  g_autofree char *steps =
      hg_explain_lifetime(hg_session_program(self->session), block->born, block->died);
  g_autofree char *place = g_strdup_printf(_("%s at %s"), HG_SIZE(chart.unit, block->range.size),
                                           HG_ADDRESS(chart.unit, block->range.start));
  g_autofree char *text = g_strjoin("\n", place, steps, NULL);
  gtk_tooltip_set_text(tooltip, text);
  return TRUE;
}

static void on_motion(HgTimeView *self, double x, double y) {
  self->pointer = (HgPoint){x, y};
}

static gboolean on_scroll(HgTimeView *self, G_GNUC_UNUSED double dx, double dy,
                          GtkEventControllerScroll *controller) {
  HgTimeChart chart;
  self->wheel +=
      gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE ? dy / 40 : dy;
  if (fabs(self->wheel) >= 1 && get_chart(self, &chart)) {
    zoom_about(self, &chart, self->wheel < 0 ? 1 : -1, hg_time_chart_locate(&chart, self->pointer));
    self->wheel = 0;
  }
  return TRUE;
}

static void on_drag_begin(HgTimeView *self, double x, double y) {
  HgTimeChart chart;
  self->pointer = (HgPoint){x, y};
  hg_time_view_focus(self);
  if (get_chart(self, &chart))
    self->drag_corner = (HgPoint){chart.window.step, chart.window.address};
}

static void on_drag_update(HgTimeView *self, double dx, double dy) {
  HgTimeChart chart;
  if (self->zoom == 1 || hypot(dx, dy) < CLICK_DISTANCE || !get_chart(self, &chart))
    return;
  const HgBox plot = hg_time_chart_plot(&chart);
  move_to(self, (HgPoint){self->drag_corner.x - dx * chart.window.steps / plot.width,
                          self->drag_corner.y + dy * chart.window.bytes / plot.height});
}

static void on_drag_end(HgTimeView *self, double dx, double dy) {
  HgTimeChart chart;
  guint32 step = 0;
  hg_session_flush(self->session);
  if (hypot(dx, dy) >= CLICK_DISTANCE || !get_chart(self, &chart))
    return;
  const HgLifetime *block = lifetime_under(&chart, self->pointer, &step);
  hg_selection_set(self->models->selection, HG_NONE, NULL);
  hg_session_seek(self->session, step);
  if (block)
    hg_selection_set(self->models->selection,
                     hg_heap_block_at(hg_session_heap(self->session), block->range.start), NULL);
}

static gboolean on_key(HgTimeView *self, guint key) {
  HgTimeChart chart;
  const int across = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  const int up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);
  if ((!across && !up) || !get_chart(self, &chart))
    return FALSE;
  move_to(self, (HgPoint){chart.window.step + across * chart.window.steps / 4,
                          chart.window.address + up * chart.window.bytes / 4});
  return TRUE;
}

void hg_time_view_focus(HgTimeView *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
}

static void on_changed(gpointer widget, HgChange change) {
  HgTimeView *self = widget;
  if (change & HG_CHANGE_REPLACED)
    self->zoom = 1;
  if (change & (HG_CHANGE_TEXT | HG_CHANGE_NOTATION))
    hg_picture_invalidate(self->picture);
  if (change & HG_CHANGE_STEP)
    follow(self);
}

static void redraw(HgTimeView *self) {
  hg_picture_invalidate(self->picture);
  follow(self);
}

void hg_time_view_set_models(HgTimeView *self, const HgModels *models) {
  self->models = models;
  self->session = models->session;
  hg_picture_set_funcs(self->picture, draw, draw_overlay, self);
  g_signal_connect(self, "notify::visible", G_CALLBACK(redraw), NULL);
  hg_listen(models->lifetimes, "ready", redraw, self);
  hg_listen(models->selection, "changed", follow, self);
  hg_session_watch(models->session, on_changed, self);
}

static void hg_time_view_class_init(HgTimeViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_PICTURE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/time-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgTimeView, picture);
  gtk_widget_class_bind_template_callback(widget_class, on_tooltip);
  gtk_widget_class_bind_template_callback(widget_class, on_motion);
  gtk_widget_class_bind_template_callback(widget_class, on_scroll);
  gtk_widget_class_bind_template_callback(widget_class, on_key);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_end);
}

static void hg_time_view_init(HgTimeView *self) {
  self->zoom = 1;
  gtk_widget_init_template(GTK_WIDGET(self));
}
