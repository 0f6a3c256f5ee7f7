/* Compiles the allocator, unchanged, and the host side by side, and links them. */
#include <fcntl.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "base/hg-parallel.h"
#include "check/hg-allocator.h"
#include "check/hg-emulator.h"
#include "child/hg-c-code.h"
#include "child/hg-child.h"
#include "child/hg-debug-module.h"
#include "child/hg-dialects.h"
#include "child/hg-preamble.h"
#include "formats/hg-c-text.h"

GResource *hg_check_get_resource(void);

/* Optimized, as the courses build it, short of merging code from several lines. The sanitizer's
 * flags make the compiler call the host before each store, and leave loads alone. */
static const char allocator_flags[] =
    "-c -g -O2 -w -fno-pie -fcommon -fno-optimize-sibling-calls -fno-strict-aliasing "
    "-U_FORTIFY_SOURCE "
    "-Dmain=hg_own_main -fno-builtin-malloc -fno-builtin-calloc -fno-builtin-realloc "
    "-fno-builtin-free "
    "-fno-builtin-memcpy -fno-builtin-memmove -fno-builtin-memset -fno-builtin-bzero";
static const char gcc_flags[] =
    "-fno-crossjumping -fno-tree-tail-merge -fno-store-merging -fno-tree-vectorize -fno-tree-sink "
    "-fno-ipa-icf -fno-tree-loop-distribute-patterns "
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
    "--wrap=mremap,--wrap=memcpy,--wrap=memmove,--wrap=memset,--wrap=bzero";

/* It includes all of the host's files. */
#define HOST_FILE "hg-host-whole.c"

typedef enum {
  ALLOCATOR,
  HOST,
  N_UNITS,
} Unit;

