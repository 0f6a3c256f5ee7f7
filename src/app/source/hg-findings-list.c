/* Fills a list box with findings and diagnostics, and marks the finding of the current step. */
#include "app/source/hg-findings-list.h"

#include <glib/gi18n.h>

#include "app/model/hg-lighting.h"
#include "app/source/hg-mention-links.h"
#include "app/widgets/hg-list-rows.h"
#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"
#include "values/hg-provenance.h"

#define MAX_LISTED 100
#define LONGEST_CALLER 100
#define HEIGHT 170
#define COMPACT_HEIGHT 104

/* What choosing a row does. */
typedef struct {
  guint32 step; /* that it goes to; or 0 */
  guint32 file; /* of the line that it shows */
  guint32 line;
  guint32 folded; /* so many rows after it are shown or hidden */
  guint32 stack;  /* whose blocks it lights; or 0 */
} Purpose;

static const HgModels *models_of(GtkListBox *list) {
  return g_object_get_data(G_OBJECT(list), "models");
}

static void set_purpose(GtkWidget *row, Purpose purpose) {
  g_object_set_data_full(G_OBJECT(row), "purpose", g_memdup2(&purpose, sizeof purpose), g_free);
}

static Purpose purpose_of(GtkListBoxRow *row) {
  const Purpose *purpose = g_object_get_data(G_OBJECT(row), "purpose");
  return purpose ? *purpose : (Purpose){0};
}

static GtkWidget *add_finding(GtkListBox *list, const HgProgram *program, guint32 index) {
  const HgFinding *finding = hg_recording_finding(program->recording, index);
  g_autofree char *title = hg_name_finding(program->recording, finding);
  g_autoptr(GArray) mentions = hg_mentions_new();
  g_autofree char *explanation = hg_explain_finding(program, finding, mentions);
  const guint32 stack =
      finding->kind == HG_FINDING_LEAK ? hg_finding_stack(program->recording, finding) : 0;
  g_autoptr(GPtrArray) lines = hg_describe_callers(program->recording, stack, LONGEST_CALLER);
  g_ptr_array_insert(lines, 0, g_steal_pointer(&explanation));
  g_autofree char *body = g_strjoinv("\n\u2003", (char **)lines->pdata);
  GtkWidget *row = hg_list_add_entry(list, title, body, TRUE);
  hg_label_link_mentions(hg_list_entry_body(row), mentions, models_of(list)->session);
  set_purpose(row, (Purpose){.step = finding->step, .stack = stack});
  return row;
}

static void show_fold(GtkListBoxRow *fold, gboolean is_open) {
  const guint32 count = purpose_of(fold).folded;
  g_autofree char *words =
      g_strdup_printf(ngettext("%u more follows from it", "%u more follow from it", count), count);
  hg_label_take_text(GTK_LABEL(gtk_list_box_row_get_child(fold)),
                     g_strconcat(is_open ? "▾ " : "▸ ", words, NULL));
  hg_widget_set_name(fold, words);
  gtk_accessible_update_state(GTK_ACCESSIBLE(fold), GTK_ACCESSIBLE_STATE_EXPANDED, is_open, -1);
  GtkWidget *row = GTK_WIDGET(fold);
  for (guint32 i = 0; i < count; i++) {
    row = gtk_widget_get_next_sibling(row);
    gtk_widget_set_visible(row, is_open);
  }
}

static void add_followers(GtkListBox *list, const HgProgram *program, const guint32 *leaders,
                          guint32 leader) {
  GtkWidget *fold = NULL;
  guint32 count = 0;
  for (guint32 i = leader + 1; i < MIN(program->recording->findings->len, MAX_LISTED); i++) {
    if (leaders[i] != leader)
      continue;
    if (!count++) {
      fold = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", hg_label_new("", 0, "small"), NULL);
      gtk_list_box_append(list, fold);
    }
    gtk_widget_add_css_class(add_finding(list, program, i), "follower");
  }
  if (!fold)
    return;
  set_purpose(fold, (Purpose){.folded = count});
  show_fold(GTK_LIST_BOX_ROW(fold), FALSE);
}

static void add_verdict(GtkListBox *list, const HgRecording *recording) {
  g_autofree char *verdict = hg_explain_verdict(recording);
  g_autofree char *checks = recording->findings->len ? NULL : hg_explain_checks(recording);
  g_autoptr(GString) text = g_string_new(verdict);
  if (checks)
    hg_say(text, "%s", checks);
  hg_list_add_note(list, text->str);
}

static void add_findings(GtkListBox *list, const HgProgram *program) {
  const guint32 count = program->recording->findings->len;
  g_autofree guint32 *leaders = hg_find_leading_findings(program);
  for (guint32 i = 0; i < MIN(count, MAX_LISTED); i++) {
    if (leaders[i] != i)
      continue;
    add_finding(list, program, i);
    add_followers(list, program, leaders, i);
  }
  if (count > MAX_LISTED)
    hg_list_add_note(list, "…");
  else if (count == 0 || !hg_recording_is_complete(program->recording))
    add_verdict(list, program->recording);
}

