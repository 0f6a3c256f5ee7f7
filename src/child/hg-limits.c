/* The limits' defaults, and reading HEAPGRID_LIMITS. */
#include "child/hg-limits.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

#define MOST_SECONDS 1000000

static const struct {
  const char *prefix;
  guint seconds;
} defaults[HG_N_LIMITS] = {
    [HG_LIMIT_COMPUTE] = {"compute=", 10},
    [HG_LIMIT_WAIT] = {"wait=", 20},
    [HG_LIMIT_COMPILE] = {"compile=", 60},
    [HG_LIMIT_SHRINK] = {"shrink=", 4},
};

static gboolean read_setting(const char *setting, guint seconds[HG_N_LIMITS]) {
  for (HgLimit limit = 0; limit < HG_N_LIMITS; limit++) {
    guint64 value = 0;
    if (g_str_has_prefix(setting, defaults[limit].prefix) &&
        g_ascii_string_to_unsigned(setting + strlen(defaults[limit].prefix), 10, 1, MOST_SECONDS,
                                   &value, NULL)) {
      seconds[limit] = (guint)value;
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean read_limits(guint seconds[HG_N_LIMITS], GError **error) {
  const char *text = g_getenv("HEAPGRID_LIMITS");
  g_auto(GStrv) settings = g_strsplit(text ? text : "", ",", -1);
  for (HgLimit limit = 0; limit < HG_N_LIMITS; limit++)
    seconds[limit] = defaults[limit].seconds;
  for (char **setting = settings; *setting; setting++) {
    if (!read_setting(g_strstrip(*setting), seconds))
      return hg_fail(error,
                     _("HEAPGRID_LIMITS has “%s”, but takes compute, wait, compile or shrink with "
                       "a number of seconds, as in “compute=60”"),
                     *setting);
  }
  return TRUE;
}

gboolean hg_limits_check(GError **error) {
  return read_limits((guint[HG_N_LIMITS]){0}, error);
}

guint hg_limit_seconds(HgLimit limit) {
  guint seconds[HG_N_LIMITS];
  read_limits(seconds, NULL);
  return seconds[limit];
}
