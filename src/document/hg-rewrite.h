/* Makes a program's text say outright what would otherwise depend on something else: the command
 * line, a default, or where the file ends. Comments stay. */
#pragma once

#include "program/hg-program.h"

typedef enum {
  HG_REWRITE_HEAP = 1 << 0,
  HG_REWRITE_LAYOUT = 1 << 1,
  HG_REWRITE_POLICY = 1 << 2, /* the classic header and a forced policy become statements */
} HgRewrite;

/* `program` was read from `text`. `steps_added` counts the new steps before the old first one. */
GString *hg_rewrite(const GString *text, const HgProgram *program, HgRewrite what,
                    guint32 *steps_added);
