/* Keeps a source view and the session's text the same. */
#include "app/program/hg-program-editor.h"

#include "app/hg-resources.h"
#include "app/hg-theme.h"
#include "app/program/hg-completion.h"
#include "formats/hg-c-text.h"
#include "formats/hg-text.h"

#define PAUSE_MILLISECONDS 300
#define WRAP_INDENT 64
#define STEADY_FRAMES 5
#define MOST_FRAMES 120

struct _HgProgramEditor {
  GtkSourceView parent_instance;
  HgSession *session;
  GtkTextBuffer *buffer;
  GtkTextTag *current;
  GtkTextTag *origin;
  GtkTextTag *doubtful;
  GtkTextTag *bad;
  HgProjectFiles *project;
  guint32 file; /* of the project, if it is not the session's text; otherwise 0 */
  GtkTextMark *current_mark;
  guint pause_source;
  guint scroll_tick;
  guint steady_frames;
  guint frames_left;
  gboolean shows_c;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HgProgramEditor, hg_program_editor, GTK_SOURCE_TYPE_VIEW)

static char *buffer_text(const HgProgramEditor *self) {
  char *text = NULL;
  g_object_get(self->buffer, "text", &text, NULL);
  return text;
}

static void hand_over(gpointer data) {
  HgProgramEditor *self = data;
  g_autofree char *text = buffer_text(self);
  self->pause_source = 0;
  self->updating = TRUE;
  if (self->file)
    hg_project_files_edit(self->project, self->file, text);
  else
    hg_session_edit(self->session, text);
  self->updating = FALSE;
}

static void flush(HgProgramEditor *self) {
  if (!self->pause_source)
    return;
  g_source_remove(self->pause_source);
  hand_over(self);
}

static void on_buffer_changed(HgProgramEditor *self) {
  if (self->updating)
    return;
  g_clear_handle_id(&self->pause_source, g_source_remove);
  self->pause_source = g_timeout_add_once(PAUSE_MILLISECONDS, hand_over, self);
}

/* Changes only what differs, so that the cursor and the scrolling stay. */
static void show_text(HgProgramEditor *self, const char *text) {
  g_autofree char *shown = buffer_text(self);
  const HgTextChange change = hg_text_difference(shown, text);
  GtkTextIter start;
  gtk_text_buffer_get_iter_at_offset(self->buffer, &start,
                                     (int)g_utf8_strlen(shown, (gssize)change.offset));
  GtkTextIter end = start;
  gtk_text_iter_forward_chars(&end,
                              (int)g_utf8_strlen(shown + change.offset, (gssize)change.removed));
  g_clear_handle_id(&self->pause_source, g_source_remove);
  self->updating = TRUE;
  GtkSourceCompletion *completion = gtk_source_view_get_completion(GTK_SOURCE_VIEW(self));
  gtk_source_completion_block_interactive(completion);
  gtk_text_buffer_delete(self->buffer, &start, &end);
  gtk_text_buffer_insert(self->buffer, &start, text + change.offset, (int)change.inserted);
  gtk_source_completion_unblock_interactive(completion);
  self->updating = FALSE;
}

static GtkTextIter tag_line(HgProgramEditor *self, GtkTextTag *tag, guint32 line) {
  GtkTextIter start;
  gtk_text_buffer_get_iter_at_line(self->buffer, &start, (int)line - 1);
  GtkTextIter end = start;
  gtk_text_iter_forward_line(&end);
  gtk_text_buffer_apply_tag(self->buffer, tag, &start, &end);
  return start;
}

/* As it measures its first lines, the view may slide past a short text without telling its
 * adjustment, and would then stay blank. */
static void match_adjustment(GtkTextView *view, GtkAdjustment *rows) {
  GdkRectangle visible;
  gtk_text_view_get_visible_rect(view, &visible);
  if (visible.y > gtk_adjustment_get_value(rows))
    g_signal_emit_by_name(rows, "value-changed");
}

