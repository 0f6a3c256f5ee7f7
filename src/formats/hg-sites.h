/* Call sites as logs and symbol tables give them. */
#pragma once

#include "formats/hg-scanner.h"
#include "machine/hg-site.h"

/* Whether a function only passes a request on, as xmalloc and operator new do. */
gboolean hg_function_is_wrapper(const char *name);
/* Whether a file is the C or the C++ library, or the loader. */
gboolean hg_module_is_runtime(const char *name);

/* From mtrace's "./prog:(grow+0x1a)[0x1189]". `known` is a table from such texts, which it frees.
 */
guint32 hg_sites_add_caller(GArray *sites, GHashTable *known, HgWord caller);

/* Follows valgrind's leak records, which give each site's blocks in all but not which they are. */
typedef struct {
  guint64 bytes;
  guint64 blocks; /* 0 outside a record, and once its site is found */
} HgLeakRecord;

/* `line` stands after "==PID==". */
void hg_sites_read_leak_line(GArray *sites, HgLeakRecord *record, HgScanner line);
