/* Compiles a C++ file as its course's compiler would. */
#pragma once

#include "child/hg-dialects.h"

/* As hg_compile_source(), with the tools from hg_toolchain_for_cxx(). */
gboolean hg_compile_cxx_source(const HgToolchain *tools, const HgCompilation *compilation,
                               GString *messages, GError **error);
