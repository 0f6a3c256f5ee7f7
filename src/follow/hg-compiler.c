/* Compiles each source to assembly, adds the hooks, and links. */
#include "follow/hg-compiler.h"

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "base/hg-parallel.h"
#include "child/hg-c-code.h"
#include "child/hg-child.h"
#include "child/hg-cxx-dialects.h"
#include "child/hg-fragment.h"
#include "follow/hg-assembly.h"
#include "follow/hg-linker.h"
#include "follow/hg-name-clashes.h"
#include "follow/hg-supplies.h"
#include "follow/hg-translations.h"
#include "follow/runtime/hg-site.h"
#include "formats/hg-c-text.h"

GResource *hg_follow_get_resource(void);

/* The sanitizers put red zones round local arrays and check indexes. The accesses themselves are
 * checked by Heapgrid's hooks. */
static const char common_flags[] =
    "-S -g -O0 -fno-pie -fcommon -fno-omit-frame-pointer "
    "-fno-stack-protector -fno-stack-clash-protection -U_FORTIFY_SOURCE -fsanitize=kernel-address";
static const char gcc_flags[] =
    "-fsanitize=bounds-strict -fstack-reuse=none -fno-sanitize-address-use-after-scope "
    "--param asan-stack=1 --param asan-instrument-allocas=1 --param asan-globals=0 "
    "--param asan-instrument-reads=0 --param asan-instrument-writes=0 "
    "-fasan-shadow-offset=" G_STRINGIFY(HG_RED_ZONE_MAP);
static const char clang_flags[] =
    "-Wno-unused-command-line-argument -gdwarf-4 -fsanitize=array-bounds -mllvm -asan-stack=1 "
    "-mllvm -asan-globals=0 "
    "-mllvm -asan-instrument-reads=0 -mllvm -asan-instrument-writes=0 "
    "-mllvm -asan-instrument-atomics=0 -mllvm -asan-instrument-byval=0 "
    "-mllvm -asan-use-after-scope=0 -mllvm -asan-stack-dynamic-alloca=0 "
    "-mllvm -asan-realign-stack=16 "
    "-mllvm -asan-mapping-offset=" G_STRINGIFY(HG_RED_ZONE_MAP);

static const char c_flags[] = "-Wimplicit-function-declaration -Wreturn-type";
/* Each would leave a class with virtual functions undescribed, but in the file that has those. */
static const char gcc_cxx_flags[] = "-femit-class-debug-always -fsized-deallocation";
static const char clang_cxx_flags[] = "-fstandalone-debug -fsized-deallocation";

typedef struct {
  HgRecordRequest *request;
  const HgToolchain *tools;
  HgProblems *problems;
  char *supplied_headers; /* their folder */
  gboolean is_fragment;   /* the first source */
  GArray *translations;
  HgToolchain cxx_tools; /* without a compiler, if no source is C++ */
} Build;

static char *scratch_file(const Build *self, guint index, const char *ending) {
  return g_strdup_printf("%s/%u%s", self->tools->scratch, index, ending);
}

static const HgToolchain *tools_for(const Build *self, const HgSource *source) {
  return hg_source_is_cxx(source) ? &self->cxx_tools : self->tools;
}

static char **list_options(const Build *self, const HgSource *source, const char *output) {
  g_autofree char *folder = g_path_get_dirname(source->name);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  hg_toolchain_add_words(builder, common_flags);
  hg_toolchain_add_words(builder, hg_arch.compiler_flags);
  const gboolean is_clang = tools_for(self, source)->is_clang;
  hg_toolchain_add_words(builder, is_clang ? clang_flags : gcc_flags);
  if (is_clang && hg_arch.clang_flags)
    hg_toolchain_add_words(builder, hg_arch.clang_flags);
  hg_toolchain_add_words(builder, !hg_source_is_cxx(source) ? c_flags
                                  : is_clang                ? clang_cxx_flags
                                                            : gcc_cxx_flags);
  hg_assembly_keep_calls(builder);
  g_strv_builder_add_many(builder, "-iquote", folder, "-o", output, NULL);
  if (source->options)
    g_strv_builder_addv(builder, (const char **)source->options);
  for (guint i = 0; i < self->request->options->len; i++)
    g_strv_builder_add(builder, self->request->options->pdata[i]);
  g_strv_builder_add_many(builder, "-idirafter", self->supplied_headers, NULL);
  return g_strv_builder_end(builder);
}

static void translate(guint index, gpointer data) {
  const Build *self = data;
  HgTranslation *translation = hg_translation_at(self->translations, index);
  if (translation->source->role == HG_SOURCE_UNBUILT)
    return;
  g_autofree char *output = scratch_file(self, index, ".s");
  g_auto(GStrv) options = list_options(self, translation->source, output);
  const HgCompilation compilation = {translation->source, index == 0 && self->is_fragment, options};
  g_autofree char *assembly = NULL;
  if ((hg_source_is_cxx(translation->source) ? hg_compile_cxx_source : hg_compile_source)(
          tools_for(self, translation->source), &compilation, translation->messages,
          &translation->error) &&
      g_file_get_contents(output, &assembly, NULL, &translation->error))
    hg_translation_set_assembly(translation, hg_arch.respell ? hg_arch.respell(assembly)
                                                             : g_steal_pointer(&assembly));
}

/* Whether a file that does not compile is one that the program would need. */
static gboolean is_missed(const Build *self, const HgTranslation *failed, GHashTable *globals) {
  g_auto(GStrv) names = hg_c_list_definitions(failed->source->text);
  for (guint i = 0; i < self->translations->len; i++) {
    const HgTranslation *user = hg_translation_at(self->translations, i);
    for (char **name = names; user->is_needed && *name; name++) {
      if (!g_hash_table_contains(globals, *name) && hg_c_mentions(user->source->text, *name))
        return TRUE;
    }
  }
  return failed->source->role == HG_SOURCE_BUILT ||
         !g_error_matches(failed->error, HG_ERROR, HG_ERROR_COMPILER);
}

