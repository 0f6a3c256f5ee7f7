/* Tries the compiler's own dialect first, then an older and a newer one, then fewer headers. */
#include "child/hg-dialects.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "child/hg-c-code.h"
#include "child/hg-fragment.h"
#include "child/hg-preamble.h"
#include "formats/hg-c-text.h"

typedef struct {
  const char *gcc_options;
  const char *clang_options;
} Dialect;

static const Dialect dialects[] = {
    {"", ""},
    /* Implicit int, undeclared functions and mixed pointers are errors since GCC 14 and clang 16,
     * and since GCC 15 bool is a keyword. */
    {"-std=gnu17 -fpermissive",
     "-std=gnu17 -Wno-unknown-warning-option -Wno-error=implicit-function-declaration "
     "-Wno-error=implicit-int -Wno-error=int-conversion -Wno-error=incompatible-pointer-types "
     "-Wno-error=incompatible-function-pointer-types -Wno-error=return-type "
     "-Wno-error=return-mismatch"},
    {"-std=gnu2x", "-std=gnu2x"},
};

typedef struct {
  gsize dialect;
  HgHeaders headers;
  GString *messages;
  GError *error;
} Attempt;

static void clear_attempt(Attempt *self) {
  g_string_free(self->messages, TRUE);
  g_clear_error(&self->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, clear_attempt)

static gboolean is_refusal(const GError *error) {
  return g_error_matches(error, HG_ERROR, HG_ERROR_COMPILER);
}

/* The copy has the source's own name, since the linker's messages may give that one. */
static char *path_of_copy(const HgToolchain *tools, const HgSource *source) {
  g_autofree char *name = g_path_get_basename(source->name);
  g_autofree char *folder = hg_toolchain_make_folder(tools);
  return g_strconcat(folder, "/", name, hg_path_is_c(name) ? "" : ".c", NULL);
}

static Attempt attempt(const HgToolchain *tools, const HgCompilation *compilation, gsize dialect,
                       HgHeaders headers, const char *prototypes) {
  Attempt self = {dialect, headers, g_string_new(NULL), NULL};
  g_autoptr(GString) text = g_string_new("#line 1 \"<added by Heapgrid>\"\n");
  hg_preamble_add_headers(text, headers, compilation->source->text);
  hg_source_append(g_string_append(text, prototypes), compilation->source, compilation->needs_main);
  g_autofree char *copy = path_of_copy(tools, compilation->source);
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(tools);
  hg_toolchain_add_words(command, tools->is_clang ? dialects[dialect].clang_options
                                                  : dialects[dialect].gcc_options);
  g_strv_builder_addv(command, (const char **)compilation->options);
  g_strv_builder_add(command, copy);
  if (hg_toolchain_write(tools, copy, text->str, text->len, &self.error))
    hg_toolchain_run(tools, command, self.messages, &self.error);
  return self;
}

static guint count_errors(const Attempt *self) {
  guint count = 0;
  for (const char *at = self->messages->str; (at = strstr(at, "error: ")); at++)
    count++;
  return count;
}

/* Takes `other`. An option that the compiler does not know is one error, but at no line. */
static void keep_better(Attempt *best, Attempt other) {
  const gboolean has_fewer_errors =
      count_errors(&other) < count_errors(best) &&
      g_regex_match_simple(":\\d+: (fatal )?error: ", other.messages->str, G_REGEX_RAW, 0);
  if (is_refusal(other.error) && !has_fewer_errors) {
    clear_attempt(&other);
    return;
  }
  clear_attempt(best);
  *best = other;
}

/* The messages stay those of the first time, which tell the user of the missing header,
 * unless what was missing is another system's. */
static void declare_what_is_missing(Attempt *best, const HgToolchain *tools,
                                    const HgCompilation *compilation) {
  g_autoptr(GString) prototypes = g_string_new(NULL);
  hg_preamble_add_prototypes(prototypes, best->messages->str);
  const gsize standard_length = prototypes->len;
  hg_preamble_add_foreign_declarations(prototypes, best->messages->str);
  const gboolean has_foreign = prototypes->len > standard_length;
  if (prototypes->len == 0 || (best->error && !is_refusal(best->error)))
    return;
  g_auto(Attempt) declared =
      attempt(tools, compilation, best->dialect, best->headers, prototypes->str);
  if (!declared.error && (best->error || has_foreign)) {
    g_string_assign(best->messages, declared.messages->str);
    g_clear_error(&best->error);
  } else if (best->error && has_foreign && count_errors(&declared) < count_errors(best)) {
    g_string_assign(best->messages, declared.messages->str);
  } else if (declared.error && !best->error) {
    /* It has a function of its own by that name. Its output has to be made again. */
    keep_better(best, attempt(tools, compilation, best->dialect, best->headers, ""));
  }
}

gboolean hg_compile_source(const HgToolchain *tools, const HgCompilation *compilation,
                           GString *messages, GError **error) {
  const gboolean gets_headers =
      compilation->needs_main || !hg_source_has_includes(compilation->source->text);
  const HgHeaders first = gets_headers ? HG_HEADERS_USUAL : HG_HEADERS_NONE;
  const gsize dialect_count = hg_toolchain_has_option(tools, "-std=") ? 1 : G_N_ELEMENTS(dialects);
  g_auto(Attempt) best = attempt(tools, compilation, 0, first, "");
  for (gsize dialect = 1; is_refusal(best.error) && dialect < dialect_count; dialect++)
    keep_better(&best, attempt(tools, compilation, dialect, first, ""));
  for (HgHeaders headers = first + 1; is_refusal(best.error) && headers < HG_N_HEADER_SETS;
       headers++)
    keep_better(&best, attempt(tools, compilation, best.dialect, headers, ""));
  declare_what_is_missing(&best, tools, compilation);
  g_string_append(messages, best.messages->str);
  if (!best.error)
    return TRUE;
  g_propagate_error(error, g_steal_pointer(&best.error));
  return FALSE;
}

const char *hg_clang_advice(void) {
  return _("only clang takes a const variable for a constant, as in the size of a global array; "
           "install clang, or use #define");
}

gboolean hg_build_with_either_compiler(HgToolchain *tools, HgBuildFunc build, gpointer data,
                                       GString *messages, GError **error) {
  g_autoptr(GError) first_error = NULL;
  if (build(data, messages, &first_error))
    return TRUE;
  g_autofree char *first_name = g_strdup(*tools->compiler);
  g_autoptr(GString) other_messages = g_string_new(NULL);
  g_autoptr(GError) other_error = NULL;
  const gboolean may_help =
      is_refusal(first_error) && !strstr(messages->str, "undefined reference");
  if (may_help && hg_toolchain_switch_compiler(tools)) {
    if (build(data, other_messages, &other_error)) {
      g_string_printf(messages, _("note: %s does not take this program, so it was built with %s."),
                      first_name, *tools->compiler);
      g_string_append(g_string_append_c(messages, '\n'), other_messages->str);
      return TRUE;
    }
  } else if (g_regex_match_simple("variably modified|is not constant", messages->str, G_REGEX_RAW,
                                  0)) {
    g_string_append_printf(messages, "note: %s\n", hg_clang_advice());
  }
  g_propagate_error(error, g_steal_pointer(&first_error));
  return FALSE;
}
