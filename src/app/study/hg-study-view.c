/* Runs the study as a job, and shows its charts. */
#include "app/study/hg-study-view.h"

#include <glib/gi18n.h>

#include "app/study/hg-study-form.h"
#include "app/widgets/hg-job-bar.h"
#include "app/widgets/hg-picture.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-export.h"
#include "draw/hg-study-chart.h"

struct _HgStudyView {
  GtkBox parent_instance;
  HgFiles *files;
  GtkWidget *sidebar;
  HgStudyForm *form;
  HgJobBar *job_bar;
  HgPicture *picture;
  GtkDropDown *deviation;
  GtkLabel *status;
  HgStudy *study;
  HgStudyChart chart;
  gboolean has_run;
};

G_DEFINE_FINAL_TYPE(HgStudyView, hg_study_view, GTK_TYPE_BOX)

typedef struct {
  HgStudyPlan plan;
  HgStudy *study;
} Job;

static void start_view(gpointer view, G_GNUC_UNUSED const HgModels *models, HgFiles *files) {
  HgStudyView *self = view;
  self->files = files;
}

static gboolean has_picture(gpointer view) {
  return HG_STUDY_VIEW(view)->chart.study != NULL;
}

static void export_picture(gpointer view, const char *path, GError **error) {
  const HgStudyChart *chart = &HG_STUDY_VIEW(view)->chart;
  hg_export_study(path, chart->study, chart->deviation_index, 1, error);
}

static void present(gpointer view, int text_size) {
  gtk_widget_set_visible(HG_STUDY_VIEW(view)->sidebar, text_size == 0);
}

const HgViewKind hg_study_view_kind = {
    .name = "study",
    .title = N_("Study"),
    .export_suffix = "-study",
    .least_message = HG_MESSAGE_NOTICE,
    .get_type = hg_study_view_get_type,
    .start = start_view,
    .has_picture = has_picture,
    .export_picture = export_picture,
    .present = present,
};

static void open_highlighted_point(const HgStudyView *self) {
  hg_files_load(self->files,
                hg_load_study_point(&self->chart.study->plan, self->chart.highlighted));
}

static void set_status(HgStudyView *self, char *text, gboolean problem) {
  hg_widget_set_class(self->status, "problem", problem);
  hg_widget_set_description(self->picture, text);
  hg_label_take_text(self->status, text);
}

static void highlight(HgStudyView *self, const HgStudyPoint *point) {
  self->chart.highlighted = point;
  set_status(self,
             point ? hg_study_point_describe(point)
                   : g_strdup(_("Point at a mark for its values. Click it to watch that run.")),
             FALSE);
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self->picture), point ? "pointer" : NULL);
  hg_picture_invalidate(self->picture);
}

static void on_deviation_changed(HgStudyView *self) {
  if (!self->study)
    return;
  self->chart.deviation_index =
      MIN(gtk_drop_down_get_selected(self->deviation), self->study->plan.deviations.count - 1);
  highlight(self, NULL);
}

static void show_study(HgStudyView *self, HgStudy *study) {
  const HgValues *deviations = &study->plan.deviations;
  const gboolean exponential = study->plan.distribution == HG_SIZES_EXPONENTIAL;
  const guint index = MIN(self->chart.deviation_index, deviations->count - 1);
  g_clear_pointer(&self->study, hg_study_free);
  self->study = study;
  self->chart = (HgStudyChart){study, index, NULL};

  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  for (guint i = 0; i < deviations->count; i++)
    gtk_string_list_take(labels,
                         exponential ? g_strdup("–") : g_strdup(HG_REAL(deviations->values[i])));
  hg_drop_down_fill(self->deviation, labels, _("Deviation shown"));
  gtk_drop_down_set_selected(self->deviation, index);
  gtk_widget_set_sensitive(GTK_WIDGET(self->deviation), !exponential);
  on_deviation_changed(self);
}

static void work(gpointer data, HgProgress *progress) {
  Job *job = data;
  job->study = hg_study_run(&job->plan, 0, progress);
}

static void done(gpointer owner, gpointer data) {
  Job *job = data;
  if (job)
    show_study(owner, g_steal_pointer(&job->study));
  else
    set_status(owner, g_strdup(_("The study was cancelled.")), FALSE);
}

