/* Moves the session through its steps, by button, scrubber and timer. */
#include "app/heap/hg-timeline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/model/hg-lighting.h"
#include "app/widgets/hg-picture.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-timeline-chart.h"

#define TICK_MILLISECONDS 30
#define DEFAULT_SPEED 1
#define FASTEST_WITH_PHASES 2
/* With fewer, the peak is plain to see. */
#define MANY_STEPS 50
#define CLICK_DISTANCE 4

/* Steps a second. */
static const double speeds[] = {0.5, 1, 2, 5, 20, 200, 2000, 50000};

struct _HgTimeline {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkButton *play;
  GtkDropDown *speed;
  GtkAdjustment *position;
  GtkRange *scrubber;
  GtkSpinButton *step;
  GtkLabel *length;
  HgPicture *chart;
  GtkWidget *peak;
  double drag_start;
  double drag_distance; /* 0 unless some steps are being picked out */
  guint play_source;
  gint64 last_tick;
  double steps_due;
  gboolean updating;
  gboolean ticking;
};

G_DEFINE_FINAL_TYPE(HgTimeline, hg_timeline, GTK_TYPE_BOX)

static gboolean is_at_end(const HgTimeline *self) {
  const HgHistory *history = hg_session_history(self->session);
  return hg_history_position(history) == hg_history_length(history) && !hg_history_phase(history);
}

static void show_playing(HgTimeline *self) {
  const char *name = self->play_source ? _("Pause") : _("Play");
  gtk_button_set_icon_name(self->play, self->play_source ? "media-playback-pause-symbolic"
                                                         : "media-playback-start-symbolic");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->play), name);
  hg_widget_set_name(self->play, name);
}

void hg_timeline_pause(HgTimeline *self) {
  if (!self->play_source)
    return;
  g_clear_handle_id(&self->play_source, g_source_remove);
  show_playing(self);
}

static gboolean tick(gpointer data) {
  HgTimeline *self = data;
  const double speed = speeds[gtk_drop_down_get_selected(self->speed)];
  const gint64 now = g_get_monotonic_time();
  self->steps_due += speed * MIN((double)(now - self->last_tick) / G_USEC_PER_SEC, 0.25);
  self->last_tick = now;
  gboolean is_held_back = FALSE;
  if (self->steps_due >= 1) {
    const double steps = floor(self->steps_due);
    self->ticking = TRUE;
    if (speed <= FASTEST_WITH_PHASES)
      is_held_back = !hg_session_step(self->session, TRUE);
    else
      hg_session_seek_by(self->session, (gint64)steps);
    self->ticking = FALSE;
    self->steps_due -= steps;
  }
  if (is_at_end(self) || is_held_back)
    hg_timeline_pause(self);
  return G_SOURCE_CONTINUE;
}

void hg_timeline_toggle_playing(HgTimeline *self) {
  if (self->play_source) {
    hg_timeline_pause(self);
    return;
  }
  self->steps_due = is_at_end(self) ? 0 : 1;
  if (is_at_end(self))
    hg_session_seek(self->session, 0);
  self->last_tick = g_get_monotonic_time();
  /* Below the redraw, so that heavy steps cannot starve it. */
  self->play_source =
      g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, TICK_MILLISECONDS, tick, self, NULL);
  show_playing(self);
}

static void on_position_changed(HgTimeline *self) {
  if (!self->updating)
    hg_session_seek(self->session, llround(gtk_adjustment_get_value(self->position)));
}

static HgBox chart_box(const HgTimeline *self) {
  HgBox box = hg_picture_box(self->chart);
  GdkRectangle trough;
  gtk_range_get_range_rect(self->scrubber, &trough);
  box.x = floor((box.width - trough.width) / 2);
  box.width = trough.width;
  return box;
}

static void draw_chart(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  const HgTimeline *self = owner;
  hg_timeline_chart_draw(canvas, chart_box(self), hg_session_history(self->session),
                         hg_questioner_predicts(self->models->questioner));
}

static guint32 step_at(const HgTimeline *self, double x) {
  const HgBox box = chart_box(self);
  return (guint32)round(CLAMP((x - box.x) / MAX(box.width, 1), 0, 1) *
                        hg_history_length(hg_session_history(self->session)));
}

static void draw_picked_steps(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  const HgTimeline *self = owner;
  const HgHistory *history = hg_session_history(self->session);
  const guint32 first_lit = hg_selection_lit(self->models->selection)->first_step;
  if (self->drag_distance != 0)
    hg_timeline_chart_mark(canvas, chart_box(self), history, step_at(self, self->drag_start),
                           step_at(self, self->drag_start + self->drag_distance));
  else if (first_lit)
    hg_timeline_chart_mark(canvas, chart_box(self), history, first_lit - 1,
                           hg_history_position(history));
}

