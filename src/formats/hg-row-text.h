/* The rows of a recording as lines of text. */
#pragma once

#include "formats/hg-scanner.h"
#include "replay/hg-recording.h"

#define HG_RECORDING_MARK "heapgrid-recording"
#define HG_RECORDING_VERSION 4
/* A recording of source needs nothing newer, and so opens in earlier releases too. */
#define HG_SOURCE_RECORDING_VERSION 3

/* A new recording, with its first line. */
GString *hg_rows_begin(guint version);
/* `text` may be NULL. A long one, of a kind that adds to what is there, takes several lines. */
void hg_row_write(GString *out, const HgRow *row, const char *text, gsize length);
gboolean hg_row_has_text(const HgRow *row);
/* Empties `text` first. On failure the scanner holds the complaint. */
gboolean hg_row_parse(HgScanner *scanner, HgRow *row, GString *text);
/* Whether all that the row refers to has been declared. */
gboolean hg_row_fits(const HgRow *row, const HgRecording *recording);
