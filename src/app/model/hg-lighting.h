/* Lights blocks in the picture, and says which they are. */
#pragma once

#include "app/model/hg-models.h"

/* Takes the sources, and goes to a step at which they have blocks if this is none. */
void hg_light_sources(const HgModels *models, GByteArray *sources, const char *name);
void hg_unlight_sources(const HgModels *models);
/* Goes to the last step, and lights what is left there of the blocks from those steps. */
void hg_light_survivors(const HgModels *models, guint32 first_step, guint32 last_step);