typedef struct {
  const HgCheckRequest *request;
  const HgLab *lab;
  HgAllocator *allocator;
  HgToolchain tools;
  char *code;
  struct {
    GString *messages;
    GError *error;
  } units[N_UNITS];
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
      self->lab == hg_lab(HG_LAB_PLAIN) ? NULL : read_beside(self->request->folder, "config.h");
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

static void add_allocator_options(const Build *self, GStrvBuilder *command) {
  const char *folder = self->request->folder;
  hg_toolchain_add_words(command, allocator_flags);
  hg_toolchain_add_words(command, self->tools.is_clang ? clang_flags : gcc_flags);
  hg_toolchain_add_words(command, self->lab->renamings);
  if (strstr(self->code, "team_t") &&
      !g_regex_match_simple("\\}\\s*team_t\\b", self->code, G_REGEX_RAW, 0))
    add_macro(command, "HG_HAS_TEAM", "1");
  if (hg_source_defines_bool(self->code))
    add_macro(command, "HG_HAS_OWN_BOOL", "1");
  if (self->lab->checker)
    add_macro(command, "HG_CHECK_RESULT", self->lab == hg_lab(HG_LAB_CMU) ? "void" : "_Bool");
  if (folder)
    g_strv_builder_add_many(command, "-iquote", folder, "-idirafter", folder, NULL);
  g_strv_builder_add_many(command, "-idirafter", self->tools.scratch, NULL);
}

static const char *width_option(const Build *self) {
  return self->allocator->bits == 32 ? hg_arch.option_for_32_bits : hg_arch.option_for_64_bits;
}

static char *object_file(const Build *self, Unit unit) {
  return g_strdup_printf("%s/%u.o", self->tools.scratch, unit);
}

static void compile_unit(guint unit, gpointer data) {
  Build *self = data;
  g_autofree char *output = object_file(self, unit);
  g_autoptr(GStrvBuilder) command =
      unit == HOST ? hg_toolchain_command(&self->tools) : g_strv_builder_new();
  g_strv_builder_add_many(command, width_option(self), "-o", output, NULL);
  hg_toolchain_add_words(command, self->lab->macros);
  if (unit == HOST) {
    add_host_options(self, command);
    hg_toolchain_run(&self->tools, command, self->units[unit].messages, &self->units[unit].error);
    return;
  }
  add_allocator_options(self, command);
  g_auto(GStrv) options = g_strv_builder_end(command);
  hg_compile_source(&self->tools, &(HgCompilation){&self->request->source, FALSE, options},
                    self->units[unit].messages, &self->units[unit].error);
}

/* Unpacks those of a folder's files that the user has none of. Lists the sources in `includes`. */
static gboolean unpack(const Build *self, const char *folder, GString *includes, GError **error) {
  g_auto(GStrv) names = hg_child_runtime_list(hg_check_get_resource(), folder);
  for (char **name = names; *name; name++) {
    g_autofree char *own = includes ? NULL : read_beside(self->request->folder, *name);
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

static gboolean link_units(const Build *self, GString *messages, GError **error) {
  g_autofree char *allocator = object_file(self, ALLOCATOR);
  g_autofree char *host = object_file(self, HOST);
  g_autofree char *program = g_build_filename(self->tools.scratch, "program", NULL);
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(&self->tools);
  g_strv_builder_add_many(command, width_option(self), allocator, host, "-o", program, NULL);
  hg_toolchain_add_words(command, link_flags);
  if (!hg_toolchain_run(&self->tools, command, messages, error))
    return FALSE;
  self->allocator->program = open(program, O_RDONLY | O_CLOEXEC);
  self->allocator->debug_info = hg_debug_module_open(program, &self->allocator->debug_session);
  return TRUE;
}

/* The host is known to be sound, so it fails only for want of libraries. */
static gboolean build(gpointer data, GString *messages, GError **error) {
  Build *self = data;
  for (Unit unit = 0; unit < N_UNITS; unit++) {
    g_string_truncate(self->units[unit].messages, 0);
    g_clear_error(&self->units[unit].error);
  }
  hg_parallel_for(N_UNITS, 0, compile_unit, self);
  const Unit failed = self->units[HOST].error ? HOST : ALLOCATOR;
  g_string_append(messages, self->units[failed].messages->str);
  if (self->units[failed].error)
    g_propagate_error(error, g_steal_pointer(&self->units[failed].error));
  else if (link_units(self, messages, error))
    return TRUE;
  if (self->allocator->bits == 32 && g_error_matches(*error, HG_ERROR, HG_ERROR_COMPILER) &&
      (failed == HOST || strstr(messages->str, "cannot find"))) {
    g_clear_error(error);
    g_set_error_literal(error, HG_ERROR, HG_ERROR_NO_32_BITS,
                        _("building for 32 bits takes the 32-bit libraries: gcc-multilib on Debian "
                          "and Ubuntu, glibc-devel.i686 and libgcc.i686 on Fedora, lib32-gcc-libs "
                          "on Arch"));
  }
  return FALSE;
}

HgAllocator *hg_allocator_build(const HgCheckRequest *request, HgLabKind lab, guint bits,
                                HgProgress *progress, GString *messages, GError **error) {
  g_autoptr(HgAllocator) allocator = g_new0(HgAllocator, 1);
  g_autofree char *code = hg_c_keep_only_code(request->source.text);
  Build self = {request, hg_lab(lab), allocator, .code = code};
  g_autofree char *alignment = configured(&self, "ALIGNMENT", "4|8|16|32|64");
  *allocator = (HgAllocator){-1, .bits = bits,
                             .alignment = alignment ? (guint)g_ascii_strtoull(alignment, NULL, 10)
                                                    : self.lab->alignment,
                             .has_checker = self.lab->checker && !request->skips_checker};
  for (Unit unit = 0; unit < N_UNITS; unit++)
    self.units[unit].messages = g_string_new(NULL);
  const gboolean ok = hg_toolchain_open(&self.tools, NULL, progress, error) &&
                      write_host(&self, error) &&
                      hg_build_with_either_compiler(&self.tools, build, &self, messages, error) &&
                      (bits != 32 || hg_find_32_bit_emulator(&allocator->emulator, error));
  hg_toolchain_close(&self.tools);
  for (Unit unit = 0; unit < N_UNITS; unit++) {
    g_string_free(self.units[unit].messages, TRUE);
    g_clear_error(&self.units[unit].error);
  }
  return ok ? g_steal_pointer(&allocator) : NULL;
}

void hg_allocator_free(HgAllocator *self) {
  if (self->program >= 0)
    close(self->program);
  g_free(self->emulator);
  dwfl_end(self->debug_session);
  g_free(self);
}
