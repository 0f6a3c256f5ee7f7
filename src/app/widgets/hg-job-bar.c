/* A job's thread, its progress and its end. */
#include "app/widgets/hg-job-bar.h"

#include "app/widgets/hg-widgets.h"

/* Also how long a job may take without the bar appearing. */
#define POLL_MILLISECONDS 120

typedef struct {
  const HgJob *job;
  gpointer owner;
  gpointer data;
  HgProgress progress;
} Run;

struct _HgJobBar {
  GtkBox parent_instance;
  GtkLabel *title;
  GtkProgressBar *bar;
  Run *run;
  guint poll_source;
};

G_DEFINE_FINAL_TYPE(HgJobBar, hg_job_bar, GTK_TYPE_BOX)

static void free_run(gpointer data) {
  Run *run = data;
  run->job->free_data(run->data);
  g_free(run);
}

void hg_job_bar_abandon(HgJobBar *self) {
  if (self->run)
    hg_progress_cancel(&self->run->progress);
  self->run = NULL;
  g_clear_handle_id(&self->poll_source, g_source_remove);
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static void on_cancel(HgJobBar *self) {
  const Run *run = self->run;
  hg_job_bar_abandon(self);
  if (run)
    run->job->done(run->owner, NULL);
}

static gboolean show_progress(gpointer data) {
  HgJobBar *self = data;
  const double share = hg_progress_get(&self->run->progress);
  if (share > 0)
    gtk_progress_bar_set_fraction(self->bar, share);
  else
    gtk_progress_bar_pulse(self->bar);
  gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
  return G_SOURCE_CONTINUE;
}

static void work(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                 G_GNUC_UNUSED GCancellable *cancellable) {
  Run *run = data;
  run->job->work(run->data, &run->progress);
  g_task_return_boolean(task, TRUE);
}

static void on_finished(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer bar) {
  Run *run = g_task_get_task_data(G_TASK(result));
  /* The bar cancels its job before it goes away, so otherwise it is still there. */
  if (!hg_progress_cancelled(&run->progress)) {
    hg_job_bar_abandon(bar);
    run->job->done(run->owner, run->data);
  }
}

void hg_job_bar_run(HgJobBar *self, const char *title, const HgJob *job, gpointer owner,
                    gpointer data) {
  hg_job_bar_abandon(self);
  self->run = g_new(Run, 1);
  *self->run = (Run){job, owner, .data = data};
  gtk_label_set_text(self->title, title);
  self->poll_source = g_timeout_add(POLL_MILLISECONDS, show_progress, self);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_finished, self);
  g_task_set_task_data(task, self->run, free_run);
  g_task_run_in_thread(task, work);
}

static void dispose(GObject *object) {
  hg_job_bar_abandon(HG_JOB_BAR(object));
  G_OBJECT_CLASS(hg_job_bar_parent_class)->dispose(object);
}

static void hg_job_bar_class_init(HgJobBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("widgets/job-bar.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgJobBar, title);
  gtk_widget_class_bind_template_child(widget_class, HgJobBar, bar);
  gtk_widget_class_bind_template_callback(widget_class, on_cancel);
}

static void hg_job_bar_init(HgJobBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
