/* Goes through a compiler's arguments by a table of the options that take a value. */
#include "project/hg-compiler-call.h"

#include "child/hg-folder.h"
#include "formats/hg-file.h"

typedef enum {
  DROPPED,
  KEPT,
  KEPT_PATH,
  OUTPUT,
  LIBRARY,
  LIBRARY_FOLDER,
} Use;

static const struct {
  const char *name;
  Use use;
} with_values[] = {
    {"-D", KEPT},
    {"-U", KEPT},
    {"-I", KEPT_PATH},
    {"-iquote", KEPT_PATH},
    {"-isystem", KEPT_PATH},
    {"-idirafter", KEPT_PATH},
    {"-include", KEPT_PATH},
    {"-o", OUTPUT},
    {"-l", LIBRARY},
    {"-L", LIBRARY_FOLDER},
    {"-MF", DROPPED},
    {"-MT", DROPPED},
    {"-MQ", DROPPED},
    {"-x", DROPPED},
    {"-Xlinker", DROPPED},
    {"-framework", DROPPED},
    {"-arch", DROPPED},
    {"--param", DROPPED},
};

static gboolean changes_the_language(const char *word) {
  return g_regex_match_simple("^(--?std=.*|-ansi|-f(un)?signed-char|-fwrapv|-fms-extensions"
                              "|-fpermissive|-fgnu89-inline)$",
                              word, G_REGEX_RAW, 0);
}

char *hg_compiler_call_locate(const HgCompilerCall *self, const char *path, const char *root) {
  g_autofree char *absolute = hg_file_absolute_path(path, self->folder);
  g_autofree char *real =
      g_file_test(absolute, G_FILE_TEST_IS_DIR) ? realpath(absolute, NULL) : NULL;
  const char *below = hg_path_below(real ? real : absolute, root);
  return g_strdup(below ? below : absolute);
}

typedef struct {
  HgCompilerCall *call;
  const char *root;
  GStrvBuilder *options;
  GStrvBuilder *library_folders;
} Reader;

static void take_value(const Reader *self, gsize option, guint index, const char *value) {
  const Use use = with_values[option].use;
  g_autofree char *path = use == KEPT_PATH ? hg_compiler_call_locate(self->call, value, self->root)
                                           : hg_file_absolute_path(value, self->call->folder);
  if (use == KEPT || use == KEPT_PATH)
    g_strv_builder_add_many(self->options, with_values[option].name, use == KEPT ? value : path,
                            NULL);
  else if (use == LIBRARY)
    self->call->roles[index] = HG_WORD_LIBRARY;
  else if (use == LIBRARY_FOLDER)
    g_strv_builder_add(self->library_folders, path);
  else if (use == OUTPUT && !self->call->output)
    self->call->output = g_path_get_basename(value);
}

/* Returns how many words it has taken. */
static guint take_word(const Reader *self, guint index) {
  static const char *const stops[] = {"-c", "-S", "-shared", "-r", NULL};
  char **words = self->call->words + index;
  for (gsize i = 0; i < G_N_ELEMENTS(with_values); i++) {
    if (!g_str_has_prefix(*words, with_values[i].name))
      continue;
    const char *rest = *words + strlen(with_values[i].name);
    const guint extra = !*rest && words[1];
    take_value(self, i, index + extra, extra ? words[1] : rest);
    return 1 + extra;
  }
  if (**words != '-')
    self->call->roles[index] = HG_WORD_INPUT;
  else if (changes_the_language(*words))
    g_strv_builder_add(self->options, *words);
  else if (g_strv_contains(stops, *words))
    self->call->makes_program = FALSE;
  return 1;
}

HgCompilerCall *hg_compiler_call_new(char **words, const char *folder, const char *root) {
  g_autoptr(GStrvBuilder) options = g_strv_builder_new();
  g_autoptr(GStrvBuilder) library_folders = g_strv_builder_new();
  HgCompilerCall *self = g_new(HgCompilerCall, 1);
  *self = (HgCompilerCall){g_strdup(folder), words, g_new0(HgWordRole, g_strv_length(words) + 1),
                           .makes_program = TRUE};
  for (guint i = 0; words[i];)
    i += take_word(&(Reader){self, root, options, library_folders}, i);
  self->options = g_strv_builder_end(options);
  self->library_folders = g_strv_builder_end(library_folders);
  return self;
}

void hg_compiler_call_free(HgCompilerCall *self) {
  g_free(self->folder);
  g_strfreev(self->words);
  g_free(self->roles);
  g_strfreev(self->options);
  g_strfreev(self->library_folders);
  g_free(self->output);
  g_free(self);
}
