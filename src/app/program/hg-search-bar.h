/* Searches a source view as one types. */
#pragma once

#include <gtksourceview/gtksource.h>

#define HG_TYPE_SEARCH_BAR (hg_search_bar_get_type())
G_DECLARE_FINAL_TYPE(HgSearchBar, hg_search_bar, HG, SEARCH_BAR, GtkBox)

/* The view must outlast the bar's use of it. */
void hg_search_bar_set_view(HgSearchBar *self, GtkSourceView *view);
void hg_search_bar_open(HgSearchBar *self);
