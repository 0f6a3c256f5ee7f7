/* Reads a study's plan from its form. */
#include "app/study/hg-study-form.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-layout-editor.h"
#include "app/widgets/hg-widgets.h"

struct _HgStudyForm {
  GtkBox parent_instance;
  GtkEditable *words;
  GtkEditable *means;
  GtkEditable *deviations;
  GtkDropDown *distribution;
  GtkEditable *steps;
  GtkEditable *seed;
  HgLayoutEditor *layout;
  GtkGrid *policy_grid;
  GtkCheckButton *policies[HG_N_POLICIES];
};

G_DEFINE_FINAL_TYPE(HgStudyForm, hg_study_form, GTK_TYPE_BOX)

static gboolean mark(GtkEditable *entry, gboolean ok) {
  hg_widget_set_class(entry, "error", !ok);
  return ok;
}

static gboolean read_number(GtkEditable *entry, guint64 *value, GError **error) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  return mark(entry, hg_parse_size(text, value, error));
}

static gboolean read_values(GtkEditable *entry, HgValues *values, GError **error) {
  return mark(entry, hg_values_parse(gtk_editable_get_text(entry), values, error));
}

gboolean hg_study_form_read(HgStudyForm *self, HgStudyPlan *plan, GError **error) {
  plan->layout = hg_layout_editor_get(self->layout);
  plan->distribution = (HgDistribution)gtk_drop_down_get_selected(self->distribution);
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++)
    plan->policies[policy] = gtk_check_button_get_active(self->policies[policy]);
  return read_number(self->words, &plan->words, error) &&
         read_values(self->means, &plan->means, error) &&
         read_values(self->deviations, &plan->deviations, error) &&
         read_number(self->steps, &plan->steps, error) &&
         read_number(self->seed, &plan->seed, error) && hg_study_check_plan(plan, error);
}

static void on_activate(HgStudyForm *self) {
  gtk_widget_activate_action(GTK_WIDGET(self), "study.run", NULL);
}

static void on_layout_changed(HgStudyForm *self) {
  const HgLayout layout = hg_layout_editor_get(self->layout);
  guint64 words = 0;
  if (hg_parse_size(gtk_editable_get_text(self->words), &words, NULL) &&
      hg_study_words_for(&layout, words) != words)
    gtk_editable_set_text(self->words, HG_NUMBER(hg_study_words_for(&layout, words)));
}

static void on_distribution_changed(HgStudyForm *self) {
  gtk_widget_set_sensitive(GTK_WIDGET(self->deviations),
                           gtk_drop_down_get_selected(self->distribution) != HG_SIZES_EXPONENTIAL);
}

static void hg_study_form_class_init(HgStudyFormClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_LAYOUT_EDITOR);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("study/study-form.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, words);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, means);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, deviations);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, distribution);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, steps);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, seed);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, layout);
  gtk_widget_class_bind_template_child(widget_class, HgStudyForm, policy_grid);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
  gtk_widget_class_bind_template_callback(widget_class, on_layout_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_distribution_changed);
}

static void hg_study_form_init(HgStudyForm *self) {
  const HgStudyPlan plan = hg_study_default_plan();
  g_autofree char *means = hg_values_to_string(&plan.means);
  g_autofree char *deviations = hg_values_to_string(&plan.deviations);
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_editable_set_text(self->words, HG_NUMBER(plan.words));
  gtk_editable_set_text(self->means, means);
  gtk_editable_set_text(self->deviations, deviations);
  gtk_editable_set_text(self->steps, HG_NUMBER(plan.steps));
  gtk_editable_set_text(self->seed, HG_NUMBER(plan.seed));
  hg_layout_editor_set(self->layout, &plan.layout);

  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
  for (HgDistribution distribution = 0; distribution < HG_N_DISTRIBUTIONS; distribution++)
    gtk_string_list_append(titles, hg_distribution_title(distribution));
  hg_drop_down_fill(self->distribution, titles, _("Sizes"));
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    self->policies[policy] = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", hg_policy_title(policy),
                                          "active", plan.policies[policy], NULL);
    gtk_grid_attach(self->policy_grid, GTK_WIDGET(self->policies[policy]), policy % 2, policy / 2,
                    1, 1);
  }
}
