/* Follows each value that assembly loads through the registers, to see what becomes of it. */
#pragma once

#include "arch/hg-instruction.h"
#include "follow/runtime/hg-site.h"

typedef enum {
  HG_CALLEE_OWN,     /* the program's, or one that is called through a pointer */
  HG_CALLEE_CHECKER, /* one that the compiler calls for its checks */
  HG_CALLEE_KNOWN,   /* a library function that takes no structure */
  HG_CALLEE_LIBRARY,
  HG_CALLEE_TEMPLATE, /* of the C++ library, but compiled with the program */
} HgCallee;

typedef struct {
  HgScanner text;
  HgWord label; /* if it is one */
  gboolean starts_function;
  gboolean is_inline_assembly;
  HgInstruction instruction;
  gboolean is_in_template; /* where only what goes through a pointer is watched */
  HgCallee callee;
  gboolean has_known_site; /* it calls the C++ library, and `library_site` says what that touches */
  HgLibrarySite library_site;
  HgContainerCheck check;
  guint jump_target;      /* the index of its line; 0 if that is not known */
  HgAccessSite site;      /* for its memory operand */
  HgAccessSite push_site; /* for the top of the stack */
} HgAssemblyLine;

/* Fills in the sites of an array of HgAssemblyLine. */
void hg_value_flow_trace(GArray *lines);