/* Returns whether it was in view already. */
static gboolean scroll_to_current_line(HgProgramEditor *self) {
  GtkTextView *view = GTK_TEXT_VIEW(self);
  GtkAdjustment *rows = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self));
  match_adjustment(view, rows);
  const double before = gtk_adjustment_get_value(rows);
  GtkTextIter line;
  GdkRectangle visible;
  int top = 0;
  int height = 0;
  gtk_text_buffer_get_iter_at_mark(self->buffer, &line, self->current_mark);
  gtk_text_view_get_line_yrange(view, &line, &top, &height);
  gtk_text_view_get_visible_rect(view, &visible);
  const int margin = visible.height / 10;
  if (top < visible.y + margin ||
      top + MIN(height, visible.height / 2) > visible.y + visible.height - margin)
    gtk_adjustment_set_value(rows, before + top - visible.y - visible.height / 3.0);
  return height > 0 && visible.height > 0 && gtk_adjustment_get_value(rows) == before;
}

/* The view measures its lines bit by bit, and that or a change of size ends its own scrolling
 * half way. So this looks again at each frame until the line stays in view. */
static gboolean keep_line_in_view(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                                  G_GNUC_UNUSED gpointer data) {
  HgProgramEditor *self = HG_PROGRAM_EDITOR(widget);
  const gboolean is_mapped = gtk_widget_get_mapped(widget);
  self->steady_frames = is_mapped && scroll_to_current_line(self) ? self->steady_frames + 1 : 0;
  if (is_mapped && self->steady_frames < STEADY_FRAMES && --self->frames_left)
    return G_SOURCE_CONTINUE;
  self->scroll_tick = 0;
  return G_SOURCE_REMOVE;
}

static void reveal_current_line(HgProgramEditor *self) {
  self->steady_frames = 0;
  self->frames_left = MOST_FRAMES;
  if (!self->scroll_tick)
    self->scroll_tick =
        gtk_widget_add_tick_callback(GTK_WIDGET(self), keep_line_in_view, NULL, NULL);
}

static gboolean is_in_shown_file(const HgProgramEditor *self, const HgDiagnostic *diagnostic) {
  if (!self->file || !diagnostic->file)
    return !self->file && !diagnostic->file;
  return hg_project_files_find(self->project, diagnostic->file) == self->file;
}

static void underline_diagnostics(HgProgramEditor *self, const HgProblems *problems) {
  for (guint i = 0; hg_problems_diagnostic(problems, i); i++) {
    const HgDiagnostic *diagnostic = hg_problems_diagnostic(problems, i);
    if (diagnostic->line && is_in_shown_file(self, diagnostic))
      tag_line(self, diagnostic->is_error ? self->bad : self->doubtful, diagnostic->line);
  }
}

void hg_program_editor_mark_lines(HgProgramEditor *self, guint32 current_line, gboolean stays_put) {
  const HgProblems *problems = hg_document_problems(hg_session_document(self->session));
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->current, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->bad, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->doubtful, &start, &end);
  underline_diagnostics(self, problems);
  if (self->shows_c)
    gtk_text_buffer_get_iter_at_mark(self->buffer, &start,
                                     gtk_text_buffer_get_insert(self->buffer));
  for (guint i = self->file ? 0 : problems->count; i-- > 0;) {
    if (problems->items[i].line || !self->shows_c)
      start = tag_line(self, self->bad, MAX(problems->items[i].line, 1));
  }
  if (current_line)
    start = tag_line(self, self->current, current_line);
  gtk_text_buffer_move_mark(self->buffer, self->current_mark, &start);
  if (!self->updating && (current_line || problems->count || !stays_put))
    reveal_current_line(self);
}

void hg_program_editor_mark_origin(HgProgramEditor *self, guint32 line) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(self->buffer, &start, &end);
  gtk_text_buffer_remove_tag(self->buffer, self->origin, &start, &end);
  if (!line)
    return;
  start = tag_line(self, self->origin, line);
  gtk_text_buffer_move_mark(self->buffer, self->current_mark, &start);
  reveal_current_line(self);
}

