/* The plan from a Makefile. make runs in a copy of the project, with a pretend compiler that logs
 * its calls. "make -n" would not do: it skips a plain "make -C libft", and all that a shell works
 * out. */
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/hg-error.h"
#include "child/hg-child.h"
#include "child/hg-folder.h"
#include "child/hg-limits.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "project/hg-compiler-call.h"
#include "project/hg-plan.h"

GResource *hg_project_get_resource(void);

typedef struct {
  guint64 number;
  HgCompilerCall *call;
  GPtrArray *marks; /* for each word: "NUMBER.INDEX NUMBER.INDEX" */
} LoggedCall;

typedef struct {
  HgRecordRequest *plan;
  const HgToolchain *tools;
  const char *target;
  char *folder; /* that holds the next three */
  char *copy;
  char *programs;
  char *log;
  GArray *calls;
  GString *said; /* by make */
} Making;

static gboolean add_programs(const Making *self, const char *names, const char *script,
                             GError **error) {
  g_auto(GStrv) list = g_strsplit(names, " ", -1);
  for (char **name = list; *name; name++) {
    g_autofree char *path = g_build_filename(self->programs, *name, NULL);
    if (!hg_toolchain_write(self->tools, path, script, strlen(script), error))
      return FALSE;
    g_chmod(path, S_IRWXU);
  }
  return TRUE;
}

static gboolean prepare(const Making *self, GError **error) {
  g_autoptr(GBytes) compiler = hg_child_runtime(hg_project_get_resource(), "pretend-compiler");
  g_mkdir(self->programs, S_IRWXU);
  return hg_folder_copy(self->plan->folder, self->copy, error) &&
         add_programs(self, "cc gcc clang c99 c++ g++ clang++", g_bytes_get_data(compiler, NULL),
                      error) &&
         /* Progress bars pause, and the other two refuse the pretend compiler's files. */
         add_programs(self, "sleep strip ranlib", "#!/bin/sh\n", error);
}

static char **make_environment(const Making *self) {
  const char *own_path = g_getenv("PATH") ? g_getenv("PATH") : "/usr/bin:/bin";
  g_autofree char *path = g_strconcat(self->programs, ":", own_path, NULL);
  const char *const settings[][2] = {{"PATH", path},
                                     {"HEAPGRID_PATH", own_path},
                                     {"HEAPGRID_CALLS", self->log},
                                     {"HEAPGRID_COPY", self->copy},
                                     {"PWD", self->copy},
                                     {"TMPDIR", self->folder},
                                     {"LANGUAGE", "C"}};
  static const char *const inherited[] = {"CC", "CXX", "MAKEFLAGS", "MAKELEVEL"};
  char **environment = g_get_environ();
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    environment = g_environ_setenv(environment, settings[i][0], settings[i][1], TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS(inherited); i++)
    environment = g_environ_unsetenv(environment, inherited[i]);
  return environment;
}

static gboolean run_make(Making *self, const char *target, gboolean overrides_compiler,
                         GError **error) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add_many(builder, "make", "--always-make", "--keep-going", "--ignore-errors",
                          "--silent", NULL);
  if (overrides_compiler)
    g_strv_builder_add_many(builder, "CC=cc", "CXX=c++", NULL);
  g_strv_builder_add_many(builder, "--", target, NULL);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  g_auto(GStrv) environment = make_environment(self);
  const guint seconds = hg_limit_seconds(HG_LIMIT_COMPILE);
  g_autoptr(HgChild) child =
      hg_child_start(&(HgChildOptions){command, .folder = self->copy, .environment = environment,
                                       .input = "", .output = HG_OUTPUT_MERGED,
                                       .compute_seconds = seconds, .wait_seconds = seconds},
                     NULL);
  if (!child)
    return hg_fail(error, _("the project has a Makefile, but make was not found; install it"));
  const HgChildResult *result = hg_child_wait(child, self->tools->progress);
  g_string_assign(self->said, result->outputs[0]->str);
  g_debug("make said: %s", self->said->str);
  if (result->ending == HG_ENDED_BY_USER)
    return hg_fail(error, _("it was stopped before it ran"));
  return !hg_ending_is_limit(result->ending) ||
         hg_fail(error, _("make did not come to an end within %u seconds"), seconds);
}

