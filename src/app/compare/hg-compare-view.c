/* The Compare view: its job, its grids and its table. */
#include "app/compare/hg-compare-view.h"

#include <glib/gi18n.h>

#include "app/compare/hg-answer-table.h"
#include "app/widgets/hg-job-bar.h"
#include "app/widgets/hg-picture.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-comparison-grids.h"
#include "draw/hg-export.h"

struct _HgCompareView {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  GtkGrid *table;
  GtkGrid *answers;
  GtkStack *tables;
  GtkToggleButton *by_policy;
  GtkToggleButton *by_layout;
  GtkToggleButton *by_collector;
  GtkToggleButton *show_answers;
  GtkToggleButton *show_figures;
  GtkWidget *table_choice;
  GtkLabel *verdict;
  GtkWidget *jump;
  HgFigureList columns;
  GtkLabel *cells[HG_N_VARIANTS][HG_N_FIGURES];
  double least_text;
  HgJobBar *job_bar;
  HgComparison *comparison; /* NULL until it is ready */
  gboolean by_time;
  gboolean preparing;
  gboolean cancelled;
};

G_DEFINE_FINAL_TYPE(HgCompareView, hg_compare_view, GTK_TYPE_BOX)

static HgVariation variation_of(const HgCompareView *self) {
  if (gtk_toggle_button_get_active(self->by_collector))
    return HG_VARY_COLLECTOR;
  return gtk_toggle_button_get_active(self->by_layout) ? HG_VARY_LAYOUT : HG_VARY_POLICY;
}

/* Large text leaves no room for both the verdict and its button. */
static void offer_jump(const HgCompareView *self) {
  gtk_widget_set_visible(self->jump, self->cancelled || (variation_of(self) == HG_VARY_POLICY &&
                                                         self->least_text == 0));
}

static void present(gpointer view, int text_size) {
  HgCompareView *self = view;
  const double size = text_size * 0.8;
  if (size == self->least_text)
    return;
  self->least_text = size;
  hg_picture_invalidate(self->picture);
  offer_jump(self);
}

static void build_table(HgCompareView *self) {
  hg_grid_remove_all(self->table);
  for (guint i = 0; i < self->columns.count; i++) {
    GtkWidget *heading = hg_label_new(hg_figure_title(self->columns.items[i]), 1, "heading");
    g_object_set(heading, "wrap", TRUE, "justify", GTK_JUSTIFY_RIGHT, "tooltip-text",
                 hg_figure_definition(self->columns.items[i]), NULL);
    gtk_grid_attach(self->table, heading, (int)i + 1, 0, 1, 1);
  }
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const char *title = hg_variant_title(variation_of(self), variant);
    gtk_grid_attach(self->table, hg_label_new(title, 0, "heading"), 0, (int)variant + 1, 1, 1);
    for (guint i = 0; i < self->columns.count; i++) {
      GtkWidget *cell = hg_label_new("", 1, "numeric");
      g_autofree char *description =
          g_strconcat(title, ": ", hg_figure_title(self->columns.items[i]), NULL);
      hg_widget_set_description(cell, description);
      gtk_grid_attach(self->table, cell, (int)i + 1, (int)variant + 1, 1, 1);
      self->cells[variant][i] = GTK_LABEL(cell);
    }
  }
}

static void choose_columns(HgCompareView *self) {
  const HgFigureList columns =
      hg_variation_figures(variation_of(self), hg_session_program(self->session));
  if (memcmp(&columns, &self->columns, sizeof columns) == 0)
    return;
  self->columns = columns;
  build_table(self);
}

static void draw(gpointer owner, HgCanvas *canvas, HgBox box) {
  const HgCompareView *self = owner;
  if (self->comparison)
    hg_comparison_grids_draw(canvas, box, self->comparison, self->least_text);
  else
    hg_canvas_fit_text(canvas, (HgFont){20, .color = canvas->palette->faint_ink}, box,
                       gtk_label_get_text(self->verdict));
}

static void show_step(HgCompareView *self) {
  const guint32 step = hg_history_position(hg_session_history(self->session));
  hg_comparison_seek(self->comparison, step);
  hg_answer_table_mark(self->answers, self->comparison, step,
                       hg_questioner_predicts(self->models->questioner));
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++) {
    const HgFigures figures =
        hg_machine_figures(hg_history_machine(hg_comparison_history(self->comparison, variant)));
    for (guint i = 0; i < self->columns.count; i++)
      hg_label_take_text(self->cells[variant][i], hg_figure_text(self->columns.items[i], &figures));
  }
  hg_picture_invalidate(self->picture);
}

/* Takes the verdict. */
static void show_state(HgCompareView *self, char *verdict, gboolean is_problem) {
  const gboolean ready = self->comparison != NULL;
  gtk_button_set_label(GTK_BUTTON(self->jump),
                       self->cancelled ? _("Compare Again") : _("Go to First Difference"));
  gtk_widget_set_sensitive(
      self->jump, self->cancelled || (ready && hg_comparison_first_difference(self->comparison)));
  offer_jump(self);
  gtk_widget_set_sensitive(GTK_WIDGET(self->tables), ready);
  hg_widget_set_class(self->verdict, "problem", is_problem);
  hg_label_take_text(self->verdict, verdict);
  hg_picture_invalidate(self->picture);
}

static void choose_table(HgCompareView *self) {
  const gboolean answers = gtk_widget_get_visible(self->table_choice) &&
                           gtk_toggle_button_get_active(self->show_answers);
  gtk_stack_set_visible_child_name(self->tables, answers ? "answers" : "figures");
}

static void prepare(gpointer job, HgProgress *progress) {
  hg_comparison_prepare(*(HgComparison **)job, progress);
}