static void free_job(gpointer data) {
  Job *job = data;
  g_clear_pointer(&job->study, hg_study_free);
  g_free(job);
}

static void run(GtkWidget *widget, G_GNUC_UNUSED const char *action,
                G_GNUC_UNUSED GVariant *parameter) {
  static const HgJob study_job = {work, done, free_job};
  HgStudyView *self = HG_STUDY_VIEW(widget);
  g_autofree Job *job = g_new0(Job, 1);
  g_autoptr(GError) error = NULL;
  self->has_run = TRUE;
  if (!hg_study_form_read(self->form, &job->plan, &error)) {
    set_status(self, g_strdup_printf(_("Nothing was done: %s."), error->message), TRUE);
    return;
  }
  set_status(self, g_strdup(""), FALSE);
  hg_job_bar_run(self->job_bar, _("Running the study…"), &study_job, self, g_steal_pointer(&job));
}

static void on_map(HgStudyView *self) {
  if (!self->has_run)
    run(GTK_WIDGET(self), NULL, NULL);
}

static void draw(gpointer owner, HgCanvas *canvas, HgBox box) {
  const HgStudyView *self = owner;
  if (self->study)
    hg_study_chart_draw(&self->chart, canvas, box);
}

static void on_motion(HgStudyView *self, double x, double y) {
  const HgStudyPoint *point =
      self->study ? hg_study_chart_hit(&self->chart, hg_picture_box(self->picture), (HgPoint){x, y})
                  : NULL;
  if (point != self->chart.highlighted)
    highlight(self, point);
}

static void on_released(HgStudyView *self, G_GNUC_UNUSED int count, double x, double y) {
  on_motion(self, x, y);
  if (self->chart.highlighted)
    open_highlighted_point(self);
}

/* Left and right go along a line; up and down go from policy to policy. */
static gboolean on_key(HgStudyView *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType state) {
  if (self->chart.highlighted && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)) {
    open_highlighted_point(self);
    return TRUE;
  }
  if (!self->study || key < GDK_KEY_Left || key > GDK_KEY_Down || state & GDK_ALT_MASK)
    return FALSE;
  const guint means = self->study->plan.means.count;
  const guint per_policy = means * self->study->plan.deviations.count;
  const guint count = self->study->count;
  guint index = self->chart.deviation_index * means;
  if (self->chart.highlighted) {
    index = (guint)(self->chart.highlighted - self->study->points);
    if (key == GDK_KEY_Left || key == GDK_KEY_Right)
      index += (index + (key == GDK_KEY_Left ? means - 1 : 1)) % means - index % means;
    else
      index = (index + (key == GDK_KEY_Up ? count - per_policy : per_policy)) % count;
  }
  highlight(self, &self->study->points[index]);
  return TRUE;
}

static void finalize(GObject *object) {
  g_clear_pointer(&HG_STUDY_VIEW(object)->study, hg_study_free);
  G_OBJECT_CLASS(hg_study_view_parent_class)->finalize(object);
}

static void hg_study_view_class_init(HgStudyViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(HG_TYPE_JOB_BAR);
  g_type_ensure(HG_TYPE_PICTURE);
  g_type_ensure(HG_TYPE_STUDY_FORM);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("study/study-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, sidebar);
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, form);
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, job_bar);
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, picture);
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, deviation);
  gtk_widget_class_bind_template_child(widget_class, HgStudyView, status);
  gtk_widget_class_bind_template_callback(widget_class, on_map);
  gtk_widget_class_bind_template_callback(widget_class, on_motion);
  gtk_widget_class_bind_template_callback(widget_class, on_released);
  gtk_widget_class_bind_template_callback(widget_class, on_key);
  gtk_widget_class_bind_template_callback(widget_class, on_deviation_changed);
  gtk_widget_class_install_action(widget_class, "study.run", NULL, run);
}

static void hg_study_view_init(HgStudyView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  hg_widget_set_button_name(self->deviation, _("Deviation shown"));
  hg_picture_set_funcs(self->picture, draw, NULL, self);
}