void hg_program_editor_set_project(HgProgramEditor *self, HgSession *session,
                                   HgProjectFiles *project) {
  self->session = session;
  self->project = project;
  hg_listen(session, "flush", flush, self);
}

void hg_program_editor_show_file(HgProgramEditor *self, guint32 file) {
  if (file == self->file && (self->updating || self->pause_source))
    return;
  self->file = file;
  show_text(self, hg_project_files_text(self->project, file));
  hg_program_editor_show_c(self, TRUE);
  gtk_text_view_set_editable(GTK_TEXT_VIEW(self), hg_project_files_can_edit(self->project, file));
}

void hg_program_editor_show_c(HgProgramEditor *self, gboolean is_c) {
  self->shows_c = is_c;
  g_autofree char *text = NULL;
  if (is_c)
    g_object_get(self->buffer, "text", &text, NULL);
  const char *name = !is_c ? "heapgrid" : hg_text_looks_like_cxx(text) ? "cpp" : "c";
  GtkSourceLanguage *language =
      gtk_source_language_manager_get_language(gtk_source_language_manager_get_default(), name);
  if (language == gtk_source_buffer_get_language(GTK_SOURCE_BUFFER(self->buffer)))
    return;
  gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(self->buffer), language);
  g_object_set(self, "auto-indent", is_c, "tab-width", is_c ? 4 : 8, "indent",
               is_c ? -WRAP_INDENT : 0, NULL);
}

static void on_changed(gpointer widget, HgChange change) {
  HgProgramEditor *self = widget;
  const HgDocument *document = hg_session_document(self->session);
  const gboolean fits = hg_program_editor_can_hold(document);
  if (change & HG_CHANGE_TEXT && !self->updating)
    show_text(self, fits ? hg_document_text(document)->str : "");
  /* The text tells whether it is C or C++. */
  if (change & HG_CHANGE_TEXT && self->shows_c)
    hg_program_editor_show_c(self, TRUE);
  if (change & HG_CHANGE_REPLACED && self->shows_c) {
    GtkTextIter start;
    gtk_text_buffer_get_start_iter(self->buffer, &start);
    gtk_text_buffer_place_cursor(self->buffer, &start);
  }
}

static guint32 line_at(HgProgramEditor *self, double y) {
  GtkTextIter iter;
  int buffer_y = 0;
  gtk_text_view_window_to_buffer_coords(GTK_TEXT_VIEW(self), GTK_TEXT_WINDOW_WIDGET, 0, (int)y,
                                        NULL, &buffer_y);
  gtk_text_view_get_line_at_y(GTK_TEXT_VIEW(self), &iter, buffer_y, NULL);
  return (guint32)gtk_text_iter_get_line(&iter) + 1;
}

static void on_gutter_pressed(HgProgramEditor *self, G_GNUC_UNUSED int count,
                              G_GNUC_UNUSED double x, double y, GtkGesture *gesture) {
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  flush(self);
  hg_session_seek_line(self->session, MAX(self->file, 1), line_at(self, y));
}

static gboolean query_tooltip(GtkWidget *widget, G_GNUC_UNUSED int x, int y, gboolean keyboard,
                              GtkTooltip *tooltip) {
  HgProgramEditor *self = HG_PROGRAM_EDITOR(widget);
  const HgProblems *problems = hg_document_problems(hg_session_document(self->session));
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; hg_problems_diagnostic(problems, i); i++) {
    const HgDiagnostic *diagnostic = hg_problems_diagnostic(problems, i);
    if (diagnostic->line == line_at(self, y) && is_in_shown_file(self, diagnostic))
      g_string_append_printf(text, "%s%s", text->len ? "\n" : "", diagnostic->message);
  }
  for (guint i = 0; i < problems->count && !text->len && !self->file; i++) {
    if (problems->items[i].line == line_at(self, y))
      g_string_append(text, problems->items[i].message);
  }
  gtk_tooltip_set_text(tooltip, text->str);
  return text->len && !keyboard;
}

