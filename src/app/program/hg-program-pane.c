/* Chooses between the editor, a project's other files and the listing, and fills the listing. */
#include "app/program/hg-program-pane.h"

#include <glib/gi18n.h>

#include "app/program/hg-program-editor.h"
#include "app/program/hg-search-bar.h"
#include "app/widgets/hg-table.h"
#include "app/widgets/hg-widgets.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

#define LONGEST_LINE_LISTED 200
#define PAUSE_MILLISECONDS 150
#define CALLS_HEIGHT 140

struct _HgProgramPane {
  GtkBox parent_instance;
  HgSession *session;
  HgProjectFiles *project;
  GtkWidget *editor_scroller;
  HgProgramEditor *editor;
  GtkWidget *viewer_scroller;
  HgProgramEditor *viewer; /* for the other files */
  GtkWidget *file_bar;
  GtkDropDown *files;
  HgSearchBar *search_bar;
  HgTable *listing;
  GtkLabel *note;
  gboolean shows_c;
  gboolean lists_calls;
  HgPaneContent content;
  guint32 file; /* of the project, that is shown; the first is the document's text */
  gboolean updating;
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
  if (content->note)
    return g_strdup(content->note);
  return g_strdup(hg_program_editor_can_hold(document)
                      ? ""
                      : _("Too long to edit here. Clicks still add steps."));
}

static void list_files(HgProgramPane *self) {
  const guint32 count = hg_project_files_count(self->project);
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (guint32 i = 1; i <= count; i++)
    gtk_string_list_append(names, hg_project_files_name(self->project, i));
  self->updating = TRUE;
  hg_drop_down_fill(self->files, names, _("Source file"));
  self->updating = FALSE;
  gtk_widget_set_visible(self->file_bar, count > 1);
  hg_program_editor_mark_origin(self->editor, 0);
  self->file = 0;
}

static void show_file(HgProgramPane *self, guint32 file) {
  const HgPaneContent *content = &self->content;
  const gboolean fits = hg_program_editor_can_hold(hg_session_document(self->session));
  const gboolean editable = fits && !content->has_no_text;
  HgProgramEditor *shown = file > 1 ? self->viewer : self->editor;
  if (file > 1 && file != self->file) {
    hg_program_editor_show_file(self->viewer, file);
    hg_program_editor_mark_origin(self->viewer, 0);
  }
  self->file = file;
  hg_project_files_set_shown(self->project, file);
  self->updating = TRUE;
  gtk_drop_down_set_selected(self->files, file - 1);
  self->updating = FALSE;
  if (fits || file > 1)
    hg_program_editor_mark_lines(shown, file == MAX(content->file, 1) ? content->current_line : 0,
                                 content->stays_put);
  hg_search_bar_set_view(self->search_bar, GTK_SOURCE_VIEW(shown));
  gtk_widget_set_visible(self->viewer_scroller, file > 1);
  gtk_widget_set_visible(self->editor_scroller, file == 1 && editable);
  gtk_widget_set_visible(GTK_WIDGET(self->listing), (file == 1 && !editable) || self->lists_calls);
  g_object_set(self->listing, "vexpand", !editable, "height-request", editable ? CALLS_HEIGHT : -1,
               NULL);
}

static void on_file_chosen(HgProgramPane *self) {
  if (self->updating)
    return;
  const guint32 file = gtk_drop_down_get_selected(self->files) + 1;
  hg_session_flush(self->session);
  show_file(self, file);
}

void hg_program_pane_show_origin(HgProgramPane *self, guint32 file, guint32 line) {
  if (line && file != self->file)
    hg_session_flush(self->session);
  if (line)
    show_file(self, file);
  hg_program_editor_mark_origin(self->editor, file == 1 ? line : 0);
  hg_program_editor_mark_origin(self->viewer, file > 1 ? line : 0);
}

void hg_program_pane_search(HgProgramPane *self) {
  hg_search_bar_open(self->search_bar);
}

void hg_program_pane_show(HgProgramPane *self, const HgPaneContent *content, HgChange change) {
  const HgDocument *document = hg_session_document(self->session);
  self->content = *content;
  self->lists_calls = content->lists_calls;
  if (change & HG_CHANGE_TEXT)
    list_files(self);
  show_file(self, content->file ? content->file : hg_project_files_shown(self->project));
  hg_label_take_text(self->note, make_note(self, content));
  gtk_widget_set_visible(GTK_WIDGET(self->note), *gtk_label_get_text(self->note) != '\0');
  hg_widget_set_class(self->note, "problem", hg_document_problems(document)->count > 0);
  /* Scrolling a long list is slow, so the grid goes first. */
  g_clear_handle_id(&self->listing_source, g_source_remove);
  self->listing_source = g_timeout_add_once(PAUSE_MILLISECONDS, update_listing, self);
}

void hg_program_pane_show_c(HgProgramPane *self, gboolean is_c) {
  self->shows_c = is_c;
  /* Beside C there is no height to spare, and the message has the whole of it. */
  g_object_set(self->note, "wrap", !is_c, "ellipsize",
               is_c ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE, NULL);
  hg_program_editor_show_c(self->editor, is_c);
}

void hg_program_pane_set_models(HgProgramPane *self, const HgModels *models) {
  static const HgTableSource source = {get_cell, .chosen = on_line_chosen};
  self->session = models->session;
  self->project = models->project;
  hg_program_editor_set_session(self->editor, models->session);
  hg_program_editor_set_project(self->viewer, models->session, models->project);
  hg_table_set_source(self->listing, _("Program Listing"), &source, self);
  hg_table_add_column(self->listing, _("Line"), TRUE, FALSE);
  hg_table_add_column(self->listing, _("Statement"), FALSE, TRUE);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_PROGRAM_PANE(object)->listing_source, g_source_remove);
  G_OBJECT_CLASS(hg_program_pane_parent_class)->dispose(object);
}

static void hg_program_pane_class_init(HgProgramPaneClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_type_ensure(HG_TYPE_PROGRAM_EDITOR);
  g_type_ensure(HG_TYPE_SEARCH_BAR);
  g_type_ensure(HG_TYPE_TABLE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("program/program-pane.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, editor_scroller);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, editor);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, viewer_scroller);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, viewer);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, file_bar);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, files);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, search_bar);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, listing);
  gtk_widget_class_bind_template_callback(widget_class, on_file_chosen);
  gtk_widget_class_bind_template_child(widget_class, HgProgramPane, note);
}

static void hg_program_pane_init(HgProgramPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
