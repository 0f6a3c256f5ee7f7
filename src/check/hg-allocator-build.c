/* Compiles the allocator, unchanged, and the host side by side, and links them. */
#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "base/hg-parallel.h"
#include "check/hg-allocator.h"
#include "child/hg-c-code.h"
#include "child/hg-child.h"
#include "child/hg-debug-module.h"
#include "child/hg-dialects.h"
#include "child/hg-emulator.h"
#include "child/hg-preamble.h"
#include "formats/hg-c-text.h"

GResource *hg_check_get_resource(void);

/* Optimized, as the courses build it, short of merging code from several lines. The sanitizer's
 * flags make the compiler call the host before each store, and leave loads alone. */
static const char allocator_flags[] =
    "-c -g -w -fno-pie -fcommon -fno-optimize-sibling-calls -fno-strict-aliasing "
    "-U_FORTIFY_SOURCE -fvisibility=hidden "
    "-fno-builtin-malloc -fno-builtin-calloc -fno-builtin-realloc "
    "-fno-builtin-free "
    "-fno-builtin-memcpy -fno-builtin-memmove -fno-builtin-memset -fno-builtin-bzero";
static const char gcc_flags[] =
    "-fno-crossjumping -fno-tree-tail-merge -fno-store-merging -fno-tree-vectorize -fno-tree-sink "
    "-fno-ipa-icf -fno-partial-inlining -fno-tree-loop-distribute-patterns "
    "-fsanitize=kernel-address --param asan-instrumentation-with-call-threshold=0 "
    "--param asan-instrument-reads=0 --param asan-stack=0 --param asan-globals=0";
static const char clang_flags[] =
    "-gdwarf-4 -gdwarf-aranges -fno-vectorize -fno-slp-vectorize -fsanitize=address "
    "-fsanitize-recover=address "
    "-mllvm -asan-instrumentation-with-call-threshold=0 -mllvm -asan-instrument-reads=0 "
    "-mllvm -asan-stack=0 -mllvm -asan-globals=0";
static const char host_flags[] =
    "-c -g0 -O1 -w -fno-pie -fno-builtin -D_GNU_SOURCE -U_FORTIFY_SOURCE";
static const char link_flags[] =
    "-no-pie -pthread -lm -static-libgcc "
    "-Wl,--wrap=sbrk,--wrap=brk,--wrap=mmap,--wrap=mmap64,--wrap=munmap,"
    "--wrap=mremap,--wrap=memcpy,--wrap=memmove,--wrap=memset,--wrap=bzero,"
    "--wrap=malloc,--wrap=calloc,--wrap=free";

/* It includes all of the host's files. */
#define HOST_FILE "hg-host-whole.c"

/* Unit 0 is the host, and unit N the project's source N - 1. */
typedef struct {
  GString *messages;
  GError *error;
  gboolean is_compiled;
} Unit;

typedef struct {
  HgSubject *subject;
  const HgLab *lab;
  HgAllocator *allocator;
  HgToolchain tools;
  char *code; /* of the main file */
  Unit *units;
  guint unit_count;
  gboolean is_optimized;
} Build;

static char *read_beside(const char *folder, const char *name) {
  g_autofree char *path = folder ? g_build_filename(folder, name, NULL) : NULL;
  char *text = NULL;
  return path && g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
                 g_file_get_contents(path, &text, NULL, NULL)
             ? text
             : NULL;
}

guint hg_makefile_bits(const char *folder) {
  static const char *const names[] = {"Makefile", "makefile", "GNUmakefile", "Makefile.txt"};
  g_autofree char *text = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS(names) && !text; i++)
    text = read_beside(folder, names[i]);
  if (!text)
    return 0;
  return g_regex_match_simple("^[^#\\n]*[\\s=]-m32\\b", text, G_REGEX_MULTILINE | G_REGEX_RAW, 0)
             ? 32
             : 64;
}

