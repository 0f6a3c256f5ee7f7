/* heapgrid-cli diagnose. */
#include <glib/gi18n.h>

#include "cli/hg-cli-sources.h"
#include "cli/hg-diagnosis.h"
#include "cli/hg-json.h"
#include "follow/hg-follow.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"
#include "page/hg-page.h"
#include "values/hg-stepping.h"

static void print_diagnostics_as_json(const HgRecordRequest *request, const HgProblems *problems) {
  fputs("\"diagnostics\": [", stdout);
  for (guint i = 0; hg_problems_diagnostic(problems, i); i++) {
    const HgDiagnostic *diagnostic = hg_problems_diagnostic(problems, i);
    const char *first = request->sources->len ? hg_source_at(request->sources, 0)->name : "";
    printf("%s\n  {\"severity\": \"%s\", \"line\": %u, \"file\": ", i ? "," : "",
           diagnostic->is_error ? "error" : "warning", diagnostic->line);
    hg_json_bytes(diagnostic->file ? diagnostic->file : first, -1);
    fputs(", \"message\": ", stdout);
    hg_json_bytes(diagnostic->message, -1);
    putchar('}');
  }
  putchar(']');
}

/* Without a program there is no list of findings, which might be taken for an all-clear. */
static void print_json(const HgRecordRequest *request, const HgProblems *problems,
                       const HgProgram *program) {
  printf("{\"built\": %s, ", program ? "true" : "false");
  print_diagnostics_as_json(request, problems);
  if (!program) {
    puts(",\n \"complete\": false}");
    return;
  }
  const HgRecording *recording = program->recording;
  if (recording->ending.how == HG_ENDED_BY_EXIT || recording->ending.how == HG_ENDED_BY_SIGNAL)
    printf(",\n \"%s\": %s", recording->ending.how == HG_ENDED_BY_EXIT ? "status" : "signal",
           HG_NUMBER(recording->ending.value));
  fputs(",\n \"output\": ", stdout);
  hg_json_bytes(recording->output->str, (gssize)recording->output->len);
  fputs(",\n ", stdout);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  hg_machine_run(machine, hg_program_length(program));
  hg_json_state(machine);
  puts("}");
}

/* The compiler has named a project's files from the project's folder. */
static GString *name_files_from_here(const GString *messages, const char *folder) {
  GString *text = g_string_new(NULL);
  g_auto(GStrv) lines = g_strsplit(messages->str, "\n", -1);
  for (char **line = lines; *line; line++) {
    g_autofree char *name = g_strndup(*line, strcspn(*line, ":"));
    g_autofree char *path = hg_path_from_here(name, folder);
    const gboolean is_file = (*line)[strlen(name)] && g_file_test(path, G_FILE_TEST_IS_REGULAR);
    g_string_append_printf(text, "%s%s%s", is_file ? path : name, *line + strlen(name),
                           line[1] ? "\n" : "");
  }
  return text;
}

static gboolean write_output(const char *path, const GString *recording, const HgProgram *program) {
  g_autoptr(GError) error = NULL;
  g_autofree char *title = g_path_get_basename(hg_recording_file(program->recording, 1)->name);
  const HgPage page = {program, .title = title,
                       .opening_step = hg_step_to_open_at(program->recording)};
  if (hg_path_is_page(path) ? hg_page_write(&page, path, &error)
                            : hg_file_write(path, recording, &error))
    return TRUE;
  return !hg_cli_fail("%s: %s", path, error->message);
}

static HgExit diagnose(HgRecordRequest *request, const char *output, gboolean json) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) said = g_string_new(NULL);
  request->hides_output = json;
  g_autoptr(GString) recording =
      hg_follow_source(request, hg_cli_cancel_on_signals(), &problems, said);
  g_autoptr(HgProgram) program =
      recording ? hg_read_program(recording, &HG_NO_OVERRIDES, &problems, NULL) : NULL;
  const GString *printed = program && !json ? program->recording->output : NULL;
  /* An editor looks for a file's name at the start of a line. */
  if (printed && printed->len && printed->str[printed->len - 1] != '\n')
    fputc('\n', stderr);
  g_autoptr(GString) messages = name_files_from_here(said, request->folder);
  hg_cli_report_build(&problems, messages, !program);
  if (program)
    hg_print_diagnosis(program, request->folder);
  g_autofree char *caution =
      program && !program->recording->findings->len ? hg_problems_caution(&problems) : NULL;
  if (caution)
    fprintf(stderr, "%s\n", caution);
  if (json)
    print_json(request, &problems, program);
  if (!program || (output && !write_output(output, recording, program)))
    return HG_EXIT_USAGE;
  return program->recording->findings->len ? HG_EXIT_REFUSED : HG_EXIT_OK;
}

HgExit hg_cli_diagnose(GOptionContext *context, char ***args) {
  g_autofree char *output = NULL;
  gboolean json = FALSE;
  const GOptionEntry entries[] = {{"json", 0, 0, G_OPTION_ARG_NONE, &json,
                                   N_("Print JSON, which then holds the program's output"), NULL},
                                  {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
                                   N_("Also write a web page of the run (.html), or a recording"),
                                   N_("OUT")},
                                  G_OPTION_ENTRY_NULL};
  g_auto(HgRecordRequest) request = hg_record_request_new();
  hg_cli_take_build_words(*args, &request);
  hg_cli_add_build_options(context, &request);
  if (!hg_cli_parse(context, entries, args, 1, G_MAXUINT) ||
      !hg_cli_add_sources(&request, *args + 1, output))
    return HG_EXIT_USAGE;
  g_autoptr(GError) error = NULL;
  if (output && !hg_file_check_writable(output, &error))
    return hg_cli_fail("%s: %s", output, error->message);
  return diagnose(&request, output, json);
}
