/* The Heap view: the text, the picture, and the workspace for the kind of document that is open. */
#pragma once

#include "app/hg-view.h"
#include "app/workspaces/hg-workspace.h"

#define HG_TYPE_HEAP_VIEW (hg_heap_view_get_type())
G_DECLARE_FINAL_TYPE(HgHeapView, hg_heap_view, HG, HEAP_VIEW, GtkBox)

extern const HgViewKind hg_heap_view_kind;

/* The one that is open. Flushing the session may open another. */
HgWorkspace *hg_heap_view_workspace(const HgHeapView *self);

HgPictures *hg_heap_view_pictures(const HgHeapView *self);
/* Searches the source if that is what is being read; otherwise asks for a place in the grid. */
void hg_heap_view_find(HgHeapView *self);
gboolean hg_heap_view_can_find(const HgHeapView *self);

void hg_heap_view_save_widths(const HgHeapView *self);
