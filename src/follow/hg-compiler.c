/* Compiles each source to assembly, adds the hooks, and links. */
#include "follow/hg-compiler.h"

#include "arch/hg-arch.h"
#include "child/hg-child.h"
#include "child/hg-dialects.h"
#include "child/hg-fragment.h"
#include "follow/hg-assembly.h"

GResource *hg_follow_get_resource(void);

/* The sanitizer's flags make the compiler call the runtime before each access through a pointer. */
static const char common_flags[] =
    "-S -g -O0 -fno-pie -fcommon -fno-omit-frame-pointer "
    "-Wimplicit-function-declaration -fno-stack-protector -U_FORTIFY_SOURCE "
    "-fsanitize=kernel-address";
static const char gcc_flags[] = "--param asan-instrumentation-with-call-threshold=0 "
                                "--param asan-stack=0 --param asan-globals=0";
static const char clang_flags[] = "-gdwarf-4 -mllvm -asan-instrumentation-with-call-threshold=0 "
                                  "-mllvm -asan-stack=0 -mllvm -asan-globals=0 -mllvm "
                                  "-asan-opt-globals=0 -mllvm -asan-opt-same-temp=0";
/* So that stale bytes do not pass for pointers. GCC before 12 lacks it. */
#define FILL_FLAG "-ftrivial-auto-var-init=pattern"
/* GCC checks an address only once in a run of statements. Its pass for threads adds a call before
 * each access, but also turns atomic operations into calls, which the runtime does not have. */
#define REPEAT_FLAGS "-fenable-tree-tsan0 --param=tsan-instrument-func-entry-exit=0"
#define REPEAT_NOTE "^cc1: .*tree-tsan0.*\\n"

/* What a program can be followed without. */
typedef struct {
  gboolean fills;
  gboolean checks_repeats;
} Extras;

typedef struct {
  const HgRecordRequest *request;
  const HgToolchain *tools;
  const char *program;
  GString *messages;
  gboolean *sees_all_writes;
} Build;

static char *scratch_file(const Build *self, guint index, const char *ending) {
  return g_strdup_printf("%s/%u%s", self->tools->scratch, index, ending);
}

static gboolean run_compiler(const Build *self, guint index, gboolean needs_main, Extras extras,
                             GError **error) {
  const HgSource *source = &g_array_index(self->request->sources, HgSource, index);
  g_autofree char *output = scratch_file(self, index, ".s");
  g_autofree char *folder = g_path_get_dirname(source->name);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  hg_toolchain_add_words(builder, common_flags);
  hg_toolchain_add_words(builder, hg_arch.compiler_flags);
  hg_toolchain_add_words(builder, self->tools->is_clang ? clang_flags : gcc_flags);
  hg_assembly_keep_calls(builder);
  g_strv_builder_add_many(builder, "-iquote", folder, "-o", output, extras.fills ? FILL_FLAG : NULL,
                          NULL);
  if (extras.checks_repeats)
    hg_toolchain_add_words(builder, REPEAT_FLAGS);
  g_auto(GStrv) options = g_strv_builder_end(builder);
  return hg_compile_source(self->tools, &(HgCompilation){source, needs_main, options},
                           self->messages, error);
}

static gboolean is_header(const HgSource *source) {
  return g_str_has_suffix(source->name, ".h");
}

static void remove_repeat_note(GString *messages) {
  g_autoptr(GRegex) note = g_regex_new(REPEAT_NOTE, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autofree char *rest = g_regex_replace_literal(note, messages->str, -1, 0, "", 0, NULL);
  g_string_assign(messages, rest);
}

/* Returns the assembly. */
static char *translate(const Build *self, guint index, gboolean needs_main, GError **error) {
  g_autofree char *output = scratch_file(self, index, ".s");
  const gsize said = self->messages->len;
  for (Extras extras = {TRUE, !self->tools->is_clang};;) {
    g_autofree char *assembly = NULL;
    if (run_compiler(self, index, needs_main, extras, error))
      g_file_get_contents(output, &assembly, NULL, error);
    const char *news = self->messages->str + said;
    if (extras.fills && !assembly && strstr(news, FILL_FLAG)) {
      extras.fills = FALSE;
    } else if (extras.checks_repeats &&
               (assembly ? strstr(assembly, "__tsan_atomic") : strstr(news, "tsan-instrument"))) {
      extras.checks_repeats = FALSE;
    } else {
      remove_repeat_note(self->messages);
      *self->sees_all_writes &= extras.checks_repeats || self->tools->is_clang;
      return g_steal_pointer(&assembly);
    }
    g_clear_error(error);
    g_string_truncate(self->messages, said);
  }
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
  for (guint i = 0; i < assemblies->len; i++) {
    g_autoptr(GString) hooked = hg_assembly_add_hooks(assemblies->pdata[i], defined);
    g_autofree char *path = scratch_file(self, i, "-hooked.s");
    g_strv_builder_add(command, path);
    if (!hg_toolchain_write(self->tools, path, hooked->str, hooked->len, error))
      return FALSE;
  }
  g_autoptr(GBytes) runtime = hg_child_runtime(hg_follow_get_resource(), "runtime.o");
  g_autofree char *path = scratch_file(self, 0, "-runtime.o");
  g_strv_builder_add(command, path);
  return hg_toolchain_write(self->tools, path, g_bytes_get_data(runtime, NULL),
                            g_bytes_get_size(runtime), error);
}

static gboolean build(gpointer data, GString *messages, GError **error) {
  Build *self = data;
  self->messages = messages;
  *self->sees_all_writes = TRUE;
  g_autoptr(GPtrArray) assemblies = translate_all(self, error);
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(self->tools);
  const gboolean is_ready = assemblies && write_inputs(self, assemblies, command, error);
  g_strv_builder_add_many(command, "-no-pie", "-pthread", "-lm", "-o", self->program, NULL);
  return is_ready && hg_toolchain_run(self->tools, command, messages, error);
}

char *hg_compile(const HgRecordRequest *request, HgToolchain *tools, gboolean *sees_all_writes,
                 GString *messages, GError **error) {
  g_autofree char *program = g_build_filename(tools->scratch, "program", NULL);
  return hg_build_with_either_compiler(tools, build,
                                       &(Build){request, tools, program, NULL, sees_all_writes},
                                       messages, error)
             ? g_steal_pointer(&program)
             : NULL;
}
