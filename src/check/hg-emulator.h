/* Some kernels cannot run the 32-bit programs that their compilers build. QEMU can. */
#pragma once

#include <glib.h>

/* Sets `emulator` to the path of one if it is needed, and otherwise to NULL. Fails with
 * HG_ERROR_NO_32_BITS if one is needed, and there is none. */
gboolean hg_find_32_bit_emulator(char **emulator, GError **error);