static void clear_call(gpointer data) {
  LoggedCall *logged = data;
  hg_compiler_call_free(logged->call);
  g_ptr_array_unref(logged->marks);
}

static const char *next_field(const char **at, const char *end) {
  const char *field = *at < end ? *at : "";
  *at += *at < end ? strlen(field) + 1 : 0;
  return field;
}

static void read_log(Making *self) {
  g_autofree char *log = NULL;
  gsize size = 0;
  if (!g_file_get_contents(self->log, &log, &size, NULL))
    return;
  for (const char *at = log, *end = log + size; at < end;) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    LoggedCall logged = {g_ascii_strtoull(next_field(&at, end), NULL, 10), NULL,
                         g_ptr_array_new_with_free_func(g_free)};
    const char *folder = next_field(&at, end);
    for (guint64 count = g_ascii_strtoull(next_field(&at, end), NULL, 10); count && at < end;
         count--) {
      g_strv_builder_add(words, next_field(&at, end));
      g_ptr_array_add(logged.marks, g_strdup(next_field(&at, end)));
    }
    logged.call = hg_compiler_call_new(g_strv_builder_end(words), folder, self->copy);
    g_array_append_val(self->calls, logged);
  }
}

/* The first; or the one that the target names, or else the last that it leads to. */
static const LoggedCall *find_program(const Making *self) {
  g_autofree char *wanted = self->target ? g_path_get_basename(self->target) : NULL;
  const LoggedCall *found = NULL;
  for (guint i = 0; i < self->calls->len; i++) {
    const LoggedCall *logged = &g_array_index(self->calls, LoggedCall, i);
    found = logged->call->makes_program ? logged : found;
    if (found && (!wanted || g_strcmp0(found->call->output, wanted) == 0))
      break;
  }
  return found;
}

/* Headers that the Makefile generates are only in the copy. */
static char **list_options(const Making *self, const HgCompilerCall *call, const char *name) {
  g_autoptr(GStrvBuilder) options = g_strv_builder_new();
  g_autofree char *own_path = g_build_filename(self->copy, name, NULL);
  g_autofree char *own_folder = g_path_get_dirname(own_path);
  g_strv_builder_addv(options, (const char **)call->options);
  g_strv_builder_add_many(options, "-idirafter", own_folder, NULL);
  for (char **word = call->options; *word && word[1]; word++) {
    g_autofree char *folder = hg_file_absolute_path(word[1], self->copy);
    if (g_str_equal(*word, "-I"))
      g_strv_builder_add_many(options, "-idirafter", folder, NULL);
  }
  return g_strv_builder_end(options);
}

static gboolean add_marked_source(const Making *self, const char *mark, HgSourceRole role,
                                  GError **error) {
  char *rest = NULL;
  const guint64 number = g_ascii_strtoull(mark, &rest, 10);
  const guint64 index = *rest == '.' ? g_ascii_strtoull(rest + 1, NULL, 10) : G_MAXUINT64;
  for (guint i = 0; i < self->calls->len; i++) {
    const LoggedCall *logged = &g_array_index(self->calls, LoggedCall, i);
    if (logged->number != number || index >= logged->marks->len)
      continue;
    g_autofree char *name =
        hg_compiler_call_locate(logged->call, logged->call->words[index], self->copy);
    g_auto(GStrv) options = list_options(self, logged->call, name);
    return hg_plan_add_file(self->plan, name, role, options, self->copy, error);
  }
  return TRUE;
}

static gboolean is_object_or_archive(const char *path) {
  return g_regex_match_simple("\\.(o|a|so)$", path, G_REGEX_RAW, 0);
}

