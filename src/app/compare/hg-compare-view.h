/* The session's program under every policy, on the one timeline. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/hg-comparison.h"
#include "app/model/hg-models.h"

#define HG_TYPE_COMPARE_VIEW (hg_compare_view_get_type())
G_DECLARE_FINAL_TYPE(HgCompareView, hg_compare_view, HG, COMPARE_VIEW, GtkBox)

void hg_compare_view_set_models(HgCompareView *self, const HgModels *models);
/* NULL until it is ready. */
const HgComparison *hg_compare_view_comparison(const HgCompareView *self);
/* In pixels, for the text in the picture. */
void hg_compare_view_set_least_text(HgCompareView *self, double size);
/* Whether heaps are shown as address by time. */
void hg_compare_view_set_by_time(HgCompareView *self, gboolean by_time);
