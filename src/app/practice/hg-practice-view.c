/* Sets one question after another, and keeps the score in the settings. */
#include "app/practice/hg-practice-view.h"

#include <glib/gi18n.h>

#include "app/heap/hg-message-bar.h"
#include "app/heap/hg-pictures.h"
#include "app/hg-settings.h"
#include "app/practice/hg-answer-bar.h"
#include "app/widgets/hg-dialogs.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-worksheet.h"

typedef struct {
  guint32 right;
  guint32 answered;
} Score;

struct _HgPracticeView {
  GtkBox parent_instance;
  HgModels *models; /* NULL until it has been shown */
  HgSession *session;
  GtkGrid *topics;
  GtkLabel *scores[HG_N_TOPICS];
  GtkCheckButton *choices[HG_N_TOPICS];
  GtkLabel *rules;
  GtkLabel *question;
  GtkSpinButton *seed;
  HgPictures *pictures;
  HgMessageBar *message_bar;
  HgAnswerBar *answer_bar;
  GtkWidget *next;
  GtkToggleButton *look_back;
  HgTopic topic;
  guint32 asked[HG_N_TOPICS];
};

G_DEFINE_FINAL_TYPE(HgPracticeView, hg_practice_view, GTK_TYPE_BOX)

static Score read_score(HgTopic topic) {
  g_autoptr(GVariant) scores = g_settings_get_value(hg_settings(), "practice-scores");
  Score score = {0};
  g_variant_lookup(scores, hg_topic_name(topic), "(uu)", &score.right, &score.answered);
  return score;
}

static void show_scores(HgPracticeView *self) {
  for (HgTopic topic = 0; topic < HG_N_TOPICS; topic++) {
    const Score score = read_score(topic);
    /* Translators: a score, as in "3 of 4" answers right. */
    hg_label_take_text(self->scores[topic],
                       score.answered ? g_strdup_printf(_("%u of %u"), score.right, score.answered)
                                      : g_strdup("–"));
  }
}

static void on_answered(HgPracticeView *self, gboolean rightly) {
  GVariantBuilder scores = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{s(uu)}"));
  for (HgTopic topic = 0; topic < HG_N_TOPICS; topic++) {
    const Score score = read_score(topic);
    const gboolean counts = topic == self->topic;
    g_variant_builder_add(&scores, "{s(uu)}", hg_topic_name(topic),
                          score.right + (counts && rightly ? 1 : 0),
                          score.answered + (counts ? 1 : 0));
  }
  g_settings_set_value(hg_settings(), "practice-scores", g_variant_builder_end(&scores));
  show_scores(self);
  /* After a collection the blocks that were missed are gone. */
  if (!rightly && !hg_questioner_speaks_of_whole_blocks(self->models->questioner))
    gtk_toggle_button_set_active(self->look_back, TRUE);
}

static void on_reset(HgPracticeView *self) {
  g_settings_reset(hg_settings(), "practice-scores");
  show_scores(self);
}

static guint32 seed_of(const HgPracticeView *self) {
  return (guint32)gtk_spin_button_get_value(self->seed);
}

/* The program ends with the step that is asked about. */
static void ask_next(HgPracticeView *self) {
  g_autoptr(HgScenario) scenario =
      hg_scenario_new(self->topic, seed_of(self), self->asked[self->topic]++);
  g_autoptr(HgMachine) machine = hg_scenario_run(scenario, scenario->step - 1);
  g_autoptr(GString) text = g_string_new(scenario->text->str);
  if (scenario->step < hg_program_length(scenario->program))
    g_string_truncate(
        text, (gsize)(g_strrstr_len(text->str, (gssize)text->len - 1, "\n") + 1 - text->str));
  gtk_toggle_button_set_active(self->look_back, FALSE);
  hg_session_replace(self->session, hg_document_open_broken(text));
  hg_session_seek(self->session, scenario->step - 1);
  hg_questioner_ask(self->models->questioner,
                    hg_question_new(hg_session_machine(self->session), scenario->ask));
  gtk_label_set_text(self->question, hg_questioner_text(self->models->questioner));
  g_autofree char *rules = hg_describe_rules(machine);
  g_autofree char *pointers = scenario->ask == HG_ASK_GARBAGE ? hg_list_pointers(machine) : NULL;
  hg_label_take_text(self->rules, g_strjoin("\n\n", rules, pointers, NULL));
}

