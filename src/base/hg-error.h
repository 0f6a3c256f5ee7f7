/* Errors with a message for the user. */
#pragma once

#include <glib.h>

#define HG_ERROR (hg_error_quark())

typedef enum {
  HG_ERROR_INVALID, /* the user's input cannot be used; the message says why */
  HG_ERROR_IO,
  HG_ERROR_COMPILER,   /* it refused the program, and its own messages say why */
  HG_ERROR_NO_32_BITS, /* this system cannot build such programs, or cannot run them */
} HgError;

GQuark hg_error_quark(void);

/* Sets HG_ERROR_INVALID and returns FALSE, so that a check can be one statement. */
gboolean hg_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
