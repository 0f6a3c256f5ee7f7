/* Address by time, in place of the grid. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_TIME_VIEW (hg_time_view_get_type())
G_DECLARE_FINAL_TYPE(HgTimeView, hg_time_view, HG, TIME_VIEW, GtkBox)

void hg_time_view_set_models(HgTimeView *self, const HgModels *models);
/* In for 1, out for -1, and to the whole for 0. */
void hg_time_view_zoom(HgTimeView *self, int direction);
void hg_time_view_focus(HgTimeView *self);
/* The part of these lifetimes that shows. */
HgTimeWindow hg_time_view_window(const HgTimeView *self, const HgLifetimes *lifetimes);
