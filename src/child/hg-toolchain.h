/* The system's C compiler, $CC or cc, and a scratch folder for it to work in. */
#pragma once

#include "base/hg-progress.h"

typedef struct {
  char **compiler;
  gboolean is_clang;
  char *scratch;
  const char *folder; /* to run in; NULL for the present one */
  HgProgress *progress;
  gboolean has_switched;
} HgToolchain;

/* Close it even if this fails. */
gboolean hg_toolchain_open(HgToolchain *self, const char *folder, HgProgress *progress,
                           GError **error);
/* Removes the scratch folder. */
void hg_toolchain_close(HgToolchain *self);
/* A new one within that. */
char *hg_toolchain_make_folder(const HgToolchain *self);

/* Whether CC has an option that starts so. */
gboolean hg_toolchain_has_option(const HgToolchain *self, const char *prefix);
/* From GCC to clang, or back. FALSE if that is not installed, or CC has options for this one. */
gboolean hg_toolchain_switch_compiler(HgToolchain *self);

/* A copy of the toolchain with $CXX, or else with the C++ compiler that goes with its own. The
 * caller frees the `compiler` of the copy, and nothing else. */
gboolean hg_toolchain_for_cxx(const HgToolchain *self, HgToolchain *copy, GError **error);
GStrvBuilder *hg_toolchain_command(const HgToolchain *self);
/* Adds options that spaces set apart. */
void hg_toolchain_add_words(GStrvBuilder *command, const char *words);
/* Appends what the compiler says. */
gboolean hg_toolchain_run(const HgToolchain *self, GStrvBuilder *command, GString *messages,
                          GError **error);
/* `name` is within the scratch folder, unless it is absolute. */
gboolean hg_toolchain_write(const HgToolchain *self, const char *name, const char *bytes,
                            gsize length, GError **error);
