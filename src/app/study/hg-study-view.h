/* The study's form and charts. */
#pragma once

#include <gtk/gtk.h>

#include "draw/hg-study-chart.h"

/* Signal: "point-opened", for the chart's highlighted point. */
#define HG_TYPE_STUDY_VIEW (hg_study_view_get_type())
G_DECLARE_FINAL_TYPE(HgStudyView, hg_study_view, HG, STUDY_VIEW, GtkBox)

/* Hides the form. */
void hg_study_view_set_presenting(HgStudyView *self, gboolean presenting);
/* Its study is NULL until one has finished. */
const HgStudyChart *hg_study_view_chart(const HgStudyView *self);
