/* Makes a program's text say outright what would otherwise depend on something else: the command
 * line, a default, or where the file ends. Comments stay. */
#pragma once

#include "formats/hg-reader.h"

typedef enum {
  HG_REWRITE_HEAP = 1 << 0,
  HG_REWRITE_LAYOUT = 1 << 1,
  HG_REWRITE_POLICY = 1 << 2, /* the classic header and a forced policy become statements */
  HG_REWRITE_COLLECTOR = 1 << 3,
} HgRewrite;

/* `program` was read from `text`. `steps_added` counts the new steps before the old first one. */
GString *hg_rewrite(const GString *text, const HgProgram *program, HgRewrite what,
                    guint32 *steps_added);

/* A program text that gives `program` without any overrides; for a trace, the one that replays it.
 */
GString *hg_rewrite_self_contained(const GString *text, const HgProgram *program,
                                   HgProgress *progress);

/* What must be spelled out before a statement goes in, lest it change the meaning of the rest. */
HgRewrite hg_rewrite_needed(const HgProgram *program, guint32 position, HgOp op);
