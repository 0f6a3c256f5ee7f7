/* From the line that made a store to the line that a student would mend, by reading the source. */
#pragma once

#include "check/hg-subject.h"

/* The innermost of the HgFrames that is in no mere setter of a tag; NULL if there are none. */
const HgFrame *hg_skip_setters(const HgSubject *subject, const GArray *frames);
/* For a line that copies so many bytes as a variable says, the line that first sets that variable.
 * Otherwise the line itself. */
guint32 hg_line_of_copy_length(const HgSubject *subject, const HgFrame *copy);
