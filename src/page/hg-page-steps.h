/* Which steps of a long run a page has. */
#pragma once

#include "page/hg-page.h"

/* guint32, rising: all steps; or else about `most`, from the start and the end, and around the
 * findings and the opening step. */
GArray *hg_page_choose_steps(const HgPage *page, guint32 most);
