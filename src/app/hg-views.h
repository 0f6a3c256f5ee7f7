/* The window's views, of which one shows. */
#pragma once

#include "app/heap/hg-heap-view.h"

typedef struct {
  const HgViewKind *kind;
  GtkWidget *widget;
} HgView;

/* Puts a page for each view into a stack. The other functions take that stack. */
void hg_views_add(GtkStack *stack, const HgModels *models, HgFiles *files);

HgView hg_views_current(GtkStack *stack);
HgHeapView *hg_views_heap(GtkStack *stack);
gboolean hg_views_heap_is_current(GtkStack *stack);
/* Counted from 0, which is the heap view. */
void hg_views_choose(GtkStack *stack, guint index);
void hg_views_focus(GtkStack *stack);

/* These go to all views. */
void hg_views_present(GtkStack *stack, int text_size);
void hg_views_show_by_time(GtkStack *stack, gboolean by_time);
