/* Names the frames at a return address. Each address is looked up once, whichever process has it.
 */
#pragma once

#include <glib.h>

typedef struct {
  const char *function; /* may be empty */
  const char *file;     /* or a module and an offset */
  guint32 line;
  gboolean is_wrapper;
  gboolean is_runtime; /* of the C or C++ library, or the loader */
  guint32 number;      /* from 1; equal frames have one number */
} HgNamedFrame;

typedef struct HgSymbolizer HgSymbolizer;
typedef struct HgModule HgModule;

HgSymbolizer *hg_symbolizer_new(void);
void hg_symbolizer_free(HgSymbolizer *self);

/* The file as it is now. The result lasts as long as the symbolizer, as do the frames. */
HgModule *hg_symbolizer_module(HgSymbolizer *self, const char *path);
/* HgNamedFrame: the function, and then those that it was inlined into. There are none for
 * Heapgrid's own library. `module` is NULL for code that is in no file. */
const GPtrArray *hg_symbolizer_frames(HgSymbolizer *self, HgModule *module, guint64 offset);
/* It stands for the outer frames of a stack that has too many. */
const HgNamedFrame *hg_symbolizer_further_frames(HgSymbolizer *self);