static void apply_theme(HgProgramEditor *self) {
  const HgPalette palette = hg_theme_palette(GTK_WIDGET(self));
  const GdkRGBA current = hg_theme_rgba(palette.accent, 0.22F);
  const GdkRGBA bad = hg_theme_rgba(palette.danger, 1);
  g_object_set(self->current, "paragraph-background-rgba", &current, NULL);
  const GdkRGBA origin = hg_theme_rgba(palette.marked, 0.22F);
  g_object_set(self->origin, "paragraph-background-rgba", &origin, NULL);
  const GdkRGBA doubtful = hg_theme_rgba(palette.search, 1);
  g_object_set(self->doubtful, "underline-rgba", &doubtful, NULL);
  g_object_set(self->bad, "underline-rgba", &bad, NULL);
  gtk_source_buffer_set_style_scheme(
      GTK_SOURCE_BUFFER(self->buffer),
      gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(),
                                                 palette.dark ? "Adwaita-dark" : "Adwaita"));
}

void hg_program_editor_set_session(HgProgramEditor *self, HgSession *session) {
  self->session = session;
  g_signal_connect_object(session, "flush", G_CALLBACK(flush), self, G_CONNECT_SWAPPED);
  hg_completion_attach(GTK_SOURCE_VIEW(self), session);
  hg_session_watch(session, on_changed, self);
}

static GtkSourceLanguage *load_language(void) {
  GtkSourceLanguageManager *manager = gtk_source_language_manager_get_default();
  gtk_source_language_manager_append_search_path(manager, "resource://" HG_RESOURCE("syntax"));
  return gtk_source_language_manager_get_language(manager, "heapgrid");
}

static void constructed(GObject *object) {
  HgProgramEditor *self = HG_PROGRAM_EDITOR(object);
  G_OBJECT_CLASS(hg_program_editor_parent_class)->constructed(object);
  self->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
  /* Undo belongs to the document, where typing and clicks take turns. */
  g_object_set(self->buffer, "language", load_language(), "enable-undo", FALSE,
               "highlight-matching-brackets", FALSE, NULL);
  self->current = gtk_text_buffer_create_tag(self->buffer, NULL, NULL);
  self->origin = gtk_text_buffer_create_tag(self->buffer, NULL, NULL);
  self->doubtful =
      gtk_text_buffer_create_tag(self->buffer, NULL, "underline", PANGO_UNDERLINE_ERROR, NULL);
  self->bad =
      gtk_text_buffer_create_tag(self->buffer, NULL, "underline", PANGO_UNDERLINE_ERROR, NULL);
  GtkTextIter start;
  gtk_text_buffer_get_start_iter(self->buffer, &start);
  self->current_mark = gtk_text_buffer_create_mark(self->buffer, NULL, &start, TRUE);
  g_signal_connect_object(self->buffer, "changed", G_CALLBACK(on_buffer_changed), self,
                          G_CONNECT_SWAPPED);

  GtkWidget *gutter =
      GTK_WIDGET(gtk_source_view_get_gutter(GTK_SOURCE_VIEW(self), GTK_TEXT_WINDOW_LEFT));
  GtkEventController *click =
      g_object_new(GTK_TYPE_GESTURE_CLICK, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_gutter_pressed), self);
  gtk_widget_add_controller(gutter, click);
  gtk_widget_set_cursor_from_name(gutter, "pointer");

  g_signal_connect(self, "map", G_CALLBACK(reveal_current_line), NULL);
  apply_theme(self);
  g_signal_connect_object(gtk_settings_get_default(), "notify", G_CALLBACK(apply_theme), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&HG_PROGRAM_EDITOR(object)->pause_source, g_source_remove);
  G_OBJECT_CLASS(hg_program_editor_parent_class)->dispose(object);
}

static void hg_program_editor_class_init(HgProgramEditorClass *class) {
  G_OBJECT_CLASS(class)->constructed = constructed;
  G_OBJECT_CLASS(class)->dispose = dispose;
  GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
}

static void hg_program_editor_init(G_GNUC_UNUSED HgProgramEditor *self) {
}
