/* Fills a list box with findings, and marks the one of the current step. */
#include "app/source/hg-findings-list.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"

#define MAX_LISTED 100

static GtkWidget *make_row(const HgProgram *program, const HgFinding *finding) {
  const HgRunStep *step = hg_run_step(program->run, finding->step);
  g_autofree char *place = hg_run_place_to_string(program->run, step->file, step->line, FALSE);
  g_autofree char *title = hg_finding_line(program->run, finding)
                               ? g_strdup_printf("%s, %s", hg_finding_title(finding->kind), place)
                               : g_strdup(hg_finding_title(finding->kind));
  g_autofree char *explanation = hg_explain_finding(program, finding);
  GtkWidget *heading = hg_label_new(title, 0, "heading");
  GtkWidget *body = hg_label_new(explanation, 0, "small");
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  g_object_set(body, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 1, NULL);
  g_object_set(heading, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_widget_add_css_class(heading, "problem");
  gtk_box_append(GTK_BOX(box), heading);
  gtk_box_append(GTK_BOX(box), body);
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  hg_widget_set_name(row, title);
  return row;
}

static void add_note(GtkListBox *list, const char *text) {
  GtkWidget *label = hg_label_new(text, 0, "dim-label");
  g_object_set(label, "wrap", TRUE, "max-width-chars", 1, NULL);
  gtk_list_box_append(list, g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", label, "activatable",
                                         FALSE, "focusable", FALSE, NULL));
}

static void refill(GtkListBox *list, const HgProgram *program) {
  const guint count = program->run ? program->run->findings->len : 0;
  for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(list, 0));)
    gtk_list_box_remove(list, GTK_WIDGET(row));
  for (guint i = 0; i < MIN(count, MAX_LISTED); i++)
    gtk_list_box_append(list, make_row(program, hg_run_finding(program->run, i)));
  if (count > MAX_LISTED)
    add_note(list, "…");
  else if (count == 0)
    add_note(list, program->run ? _("There are no findings.")
                                : _("Leaks and misused pointers will be listed here."));
}

static void on_changed(gpointer list, HgChange change) {
  const HgSession *session = g_object_get_data(list, "session");
  const HgRun *run = hg_session_program(session)->run;
  if (change & HG_CHANGE_TEXT && hg_session_is_c(session))
    refill(list, hg_session_program(session));
  for (guint i = 0; change & HG_CHANGE_STEP && run && i < MIN(run->findings->len, MAX_LISTED); i++)
    hg_widget_set_class(gtk_list_box_get_row_at_index(list, (int)i), "current",
                        hg_run_finding(run, i)->step ==
                            hg_machine_steps(hg_session_machine(session)));
}

static void on_activated(HgSession *session, GtkListBoxRow *row) {
  const HgRun *run = hg_session_program(session)->run;
  hg_session_seek(session, hg_run_finding(run, (guint32)gtk_list_box_row_get_index(row))->step);
}

void hg_findings_list_attach(GtkListBox *list, HgSession *session) {
  g_object_set_data(G_OBJECT(list), "session", session);
  g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_activated), session);
  hg_session_watch(session, on_changed, list);
}
