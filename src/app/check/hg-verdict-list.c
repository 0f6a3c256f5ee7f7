/* Fills a list box with verdicts, and marks the one on show. */
#include "app/check/hg-verdict-list.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-list-rows.h"
#include "app/widgets/hg-widgets.h"
#include "replay/hg-trial.h"

static void add_verdict(GtkListBox *list, const HgVerdict *verdict, gboolean is_shrunk) {
  g_autofree char *name = g_path_get_basename(verdict->name);
  g_autofree char *title = is_shrunk ? g_strdup_printf(_("%s, shrunk"), name) : g_strdup(name);
  g_autofree char *headline = hg_verdict_headline(verdict);
  g_autofree char *explanation =
      verdict->program->trial->fault.error ? NULL : hg_verdict_explain(verdict);
  g_autofree char *body = g_strjoin("\n", headline, explanation, NULL);
  GtkWidget *row = hg_list_add_entry(list, title, body, verdict->program->trial->fault.error != 0);
  g_object_set_data(G_OBJECT(row), "verdict", (gpointer)verdict);
}

static void refill(GtkListBox *list, const HgCheck *check) {
  gboolean is_shrunk_listed = !check || !check->shrunk;
  hg_list_empty(list);
  hg_list_add_note(list, check ? check->summary : _("Each trace's result will be listed here."));
  for (guint i = 0; check && i < check->verdicts->len; i++) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    add_verdict(list, verdict, FALSE);
    if (verdict->program->trial->fault.error && !is_shrunk_listed) {
      add_verdict(list, check->shrunk, TRUE);
      is_shrunk_listed = TRUE;
    }
  }
}

static void on_changed(gpointer list, HgChange change) {
  const HgSession *session = g_object_get_data(list, "session");
  if (change & (HG_CHANGE_CHECK | HG_CHANGE_REPLACED))
    refill(list, hg_session_check(session));
  GtkListBoxRow *row = NULL;
  for (int i = 1; change & (HG_CHANGE_CHECK | HG_CHANGE_VERDICT) &&
                  (row = gtk_list_box_get_row_at_index(list, i));
       i++)
    hg_widget_set_class(row, "current",
                        g_object_get_data(G_OBJECT(row), "verdict") == hg_session_verdict(session));
}

static void on_activated(HgSession *session, GObject *row) {
  hg_session_flush(session);
  if (hg_session_check(session))
    hg_session_show_verdict(session, g_object_get_data(row, "verdict"));
}

void hg_verdict_list_attach(GtkListBox *list, HgSession *session) {
  g_object_set_data(G_OBJECT(list), "session", session);
  g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_activated), session);
  hg_session_watch(session, on_changed, list);
}
