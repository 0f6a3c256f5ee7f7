/* Chooses between the editor and the listing, and fills the listing. */
#include "app/program/hg-program-pane.h"

#include <glib/gi18n.h>

#include "app/program/hg-program-editor.h"
#include "app/widgets/hg-table.h"
#include "app/widgets/hg-widgets.h"

#define LONGEST_LINE_LISTED 200
#define PAUSE_MILLISECONDS 150

struct _HgProgramPane {
  GtkBox parent_instance;
  HgSession *session;
  GtkWidget *editor_scroller;
  HgProgramEditor *editor;
  HgTable *listing;
  GtkLabel *note;
  guint listing_source;
};

G_DEFINE_FINAL_TYPE(HgProgramPane, hg_program_pane, GTK_TYPE_BOX)

static char *get_cell(gpointer session, guint row, guint column, const char **css_class) {
  *css_class = column == 0 ? "dim-label" : "monospace";
  if (column == 0)
    return g_strdup(HG_NUMBER(row + 1));
  const HgWord line = hg_document_line(hg_session_document(session), row + 1);
  return g_utf8_make_valid(line.text, (gssize)MIN(line.length, LONGEST_LINE_LISTED));
}

static void on_line_chosen(gpointer session, guint row) {
  hg_session_seek(session, hg_program_steps_through(
                               hg_document_program(hg_session_document(session)), row + 1));
}

static void update_listing(gpointer data) {
  HgProgramPane *self = data;
  const HgDocument *document = hg_session_document(self->session);
  const HgStatement *statement = hg_machine_statement(hg_session_machine(self->session));
  const guint lines = hg_program_editor_can_hold(document) ? 0 : hg_document_count_lines(document);
  self->listing_source = 0;
  hg_table_update(self->listing, lines);
  hg_table_select(self->listing, statement && statement->line <= lines ? statement->line - 1
                                                                       : GTK_INVALID_LIST_POSITION);
}

static void update_note(HgProgramPane *self, gboolean editable) {
  const HgProblems *problems = hg_document_problems(hg_session_document(self->session));
  const HgProblem *first = &problems->items[0];
  gtk_widget_set_visible(GTK_WIDGET(self->note), problems->count || !editable);
  hg_widget_set_class(self->note, "problem", problems->count > 0);
  if (problems->count)
    hg_label_take_text(self->note,
                       g_strdup_printf(_("Line %u: %s"), MAX(first->line, 1), first->message));
  else
    gtk_label_set_text(self->note, _("Too long to edit here. Clicks still add steps."));
}

static void on_changed(gpointer widget, HgChange change) {
  HgProgramPane *self = widget;
  const gboolean editable = hg_program_editor_can_hold(hg_session_document(self->session));
  if (change & HG_CHANGE_TEXT) {
    gtk_widget_set_visible(self->editor_scroller, editable);
    gtk_widget_set_visible(GTK_WIDGET(self->listing), !editable);
    update_note(self, editable);
  }
  /* Scrolling a long list is slow, so the grid goes first. */
  if (change & HG_CHANGE_STEP) {
    g_clear_handle_id(&self->listing_source, g_source_remove);
    self->listing_source = g_timeout_add_once(PAUSE_MILLISECONDS, update_listing, self);
  }
}

void hg_program_pane_set_session(HgProgramPane *self, HgSession *session) {
  static const HgTableSource source = {get_cell, on_line_chosen, NULL};
  self->session = session;
  hg_program_editor_set_session(self->editor, session);
  hg_table_set_source(self->listing, _("Program Listing"), &source, session);
  hg_table_add_column(self->listing, _("Line"), TRUE, FALSE);
  hg_table_add_column(self->listing, _("Statement"), FALSE, TRUE);
  hg_session_watch(session, on_changed, self);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_PROGRAM_PANE(object)->listing_source, g_source_remove);
  G_OBJECT_CLASS(hg_program_pane_parent_class)->dispose(object);
}

static void hg_program_pane_class_init(HgProgramPaneClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HG_TYPE_PROGRAM_EDITOR);
  g_type_ensure(HG_TYPE_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("program/program-pane.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, editor_scroller);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, editor);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, listing);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, note);
}

static void hg_program_pane_init(HgProgramPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
