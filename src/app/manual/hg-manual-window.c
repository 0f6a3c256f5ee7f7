/* Lists the manual's pages, shows the one that is chosen, and follows its links. */
#include "app/manual/hg-manual-window.h"

#include <glib/gi18n.h>

#include "app/manual/hg-markdown.h"
#include "app/widgets/hg-dialogs.h"
#include "app/widgets/hg-widgets.h"

#define WINDOW_KEY "hg-manual"
#define FOLDER HG_RESOURCE("manual")

typedef struct {
  GPtrArray *paths; /* of the pages, as they are listed */
  GtkListBox *contents;
  GtkScrolledWindow *scroller;
  const char *shown;
} Manual;

/* Resources end with a zero byte. */
static char *read_page(const char *path) {
  g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  return g_strdup(g_bytes_get_data(bytes, NULL));
}

static GtkWidget *column_of(const Manual *self) {
  return gtk_viewport_get_child(GTK_VIEWPORT(gtk_scrolled_window_get_child(self->scroller)));
}

static gboolean scroll_to_heading(GtkWidget *heading, G_GNUC_UNUSED GdkFrameClock *clock,
                                  gpointer manual) {
  const Manual *self = manual;
  graphene_rect_t bounds;
  if (!gtk_widget_get_height(heading) ||
      !gtk_widget_compute_bounds(heading, column_of(self), &bounds))
    return G_SOURCE_CONTINUE;
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), bounds.origin.y);
  return G_SOURCE_REMOVE;
}

/* Links to the web are left to GTK. */
static gboolean follow_link(Manual *self, const char *link) {
  if (g_uri_peek_scheme(link))
    return FALSE;
  g_auto(GStrv) parts = g_strsplit(link, "#", 2);
  g_autofree char *folder = g_path_get_dirname(self->shown);
  g_autofree char *path =
      *parts[0] ? g_canonicalize_filename(parts[0], folder) : g_strdup(self->shown);
  guint index = 0;
  if (!g_ptr_array_find_with_equal_func(self->paths, path, g_str_equal, &index))
    return TRUE;
  gtk_list_box_select_row(self->contents,
                          gtk_list_box_get_row_at_index(self->contents, (int)index));
  for (GtkWidget *block = gtk_widget_get_first_child(column_of(self)); block;
       block = gtk_widget_get_next_sibling(block)) {
    if (g_strcmp0(gtk_widget_get_name(block), parts[1]) == 0)
      gtk_widget_add_tick_callback(block, scroll_to_heading, self, NULL);
  }
  return TRUE;
}

static void on_page_chosen(Manual *self, GtkListBoxRow *row) {
  if (!row)
    return;
  self->shown = self->paths->pdata[gtk_list_box_row_get_index(row)];
  g_autofree char *text = read_page(self->shown);
  g_autofree char *folder = g_path_get_dirname(self->shown);
  gtk_scrolled_window_set_child(
      self->scroller,
      hg_markdown_new(text, &(HgMarkdownContext){folder, G_CALLBACK(follow_link), self}));
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

/* Takes the path. A page starts with its title: "# Homework". */
static void add_page(const Manual *self, char *path) {
  g_autofree char *text = read_page(path);
  g_autofree char *title = g_strndup(text + 2, strcspn(text, "\n") - 2);
  g_ptr_array_add(self->paths, path);
  gtk_list_box_append(self->contents, hg_label_new(title, 0, NULL));
}

/* In the order in which the README first links to them. */
static void list_pages(const Manual *self) {
  g_autofree char *readme = read_page(FOLDER "/README.md");
  g_autoptr(GRegex) links = g_regex_new("]\\(([\\w/-]+\\.md)[#)]", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(links, readme, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *link = g_match_info_fetch(match, 1);
    g_autofree char *path = g_canonicalize_filename(link, FOLDER);
    if (!g_ptr_array_find_with_equal_func(self->paths, path, g_str_equal, NULL))
      add_page(self, g_steal_pointer(&path));
  }
  add_page(self, g_strdup(FOLDER "/README.md"));
}

static void free_manual(gpointer manual) {
  g_ptr_array_unref(((Manual *)manual)->paths);
  g_free(manual);
}

static GtkWindow *make_window(GtkWindow *parent) {
  Manual *self = g_new0(Manual, 1);
  self->paths = g_ptr_array_new_with_free_func(g_free);
  self->contents = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_BROWSE, NULL);
  self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hexpand", TRUE, "hscrollbar-policy",
                                GTK_POLICY_NEVER, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->contents), "navigation-sidebar");
  gtk_widget_add_css_class(GTK_WIDGET(self->scroller), "paper");
  hg_widget_set_name(self->contents, _("Contents"));
  list_pages(self);
  g_signal_connect_swapped(self->contents, "row-selected", G_CALLBACK(on_page_chosen), self);
  gtk_list_box_select_row(self->contents, gtk_list_box_get_row_at_index(self->contents, 0));

  GtkBox *panes = g_object_new(GTK_TYPE_BOX, NULL);
  gtk_box_append(panes, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->contents,
                                     "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
  gtk_box_append(panes, GTK_WIDGET(self->scroller));
  GtkWindow *window = hg_help_window_new(parent, _("Manual"), 1000, GTK_WIDGET(panes));
  g_object_set_data_full(G_OBJECT(window), WINDOW_KEY, self, free_manual);
  return window;
}

void hg_manual_window_show(GtkWindow *parent) {
  if (!g_object_get_data(G_OBJECT(parent), WINDOW_KEY))
    g_object_set_data(G_OBJECT(parent), WINDOW_KEY, make_window(parent));
  gtk_window_present(g_object_get_data(G_OBJECT(parent), WINDOW_KEY));
}
