/* The session's program under every policy, on the one timeline. */
#pragma once

#include "app/hg-view.h"

#define HG_TYPE_COMPARE_VIEW (hg_compare_view_get_type())
G_DECLARE_FINAL_TYPE(HgCompareView, hg_compare_view, HG, COMPARE_VIEW, GtkBox)

extern const HgViewKind hg_compare_view_kind;