static void prepare_by_time(gpointer job, HgProgress *progress) {
  prepare(job, progress);
  hg_comparison_prepare_lifetimes(*(HgComparison **)job, progress);
}

static void on_prepared(gpointer owner, gpointer job) {
  HgCompareView *self = owner;
  self->preparing = FALSE;
  self->cancelled = !job;
  if (!job) {
    show_state(self, g_strdup(_("The comparison was cancelled.")), FALSE);
    return;
  }
  self->comparison = g_steal_pointer((HgComparison **)job);
  hg_answer_table_fill(self->answers, self->comparison);
  gtk_widget_set_visible(self->table_choice, hg_comparison_answers(self->comparison)->len > 0);
  choose_table(self);
  const gboolean broken = hg_document_problems(hg_session_document(self->session))->count > 0;
  show_state(self,
             broken ? g_strdup(_("The program has a bad line. This shows it as it was before."))
                    : hg_describe_comparison(variation_of(self),
                                             hg_comparison_first_difference(self->comparison)),
             broken);
  show_step(self);
}

static void free_job(gpointer job) {
  g_clear_pointer((HgComparison **)job, hg_comparison_free);
  g_free(job);
}

static void stop_preparing(HgCompareView *self) {
  hg_job_bar_abandon(self->job_bar);
  self->preparing = self->cancelled = FALSE;
}

static void catch_up(HgCompareView *self) {
  static const HgJob job = {prepare, on_prepared, free_job};
  static const HgJob job_by_time = {prepare_by_time, on_prepared, free_job};
  if (self->comparison)
    show_step(self);
  if (self->comparison || self->preparing || self->cancelled)
    return;
  HgComparison **comparison = g_new(HgComparison *, 1);
  *comparison = hg_comparison_new(hg_session_program(self->session), variation_of(self));
  self->preparing = TRUE;
  show_state(self, g_strdup(""), FALSE);
  hg_job_bar_run(self->job_bar, _("Comparing…"), self->by_time ? &job_by_time : &job, self,
                 comparison);
}

static void discard(HgCompareView *self) {
  stop_preparing(self);
  g_clear_pointer(&self->comparison, hg_comparison_free);
}

static void on_changed(gpointer widget, HgChange change) {
  HgCompareView *self = widget;
  const gboolean can_collect =
      hg_variation_check(HG_VARY_COLLECTOR, hg_session_program(self->session), NULL);
  if (!can_collect && variation_of(self) == HG_VARY_COLLECTOR)
    gtk_toggle_button_set_active(self->by_policy, TRUE);
  gtk_widget_set_visible(GTK_WIDGET(self->by_collector), can_collect);
  if (change & HG_CHANGE_REPLACED)
    gtk_toggle_button_set_active(hg_session_program(self->session)->setup.regions.count
                                     ? self->show_answers
                                     : self->show_figures,
                                 TRUE);
  if (change & (HG_CHANGE_TEXT | HG_CHANGE_NOTATION)) {
    discard(self);
    choose_columns(self);
    hg_picture_invalidate(self->picture);
  }
  if (change & HG_CHANGE_STEP && gtk_widget_get_mapped(widget))
    catch_up(self);
}

static void on_variation_changed(HgCompareView *self) {
  discard(self);
  self->columns.count = 0;
  choose_columns(self);
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    catch_up(self);
}

static void show_by_time(gpointer view, gboolean by_time) {
  HgCompareView *self = view;
  self->by_time = by_time;
  on_variation_changed(self);
}

static void on_jump(HgCompareView *self) {
  self->cancelled = FALSE;
  if (self->comparison)
    hg_session_seek(self->session, hg_comparison_first_difference(self->comparison));
  else
    catch_up(self);
}

static void start_view(gpointer view, const HgModels *models, G_GNUC_UNUSED HgFiles *files) {
  HgCompareView *self = view;
  self->models = models;
  self->session = models->session;
  hg_picture_set_funcs(self->picture, draw, NULL, self);
  hg_session_watch(models->session, on_changed, self);
}

static gboolean has_picture(gpointer view) {
  return HG_COMPARE_VIEW(view)->comparison != NULL;
}

static void export_picture(gpointer view, const char *path, GError **error) {
  hg_export_comparison(path, HG_COMPARE_VIEW(view)->comparison, error);
}

const HgViewKind hg_compare_view_kind = {
    .name = "compare",
    .title = N_("Compare"),
    .export_suffix = "-compare",
    .shows_document = TRUE,
    .least_message = HG_MESSAGE_NOTICE,
    .get_type = hg_compare_view_get_type,
    .start = start_view,
    .has_picture = has_picture,
    .export_picture = export_picture,
    .present = present,
    .show_by_time = show_by_time,
};

static void dispose(GObject *object) {
  g_clear_pointer(&HG_COMPARE_VIEW(object)->comparison, hg_comparison_free);
  G_OBJECT_CLASS(hg_compare_view_parent_class)->dispose(object);
}

static void hg_compare_view_class_init(HgCompareViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HG_TYPE_JOB_BAR);
  g_type_ensure(HG_TYPE_PICTURE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("compare/compare-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, picture);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, table);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, verdict);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, jump);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, job_bar);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, answers);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, tables);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, by_policy);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, by_layout);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, by_collector);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, show_answers);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, show_figures);
  gtk_widget_class_bind_template_child(widget_class, HgCompareView, table_choice);
  gtk_widget_class_bind_template_callback(widget_class, on_variation_changed);
  gtk_widget_class_bind_template_callback(widget_class, choose_table);
  gtk_widget_class_bind_template_callback(widget_class, on_jump);
  gtk_widget_class_bind_template_callback(widget_class, catch_up);
  gtk_widget_class_bind_template_callback(widget_class, stop_preparing);
}

static void hg_compare_view_init(HgCompareView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
