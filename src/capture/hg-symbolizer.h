/* Names the call site of a recorded stack: the innermost frame that is no wrapper of malloc. */
#pragma once

#include "capture/preload/hg-calls.h"
#include "replay/hg-recording.h"

typedef struct HgSymbolizer HgSymbolizer;

HgSymbolizer *hg_symbolizer_new(const HgCalls *calls);
void hg_symbolizer_free(HgSymbolizer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgSymbolizer, hg_symbolizer_free)

/* These first write the rows that declare a new site or file. */
guint32 hg_symbolizer_site(HgSymbolizer *self, guint32 stack, GString *out);
HgRow hg_symbolizer_step(HgSymbolizer *self, guint32 stack, GString *out);
