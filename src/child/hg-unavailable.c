/* What running programs takes, in words. */
#include "child/hg-unavailable.h"

#include <glib/gi18n.h>

const char *hg_explain_unavailable(void) {
  return _("this Heapgrid cannot run programs: that takes Linux on x86-64 or arm64 with glibc "
           "2.35, and libdw "
           "when Heapgrid is built. Recordings made elsewhere do open");
}
