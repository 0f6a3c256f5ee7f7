/* The Practice view: seeded questions on a grid of its own, and a score by topic. */
#pragma once

#include "app/hg-view.h"

#define HG_TYPE_PRACTICE_VIEW (hg_practice_view_get_type())
G_DECLARE_FINAL_TYPE(HgPracticeView, hg_practice_view, HG, PRACTICE_VIEW, GtkBox)

extern const HgViewKind hg_practice_view_kind;
