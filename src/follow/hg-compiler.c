/* Compiles each source to assembly, adds the hooks, and links. */
#include "follow/hg-compiler.h"

#include "arch/hg-arch.h"
#include "child/hg-child.h"
#include "child/hg-dialects.h"
#include "child/hg-fragment.h"
#include "follow/hg-assembly.h"
#include "follow/hg-name-clashes.h"
#include "follow/runtime/hg-site.h"

GResource *hg_follow_get_resource(void);

/* The sanitizers put red zones round local arrays and check indexes. The accesses themselves are
 * checked by Heapgrid's hooks. */
static const char common_flags[] =
    "-S -g -O0 -fno-pie -fcommon -fno-omit-frame-pointer -Wimplicit-function-declaration "
    "-fno-stack-protector -fno-stack-clash-protection -U_FORTIFY_SOURCE -fsanitize=kernel-address";
static const char gcc_flags[] =
    "-fsanitize=bounds-strict -fstack-reuse=none -fno-sanitize-address-use-after-scope "
    "--param asan-stack=1 --param asan-instrument-allocas=1 --param asan-globals=0 "
    "--param asan-instrument-reads=0 --param asan-instrument-writes=0 "
    "-fasan-shadow-offset=" G_STRINGIFY(HG_RED_ZONE_MAP);
static const char clang_flags[] =
    "-gdwarf-4 -fsanitize=array-bounds -mllvm -asan-stack=1 -mllvm -asan-globals=0 "
    "-mllvm -asan-instrument-reads=0 -mllvm -asan-instrument-writes=0 "
    "-mllvm -asan-instrument-atomics=0 -mllvm -asan-instrument-byval=0 "
    "-mllvm -asan-use-after-scope=0 -mllvm -asan-stack-dynamic-alloca=0 "
    "-mllvm -asan-realign-stack=16 "
    "-mllvm -asan-mapping-offset=" G_STRINGIFY(HG_RED_ZONE_MAP);

typedef struct {
  const HgRecordRequest *request;
  const HgToolchain *tools;
  const char *program;
  GString *messages;
} Build;

static char *scratch_file(const Build *self, guint index, const char *ending) {
  return g_strdup_printf("%s/%u%s", self->tools->scratch, index, ending);
}

static gboolean run_compiler(const Build *self, guint index, gboolean needs_main, GError **error) {
  const HgSource *source = &g_array_index(self->request->sources, HgSource, index);
  g_autofree char *output = scratch_file(self, index, ".s");
  g_autofree char *folder = g_path_get_dirname(source->name);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  hg_toolchain_add_words(builder, common_flags);
  hg_toolchain_add_words(builder, hg_arch.compiler_flags);
  hg_toolchain_add_words(builder, self->tools->is_clang ? clang_flags : gcc_flags);
  hg_assembly_keep_calls(builder);
  g_strv_builder_add_many(builder, "-iquote", folder, "-o", output, NULL);
  g_auto(GStrv) options = g_strv_builder_end(builder);
  return hg_compile_source(self->tools, &(HgCompilation){source, needs_main, options},
                           self->messages, error);
}

static gboolean is_header(const HgSource *source) {
  return g_str_has_suffix(source->name, ".h");
}

/* Returns the assembly. */
static char *translate(const Build *self, guint index, gboolean needs_main, GError **error) {
  g_autofree char *output = scratch_file(self, index, ".s");
  char *assembly = NULL;
  if (run_compiler(self, index, needs_main, error))
    g_file_get_contents(output, &assembly, NULL, error);
  return assembly;
}

static GPtrArray *translate_all(const Build *self, GError **error) {
  const GArray *sources = self->request->sources;
  g_autoptr(GPtrArray) assemblies = g_ptr_array_new_with_free_func(g_free);
  gboolean has_main = FALSE;
  for (guint i = 0; i < sources->len; i++)
    has_main = has_main || hg_source_has_main(g_array_index(sources, HgSource, i).text);
  for (guint i = 0; i < sources->len; i++) {
    if (i && is_header(&g_array_index(sources, HgSource, i)))
      continue;
    char *assembly = translate(self, i, i == 0 && !has_main, error);
    if (!assembly)
      return NULL;
    g_ptr_array_add(assemblies, assembly);
  }
  return g_steal_pointer(&assemblies);
}

static gboolean write_inputs(const Build *self, const GPtrArray *assemblies, GStrvBuilder *command,
                             GError **error) {
  g_autoptr(GHashTable) defined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; i < assemblies->len; i++)
    hg_assembly_list_names(assemblies->pdata[i], defined);
  g_autoptr(GBytes) runtime = hg_child_runtime(hg_follow_get_resource(), "runtime.o");
  g_autoptr(GHashTable) clashes = hg_find_name_clashes(runtime, defined);
  for (guint i = 0; i < assemblies->len; i++) {
    g_autoptr(GString) hooked = hg_assembly_add_hooks(assemblies->pdata[i], defined);
    hg_rename_clashes(hooked, clashes);
    g_autofree char *path = scratch_file(self, i, "-hooked.s");
    g_strv_builder_add(command, path);
    if (!hg_toolchain_write(self->tools, path, hooked->str, hooked->len, error))
      return FALSE;
  }
  g_autofree char *path = scratch_file(self, 0, "-runtime.o");
  g_strv_builder_add(command, path);
  return hg_toolchain_write(self->tools, path, g_bytes_get_data(runtime, NULL),
                            g_bytes_get_size(runtime), error);
}

static gboolean build(gpointer data, GString *messages, GError **error) {
  Build *self = data;
  self->messages = messages;
  g_autoptr(GPtrArray) assemblies = translate_all(self, error);
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(self->tools);
  const gboolean is_ready = assemblies && write_inputs(self, assemblies, command, error);
  g_strv_builder_add_many(command, "-no-pie", "-pthread", "-lm", "-o", self->program, NULL);
  return is_ready && hg_toolchain_run(self->tools, command, messages, error);
}

char *hg_compile(const HgRecordRequest *request, HgToolchain *tools, GString *messages,
                 GError **error) {
  g_autofree char *program = g_build_filename(tools->scratch, "program", NULL);
  return hg_build_with_either_compiler(tools, build, &(Build){request, tools, program, NULL},
                                       messages, error)
             ? g_steal_pointer(&program)
             : NULL;
}
