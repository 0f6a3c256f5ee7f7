/* Keeps a program's lifetimes, and works out those of a long one off the main thread. */
#pragma once

#include "analysis/hg-lifetimes.h"
#include "app/model/hg-session.h"

/* Signal: "ready". */
#define HG_TYPE_LIFETIMES_CACHE (hg_lifetimes_cache_get_type())
G_DECLARE_FINAL_TYPE(HgLifetimesCache, hg_lifetimes_cache, HG, LIFETIMES_CACHE, GObject)

HgLifetimesCache *hg_lifetimes_cache_new(HgSession *session);
/* NULL until they are ready, which asking brings about. */
const HgLifetimes *hg_lifetimes_cache_get(HgLifetimesCache *self);
/* The lifetime of a block at this step. NULL for a hole, and while the lifetimes are not ready. */
const HgLifetime *hg_lifetimes_cache_of_block(HgLifetimesCache *self, HgBlockId block);
