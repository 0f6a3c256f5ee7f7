/* Fills a list box with findings, and marks the one of the current step. */
#include "app/source/hg-findings-list.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-list-rows.h"
#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

#define MAX_LISTED 100
#define HEIGHT 170
#define COMPACT_HEIGHT 76

static void add_finding(GtkListBox *list, const HgProgram *program, const HgFinding *finding) {
  const HgRecordedStep *step = hg_recording_step(program->recording, finding->step);
  g_autofree char *place =
      hg_recording_place_to_string(program->recording, step->file, step->line, FALSE);
  g_autofree char *title = hg_finding_line(program->recording, finding)
                               ? g_strdup_printf("%s, %s", hg_finding_title(finding->kind), place)
                               : g_strdup(hg_finding_title(finding->kind));
  g_autofree char *explanation = hg_explain_finding(program, finding);
  hg_list_add_entry(list, title, explanation, TRUE);
}

static void add_verdict(GtkListBox *list, const HgRecording *recording) {
  g_autofree char *verdict = hg_explain_verdict(recording);
  hg_list_add_note(list, verdict);
}

static void refill(GtkListBox *list, const HgProgram *program) {
  const guint count = program->recording ? program->recording->findings->len : 0;
  hg_list_empty(list);
  for (guint i = 0; i < MIN(count, MAX_LISTED); i++)
    add_finding(list, program, hg_recording_finding(program->recording, i));
  if (count > MAX_LISTED)
    hg_list_add_note(list, "…");
  else if (program->recording && (count == 0 || !hg_recording_is_complete(program->recording)))
    add_verdict(list, program->recording);
}

static void on_changed(gpointer list, HgChange change) {
  const HgSession *session = g_object_get_data(list, "session");
  const HgRecording *recording = hg_session_program(session)->recording;
  if (change & HG_CHANGE_TEXT)
    refill(list, hg_session_program(session));
  /* After an edit their lines may be others. */
  hg_widget_set_class(list, "dim-label",
                      recording && !hg_document_run_is_current(hg_session_document(session)));
  for (guint i = 0;
       change & HG_CHANGE_STEP && recording && i < MIN(recording->findings->len, MAX_LISTED); i++)
    hg_widget_set_class(gtk_list_box_get_row_at_index(list, (int)i), "current",
                        hg_recording_finding(recording, i)->step ==
                            hg_machine_steps(hg_session_machine(session)));
}

static void on_activated(HgSession *session, GtkListBoxRow *row) {
  const HgRecording *recording = hg_session_program(session)->recording;
  hg_session_seek(session,
                  hg_recording_finding(recording, (guint32)gtk_list_box_row_get_index(row))->step);
}

GtkWidget *hg_findings_list_new(HgSession *session, gboolean is_compact) {
  GtkListBox *list = NULL;
  GtkWidget *scrolled = hg_list_new_scrolled(_("Findings"), &list);
  gtk_widget_set_size_request(scrolled, -1, is_compact ? COMPACT_HEIGHT : HEIGHT);
  g_object_set_data(G_OBJECT(list), "session", session);
  g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_activated), session);
  hg_session_watch(session, on_changed, list);
  return hg_titled_part_new(_("Findings"), scrolled);
}
