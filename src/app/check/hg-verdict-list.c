/* Fills a list box with verdicts, and marks the one on show. */
#include "app/check/hg-verdict-list.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-list-rows.h"
#include "app/widgets/hg-widgets.h"
#include "replay/hg-trial.h"

typedef enum {
  AS_GIVEN,
  SHRUNK,
  DIRTY,
} Variant;

static char *name_origin(const HgTrial *trial) {
  const HgTrialOrigin *origin = &trial->origin;
  return origin->frame.line ? g_strdup_printf(_("It began at step %s, on line %u."),
                                              HG_COUNT(origin->step), origin->frame.line)
                            : NULL;
}

static void add_verdict(GtkListBox *list, const HgVerdict *verdict, Variant variant) {
  g_autofree char *name = g_path_get_basename(verdict->name);
  g_autofree char *title =
      variant == AS_GIVEN
          ? g_strdup(name)
          : g_strdup_printf(variant == SHRUNK ? _("%s, shrunk") : _("%s, on a dirty heap"), name);
  g_autofree char *headline = hg_verdict_headline(verdict);
  g_autofree char *explanation = verdict->program->trial->fault.error
                                     ? name_origin(verdict->program->trial)
                                     : hg_verdict_explain(verdict);
  g_autofree char *body =
      g_strjoin("\n", headline, variant == DIRTY ? hg_dirty_heap_warning() : explanation, NULL);
  GtkWidget *row = hg_list_add_entry(list, title, body, verdict->program->trial->fault.error != 0);
  g_object_set_data(G_OBJECT(row), "verdict", (gpointer)verdict);
}

static void refill(GtkListBox *list, const HgCheck *check) {
  gboolean is_shrunk_listed = !check || !check->shrunk;
  hg_list_empty(list);
  hg_list_add_note(list, check ? check->summary : _("Each trace's result will be listed here."));
  for (guint i = 0; check && i < check->verdicts->len; i++) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    add_verdict(list, verdict, AS_GIVEN);
    if (verdict->dirty)
      add_verdict(list, verdict->dirty, DIRTY);
    if (verdict->program->trial->fault.error && !is_shrunk_listed) {
      add_verdict(list, check->shrunk, SHRUNK);
      is_shrunk_listed = TRUE;
    }
  }
}

static void mark_shown(GtkListBox *list, const HgCheckResults *results) {
  GtkListBoxRow *row = NULL;
  for (int i = 1; (row = gtk_list_box_get_row_at_index(list, i)); i++)
    hg_widget_set_class(row, "current",
                        g_object_get_data(G_OBJECT(row), "verdict") ==
                            hg_check_results_shown(results));
}

static void on_changed(GtkListBox *list, const HgCheckResults *results) {
  refill(list, hg_check_results_check(results));
  mark_shown(list, results);
}

static void on_activated(HgCheckResults *results, GObject *row) {
  hg_check_results_show(results, g_object_get_data(row, "verdict"));
}

GtkWidget *hg_verdict_list_new(HgCheckResults *results) {
  GtkListBox *list = NULL;
  GtkWidget *scrolled = hg_list_new_scrolled(_("Results by Trace"), &list);
  gtk_widget_set_vexpand(scrolled, TRUE);
  hg_listen(list, "row-activated", on_activated, results);
  hg_listen(results, "changed", on_changed, list);
  hg_listen(results, "verdict-shown", mark_shown, list);
  on_changed(list, results);
  return scrolled;
}
