/* The study's form and charts. */
#pragma once

#include "app/hg-view.h"

#define HG_TYPE_STUDY_VIEW (hg_study_view_get_type())
G_DECLARE_FINAL_TYPE(HgStudyView, hg_study_view, HG, STUDY_VIEW, GtkBox)

extern const HgViewKind hg_study_view_kind;
