/* The study's parameters. */
#pragma once

#include <gtk/gtk.h>

#include "analysis/hg-study.h"

#define HG_TYPE_STUDY_FORM (hg_study_form_get_type())
G_DECLARE_FINAL_TYPE(HgStudyForm, hg_study_form, HG, STUDY_FORM, GtkBox)

/* Gives a plan that has been checked. */
gboolean hg_study_form_read(HgStudyForm *self, HgStudyPlan *plan, GError **error);
