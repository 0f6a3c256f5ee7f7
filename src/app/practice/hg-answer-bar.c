/* Shows the field and the buttons that the question at hand needs. */
#include "app/practice/hg-answer-bar.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"

struct _HgAnswerBar {
  GtkBox parent_instance;
  const HgModels *models;
  GtkLabel *hint;
  GtkEditable *number;
  GtkWidget *none;
  GtkWidget *submit;
  GtkWidget *skip;
};

G_DEFINE_FINAL_TYPE(HgAnswerBar, hg_answer_bar, GTK_TYPE_BOX)

static void on_submit(HgAnswerBar *self) {
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->number)));
  /* As in "32 bytes", in any language. */
  char *word = strchr(text, ' ');
  if (word && strlen(word) > strlen(" KB"))
    *word = '\0';
  guint64 number = 0;
  if (question && hg_question_wants_number(question) && !hg_parse_size(text, &number, NULL)) {
    gtk_label_set_text(self->hint, _("That is no number. Type one such as 24 or 0x19."));
    gtk_widget_set_css_classes(GTK_WIDGET(self->hint), (const char *[]){"problem", NULL});
  } else if (question) {
    hg_questioner_answer(self->models->questioner, number);
  }
}

static void on_skip(HgAnswerBar *self) {
  hg_questioner_reveal(self->models->questioner);
}

static const char *hint_for(const HgModels *models) {
  const HgQuestion *question = hg_questioner_question(models->questioner);
  const char *asked = hg_questioner_text(models->questioner);
  if (!hg_questioner_predicts(models->questioner))
    return "";
  if (question)
    return hg_question_hint(question);
  return asked ? asked
               : _("Predict is on: stepping forward asks before each placement and collection.");
}

static void on_changed(HgAnswerBar *self) {
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  const gboolean wants_number = question && hg_question_wants_number(question);
  gtk_label_set_text(self->hint, hint_for(self->models));
  gtk_widget_set_css_classes(GTK_WIDGET(self->hint), (const char *[]){"dim-label", NULL});
  gtk_editable_set_text(self->number, "");
  gtk_widget_set_visible(GTK_WIDGET(self->number), wants_number);
  gtk_widget_set_visible(self->none, question && question->ask == HG_ASK_HOLE);
  gtk_widget_set_visible(self->submit, question && question->ask != HG_ASK_HOLE);
  gtk_widget_set_sensitive(self->skip, question != NULL);
  gtk_widget_set_visible(self->skip, question || hg_questioner_predicts(self->models->questioner));
  if (wants_number)
    gtk_widget_grab_focus(GTK_WIDGET(self->number));
}

void hg_answer_bar_set_models(HgAnswerBar *self, const HgModels *models) {
  self->models = models;
  hg_listen(models->questioner, "changed", on_changed, self);
  on_changed(self);
}

static void hg_answer_bar_class_init(HgAnswerBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("practice/answer-bar.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgAnswerBar, hint);
  gtk_widget_class_bind_template_child(widget_class, HgAnswerBar, number);
  gtk_widget_class_bind_template_child(widget_class, HgAnswerBar, none);
  gtk_widget_class_bind_template_child(widget_class, HgAnswerBar, submit);
  gtk_widget_class_bind_template_child(widget_class, HgAnswerBar, skip);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_bind_template_callback(widget_class, on_skip);
}

static void hg_answer_bar_init(HgAnswerBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
