/* The error domain. */
#include "base/hg-error.h"

G_DEFINE_QUARK(hg - error - quark, hg_error)

gboolean hg_fail(GError **error, const char *format, ...) {
  va_list args;
  va_start(args, format);
  g_propagate_error(error, g_error_new_valist(HG_ERROR, HG_ERROR_INVALID, format, args));
  va_end(args);
  return FALSE;
}
