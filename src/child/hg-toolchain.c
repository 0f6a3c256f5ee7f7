/* Finds the compiler, and runs it. */
#include "child/hg-toolchain.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

#include "base/hg-error.h"
#include "base/hg-number.h"
#include "child/hg-child.h"
#include "child/hg-folder.h"
#include "child/hg-limits.h"

static gboolean find_compiler(HgToolchain *self, const char *chosen, GError **error) {
  const char *const candidates[] = {chosen && *chosen ? chosen : "cc", "gcc", "clang"};
  for (gsize i = 0; i < (chosen && *chosen ? 1 : G_N_ELEMENTS(candidates)); i++) {
    g_auto(GStrv) words = NULL;
    g_autofree char *found = g_shell_parse_argv(candidates[i], NULL, &words, NULL)
                                 ? g_find_program_in_path(words[0])
                                 : NULL;
    g_autofree char *real = found ? realpath(found, NULL) : NULL;
    if (real) {
      self->is_clang = strstr(strrchr(real, '/'), "clang") || strstr(candidates[i], "clang");
      g_strfreev(self->compiler);
      self->compiler = g_steal_pointer(&words);
      return TRUE;
    }
  }
  return hg_fail(error, _("there is no C compiler (“%s” was not found); install gcc or clang"),
                 candidates[0]);
}

static gboolean allows_programs(const char *folder) {
  struct statvfs status;
  return folder && statvfs(folder, &status) == 0 && !(status.f_flag & ST_NOEXEC);
}

static gboolean make_scratch_folder(HgToolchain *self, GError **error) {
  const char *const candidates[] = {g_get_tmp_dir(), g_getenv("XDG_RUNTIME_DIR"),
                                    g_get_user_cache_dir(), "/tmp", "/var/tmp"};
  for (gsize i = 0; i < G_N_ELEMENTS(candidates) && !self->scratch; i++) {
    g_autofree char *parent = allows_programs(candidates[i]) ? realpath(candidates[i], NULL) : NULL;
    g_autofree char *folder = parent ? g_build_filename(parent, "heapgrid-XXXXXX", NULL) : NULL;
    if (folder && g_mkdtemp(folder))
      self->scratch = g_steal_pointer(&folder);
  }
  return self->scratch ||
         hg_fail(error,
                 _("no temporary folder lets a program be written and run (%s is read-only, or "
                   "mounted “noexec”); set TMPDIR to one that does"),
                 g_get_tmp_dir());
}

gboolean hg_toolchain_open(HgToolchain *self, const char *folder, HgProgress *progress,
                           GError **error) {
  *self = (HgToolchain){.folder = folder, .progress = progress};
  return hg_limits_check(error) && find_compiler(self, g_getenv("CC"), error) &&
         make_scratch_folder(self, error);
}

void hg_toolchain_close(HgToolchain *self) {
  if (self->scratch)
    hg_folder_remove(self->scratch);
  g_free(self->scratch);
  g_strfreev(self->compiler);
}

char *hg_toolchain_make_folder(const HgToolchain *self) {
  char *folder = g_build_filename(self->scratch, "XXXXXX", NULL);
  /* A failure shows, with its cause, when something is written there. */
  g_mkdtemp(folder);
  return folder;
}

gboolean hg_toolchain_has_option(const HgToolchain *self, const char *prefix) {
  for (char **word = self->compiler + 1; *word; word++) {
    if (g_str_has_prefix(*word, prefix))
      return TRUE;
  }
  return FALSE;
}

gboolean hg_toolchain_switch_compiler(HgToolchain *self) {
  self->has_switched = !hg_toolchain_has_option(self, "-") &&
                       find_compiler(self, self->is_clang ? "gcc" : "clang", NULL);
  return self->has_switched;
}

gboolean hg_toolchain_for_cxx(const HgToolchain *self, HgToolchain *copy, GError **error) {
  const char *chosen = self->has_switched ? NULL : g_getenv("CXX");
  const char *const candidates[] = {chosen && *chosen ? chosen
                                    : self->is_clang  ? "clang++"
                                                      : "g++",
                                    "c++", "clang++"};
  *copy = *self;
  copy->compiler = NULL;
  for (gsize i = 0; i < (chosen && *chosen ? 1 : G_N_ELEMENTS(candidates)); i++) {
    if (find_compiler(copy, candidates[i], NULL))
      return TRUE;
  }
  return hg_fail(error, _("there is no C++ compiler (“%s” was not found); install g++ or clang"),
                 candidates[0]);
}

