/* Sorts the words of a project's own call of the compiler. Only those count that change what the
 * source means; its warnings, optimizations and sanitizers do not. */
#pragma once

#include <glib.h>

typedef enum {
  HG_WORD_IGNORED,
  HG_WORD_INPUT,   /* a source, an object file or an archive */
  HG_WORD_LIBRARY, /* -lm, or the name after -l */
} HgWordRole;

typedef struct {
  char *folder; /* in which it ran */
  char **words; /* without the compiler's name */
  HgWordRole *roles;
  char **options;         /* with their paths relative to the root, where they lie below it */
  char **library_folders; /* absolute */
  char *output;           /* its base name */
  gboolean makes_program;
} HgCompilerCall;

/* Takes the words. */
HgCompilerCall *hg_compiler_call_new(char **words, const char *folder, const char *root);
void hg_compiler_call_free(HgCompilerCall *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgCompilerCall, hg_compiler_call_free)

/* A path as the call has it, made relative to the root if it lies below that. */
char *hg_compiler_call_locate(const HgCompilerCall *self, const char *path, const char *root);
