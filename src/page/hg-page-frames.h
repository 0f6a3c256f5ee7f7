/* The frames of a page: one for each step, and one for each phase of a collection. */
#pragma once

#include "page/hg-page.h"

/* Whether each frame has that picture. */
gboolean hg_page_has_grid(const HgPage *page);
gboolean hg_page_has_diagram(const HgPage *page);
/* Whether its text is a list of its steps, a line each, for want of a source that is short enough.
 */
gboolean hg_page_lists_steps(const HgPage *page);

/* Appends the member "frames", and those for their shapes. FALSE as soon as that takes more than
 * `most_bytes`. */
gboolean hg_page_write_frames(const HgPage *page, const GArray *steps, gsize most_bytes,
                              GString *out);
