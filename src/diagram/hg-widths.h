/* How much room cells need over the whole run, so that no box grows as it is written. */
#pragma once

#include "values/hg-moment.h"

/* Of a text in one cell, so many characters are shown. */
#define HG_LONGEST_TEXT_IN_CELL 20

typedef struct HgWidths HgWidths;

HgWidths *hg_widths_new(const HgMemory *memory);
void hg_widths_free(HgWidths *self);

/* For a scalar, or an array of characters that is shown as one text. */
double hg_widths_of_cell(HgWidths *self, HgDatum datum);
/* Whether an array of characters is mostly written one at a time, as a stack is and no text. */
gboolean hg_widths_is_written_singly(HgWidths *self, HgDatum characters);
/* Whether anything ever points into a variable, so that arrows need room beneath its cells. */
gboolean hg_widths_is_pointed_into(HgWidths *self, guint32 variable);
/* Appends what such a cell says, which for a pointer with an arrow is nothing. */
void hg_cell_append_text(GString *text, const HgMoment *moment, HgDatum datum);

/* An estimate, by a wide font. Whoever draws makes a text smaller that turns out wider. */
double hg_text_width(const char *text, double size);
