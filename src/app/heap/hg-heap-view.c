/* Opens the workspace that a document needs, and gives it its frame. */
#include "app/heap/hg-heap-view.h"

#include <glib/gi18n.h>

#include "app/heap/hg-pane-widths.h"
#include "app/hg-settings.h"
#include "app/widgets/hg-hints.h"
#include "app/widgets/hg-widgets.h"

/* The text size for which the ordinary window is laid out. */
#define NORMAL_TEXT 15.0
/* In sizes of that text. */
#define PRESENTED_TEXT_WIDTH 22

static const HgWorkspaceKind *const workspace_kinds[HG_N_DOCUMENT_KINDS] = {
    [HG_DOCUMENT_PROGRAM] = &hg_program_workspace,
    [HG_DOCUMENT_SOURCE] = &hg_source_workspace,
    [HG_DOCUMENT_COMMAND] = &hg_command_workspace,
    [HG_DOCUMENT_ALLOCATOR] = &hg_allocator_workspace,
};

struct _HgHeapView {
  GtkBox parent_instance;
  GtkPaned *side_paned;
  GtkPaned *text_paned;
  GtkWidget *text_side;
  HgProgramPane *text;
  GtkBox *below_text;
  HgPictures *pictures;
  GtkBox *side;
  GtkBox *beneath;
  GtkBox *controls;

  HgWorkspaceFrame frame;
  HgWorkspace *workspaces[HG_N_DOCUMENT_KINDS];
  HgWorkspace *workspace;
  HgPaneWidths widths;
  gboolean presenting;
};

G_DEFINE_FINAL_TYPE(HgHeapView, hg_heap_view, GTK_TYPE_BOX)

HgWorkspace *hg_heap_view_workspace(const HgHeapView *self) {
  return self->workspace;
}

static gboolean shows_diagram(const HgHeapView *self) {
  return hg_pictures_shown(self->pictures) == HG_PICTURE_DIAGRAM;
}

static gboolean has_parts(GtkBox *box) {
  return gtk_widget_get_first_child(GTK_WIDGET(box)) != NULL;
}

static void show_panes(const HgHeapView *self) {
  const gboolean is_source = self->workspace->kind->is_run_by_line;
  gtk_widget_set_visible(self->text_side,
                         (!self->presenting || is_source) &&
                             g_settings_get_boolean(hg_settings(), "show-program"));
  /* The diagram's frames are the symbol table. */
  gtk_widget_set_visible(GTK_WIDGET(self->side), !self->presenting && has_parts(self->side) &&
                                                     !(is_source && shows_diagram(self)));
  gtk_widget_set_visible(GTK_WIDGET(self->beneath), !self->presenting && has_parts(self->beneath));
  gtk_widget_set_visible(GTK_WIDGET(self->controls), !self->presenting);
  if (self->workspace->kind->show_panes)
    self->workspace->kind->show_panes(self->workspace, self->presenting);
}

static void close_workspace(HgHeapView *self) {
  hg_box_remove_all(self->below_text);
  hg_box_remove_all(self->side);
  hg_box_remove_all(self->beneath);
  hg_box_remove_all(self->controls);
  if (self->workspace && self->workspace->kind->close)
    self->workspace->kind->close(self->workspace);
}

/* It comes before any pane hears of a change, so none sees a document of another kind. */
static void choose_workspace(gpointer view, G_GNUC_UNUSED HgChange change) {
  HgHeapView *self = view;
  HgWorkspace *wanted =
      self->workspaces[hg_document_kind(hg_session_document(self->frame.models->session))];
  if (wanted == self->workspace)
    return;
  close_workspace(self);
  self->workspace = wanted;
  hg_program_pane_show_c(self->text, wanted->kind->is_c);
  hg_pictures_expect_diagram(self->pictures, wanted->kind->is_run_by_line);
  hg_grid_view_set_editing(self->frame.grid, wanted->kind->edits_program);
  hg_pane_widths_widen_text(&self->widths, wanted->kind->text_percent);
  wanted->kind->open(wanted);
  hg_hints_adopt(view);
  show_panes(self);
}

/* And this comes after the text and the grid have heard of it. */
static void update_workspace(gpointer view, HgChange change) {
  const HgHeapView *self = view;
  if (!(change & HG_CHANGE_STEP))
    return;
  const HgPaneContent content = self->workspace->kind->update(self->workspace);
  hg_program_pane_show(self->text, &content, change);
}

HgPictures *hg_heap_view_pictures(const HgHeapView *self) {
  return self->pictures;
}

