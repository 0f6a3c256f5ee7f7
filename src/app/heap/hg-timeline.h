/* The transport buttons, the scrubber with its chart, and playback. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-models.h"

#define HG_TYPE_TIMELINE (hg_timeline_get_type())
G_DECLARE_FINAL_TYPE(HgTimeline, hg_timeline, HG, TIMELINE, GtkBox)

void hg_timeline_set_models(HgTimeline *self, const HgModels *models);
void hg_timeline_toggle_playing(HgTimeline *self);
void hg_timeline_pause(HgTimeline *self);