static void add_diagnostic(GtkListBox *list, const HgDiagnostic *diagnostic) {
  const char *severity = diagnostic->is_error ? _("Error") : _("Warning");
  g_autofree char *place = diagnostic->file
                               ? g_strdup_printf("%s:%u", diagnostic->file, diagnostic->line)
                               : g_strdup_printf(_("line %u"), diagnostic->line);
  g_autofree char *title =
      diagnostic->line ? g_strdup_printf("%s, %s", severity, place) : g_strdup(severity);
  const guint32 file =
      diagnostic->file ? hg_project_files_find(models_of(list)->project, diagnostic->file) : 1;
  set_purpose(hg_list_add_entry(list, title, diagnostic->message, diagnostic->is_error),
              (Purpose){.file = file, .line = file ? diagnostic->line : 0});
}

static void refill(GtkListBox *list, const HgDocument *document) {
  const HgProgram *program = hg_document_program(document);
  const HgProblems *problems = hg_document_problems(document);
  const gboolean has_errors = hg_problems_count_diagnostics(problems, TRUE) > 0;
  g_autofree char *tally = hg_problems_tally_diagnostics(problems);
  hg_list_empty(list);
  if (program->recording && !has_errors)
    add_findings(list, program);
  for (guint i = 0; i < MAX_LISTED && hg_problems_diagnostic(problems, i); i++)
    add_diagnostic(list, hg_problems_diagnostic(problems, i));
  if (hg_problems_diagnostic(problems, MAX_LISTED))
    hg_list_add_note(list, "…");
  if (problems->notes)
    hg_list_add_note(list, problems->notes->str);
  GtkLabel *tab = g_object_get_data(G_OBJECT(list), "tab");
  if (tab) {
    const guint count = program->recording ? program->recording->findings->len : 0;
    hg_label_take_text(tab, g_strdup_printf(_("Findings (%s)"), HG_COUNT(count)));
    hg_widget_set_class(tab, "problem", count > 0);
    return;
  }
  /* Translators: headings, with "2 errors and 1 warning" or the like. */
  hg_label_take_text(g_object_get_data(G_OBJECT(list), "title"),
                     tally ? g_strdup_printf(has_errors ? _("Compiler: %s")
                                                        : _("Findings, and %s from the compiler"),
                                             tally)
                           : g_strdup(_("Findings")));
}

static void on_changed(gpointer list, HgChange change) {
  const HgSession *session = models_of(list)->session;
  const HgDocument *document = hg_session_document(session);
  const guint32 step = hg_machine_steps(hg_session_machine(session));
  GtkListBoxRow *row = NULL;
  if (change & HG_CHANGE_TEXT)
    refill(list, document);
  /* After an edit their lines may be others. */
  hg_widget_set_class(
      list, "dim-label",
      hg_session_program(session)->recording && hg_document_kind(document) != HG_DOCUMENT_COMMAND &&
          !hg_document_run_is_current(document) && !hg_document_problems(document)->diagnostics);
  for (int i = 0; change & HG_CHANGE_STEP && (row = gtk_list_box_get_row_at_index(list, i)); i++)
    hg_widget_set_class(row, "current",
                        step && purpose_of(row).step == step && !purpose_of(row).stack);
}

static void light_stack(const HgModels *models, guint32 stack) {
  const HgProgram *program = hg_session_program(models->session);
  GByteArray *sources = hg_sources_new(program);
  sources->data[stack] = TRUE;
  hg_selection_light_sources(models->selection, sources);
}

static void on_activated(GtkListBox *list, GtkListBoxRow *row) {
  const Purpose purpose = purpose_of(row);
  if (purpose.step)
    hg_session_seek(models_of(list)->session, purpose.step);
  else if (purpose.folded)
    show_fold(row, !gtk_widget_get_visible(gtk_widget_get_next_sibling(GTK_WIDGET(row))));
  else if (purpose.line)
    hg_selection_set_origin(models_of(list)->selection, purpose.file, purpose.line);
  if (purpose.stack)
    light_stack(models_of(list), purpose.stack);
}

static void start(GtkListBox *list, const HgModels *models) {
  g_object_set_data(G_OBJECT(list), "models", (gpointer)models);
  g_signal_connect(list, "row-activated", G_CALLBACK(on_activated), NULL);
  hg_session_watch(models->session, on_changed, list);
}

GtkWidget *hg_findings_page_new(const HgModels *models, GtkLabel *title) {
  GtkListBox *list = NULL;
  GtkWidget *scrolled = hg_list_new_scrolled(_("Findings"), &list);
  g_object_set_data(G_OBJECT(list), "tab", title);
  start(list, models);
  return scrolled;
}

GtkWidget *hg_findings_list_new(const HgModels *models, gboolean is_compact) {
  GtkListBox *list = NULL;
  GtkWidget *scrolled = hg_list_new_scrolled(_("Findings"), &list);
  GtkWidget *part = hg_titled_part_new(_("Findings"), scrolled);
  gtk_widget_set_size_request(scrolled, -1, is_compact ? COMPACT_HEIGHT : HEIGHT);
  g_object_set_data(G_OBJECT(list), "title", gtk_widget_get_prev_sibling(scrolled));
  start(list, models);
  return part;
}
