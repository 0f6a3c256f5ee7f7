/* Opens the workspace that a document needs, and gives it its frame. */
#include "app/heap/hg-heap-view.h"

#include <glib/gi18n.h>

#include "app/heap/hg-pane-widths.h"
#include "app/heap/hg-time-view.h"
#include "app/hg-settings.h"
#include "app/widgets/hg-hints.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-export.h"

/* The text size for which the ordinary window is laid out. */
#define NORMAL_TEXT 15.0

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
  HgGridView *grid;
  HgTimeView *time_view;
  GtkBox *side;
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

static void close_workspace(HgHeapView *self) {
  hg_box_remove_all(self->below_text);
  hg_box_remove_all(self->side);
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
  hg_grid_view_set_editing(self->grid, wanted->kind->edits_program);
  hg_pane_widths_widen_text(&self->widths, wanted->kind->text_percent);
  wanted->kind->open(wanted);
  hg_hints_adopt(view);
}

/* And this comes after the text and the grid have heard of it. */
static void update_workspace(gpointer view, HgChange change) {
  const HgHeapView *self = view;
  if (!(change & HG_CHANGE_STEP))
    return;
  const HgPaneContent content = self->workspace->kind->update(self->workspace);
  hg_program_pane_show(self->text, &content, change);
}

gboolean hg_heap_view_is_by_time(const HgHeapView *self) {
  return gtk_widget_get_visible(GTK_WIDGET(self->time_view));
}

static void show_by_time(gpointer view, gboolean by_time) {
  const HgHeapView *self = view;
  gtk_widget_set_visible(GTK_WIDGET(self->grid), !by_time);
  gtk_widget_set_visible(GTK_WIDGET(self->time_view), by_time);
}

void hg_heap_view_zoom(HgHeapView *self, int direction) {
  if (hg_heap_view_is_by_time(self))
    hg_time_view_zoom(self->time_view, direction);
  else
    hg_grid_viewport_zoom(hg_grid_view_viewport(self->grid), direction);
}

void hg_heap_view_focus_picture(HgHeapView *self) {
  if (hg_heap_view_is_by_time(self))
    hg_time_view_focus(self->time_view);
  else
    hg_grid_view_focus(self->grid);
}

static void focus(gpointer view) {
  HgHeapView *self = view;
  if (self->presenting || hg_heap_view_is_by_time(self))
    hg_heap_view_focus_picture(self);
  else
    self->workspace->kind->focus(self->workspace);
}

static void show_panes(const HgHeapView *self) {
  gtk_widget_set_visible(
      self->text_side, !self->presenting && g_settings_get_boolean(hg_settings(), "show-program"));
  gtk_widget_set_visible(GTK_WIDGET(self->side), !self->presenting);
  gtk_widget_set_visible(GTK_WIDGET(self->controls), !self->presenting);
}

static void present(gpointer view, int text_size) {
  HgHeapView *self = view;
  self->presenting = text_size > 0;
  hg_grid_view_set_presenting(self->grid, self->presenting, MAX(text_size / NORMAL_TEXT * 0.8, 1));
  show_panes(self);
}

static gboolean has_picture(gpointer view) {
  const HgHeapView *self = view;
  return !hg_heap_view_is_by_time(self) || hg_lifetimes_cache_get(self->frame.models->lifetimes);
}

static void export_picture(gpointer view, const char *path, GError **error) {
  const HgHeapView *self = view;
  if (!hg_heap_view_is_by_time(self)) {
    hg_grid_view_export(self->grid, path, error);
    return;
  }
  const HgLifetimes *lifetimes = hg_lifetimes_cache_get(self->frame.models->lifetimes);
  hg_export_by_time(path, hg_session_history(self->frame.models->session), lifetimes,
                    hg_time_view_window(self->time_view, lifetimes), error);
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
  self->frame = (HgWorkspaceFrame){models,           files,      self->text,    self->grid,
                                   self->below_text, self->side, self->controls};
  for (HgDocumentKind kind = 0; kind < HG_N_DOCUMENT_KINDS; kind++)
    self->workspaces[kind] = new_workspace(workspace_kinds[kind], &self->frame);
  hg_pane_widths_restore(&self->widths, self->text_paned, self->side_paned);
  hg_session_watch(models->session, choose_workspace, self);
  hg_program_pane_set_session(self->text, models->session);
  hg_grid_view_set_models(self->grid, models);
  hg_time_view_set_models(self->time_view, models);
  hg_session_watch(models->session, update_workspace, self);
  hg_listen(hg_settings(), "changed::show-program", show_panes, self);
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
  g_type_ensure(HG_TYPE_GRID_VIEW);
  g_type_ensure(HG_TYPE_PROGRAM_PANE);
  g_type_ensure(HG_TYPE_TIME_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/heap-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, side_paned);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text_paned);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text_side);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, text);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, below_text);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, grid);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, time_view);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, side);
  gtk_widget_class_bind_template_child(widget_class, HgHeapView, controls);
}

static void hg_heap_view_init(HgHeapView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
