/* The table of views. */
#include "app/hg-views.h"

#include <glib/gi18n.h>

#include "app/compare/hg-compare-view.h"
#include "app/practice/hg-practice-view.h"
#include "app/study/hg-study-view.h"

static const HgViewKind *const kinds[] = {&hg_heap_view_kind, &hg_compare_view_kind,
                                          &hg_study_view_kind, &hg_practice_view_kind};

void hg_views_add(GtkStack *stack, const HgModels *models, HgFiles *files) {
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    GtkWidget *view = g_object_new(kinds[i]->get_type(), NULL);
    gtk_stack_add_titled(stack, view, kinds[i]->name, _(kinds[i]->title));
    if (kinds[i]->start)
      kinds[i]->start(view, models, files);
  }
}

static GtkWidget *widget_at(GtkStack *stack, gsize index) {
  return gtk_stack_get_child_by_name(stack, kinds[index]->name);
}

HgView hg_views_current(GtkStack *stack) {
  gsize index = G_N_ELEMENTS(kinds) - 1;
  while (index > 0 && widget_at(stack, index) != gtk_stack_get_visible_child(stack))
    index--;
  return (HgView){kinds[index], widget_at(stack, index)};
}

HgHeapView *hg_views_heap(GtkStack *stack) {
  return HG_HEAP_VIEW(widget_at(stack, 0));
}

gboolean hg_views_heap_is_current(GtkStack *stack) {
  return hg_views_current(stack).kind == &hg_heap_view_kind;
}

void hg_views_choose(GtkStack *stack, guint index) {
  if (index < G_N_ELEMENTS(kinds))
    gtk_stack_set_visible_child(stack, widget_at(stack, index));
}

void hg_views_focus(GtkStack *stack) {
  const HgView view = hg_views_current(stack);
  if (view.kind->focus)
    view.kind->focus(view.widget);
  else
    gtk_widget_child_focus(view.widget, GTK_DIR_TAB_FORWARD);
}

void hg_views_present(GtkStack *stack, int text_size) {
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (kinds[i]->present)
      kinds[i]->present(widget_at(stack, i), text_size);
  }
}

void hg_views_show_by_time(GtkStack *stack, gboolean by_time) {
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (kinds[i]->show_by_time)
      kinds[i]->show_by_time(widget_at(stack, i), by_time);
  }
}
