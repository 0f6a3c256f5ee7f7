/* heapgrid-cli record. */
#include <glib/gi18n.h>
#include <signal.h>

#include "capture/hg-capture.h"
#include "cli/hg-cli-sources.h"
#include "explain/hg-explain.h"
#include "follow/hg-follow.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"
#include "replay/hg-recording.h"

static void summarize(const GString *recording, const char *output) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(HgProgram) program = hg_read_program(recording, &HG_NO_OVERRIDES, &problems, NULL);
  g_autofree char *name = hg_cli_display_name(output);
  if (!program)
    return;
  g_autofree char *ending = hg_explain_ending(program->recording);
  if (program->recording->findings->len)
    fprintf(stderr, _("%s: %s “heapgrid-cli run” explains.\n"), name, ending);
  else if (!hg_recording_is_complete(program->recording))
    fprintf(stderr, "%s: %s\n", name, ending);
}

typedef struct {
  guint files;
  gboolean has_failed;
} Tally;

static void on_written(const char *path, const GPtrArray *warnings, const GError *error,
                       gpointer data) {
  Tally *tally = data;
  g_autofree char *name = hg_cli_display_name(path);
  if (error) {
    hg_cli_fail("%s: %s", name, error->message);
    tally->has_failed = TRUE;
    return;
  }
  tally->files++;
  for (guint i = 0; i < warnings->len; i++)
    fprintf(stderr, _("%s: warning: %s\n"), name, (const char *)warnings->pdata[i]);
}

/* A daemon has left the terminal, so Ctrl+C now has to be passed on. */
static void on_lingering(G_GNUC_UNUSED gpointer data) {
  hg_cli_cancel_on_signals();
  fprintf(stderr, "heapgrid-cli: %s\n",
          _("the command has ended, but processes that it started are still running; Ctrl+C ends "
            "them and their recordings"));
}

static void ignore(G_GNUC_UNUSED int number) {
}

static HgExit record_command(const HgRecordRequest *request, const char *output,
                             gboolean with_children) {
  g_autoptr(GError) error = NULL;
  Tally tally = {0};
  if (!hg_file_check_writable(output, &error))
    return hg_cli_fail("%s: %s", output, error->message);
  HgProgress *progress = hg_cli_cancel_on_signals();
  /* These reach the program from the terminal, and it decides what they mean. */
  signal(SIGINT, ignore);
  signal(SIGQUIT, ignore);
  g_autoptr(GString) recording = hg_capture_command(
      request, &(HgCaptureOptions){output, with_children, on_written, on_lingering, &tally},
      progress, &error);
  if (!recording)
    return hg_cli_fail("%s", error->message);
  g_autofree char *name = hg_cli_display_name(output);
  if (tally.files > 1)
    fprintf(stderr,
            ngettext("%s: %u other process was recorded, as %s.PID\n",
                     "%s: %u other processes were recorded, each as %s.PID\n", tally.files - 1),
            name, tally.files - 1, name);
  return tally.has_failed ? HG_EXIT_USAGE : HG_EXIT_OK;
}

static HgExit record(HgRecordRequest *request, const char *output) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) messages = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  /* The program is ended, and what it has done is still written. */
  g_autoptr(GString) recording =
      hg_follow_source(request, hg_cli_cancel_on_signals(), &problems, messages);
  hg_cli_report_build(&problems, messages, !recording);
  if (!recording)
    return HG_EXIT_USAGE;
  if (!hg_file_write(output, recording, &error))
    return hg_cli_fail("%s: %s", output, error->message);
  summarize(recording, output);
  return HG_EXIT_OK;
}

HgExit hg_cli_record(GOptionContext *context, char ***args) {
  g_autofree char *output = NULL;
  gboolean with_children = FALSE;
  const GOptionEntry entries[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The recording to write"), N_("OUT")},
      {"children", 0, 0, G_OPTION_ARG_NONE, &with_children,
       N_("Also record the processes that a command starts, each as OUT.PID"), NULL},
      G_OPTION_ENTRY_NULL};
  g_auto(HgRecordRequest) request = hg_record_request_new();
  hg_cli_take_build_words(*args, &request);
  hg_cli_add_build_options(context, &request);
  if (!hg_cli_parse(context, entries, args, request.arguments && *request.arguments ? 0 : 1,
                    G_MAXUINT))
    return HG_EXIT_USAGE;
  if (!output)
    return hg_cli_fail(_("record needs a recording to write, as in “-o list.rec”"));
  if (!(*args)[1])
    return record_command(&request, output, with_children);
  if (with_children)
    return hg_cli_fail(
        _("--children is for a command, as in “record --children -o make.rec -- make”"));
  return hg_cli_add_sources(&request, *args + 1, output) ? record(&request, output) : HG_EXIT_USAGE;
}