/* Courses set their own alignment and heap in the driver's config.h. NULL if it does not. */
static char *configured(const Build *self, const char *macro, const char *value) {
  g_autofree char *text =
      self->lab >= hg_lab(HG_LAB_PLAIN) ? NULL : read_beside(self->subject->folder, "config.h");
  g_autofree char *code = hg_c_keep_only_code(text ? text : "");
  g_autofree char *pattern =
      g_strdup_printf("^\\s*#\\s*define\\s+%s[ \\t]+(%s)\\s*$", macro, value);
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return g_regex_match(regex, code, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

static void add_macro(GStrvBuilder *command, const char *name, const char *value) {
  g_autofree char *option = g_strconcat("-D", name, "=", value, NULL);
  g_strv_builder_add(command, option);
}

static void add_host_options(const Build *self, GStrvBuilder *command) {
  const char *checker = self->allocator->has_checker ? self->lab->checker : "hg_no_checker";
  g_autofree char *limit = configured(self, "MAX_HEAP", "[\\d()*< UuLl]+");
  g_autofree char *input = g_build_filename(self->tools.scratch, HOST_FILE, NULL);
  hg_toolchain_add_words(command, host_flags);
  g_strv_builder_add(command, input);
  add_macro(command, "HG_ALIGNMENT", HG_NUMBER(self->allocator->alignment));
  add_macro(command, "HG_HEAP_LIMIT", limit ? limit : self->lab->heap_limit);
  add_macro(command, "HG_CHECK", checker);
  add_macro(command, "HG_CHECK_ANSWERS",
            hg_c_defines(self->code, "bool|_Bool", checker) ? "1" : "0");
}

static void add_allocator_options(const Build *self, const HgSource *source,
                                  GStrvBuilder *command) {
  const char *folder = self->subject->folder;
  const GPtrArray *options = self->subject->files.options;
  if (source->options)
    g_strv_builder_addv(command, (const char **)source->options);
  hg_toolchain_add_words(command, allocator_flags);
  hg_toolchain_add_words(command, self->is_optimized ? "-O2" : "-O0 -fgnu89-inline");
  hg_toolchain_add_words(command, self->tools.is_clang ? clang_flags : gcc_flags);
  hg_toolchain_add_words(command, self->lab->renamings);
  if (strstr(self->code, "team_t") &&
      !g_regex_match_simple("\\}\\s*team_t\\b", self->code, G_REGEX_RAW, 0))
    add_macro(command, "HG_HAS_TEAM", "1");
  /* Undeclared, it would return an int, which holds the addresses of no heap but the real one. */
  if (self->lab >= hg_lab(HG_LAB_PLAIN) &&
      g_regex_match_simple("[=)(]\\s*sbrk\\s*\\(", source->text, G_REGEX_RAW, 0) &&
      !strstr(source->text, "unistd.h") && !strstr(source->text, "_SOURCE"))
    g_strv_builder_add_many(command, "-include", "unistd.h", NULL);
  if (hg_source_defines_bool(self->code))
    add_macro(command, "HG_HAS_OWN_BOOL", "1");
  if (self->lab->checker)
    add_macro(command, "HG_CHECK_RESULT", self->lab == hg_lab(HG_LAB_CMU) ? "void" : "_Bool");
  if (folder)
    g_strv_builder_add_many(command, "-iquote", folder, "-idirafter", folder, NULL);
  for (guint i = 0; i < options->len; i++)
    g_strv_builder_add(command, options->pdata[i]);
  g_strv_builder_add_many(command, "-idirafter", self->tools.scratch, NULL);
}

static void add_width(const Build *self, GStrvBuilder *command) {
  if (hg_arch.option_for_32_bits)
    g_strv_builder_add(command, self->allocator->bits == 32 ? hg_arch.option_for_32_bits
                                                            : hg_arch.option_for_64_bits);
}

static char *object_file(const Build *self, guint unit) {
  return g_strdup_printf("%s/%u.o", self->tools.scratch, unit);
}

static const HgSource *source_of(const Build *self, guint unit) {
  return hg_source_at(self->subject->files.sources, unit - 1);
}

static void compile_source(const Build *self, guint unit, GStrvBuilder *command) {
  const HgSource *source = source_of(self, unit);
  g_autofree char *main_name = g_strdup_printf("hg_own_main%u", unit);
  g_autofree char *relative = g_path_get_dirname(source->name);
  g_autoptr(GString) text = g_string_new(source->text);
  hg_entries_write_adapters(&self->subject->entries, unit - 1, text);
  add_macro(command, "main", main_name);
  if (unit - 1 != self->subject->main_file)
    g_strv_builder_add_many(command, "-iquote", relative, NULL);
  add_allocator_options(self, source, command);
  g_auto(GStrv) options = g_strv_builder_end(command);
  hg_compile_source(&self->tools,
                    &(HgCompilation){&(HgSource){source->name, .text = text->str}, FALSE, options},
                    self->units[unit].messages, &self->units[unit].error);
}

static void compile_unit(guint unit, gpointer data) {
  const Build *self = data;
  if (self->units[unit].is_compiled || (unit && source_of(self, unit)->role != HG_SOURCE_BUILT))
    return;
  self->units[unit].is_compiled = TRUE;
  g_autofree char *output = object_file(self, unit);
  g_autoptr(GStrvBuilder) command =
      unit ? g_strv_builder_new() : hg_toolchain_command(&self->tools);
  add_width(self, command);
  g_strv_builder_add_many(command, "-o", output, NULL);
  hg_toolchain_add_words(command, self->lab->macros);
  if (unit) {
    compile_source(self, unit, command);
    return;
  }
  add_host_options(self, command);
  hg_toolchain_run(&self->tools, command, self->units[unit].messages, &self->units[unit].error);
}

/* Unpacks those of a folder's files that the user has none of. Lists the sources in `includes`. */
static gboolean unpack(const Build *self, const char *folder, GString *includes, GError **error) {
  g_auto(GStrv) names = hg_child_runtime_list(hg_check_get_resource(), folder);
  for (char **name = names; *name; name++) {
    g_autofree char *own = includes ? NULL : read_beside(self->subject->folder, *name);
    g_autofree char *resource = g_build_filename(folder, *name, NULL);
    g_autoptr(GBytes) bytes = hg_child_runtime(hg_check_get_resource(), resource);
    if (includes && hg_path_is_c(*name))
      g_string_append_printf(includes, "#include \"%s\"\n", *name);
    if (!own && !hg_toolchain_write(&self->tools, *name, g_bytes_get_data(bytes, NULL),
                                    g_bytes_get_size(bytes), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean write_host(const Build *self, GError **error) {
  g_autoptr(GString) host = g_string_new(NULL);
  return unpack(self, "headers", NULL, error) && unpack(self, "host", host, error) &&
         hg_toolchain_write(&self->tools, HOST_FILE, host->str, host->len, error);
}

/* What the allocator defines, by the program's table of symbols. */
static void read_symbols(HgAllocator *self) {
  gboolean is_hosts = FALSE;
  for (int i = 1;
       self->debug_info && i < dwfl_module_getsymtab(hg_debug_module_dwfl(self->debug_info)); i++) {
    GElf_Sym symbol;
    const char *name = dwfl_module_getsym(hg_debug_module_dwfl(self->debug_info), i, &symbol, NULL);
    if (!name)
      continue;
    const int type = GELF_ST_TYPE(symbol.st_info);
    is_hosts =
        type == STT_FILE ? g_str_equal(name, HOST_FILE) || g_str_has_prefix(name, "crt") : is_hosts;
    if (type == STT_FUNC) {
      self->has_realloc |=
          g_regex_match_simple("^(mm_|my|hg_entry_)realloc$", name, G_REGEX_RAW, 0);
      self->has_calloc |= g_regex_match_simple("^(mm_|hg_entry_)calloc$", name, G_REGEX_RAW, 0);
    }
    const HgRange range = {symbol.st_value, symbol.st_size};
    if (type == STT_OBJECT && range.size && !g_str_has_prefix(name, "hg_host_") &&
        !strchr(name, '@') && !(is_hosts && GELF_ST_BIND(symbol.st_info) == STB_LOCAL))
      g_array_append_val(self->globals, range);
  }
}

static gboolean link_units(const Build *self, GString *messages, GError **error) {
  const GPtrArray *libraries = self->subject->files.libraries;
  g_autofree char *program = g_build_filename(self->tools.scratch, "program", NULL);
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(&self->tools);
  add_width(self, command);
  g_strv_builder_add_many(command, "-o", program, NULL);
  for (guint unit = 0; unit < self->unit_count; unit++) {
    g_autofree char *object = object_file(self, unit);
    if (self->units[unit].is_compiled)
      g_strv_builder_add(command, object);
  }
  for (guint i = 0; i < libraries->len; i++)
    g_strv_builder_add(command, libraries->pdata[i]);
  hg_toolchain_add_words(command, link_flags);
  if (!hg_toolchain_run(&self->tools, command, messages, error))
    return FALSE;
  self->allocator->program = open(program, O_RDONLY | O_CLOEXEC);
  self->allocator->debug_info = hg_debug_module_open(program);
  read_symbols(self->allocator);
  return TRUE;
}

/* Goes round again for as long as the project has files with what the linker misses. */
static gboolean compile_and_link(Build *self, GString *messages, GError **error) {
  hg_parallel_for(self->unit_count, 0, compile_unit, self);
  for (guint unit = 0; unit < self->unit_count; unit++) {
    if (!self->units[unit].error)
      continue;
    g_string_append(messages, self->units[unit].messages->str);
    g_propagate_error(error, g_error_copy(self->units[unit].error));
    return FALSE;
  }
  g_autoptr(GString) linker_messages = g_string_new(NULL);
  g_autoptr(GError) linker_error = NULL;
  if (link_units(self, linker_messages, &linker_error))
    return TRUE;
  if (hg_subject_supply(self->subject, linker_messages->str))
    return compile_and_link(self, messages, error);
  g_string_append(messages, linker_messages->str);
  g_propagate_error(error, g_steal_pointer(&linker_error));
  return FALSE;
}

/* The host is known to be sound, so it fails only for want of libraries. */
static gboolean build(gpointer data, GString *messages, GError **error) {
  Build *self = data;
  for (guint unit = 0; unit < self->unit_count; unit++) {
    g_string_truncate(self->units[unit].messages, 0);
    g_clear_error(&self->units[unit].error);
    self->units[unit].is_compiled = FALSE;
  }
  if (self->allocator->bits == 32 && !hg_arch.option_for_32_bits) {
    g_set_error_literal(error, HG_ERROR, HG_ERROR_NO_32_BITS,
                        _("on this processor Heapgrid can check only for 64 bits"));
    return FALSE;
  }
  if (compile_and_link(self, messages, error))
    return TRUE;
  if (self->allocator->bits == 32 && g_error_matches(*error, HG_ERROR, HG_ERROR_COMPILER) &&
      (self->units[0].error || strstr(messages->str, "cannot find"))) {
    g_clear_error(error);
    g_set_error_literal(error, HG_ERROR, HG_ERROR_NO_32_BITS,
                        _("building for 32 bits takes the 32-bit libraries: gcc-multilib on Debian "
                          "and Ubuntu, glibc-devel.i686 and libgcc.i686 on Fedora, lib32-gcc-libs "
                          "on Arch"));
  }
  return FALSE;
}

static guint alignment_of(const Build *self, const HgCheckRequest *request) {
  g_autofree char *text = configured(self, "ALIGNMENT", "4|8|16|32|64");
  if (request->alignment)
    return request->alignment;
  return text ? (guint)g_ascii_strtoull(text, NULL, 10) : self->lab->alignment;
}

HgAllocator *hg_allocator_build(const HgCheckRequest *request, HgSubject *subject,
                                HgBuildStyle style, HgProgress *progress, GString *messages,
                                GError **error) {
  g_autoptr(HgAllocator) allocator = g_new0(HgAllocator, 1);
  g_autofree char *code = hg_c_keep_only_code(hg_subject_main_file(subject)->text);
  g_autofree Unit *units = g_new0(Unit, subject->files.sources->len + 1);
  Build self = {subject, hg_lab(subject->entries.lab),    allocator,         .code = code,
                units,   subject->files.sources->len + 1, style.is_optimized};
  *allocator = (HgAllocator){-1,
                             .bits = style.bits,
                             .alignment = alignment_of(&self, request),
                             .has_checker = self.lab->checker && !request->skips_checker,
                             .init_takes_size = subject->entries.init_takes_size,
                             .init_takes_segment = subject->entries.init_takes_segment ||
                                                   subject->entries.lab == HG_LAB_CS107,
                             .globals = g_array_new(FALSE, FALSE, sizeof(HgRange))};
  for (guint unit = 0; unit < self.unit_count; unit++)
    units[unit].messages = g_string_new(NULL);
  const gboolean ok = hg_toolchain_open(&self.tools, subject->files.folder, progress, error) &&
                      write_host(&self, error) &&
                      hg_build_with_either_compiler(&self.tools, build, &self, messages, error) &&
                      (style.bits != 32 || hg_find_32_bit_emulator(&allocator->emulator, error));
  hg_toolchain_close(&self.tools);
  for (guint unit = 0; unit < self.unit_count; unit++) {
    g_string_free(self.units[unit].messages, TRUE);
    g_clear_error(&self.units[unit].error);
  }
  return ok ? g_steal_pointer(&allocator) : NULL;
}

void hg_allocator_free(HgAllocator *self) {
  if (self->program >= 0)
    close(self->program);
  g_free(self->emulator);
  g_clear_pointer(&self->twin, hg_allocator_free);
  g_array_unref(self->globals);
  g_clear_pointer(&self->debug_info, hg_debug_module_free);
  g_free(self);
}