/* The verdict stays, as it speaks of the heap before the step. */
static void on_look_back(const HgPracticeView *self) {
  HgMessageKind kind = HG_MESSAGE_STEP;
  g_autofree char *verdict = g_strdup(hg_messages_text(self->models->messages, &kind));
  hg_session_seek_by(self->session, gtk_toggle_button_get_active(self->look_back) ? -1 : 1);
  hg_messages_say(self->models->messages, kind, "%s", verdict);
}

static void on_topic_toggled(HgPracticeView *self, GtkCheckButton *button) {
  for (HgTopic topic = 0; topic < HG_N_TOPICS; topic++) {
    if (button != self->choices[topic] || !gtk_check_button_get_active(button))
      continue;
    const gboolean had_focus = gtk_widget_has_visible_focus(GTK_WIDGET(button));
    self->topic = topic;
    ask_next(self);
    if (had_focus)
      gtk_widget_grab_focus(GTK_WIDGET(button));
  }
}

static void on_seed_changed(HgPracticeView *self) {
  memset(self->asked, 0, sizeof self->asked);
  if (self->session)
    ask_next(self);
}

static void on_question_changed(const HgPracticeView *self) {
  const gboolean is_answered = !hg_questioner_question(self->models->questioner);
  hg_widget_set_class(self->next, "suggested-action", is_answered);
  gtk_widget_set_visible(GTK_WIDGET(self->look_back), is_answered);
  if (is_answered)
    gtk_widget_grab_focus(self->next);
}

static void focus(gpointer view) {
  const HgPracticeView *self = view;
  const HgQuestion *question =
      self->session ? hg_questioner_question(self->models->questioner) : NULL;
  if (!question)
    gtk_widget_grab_focus(self->next);
  else if (hg_question_wants_number(question))
    gtk_widget_child_focus(GTK_WIDGET(self->answer_bar), GTK_DIR_TAB_FORWARD);
  else
    hg_pictures_focus(self->pictures);
}

static HgMessages *messages(gpointer view) {
  return HG_PRACTICE_VIEW(view)->models->messages;
}

static gboolean has_picture(gpointer view) {
  return !hg_questioner_question(HG_PRACTICE_VIEW(view)->models->questioner);
}

static void export_picture(gpointer view, const char *path, GError **error) {
  hg_pictures_export(HG_PRACTICE_VIEW(view)->pictures, path, error);
}

const HgViewKind hg_practice_view_kind = {
    .name = "practice",
    .title = N_("Practice"),
    .export_suffix = "-practice",
    .least_message = HG_MESSAGE_ERROR,
    .get_type = hg_practice_view_get_type,
    .has_picture = has_picture,
    .export_picture = export_picture,
    .focus = focus,
    .messages = messages,
};

static void write_worksheet(gpointer owner, const char *path) {
  const HgPracticeView *self = owner;
  if (!path)
    return;
  g_autoptr(GPtrArray) quiz = hg_quiz_new(self->topic, seed_of(self), HG_QUIZ_COUNT);
  g_autofree char *title = hg_worksheet_title(self->topic, seed_of(self));
  g_autoptr(GError) error = NULL;
  hg_worksheet_write(path, quiz, title, &error);
  hg_messages_report_writing(self->models->messages, path, error);
}

static gboolean names_a_format(const char *path) {
  return hg_worksheet_check_name(path, NULL);
}

