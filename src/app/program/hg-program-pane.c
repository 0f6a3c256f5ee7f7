/* Chooses between the editor and the listing, and fills the listing. */
#include "app/program/hg-program-pane.h"

#include <glib/gi18n.h>

#include "app/program/hg-program-editor.h"
#include "app/widgets/hg-table.h"
#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "formats/hg-source-encoding.h"
#include "replay/hg-recording.h"

#define LONGEST_LINE_LISTED 200
#define PAUSE_MILLISECONDS 150
#define CALLS_HEIGHT 140

struct _HgProgramPane {
  GtkBox parent_instance;
  HgSession *session;
  GtkWidget *editor_scroller;
  HgProgramEditor *editor;
  HgTable *listing;
  GtkLabel *note;
  gboolean shows_c;
  gboolean lists_calls;
  guint32 file;       /* of a recording, that the step is in */
  char **other_lines; /* of that file, unless it is the first */
  guint listing_source;
};

G_DEFINE_FINAL_TYPE(HgProgramPane, hg_program_pane, GTK_TYPE_BOX)

static char *get_cell(gpointer owner, guint row, guint column, const char **css_class) {
  const HgProgramPane *self = owner;
  *css_class = column == 0 ? "dim-label" : "monospace";
  if (column == 0)
    return g_strdup(HG_NUMBER(row + 1));
  const HgProgram *program = hg_session_program(self->session);
  if (self->lists_calls && row >= hg_program_length(program))
    return g_strdup("");
  if (self->lists_calls)
    return program->trial ? hg_describe_trial_call(program->trial, row + 1)
                          : hg_describe_call(program, row + 1);
  if (self->other_lines)
    return g_strdup(row < g_strv_length(self->other_lines) ? self->other_lines[row] : "");
  const HgWord line = hg_document_line(hg_session_document(self->session), row + 1);
  return g_utf8_make_valid(line.text, (gssize)MIN(line.length, LONGEST_LINE_LISTED));
}

static void on_line_chosen(gpointer owner, guint row) {
  const HgProgramPane *self = owner;
  if (self->lists_calls)
    hg_session_seek(self->session, row + 1);
  else
    hg_session_seek_line(self->session, self->file, row + 1);
}

static void update_listing(gpointer data) {
  HgProgramPane *self = data;
  const HgDocument *document = hg_session_document(self->session);
  const HgStatement *statement = hg_machine_statement(hg_session_machine(self->session));
  guint lines = hg_program_editor_can_hold(document) ? 0 : hg_document_count_lines(document);
  if (self->other_lines)
    lines = g_strv_length(self->other_lines);
  guint32 line = statement ? statement->line : 0;
  if (self->lists_calls) {
    lines = hg_history_length(hg_document_history(document));
    line = hg_history_position(hg_document_history(document));
  }
  self->listing_source = 0;
  hg_table_set_title(self->listing, 0, self->lists_calls ? _("Step") : _("Line"));
  hg_table_set_title(self->listing, 1, self->lists_calls ? _("Call") : _("Statement"));
  hg_table_update(self->listing, lines);
  hg_table_select(self->listing, line && line <= lines ? line - 1 : GTK_INVALID_LIST_POSITION);
}

static char *make_note(const HgProgramPane *self, const HgPaneContent *content) {
  const HgDocument *document = hg_session_document(self->session);
  const HgProblem *first = hg_document_problems(document)->items;
  if (hg_document_problems(document)->count)
    return first->line || !self->shows_c
               ? g_strdup_printf(_("Line %u: %s"), MAX(first->line, 1), first->message)
               : g_strdup(first->message);
  if (self->other_lines)
    return g_strdup_printf(
        _("This step is in %s."),
        hg_recording_file(hg_document_program(document)->recording, self->file)->name);
  if (content->note)
    return g_strdup(content->note);
  return g_strdup(hg_program_editor_can_hold(document)
                      ? ""
                      : _("Too long to edit here. Clicks still add steps."));
}

static void follow_file(HgProgramPane *self, guint32 file, gboolean is_new_recording) {
  if (file == self->file && !is_new_recording)
    return;
  self->file = file;
  g_clear_pointer(&self->other_lines, g_strfreev);
  if (file == 1)
    return;
  g_autoptr(GString) text = g_string_new(
      hg_recording_file(hg_session_program(self->session)->recording, file)->text->str);
  hg_source_decode(text);
  self->other_lines = g_strsplit(text->str, "\n", -1);
}

void hg_program_pane_show(HgProgramPane *self, const HgPaneContent *content, HgChange change) {
  const HgDocument *document = hg_session_document(self->session);
  self->lists_calls = content->lists_calls;
  follow_file(self, MAX(content->file, 1), (change & HG_CHANGE_TEXT) != 0);
  const gboolean editable =
      hg_program_editor_can_hold(document) && !self->other_lines && !content->has_no_text;
  if (hg_program_editor_can_hold(document))
    hg_program_editor_mark_lines(self->editor, content->current_line, content->stays_put);
  gtk_widget_set_visible(self->editor_scroller, editable);
  gtk_widget_set_visible(GTK_WIDGET(self->listing), !editable || self->lists_calls);
  g_object_set(self->listing, "vexpand", !editable, "height-request", editable ? CALLS_HEIGHT : -1,
               NULL);
  hg_label_take_text(self->note, make_note(self, content));
  gtk_widget_set_visible(GTK_WIDGET(self->note), *gtk_label_get_text(self->note) != '\0');
  hg_widget_set_class(self->note, "problem", hg_document_problems(document)->count > 0);
  /* Scrolling a long list is slow, so the grid goes first. */
  g_clear_handle_id(&self->listing_source, g_source_remove);
  self->listing_source =
      g_timeout_add_once(self->other_lines ? 0 : PAUSE_MILLISECONDS, update_listing, self);
}

void hg_program_pane_show_c(HgProgramPane *self, gboolean is_c) {
  self->shows_c = is_c;
  hg_program_editor_show_c(self->editor, is_c);
}

void hg_program_pane_set_session(HgProgramPane *self, HgSession *session) {
  static const HgTableSource source = {get_cell, on_line_chosen, NULL};
  self->session = session;
  hg_program_editor_set_session(self->editor, session);
  hg_table_set_source(self->listing, _("Program Listing"), &source, self);
  hg_table_add_column(self->listing, _("Line"), TRUE, FALSE);
  hg_table_add_column(self->listing, _("Statement"), FALSE, TRUE);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_PROGRAM_PANE(object)->listing_source, g_source_remove);
  g_clear_pointer(&HG_PROGRAM_PANE(object)->other_lines, g_strfreev);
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
