/* Draws to a PNG, SVG or PDF in memory, and writes it. */
#include "draw/hg-sheet.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "formats/hg-file.h"

#define LARGEST_IMAGE 32000

HgSheetFormat hg_sheet_format_of(const char *path) {
  static const char *const endings[HG_N_SHEET_FORMATS] = {".png", ".svg", ".pdf"};
  const char *dot = strrchr(path, '.');
  HgSheetFormat format = 0;
  while (format < HG_N_SHEET_FORMATS && (!dot || g_ascii_strcasecmp(dot, endings[format]) != 0))
    format++;
  return format;
}

gboolean hg_sheet_check_name(const char *path, GError **error) {
  return hg_sheet_format_of(path) < HG_N_SHEET_FORMATS ||
         hg_fail(error,
                 _("a picture's name must end in .png, .svg or .pdf, and a web page's in .html"));
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned length) {
  g_string_append_len(bytes, (const char *)data, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(const HgSheet *sheet, int width, int height) {
  if (sheet->format == HG_SHEET_SVG)
    return cairo_svg_surface_create_for_stream(collect, sheet->bytes, width, height);
  if (sheet->format == HG_SHEET_PDF)
    return cairo_pdf_surface_create_for_stream(collect, sheet->bytes, width, height);
  const int scale = 2 * height <= LARGEST_IMAGE ? 2 : 1;
  cairo_surface_t *image =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * scale, height * scale);
  cairo_surface_set_device_scale(image, scale, scale);
  return image;
}

gboolean hg_sheet_begin(HgSheet *sheet, const char *path, int width, int height, GError **error) {
  if (!hg_sheet_check_name(path, error))
    return FALSE;
  sheet->format = hg_sheet_format_of(path);
  sheet->bytes = g_string_new(NULL);
  sheet->palette = hg_palette(FALSE, FALSE);
  cairo_surface_t *surface = create_surface(sheet, width, height);
  sheet->canvas = hg_canvas_new(cairo_create(surface), &sheet->palette);
  cairo_surface_destroy(surface);
  hg_canvas_color(&sheet->canvas, sheet->palette.paper, 1);
  cairo_paint(sheet->canvas.cr);
  return TRUE;
}

gboolean hg_sheet_finish(HgSheet *sheet, const char *path, GError **error) {
  g_autoptr(GString) bytes = sheet->bytes;
  cairo_t *cr = sheet->canvas.cr;
  cairo_status_t status = cairo_status(cr);
  if (status == CAIRO_STATUS_SUCCESS && sheet->format == HG_SHEET_PNG)
    status = cairo_surface_write_to_png_stream(cairo_get_target(cr), collect, bytes);
  cairo_surface_finish(cairo_get_target(cr));
  hg_canvas_clear(&sheet->canvas);
  cairo_destroy(cr);
  return status == CAIRO_STATUS_SUCCESS ? hg_file_write(path, bytes, error)
                                        : hg_fail(error, "%s", cairo_status_to_string(status));
}
