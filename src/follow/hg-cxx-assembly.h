/* What C++ adds to a file's assembly: the library's templates, and the places where exceptions
 * land. */
#pragma once

#include <glib.h>

#include "follow/runtime/hg-site.h"

/* What a symbol may have besides letters, digits and underscores. clang numbers lambdas with $. */
#define HG_IN_SYMBOLS ".$"

typedef struct {
  GHashTable *templates;    /* the functions that come from the library's headers */
  GHashTable *landing_pads; /* labels */
} HgCxxLabels;

/* Both sets are empty if `assembly` is NULL. */
HgCxxLabels hg_cxx_labels_new(const char *assembly);
void hg_cxx_labels_clear(HgCxxLabels *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgCxxLabels, hg_cxx_labels_clear)

/* Whether a file is one of the compiler's or the system's headers. */
gboolean hg_path_is_system_header(const char *path);

/* By a function's mangled name. The first returns FALSE unless it is known what that touches. */
gboolean hg_cxx_describe_call(const char *name, HgLibrarySite *site);
HgContainerCheck hg_cxx_choose_check(const char *name);