static void on_worksheet(GtkWidget *widget, G_GNUC_UNUSED const char *action, GVariant *ending) {
  const HgPracticeView *self = HG_PRACTICE_VIEW(widget);
  g_autofree char *name = g_strdup_printf("%s-%u", hg_topic_name(self->topic), seed_of(self));
  hg_dialog_save(widget,
                 &(HgSaveRequest){_("Save the Worksheet"), NULL, name,
                                  g_variant_get_string(ending, NULL), names_a_format},
                 write_worksheet);
}

/* It goes on after the questions that were answered before. */
static void start(HgPracticeView *self) {
  self->models = hg_models_new();
  self->session = self->models->session;
  hg_questioner_lock(self->models->questioner);
  hg_pictures_set_models(self->pictures, self->models, FALSE);
  hg_message_bar_set_models(self->message_bar, self->models);
  hg_answer_bar_set_models(self->answer_bar, self->models);
  hg_listen(self->models->questioner, "changed", on_question_changed, self);
  hg_listen(self->models->questioner, "answered", on_answered, self);
  for (HgTopic topic = 0; topic < HG_N_TOPICS; topic++) {
    self->asked[topic] = read_score(topic).answered;
    g_signal_connect_swapped(self->choices[topic], "toggled", G_CALLBACK(on_topic_toggled), self);
  }
  show_scores(self);
  ask_next(self);
}

/* GTK tells screen readers of a stack's hidden pages too, and this one has a grid of its own. */
static void show_parts(HgPracticeView *self, gboolean visible) {
  for (GtkWidget *part = gtk_widget_get_first_child(GTK_WIDGET(self)); part;
       part = gtk_widget_get_next_sibling(part))
    gtk_widget_set_visible(part, visible);
}

static void on_map(HgPracticeView *self) {
  if (self->session)
    return;
  show_parts(self, TRUE);
  start(self);
}

static void finalize(GObject *object) {
  g_clear_pointer(&HG_PRACTICE_VIEW(object)->models, hg_models_free);
  G_OBJECT_CLASS(hg_practice_view_parent_class)->finalize(object);
}

static void hg_practice_view_class_init(HgPracticeViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(HG_TYPE_ANSWER_BAR);
  g_type_ensure(HG_TYPE_PICTURES);
  g_type_ensure(HG_TYPE_MESSAGE_BAR);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HG_RESOURCE("practice/practice-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, topics);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, rules);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, question);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, seed);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, pictures);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, message_bar);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, answer_bar);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, next);
  gtk_widget_class_bind_template_callback(widget_class, ask_next);
  gtk_widget_class_bind_template_child(widget_class, HgPracticeView, look_back);
  gtk_widget_class_bind_template_callback(widget_class, on_look_back);
  gtk_widget_class_bind_template_callback(widget_class, on_map);
  gtk_widget_class_bind_template_callback(widget_class, on_reset);
  gtk_widget_class_bind_template_callback(widget_class, on_seed_changed);
  gtk_widget_class_install_action(widget_class, "practice.worksheet", "s", on_worksheet);
}

static void hg_practice_view_init(HgPracticeView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  show_parts(self, FALSE);
  for (HgTopic topic = 0; topic < HG_N_TOPICS; topic++) {
    self->choices[topic] =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "label", hg_topic_title(topic), "accessible-role",
                     GTK_ACCESSIBLE_ROLE_RADIO, "hexpand", TRUE, "active", topic == 0, NULL);
    self->scores[topic] = GTK_LABEL(hg_label_new("", 1, "figure"));
    if (topic > 0)
      gtk_check_button_set_group(self->choices[topic], self->choices[0]);
    gtk_grid_attach(self->topics, GTK_WIDGET(self->choices[topic]), 0, (int)topic, 1, 1);
    gtk_grid_attach(self->topics, GTK_WIDGET(self->scores[topic]), 1, (int)topic, 1, 1);
  }
}