static void show_by_time(gpointer view, gboolean by_time) {
  hg_pictures_show_by_time(HG_HEAP_VIEW(view)->pictures, by_time);
}

gboolean hg_heap_view_can_find(const HgHeapView *self) {
  return self->workspace->kind->is_c || hg_pictures_shown(self->pictures) == HG_PICTURE_GRID;
}

void hg_heap_view_find(HgHeapView *self) {
  const gboolean is_in_text = gtk_widget_get_focus_child(self->text_side) != NULL;
  if (self->workspace->kind->is_c &&
      (is_in_text || hg_pictures_shown(self->pictures) != HG_PICTURE_GRID))
    hg_program_pane_search(self->text);
  else
    hg_grid_view_ask_destination(self->frame.grid);
}

static void focus(gpointer view) {
  HgHeapView *self = view;
  if (self->presenting || hg_pictures_shown(self->pictures) == HG_PICTURE_BY_TIME)
    hg_pictures_focus(self->pictures);
  else
    self->workspace->kind->focus(self->workspace);
}

static void present(gpointer view, int text_size) {
  HgHeapView *self = view;
  self->presenting = text_size > 0;
  hg_pictures_set_presenting(self->pictures, self->presenting,
                             MAX(text_size / NORMAL_TEXT * 0.8, 1));
  hg_pane_widths_present(&self->widths, text_size * PRESENTED_TEXT_WIDTH);
  show_panes(self);
}

static gboolean has_picture(gpointer view) {
  return hg_pictures_can_export(HG_HEAP_VIEW(view)->pictures);
}

static void export_picture(gpointer view, const char *path, GError **error) {
  hg_pictures_export(HG_HEAP_VIEW(view)->pictures, path, error);
}

static void show_origin(const HgHeapView *self) {
  guint32 file = 0;
  const guint32 line = hg_selection_origin(self->frame.models->selection, &file);
  hg_program_pane_show_origin(self->text, file, line);
}

void hg_heap_view_save_widths(const HgHeapView *self) {
  hg_pane_widths_save(&self->widths);
}

static HgWorkspace *new_workspace(const HgWorkspaceKind *kind, const HgWorkspaceFrame *frame) {
  HgWorkspace *workspace = g_malloc0(kind->size);
  workspace->kind = kind;
  workspace->frame = frame;
  if (kind->init)
    kind->init(workspace);
  return workspace;
}

static void start_view(gpointer view, const HgModels *models, HgFiles *files) {
  HgHeapView *self = view;
  self->frame = (HgWorkspaceFrame){
      models,           files,      self->text,    self->pictures, hg_pictures_grid(self->pictures),
      self->below_text, self->side, self->beneath, self->controls};
  for (HgDocumentKind kind = 0; kind < HG_N_DOCUMENT_KINDS; kind++)
    self->workspaces[kind] = new_workspace(workspace_kinds[kind], &self->frame);
  hg_pane_widths_restore(&self->widths, self->text_paned, self->side_paned);
  hg_session_watch(models->session, choose_workspace, self);
  hg_program_pane_set_models(self->text, models);
  hg_pictures_set_models(self->pictures, models, TRUE);
  hg_session_watch(models->session, update_workspace, self);
  hg_listen(hg_settings(), "changed::show-program", show_panes, self);
  hg_listen(self->pictures, "switched", show_panes, self);
  hg_listen(models->selection, "origin-changed", show_origin, self);
  show_panes(self);
}

const HgViewKind hg_heap_view_kind = {
    .name = "heap",
    .title = N_("Heap"),
    .export_suffix = "",
    .shows_document = TRUE,
    .least_message = HG_MESSAGE_STEP,
    .get_type = hg_heap_view_get_type,
    .start = start_view,
    .has_picture = has_picture,
    .export_picture = export_picture,
    .focus = focus,
    .present = present,
    .show_by_time = show_by_time,
};

static void finalize(GObject *object) {
  HgHeapView *self = HG_HEAP_VIEW(object);
  for (HgDocumentKind kind = 0; kind < HG_N_DOCUMENT_KINDS; kind++) {
    if (workspace_kinds[kind]->clear)
      workspace_kinds[kind]->clear(self->workspaces[kind]);
    g_free(self->workspaces[kind]);
  }
  G_OBJECT_CLASS(hg_heap_view_parent_class)->finalize(object);
}

static void hg_heap_view_class_init(HgHeapViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(HG_TYPE_PICTURES);
  g_type_ensure(HG_TYPE_PROGRAM_PANE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/heap-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, side_paned);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text_paned);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text_side);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, below_text);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, pictures);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, side);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, beneath);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, controls);
}

static void hg_heap_view_init(HgHeapView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
