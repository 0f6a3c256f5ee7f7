/* What Heapgrid puts before a source file that lacks its includes. */
#pragma once

#include <glib.h>

/* Supplied text leaves this and its name in the assembly, so that its use can be told. */
#define HG_SUPPLIED_MARK "heapgrid-supplied"

typedef enum {
  HG_HEADERS_USUAL, /* the standard ones that exercises use */
  HG_HEADERS_FEW,   /* for code that has a function of its own called pow or time */
  HG_HEADERS_NONE,
  HG_N_HEADER_SETS,
} HgHeaders;

gboolean hg_source_has_includes(const char *text);
/* Whether it makes a bool of its own, with which <stdbool.h> would clash. */
gboolean hg_source_defines_bool(const char *text);
void hg_preamble_add_headers(GString *out, HgHeaders headers, const char *text);

/* A compiler knows the type of malloc even without <stdlib.h>, but not once it has been told that
 * malloc is no built-in. Given what it said, this declares such functions. */
void hg_preamble_add_prototypes(GString *out, const char *messages);
/* Given the compiler's messages, declares what Visual Studio's headers or LeetCode would have
 * declared. */
void hg_preamble_add_foreign_declarations(GString *out, const char *messages);