static void on_drag_begin(HgTimeline *self, double x) {
  self->drag_start = x;
}

static void on_drag_update(HgTimeline *self, double distance) {
  self->drag_distance = fabs(distance) < CLICK_DISTANCE ? 0 : distance;
  gtk_widget_queue_draw(GTK_WIDGET(self->chart));
}

static void on_drag_end(HgTimeline *self, double distance) {
  hg_session_flush(self->session);
  const guint32 from = step_at(self, self->drag_start);
  const guint32 to = step_at(self, self->drag_start + distance);
  on_drag_update(self, 0);
  if (fabs(distance) >= CLICK_DISTANCE && from != to) {
    hg_light_survivors(self->models, MIN(from, to) + 1, MAX(from, to));
    return;
  }
  hg_selection_light_since(self->models->selection, 0);
  hg_session_seek(self->session, to);
}

static gboolean on_tooltip(HgTimeline *self, int x, G_GNUC_UNUSED int y,
                           G_GNUC_UNUSED gboolean keyboard, GtkTooltip *tooltip) {
  const HgHistory *history = hg_session_history(self->session);
  guint32 count = 0;
  const HgSample *samples = hg_history_samples(history, &count);
  const guint32 step = step_at(self, x);
  g_autoptr(GString) text = g_string_new(NULL);
  if (hg_questioner_predicts(self->models->questioner))
    count = MIN(count, hg_history_position(history));
  if (step >= 1 && step <= count) {
    const HgSample *sample = &samples[step - 1];
    g_autofree char *used = hg_timeline_amount(hg_session_unit(self->session), sample->used);
    g_string_printf(text, _("Step %s: %s in use; the line is at %.0f%%.\n"), HG_COUNT(step), used,
                    100.0 * sample->loss / G_MAXUINT16);
  }
  g_string_append(text, _("Area: bytes in use. Line: fragmentation. Red marks: refused steps."));
  g_string_append_c(text, '\n');
  g_string_append(text, _("Drag over some steps to light what they leave behind."));
  gtk_tooltip_set_text(tooltip, text->str);
  return TRUE;
}

static void on_changed(gpointer widget, HgChange change) {
  HgTimeline *self = widget;
  if (change & (HG_CHANGE_STEP | HG_CHANGE_SAMPLES))
    hg_picture_invalidate(self->chart);
  if (!(change & HG_CHANGE_STEP))
    return;
  if (!self->ticking)
    hg_timeline_pause(self);
  const HgHistory *history = hg_session_history(self->session);
  const guint32 length = hg_history_length(history);
  gtk_widget_set_visible(self->peak, length >= MANY_STEPS);
  self->updating = TRUE;
  gtk_adjustment_configure(self->position, hg_history_position(history), 0, length, 1,
                           MAX(length / 20, 1), 0);
  self->updating = FALSE;
  gtk_editable_set_width_chars(GTK_EDITABLE(self->step), MAX((int)strlen(HG_NUMBER(length)), 2));
  /* Translators: follows the number of the current step, as in "Step 7 of 8". */
  hg_label_take_text(self->length, g_strdup_printf(_("of %s"), HG_COUNT(length)));
}

void hg_timeline_set_models(HgTimeline *self, const HgModels *models) {
  self->models = models;
  self->session = models->session;
  hg_picture_set_funcs(self->chart, draw_chart, draw_picked_steps, self);
  hg_listen(models->selection, "lit", gtk_widget_queue_draw, self->chart);
  hg_session_watch(models->session, on_changed, self);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_TIMELINE(object)->play_source, g_source_remove);
  G_OBJECT_CLASS(hg_timeline_parent_class)->dispose(object);
}

static void hg_timeline_class_init(HgTimelineClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HG_TYPE_PICTURE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/timeline.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, play);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, speed);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, position);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, scrubber);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, step);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, length);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, chart);
  gtk_widget_class_bind_template_child(widget_class, HgTimeline, peak);
  gtk_widget_class_bind_template_callback(widget_class, on_tooltip);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback(widget_class, on_drag_end);

  gtk_widget_class_bind_template_callback(widget_class, on_position_changed);
}

static void hg_timeline_init(HgTimeline *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++)
    /* Translators: a speed in steps a second. */
    gtk_string_list_take(labels, g_strdup_printf(_("%s/s"), HG_REAL(speeds[i])));
  hg_drop_down_fill(self->speed, labels, _("Playback speed"));
  gtk_drop_down_set_selected(self->speed, DEFAULT_SPEED);
  show_playing(self);
}
