/* Compiles a source file in whichever dialect of C takes it, as its course's compiler would. */
#pragma once

#include "child/hg-record-request.h"
#include "child/hg-toolchain.h"

typedef struct {
  const HgSource *source;
  gboolean needs_main;
  char **options; /* all but the input file */
} HgCompilation;

/* Appends what the compiler says. On failure that is from the try with the fewest errors. */
gboolean hg_compile_source(const HgToolchain *tools, const HgCompilation *compilation,
                           GString *messages, GError **error);

/* Calls `build`. If the compiler refuses the program, calls it again with the other of GCC and
 * clang, for each takes some programs that the other does not. */
typedef gboolean (*HgBuildFunc)(gpointer data, GString *messages, GError **error);
gboolean hg_build_with_either_compiler(HgToolchain *tools, HgBuildFunc build, gpointer data,
                                       GString *messages, GError **error);
/* Translated. It is among the messages where clang would have helped, but could not be tried. */
const char *hg_clang_advice(void);
