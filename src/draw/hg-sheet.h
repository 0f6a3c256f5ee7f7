/* A picture or a document that is drawn dark on white in memory, and then written. */
#pragma once

#include "draw/hg-canvas.h"

typedef enum {
  HG_SHEET_PNG,
  HG_SHEET_SVG,
  HG_SHEET_PDF,
  HG_N_SHEET_FORMATS,
} HgSheetFormat;

typedef struct {
  HgSheetFormat format;
  GString *bytes;
  HgPalette palette;
  HgCanvas canvas;
} HgSheet;

/* By the name's ending; HG_N_SHEET_FORMATS if it is none of them. */
HgSheetFormat hg_sheet_format_of(const char *path);
gboolean hg_sheet_check_name(const char *path, GError **error);
gboolean hg_sheet_begin(HgSheet *sheet, const char *path, int width, int height, GError **error);
gboolean hg_sheet_finish(HgSheet *sheet, const char *path, GError **error);