GStrvBuilder *hg_toolchain_command(const HgToolchain *self) {
  GStrvBuilder *command = g_strv_builder_new();
  /* The warnings are needed, and a sanitizer would take the place of Heapgrid's own checks. */
  for (char **word = self->compiler; *word; word++) {
    if (strcmp(*word, "-w") != 0 && !g_str_has_prefix(*word, "-fsanitize"))
      g_strv_builder_add(command, *word);
  }
  return command;
}

void hg_toolchain_add_words(GStrvBuilder *command, const char *words) {
  g_auto(GStrv) split = g_strsplit(words, " ", -1);
  g_strv_builder_addv(command, (const char **)split);
}

/* For failures that are not the program's fault. Returns TRUE if it has set the error. */
static gboolean blame_system(const char *message, GError **error) {
  struct rlimit limit;
  if (g_regex_match_simple("File size limit exceeded|File too large", message, G_REGEX_RAW, 0) &&
      getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    return !hg_fail(error, _("building it takes files of more than %s, which “ulimit -f” forbids"),
                    HG_BYTES(limit.rlim_cur));
  if (strstr(message, "No space left on device"))
    return !hg_fail(error, _("the disk of the temporary folder is full; set TMPDIR to another"));
  if (strstr(message, "Too many open files"))
    return !hg_fail(error, _("building it takes more open files than “ulimit -n” allows"));
  return FALSE;
}

/* The linker names the object file before the source file, which is all that the user knows. */
static void append_without_scratch_paths(const HgToolchain *self, const char *said,
                                         GString *messages) {
  g_autofree char *folder = g_regex_escape_string(self->scratch, -1);
  g_autofree char *pattern = g_strdup_printf("%s/(\\w{6}/)?([^\\s:]+\\.o: ?)?", folder);
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
  g_autofree char *text = regex ? g_regex_replace_literal(regex, said, -1, 0, "", 0, NULL) : NULL;
  g_string_append(messages, text ? text : said);
}

gboolean hg_toolchain_run(const HgToolchain *self, GStrvBuilder *command, GString *messages,
                          GError **error) {
  g_auto(GStrv) words = g_strv_builder_end(command);
  /* Its errors are found by their English form. */
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LANGUAGE", "C", TRUE);
  environment = g_environ_setenv(environment, "TMPDIR", self->scratch, TRUE);
  const guint seconds = hg_limit_seconds(HG_LIMIT_COMPILE);
  g_autoptr(HgChild) child =
      hg_child_start(&(HgChildOptions){words, .folder = self->folder, .environment = environment,
                                       .input = "", .output = HG_OUTPUT_MERGED,
                                       .compute_seconds = seconds, .wait_seconds = seconds},
                     error);
  if (!child)
    return FALSE;
  const HgChildResult *result = hg_child_wait(child, self->progress);
  const gboolean ok = result->ending == HG_ENDED_BY_EXIT && result->value == 0;
  if (result->outputs[0]->len)
    g_debug("the compiler said: %s", result->outputs[0]->str);
  if (result->ending == HG_ENDED_BY_USER)
    return hg_fail(error, _("it was stopped before it ran"));
  if (result->ending == HG_ENDED_AT_TIME_LIMIT || result->ending == HG_ENDED_AT_WAIT_LIMIT)
    return hg_fail(error, _("the compiler was ended at the limit of %u seconds"), seconds);
  if (!ok && blame_system(result->outputs[0]->str, error))
    return FALSE;
  append_without_scratch_paths(self, result->outputs[0]->str, messages);
  if (!ok)
    g_set_error_literal(error, HG_ERROR, HG_ERROR_COMPILER, _("the program does not compile"));
  return ok;
}

gboolean hg_toolchain_write(const HgToolchain *self, const char *name, const char *bytes,
                            gsize length, GError **error) {
  g_autofree char *path =
      g_path_is_absolute(name) ? g_strdup(name) : g_build_filename(self->scratch, name, NULL);
  FILE *file = g_fopen(path, "wbe");
  const gboolean is_written = file && fwrite(bytes, 1, length, file) == length;
  if (file && fclose(file) == 0 && is_written)
    return TRUE;
  const int cause = errno;
  return !blame_system(strerrordesc_np(cause), error) &&
         hg_fail(error, _("a temporary file could not be written: %s"), g_strerror(cause));
}
