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
#define OUTPUT_SHOWN 8192
#define CALLS_HEIGHT 140

struct _HgProgramPane {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkWidget *editor_scroller;
  HgProgramEditor *editor;
  HgTable *listing;
  GtkLabel *note;
  GtkWidget *output_part;
  GtkTextView *output;
  guint32 file;       /* of a recording, that the step is in */
  char **other_lines; /* of that file, unless it is the first */
  guint listing_source;
};

G_DEFINE_FINAL_TYPE(HgProgramPane, hg_program_pane, GTK_TYPE_BOX)

static gboolean lists_calls(const HgProgramPane *self) {
  return hg_session_is_command(self->session) ||
         (hg_session_is_allocator(self->session) && !hg_session_program(self->session)->recording);
}

static char *get_cell(gpointer owner, guint row, guint column, const char **css_class) {
  const HgProgramPane *self = owner;
  *css_class = column == 0 ? "dim-label" : "monospace";
  if (column == 0)
    return g_strdup(HG_NUMBER(row + 1));
  const HgProgram *program = hg_session_program(self->session);
  if (lists_calls(self) && row >= hg_program_length(program))
    return g_strdup("");
  if (lists_calls(self))
    return program->trial ? hg_describe_trial_call(program->trial, row + 1)
                          : hg_describe_call(program, row + 1);
  if (self->other_lines)
    return g_strdup(row < g_strv_length(self->other_lines) ? self->other_lines[row] : "");
  const HgWord line = hg_document_line(hg_session_document(self->session), row + 1);
  return g_utf8_make_valid(line.text, (gssize)MIN(line.length, LONGEST_LINE_LISTED));
}

static void on_line_chosen(gpointer owner, guint row) {
  const HgProgramPane *self = owner;
  if (lists_calls(self))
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
  if (lists_calls(self)) {
    lines = hg_history_length(hg_document_history(document));
    line = hg_history_position(hg_document_history(document));
  }
  self->listing_source = 0;
  hg_table_set_title(self->listing, 0, lists_calls(self) ? _("Step") : _("Line"));
  hg_table_set_title(self->listing, 1, lists_calls(self) ? _("Call") : _("Statement"));
  hg_table_update(self->listing, lines);
  hg_table_select(self->listing, line && line <= lines ? line - 1 : GTK_INVALID_LIST_POSITION);
}

static char *make_note(const HgProgramPane *self) {
  const HgDocument *document = hg_session_document(self->session);
  const HgProblem *first = hg_document_problems(document)->items;
  const HgRecording *recording = hg_document_program(document)->recording;
  if (hg_document_problems(document)->count)
    return first->line || !hg_document_is_c(document)
               ? g_strdup_printf(_("Line %u: %s"), MAX(first->line, 1), first->message)
               : g_strdup(first->message);
  if (self->other_lines)
    return g_strdup_printf(_("This step is in %s."),
                           hg_recording_file(recording, self->file)->name);
  if (hg_check_results_are_stale(self->models->results))
    return g_strdup(_("Edited since it was checked. Press Check."));
  if (recording && !recording->is_command && !hg_document_run_is_current(document))
    return g_strdup(_("Edited since it ran. Press Run."));
  return g_strdup(hg_program_editor_can_hold(document)
                      ? ""
                      : _("Too long to edit here. Clicks still add steps."));
}

static void follow_file(HgProgramPane *self, gboolean is_new_run) {
  const HgDocument *document = hg_session_document(self->session);
  const HgRecording *recording = hg_document_program(document)->recording;
  const guint32 step = hg_machine_steps(hg_session_machine(self->session));
  const gboolean is_followed =
      step && hg_document_run_is_current(document) && !hg_document_problems(document)->count;
  const guint32 file = is_followed ? hg_recording_step(recording, step)->file : 1;
  if (file == self->file && !is_new_run)
    return;
  self->file = file;
  g_clear_pointer(&self->other_lines, g_strfreev);
  if (file == 1)
    return;
  g_autoptr(GString) text = g_string_new(hg_recording_file(recording, file)->text->str);
  hg_source_decode(text);
  self->other_lines = g_strsplit(text->str, "\n", -1);
}

/* The end of what has been printed up to this step. */
static void update_output(HgProgramPane *self) {
  const HgRecording *recording = hg_session_program(self->session)->recording;
  gtk_widget_set_visible(self->output_part, recording && recording->output->len);
  if (!recording)
    return;
  const gsize end =
      hg_recording_step(recording, hg_machine_steps(hg_session_machine(self->session)))->output_end;
  g_autofree char *text = g_utf8_make_valid(recording->output->str + end - MIN(end, OUTPUT_SHOWN),
                                            (gssize)MIN(end, OUTPUT_SHOWN));
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->output);
  gtk_text_buffer_set_text(buffer, text, (int)strlen(text) - g_str_has_suffix(text, "\n"));
}

static void scroll_to_end(GtkAdjustment *rows) {
  gtk_adjustment_set_value(rows, gtk_adjustment_get_upper(rows));
}

static void on_changed(gpointer widget, HgChange change) {
  HgProgramPane *self = widget;
  if (!(change & HG_CHANGE_STEP))
    return;
  const HgDocument *document = hg_session_document(self->session);
  follow_file(self, (change & HG_CHANGE_TEXT) != 0);
  const gboolean editable = hg_program_editor_can_hold(document) && !self->other_lines &&
                            !hg_session_is_command(self->session);
  gtk_widget_set_visible(self->editor_scroller, editable);
  gtk_widget_set_visible(GTK_WIDGET(self->listing),
                         !editable || hg_session_is_allocator(self->session));
  g_object_set(self->listing, "vexpand", !editable, "height-request", editable ? CALLS_HEIGHT : -1,
               NULL);
  hg_label_take_text(self->note, make_note(self));
  gtk_widget_set_visible(GTK_WIDGET(self->note), *gtk_label_get_text(self->note) != '\0');
  hg_widget_set_class(self->note, "problem", hg_document_problems(document)->count > 0);
  update_output(self);
  /* Scrolling a long list is slow, so the grid goes first. */
  g_clear_handle_id(&self->listing_source, g_source_remove);
  self->listing_source =
      g_timeout_add_once(self->other_lines ? 0 : PAUSE_MILLISECONDS, update_listing, self);
}

void hg_program_pane_set_models(HgProgramPane *self, const HgModels *models) {
  static const HgTableSource source = {get_cell, on_line_chosen, NULL};
  self->models = models;
  self->session = models->session;
  hg_program_editor_set_session(self->editor, models->session, models->results);
  hg_table_set_source(self->listing, _("Program Listing"), &source, self);
  hg_table_add_column(self->listing, _("Line"), TRUE, FALSE);
  hg_table_add_column(self->listing, _("Statement"), FALSE, TRUE);
  hg_session_watch(models->session, on_changed, self);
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
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, output_part);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, output);
}

static void hg_program_pane_init(HgProgramPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->output)), "changed",
                   G_CALLBACK(scroll_to_end), NULL);
}
