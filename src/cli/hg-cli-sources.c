/* Fills a request from a command line. */
#include "cli/hg-cli-sources.h"

#include <glib/gi18n.h>

#include "child/hg-folder.h"
#include "config.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"

/* Returns how many words it has taken. GOption cannot read a value that is joined to its letter. */
static guint take_compiler_option(char *const *words, HgRecordRequest *request) {
  if (g_str_has_prefix(*words, "-std=")) {
    g_ptr_array_add(request->options, g_strdup(*words));
    return 1;
  }
  if (**words != '-' || !(*words)[1] || !strchr("IDUlL", (*words)[1]) ||
      (!(*words)[2] && !words[1]))
    return 0;
  const char letter = (*words)[1];
  const char *value = (*words)[2] ? *words + 2 : words[1];
  g_autofree char *path = strchr("IL", letter) ? hg_file_absolute_path(value, NULL) : NULL;
  g_ptr_array_add(strchr("lL", letter) ? request->libraries : request->options,
                  g_strdup_printf("-%c%s", letter, path ? path : value));
  return (*words)[2] ? 1 : 2;
}

void hg_cli_take_build_words(char **args, HgRecordRequest *request) {
  char **kept = args;
  for (char **at = args; *at;) {
    guint taken = take_compiler_option(at, request);
    if (g_str_equal(*at, "--")) {
      request->arguments = g_strdupv(at + 1);
      taken = g_strv_length(at);
    }
    if (!taken)
      *kept++ = *at++;
    for (; taken; taken--)
      g_free(*at++);
  }
  *kept = NULL;
}

void hg_cli_add_build_options(GOptionContext *context, HgRecordRequest *request) {
  const GOptionEntry entries[] = {
      {"target", 0, 0, G_OPTION_ARG_FILENAME, &request->target,
       N_("Which program of a folder: a target of its Makefile, or a file with a main"),
       N_("NAME")},
      G_OPTION_ENTRY_NULL};
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  g_option_context_set_description(
      context, _("-I FOLDER, -D NAME=VALUE, -l LIBRARY, -L FOLDER and -std=STANDARD mean what they "
                 "do to the compiler."));
}

static gboolean add_source(HgRecordRequest *request, const char *path, const char *output) {
  g_auto(HgProblems) problems = {0};
  g_autofree char *name = hg_cli_display_name(path);
  g_autoptr(GString) text = hg_read_source(path, &problems);
  if (text && output && hg_cli_is_same_file(path, output))
    hg_problems_add(&problems, 0, _("the recording would overwrite this source"));
  if (!text || problems.count) {
    hg_cli_fail("%s: %s", name, problems.items[0].message);
    return FALSE;
  }
  hg_record_request_add(request, name, text->str);
  return TRUE;
}

/* The file may be named from the folder, or from here. */
static gboolean add_folder(HgRecordRequest *request, char *const *paths, const char *output) {
  /* Not all of its sources are known yet. */
  if (output && (hg_path_is_source(output) || hg_path_is_header(output)))
    return !hg_cli_fail("%s: %s", output, _("the recording would overwrite this source"));
  request->scope = HG_SCOPE_FOLDER;
  request->folder = realpath(*paths, NULL);
  if (!paths[1])
    return TRUE;
  g_autofree char *inside = hg_file_absolute_path(paths[1], request->folder);
  g_autofree char *path =
      hg_file_absolute_path(g_file_test(inside, G_FILE_TEST_EXISTS) ? inside : paths[1], NULL);
  if (paths[2] || !hg_path_below(path, request->folder)) {
    hg_cli_fail(_("after a folder there can be only one more name, that of its file with a main"));
    return FALSE;
  }
  return add_source(request, path, output);
}

gboolean hg_cli_add_sources(HgRecordRequest *request, char *const *paths, const char *output) {
  if (g_file_test(*paths, G_FILE_TEST_IS_DIR))
    return add_folder(request, paths, output);
  for (; *paths; paths++) {
    if (!add_source(request, *paths, output))
      return FALSE;
  }
  return TRUE;
}

void hg_cli_report_build(const HgProblems *problems, const GString *messages, gboolean has_failed) {
  fputs(messages->str, stderr);
  if (problems->notes)
    fprintf(stderr, _("heapgrid-cli: note: %s\n"), problems->notes->str);
  if (has_failed)
    hg_cli_fail("%s",
                messages->len ? _("the program does not compile") : problems->items[0].message);
}