static gboolean take_link_word(const Making *self, const LoggedCall *link, guint index,
                               GError **error) {
  const char *word = link->call->words[index];
  const gboolean is_library = link->call->roles[index] == HG_WORD_LIBRARY;
  const gboolean is_archive = is_library || g_str_has_suffix(word, ".a");
  g_auto(GStrv) marks = g_strsplit(g_strstrip((char *)link->marks->pdata[index]), " ", -1);
  g_autofree char *path = hg_file_absolute_path(word, link->call->folder);
  for (char **mark = marks; *mark; mark++) {
    if (!add_marked_source(self, *mark, is_archive ? HG_SOURCE_IF_NEEDED : HG_SOURCE_BUILT, error))
      return FALSE;
  }
  if (*marks)
    return TRUE;
  if (is_library)
    g_ptr_array_add(self->plan->libraries, g_strconcat(*word == '-' ? "" : "-l", word, NULL));
  else if (is_object_or_archive(word) && g_file_test(path, G_FILE_TEST_EXISTS))
    g_ptr_array_add(self->plan->libraries, g_steal_pointer(&path));
  return TRUE;
}

static gboolean take_program(const Making *self, const LoggedCall *link, GError **error) {
  for (char **folder = link->call->library_folders; *folder; folder++)
    g_ptr_array_add(self->plan->libraries, g_strconcat("-L", *folder, NULL));
  for (guint i = 0; i < link->marks->len; i++) {
    if (link->call->roles[i] != HG_WORD_IGNORED && !take_link_word(self, link, i, error))
      return FALSE;
  }
  return TRUE;
}

/* A Makefile may build only a library, for which the user has written a main. */
static gboolean take_sources(const Making *self, GError **error) {
  for (guint i = 0; i < self->calls->len; i++) {
    const LoggedCall *logged = &g_array_index(self->calls, LoggedCall, i);
    for (guint k = 0; k < logged->marks->len; k++) {
      if (hg_path_is_source(logged->call->words[k]) &&
          !add_marked_source(self, logged->marks->pdata[k], HG_SOURCE_IF_NEEDED, error))
        return FALSE;
    }
  }
  return TRUE;
}

/* What made make give up, as opposed to a command that failed; or NULL. */
static char *find_complaint(const Making *self) {
  g_autoptr(GRegex) regex =
      g_regex_new("^(?|make\\S*: \\*\\*\\* (No rule.*?)|(\\S+:\\d+: \\*\\*\\* .*?))"
                  "\\.?(?:\\s+Stop\\.)?$",
                  G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *complaint =
      g_regex_match(regex, self->said->str, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
  return complaint ? g_utf8_make_valid(complaint, -1) : NULL;
}

static gboolean make_plan(Making *self, GError **error) {
  if (!prepare(self, error) || !run_make(self, self->target, FALSE, error))
    return FALSE;
  /* It may name its compiler by a path or a version, as gcc-11. */
  if (!g_file_test(self->log, G_FILE_TEST_EXISTS) && !run_make(self, self->target, TRUE, error))
    return FALSE;
  read_log(self);
  g_autofree char *complaint = find_complaint(self);
  /* Its first rule may be that of a library, and the program come only with "all". */
  if (!find_program(self) && !self->target && !complaint) {
    if (!run_make(self, "all", FALSE, error))
      return FALSE;
    g_array_set_size(self->calls, 0);
    read_log(self);
  }
  const LoggedCall *link = find_program(self);
  if (link && !take_program(self, link, error))
    return FALSE;
  if (self->plan->sources->len)
    return TRUE;
  if (complaint)
    return hg_fail(error, _("make cannot build it: %s"), complaint);
  return take_sources(self, error);
}

gboolean hg_plan_by_make(HgRecordRequest *self, const HgToolchain *tools, const char *target,
                         GError **error) {
  g_autofree char *folder = hg_toolchain_make_folder(tools);
  g_autofree char *copy = g_build_filename(folder, "copy", NULL);
  g_autofree char *programs = g_build_filename(folder, "programs", NULL);
  g_autofree char *log = g_build_filename(folder, "calls", NULL);
  g_autoptr(GArray) calls = g_array_new(FALSE, FALSE, sizeof(LoggedCall));
  g_autoptr(GString) said = g_string_new(NULL);
  g_array_set_clear_func(calls, clear_call);
  return make_plan(&(Making){self, tools, target, folder, copy, programs, log, calls, said}, error);
}