static gboolean gather_messages(const Build *self, GHashTable *globals, GString *messages,
                                GError **error) {
  const GError *first_error = NULL;
  for (guint i = 0; i < self->translations->len; i++) {
    const HgTranslation *translation = hg_translation_at(self->translations, i);
    const gboolean has_failed = translation->error && is_missed(self, translation, globals);
    if (translation->is_needed || has_failed)
      g_string_append(messages, translation->messages->str);
    first_error = has_failed && !first_error ? translation->error : first_error;
  }
  if (first_error)
    g_propagate_error(error, g_error_copy(first_error));
  return !first_error;
}

static gboolean write_runtime(const Build *self, const char *name, GPtrArray *paths,
                              GError **error) {
  g_autoptr(GBytes) runtime = hg_child_runtime(hg_follow_get_resource(), name);
  char *path = g_build_filename(self->tools->scratch, name, NULL);
  g_ptr_array_add(paths, path);
  return hg_toolchain_write(self->tools, path, g_bytes_get_data(runtime, NULL),
                            g_bytes_get_size(runtime), error);
}

/* The compiler that links: that for C++, if the program has any. */
static const HgToolchain *choose_linker(const Build *self) {
  for (guint i = 0; i < self->translations->len; i++) {
    const HgTranslation *translation = hg_translation_at(self->translations, i);
    if (translation->is_needed && hg_source_is_cxx(translation->source))
      return &self->cxx_tools;
  }
  return self->tools;
}

static gboolean write_inputs(const Build *self, GHashTable *globals, GPtrArray *paths,
                             GError **error) {
  g_autoptr(GBytes) runtime = hg_child_runtime(hg_follow_get_resource(), "runtime.o");
  g_autoptr(GHashTable) clashes = hg_find_name_clashes(runtime, globals);
  for (guint i = 0; i < self->translations->len; i++) {
    const HgTranslation *translation = hg_translation_at(self->translations, i);
    if (!translation->is_needed)
      continue;
    g_autoptr(GString) hooked = hg_assembly_add_hooks(
        translation->assembly, translation->names, globals, hg_source_is_cxx(translation->source));
    hg_rename_clashes(hooked, clashes);
    char *path = scratch_file(self, i, "-hooked.s");
    g_ptr_array_add(paths, path);
    if (!hg_toolchain_write(self->tools, path, hooked->str, hooked->len, error))
      return FALSE;
  }
  return write_runtime(self, "runtime.o", paths, error) &&
         (choose_linker(self) == self->tools || write_runtime(self, "cxx-runtime.o", paths, error));
}

/* So that the recording has only the files that matter. The first stays, as do headers. */
static void drop_unneeded_sources(const Build *self) {
  for (guint i = self->translations->len; i-- > 1;) {
    const HgTranslation *translation = hg_translation_at(self->translations, i);
    if (!translation->is_needed && !hg_path_is_header(translation->source->name))
      g_array_remove_index(self->request->sources, i);
  }
}

static gboolean build_with_tools(Build *self, GString *messages, GError **error) {
  g_autoptr(GArray) translations = hg_translations_new(self->request->sources);
  g_autoptr(GPtrArray) inputs = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) supplied = g_ptr_array_new_with_free_func(g_free);
  self->translations = translations;
  hg_parallel_for(translations->len, 0, translate, self);
  g_autoptr(GHashTable) globals = hg_translations_choose(translations);
  for (guint i = 0; i < translations->len; i++) {
    if (hg_translation_at(translations, i)->is_needed)
      hg_supplies_list_marked(hg_translation_at(translations, i)->assembly, supplied);
  }
  if (!gather_messages(self, globals, messages, error) ||
      !write_inputs(self, globals, inputs, error) ||
      !hg_link(choose_linker(self), inputs, self->request->libraries, supplied, messages, error))
    return FALSE;
  hg_supplies_note(supplied, self->problems);
  drop_unneeded_sources(self);
  return TRUE;
}

static gboolean has_cxx(const GArray *sources) {
  for (guint i = 0; i < sources->len; i++) {
    if (hg_source_at(sources, i)->role != HG_SOURCE_UNBUILT &&
        hg_source_is_cxx(hg_source_at(sources, i)))
      return TRUE;
  }
  return FALSE;
}

static gboolean build(gpointer data, GString *messages, GError **error) {
  Build *self = data;
  const gboolean ok = (!has_cxx(self->request->sources) ||
                       hg_toolchain_for_cxx(self->tools, &self->cxx_tools, error)) &&
                      build_with_tools(self, messages, error);
  g_clear_pointer(&self->cxx_tools.compiler, g_strfreev);
  return ok;
}

static gboolean has_main(const GArray *sources) {
  for (guint i = 0; i < sources->len; i++) {
    if (hg_source_at(sources, i)->role == HG_SOURCE_BUILT &&
        hg_source_has_main(hg_source_at(sources, i)->text))
      return TRUE;
  }
  return FALSE;
}

gboolean hg_compile(HgRecordRequest *request, HgToolchain *tools, HgProblems *problems,
                    GString *messages, GError **error) {
  g_autofree char *headers = hg_supplies_write_headers(tools, error);
  const gboolean is_fragment = !has_main(request->sources);
  if (is_fragment)
    hg_source_at(request->sources, 0)->role = HG_SOURCE_BUILT;
  return headers &&
         hg_build_with_either_compiler(
             tools, build, &(Build){request, tools, problems, headers, .is_fragment = is_fragment},
             messages, error);
}
