/* The Heap view: the text, the picture, and the workspace for the kind of document that is open. */
#pragma once

#include "app/hg-view.h"
#include "app/workspaces/hg-workspace.h"

#define HG_TYPE_HEAP_VIEW (hg_heap_view_get_type())
G_DECLARE_FINAL_TYPE(HgHeapView, hg_heap_view, HG, HEAP_VIEW, GtkBox)

extern const HgViewKind hg_heap_view_kind;

/* The one that is open. Flushing the session may open another. */
HgWorkspace *hg_heap_view_workspace(const HgHeapView *self);

/* These go to the picture that shows. */
gboolean hg_heap_view_is_by_time(const HgHeapView *self);
/* In if positive, out if negative, to fit if zero. */
void hg_heap_view_zoom(HgHeapView *self, int direction);
void hg_heap_view_focus_picture(HgHeapView *self);

void hg_heap_view_save_widths(const HgHeapView *self);
