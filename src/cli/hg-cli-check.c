/* heapgrid-cli check. */
#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "check/hg-check.h"
#include "cli/hg-cli.h"
#include "cli/hg-json.h"
#include "explain/hg-explain.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-reader.h"
#include "replay/hg-trial.h"

#define MAX_CALLS_LISTED 30
#define LARGEST_ALIGNMENT 4096U

static void print_json_place(guint32 step, const HgFrame *frame, const char *message) {
  printf("\"step\": %u", step);
  if (frame && frame->line) {
    printf(", \"line\": %u, \"file\": ", frame->line);
    hg_json_string(frame->file);
  }
  fputs(", \"message\": ", stdout);
  hg_json_string(message);
}

static void print_json_fault(const HgTrial *trial) {
  g_autofree char *explanation = hg_explain_fault(trial);
  g_autofree char *origin = hg_explain_origin(trial);
  printf("\"error\": \"%s\", ", hg_trial_error_code((HgTrialError)trial->fault.error));
  print_json_place(hg_trial_last_step(trial), hg_trial_culprit(trial), explanation);
  if (!origin)
    return;
  fputs(", \"cause\": {", stdout);
  print_json_place(trial->origin.step, &trial->origin.frame, origin);
  putchar('}');
}

static void print_json_figures(const HgVerdict *verdict) {
  static const char *const keys[HG_N_BASELINES] = {"first_fit", "best_fit", "segregated"};
  const HgTrial *trial = verdict->program->trial;
  fputs("\"utilization\": ", stdout);
  hg_json_real(hg_trial_utilization(trial));
  printf(", \"heap\": %s, \"peak_requested\": %s", HG_NUMBER(trial->heap_size),
         HG_NUMBER(trial->peak_requested));
  for (HgBaseline each = 0; each < HG_N_BASELINES; each++) {
    printf(", \"%s\": ", keys[each]);
    hg_json_real(verdict->baselines[each]);
  }
}

static void print_json(const HgCheck *check) {
  for (guint i = 0; i < check->verdicts->len; i++) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    const HgTrial *trial = verdict->program->trial;
    fputs(i ? ",\n {\"trace\": " : "[{\"trace\": ", stdout);
    hg_json_string(verdict->name);
    printf(", \"ok\": %s, \"kind\": \"%s\", \"bits\": %u, ", trial->fault.error ? "false" : "true",
           hg_lab(check->lab)->name, trial->bits);
    if (trial->fault.error)
      print_json_fault(trial);
    else
      print_json_figures(verdict);
    if (verdict->dirty) {
      fputs(", \"dirty_heap\": {", stdout);
      print_json_fault(verdict->dirty->program->trial);
      putchar('}');
    }
    putchar('}');
  }
  puts("]");
}

static void print_waste(const HgProgram *program) {
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  for (guint64 bytes = 0; bytes < program->trial->peak_requested &&
                          hg_machine_steps(machine) < hg_program_length(program);
       hg_machine_peak(machine, &bytes))
    hg_machine_step(machine);
  g_autofree char *waste = hg_explain_waste(machine);
  printf(_("  The peak is at step %u. %s\n"), hg_machine_steps(machine), waste);
}

static void print_origin(const HgTrial *trial) {
  g_autofree char *origin = hg_explain_origin(trial);
  /* The fault's own sentence has said all of that. */
  if (origin &&
      (trial->origin.flaw.kind != HG_FLAW_STRAY_STORE ||
       trial->origin.frame.line != (hg_trial_culprit(trial) ? hg_trial_culprit(trial)->line : 0)))
    printf("  %s\n", origin);
}

static void print_dirty(const HgVerdict *dirty) {
  g_autofree char *explanation = hg_verdict_explain(dirty);
  printf("  %s\n  %s\n", hg_dirty_heap_warning(), explanation);
  print_origin(dirty->program->trial);
}

static void print_shrunk(const HgVerdict *shrunk) {
  const HgTrial *trial = shrunk->program->trial;
  const guint32 steps = hg_trial_last_step(trial);
  g_autofree char *explanation = hg_verdict_explain(shrunk);
  putchar('\n');
  printf(ngettext("%s fails the same way in %u step; --shrink saves it.\n",
                  "%s fails the same way in %u steps; --shrink saves them.\n", steps),
         shrunk->name, steps);
  for (guint32 step = 1; step <= steps && steps <= MAX_CALLS_LISTED; step++) {
    g_autofree char *call = hg_describe_trial_call(trial, step);
    printf("\t%s\n", call);
  }
  printf("  %s\n", explanation);
  print_origin(trial);
}

static void print_text(const HgCheck *check) {
  printf("%s\n\n", check->summary);
  for (guint i = 0; i < check->verdicts->len; i++) {
    const HgVerdict *verdict = check->verdicts->pdata[i];
    g_autofree char *headline = hg_verdict_headline(verdict);
    g_autofree char *explanation = hg_verdict_explain(verdict);
    printf("%s: %s\n  %s\n", verdict->name, headline, explanation);
    print_origin(verdict->program->trial);
    if (!verdict->program->trial->fault.error)
      print_waste(verdict->program);
    else if (verdict->program->trial->fault.error == HG_TRIAL_CHECKER)
      printf("  %s\n", _("If the checker itself is at fault, --skip-checker leaves it out."));
    else if (verdict->program->trial->fault.error == HG_TRIAL_MISALIGNED &&
             check->lab >= HG_LAB_PLAIN)
      printf("  %s\n", _("If your course asks for no alignment, --align 1 lifts the rule."));
    if (verdict->dirty)
      print_dirty(verdict->dirty);
  }
  if (check->shrunk)
    print_shrunk(check->shrunk);
}

static HgExit check_and_print(const HgCheckRequest *request, const char *subject, gboolean json,
                              const char *shrunk_path) {
  g_auto(HgProblems) problems = {0};
  g_autoptr(GString) messages = g_string_new(NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(HgCheck) check = hg_check(request, hg_cli_cancel_on_signals(), &problems, messages);
  fputs(messages->str, stderr);
  if (!check &&
      g_regex_match_simple("^--init:\\d", messages->str, G_REGEX_RAW | G_REGEX_MULTILINE, 0))
    return hg_cli_fail(_("the call that --init gives does not compile"));
  if (!check)
    return hg_cli_fail("%s: %s", subject,
                       messages->len ? _("the program does not compile")
                                     : problems.items[0].message);
  (json ? print_json : print_text)(check);
  if (shrunk_path && check->shrunk && !hg_file_write(shrunk_path, check->shrunk_text, &error))
    return hg_cli_fail("%s: %s", shrunk_path, error->message);
  if (shrunk_path && check->shrunk && !json) {
    g_autofree char *name = g_filename_display_name(shrunk_path);
    printf(_("Saved %s."), name);
    putchar('\n');
  }
  for (guint i = 0; i < check->verdicts->len; i++) {
    if (((const HgVerdict *)check->verdicts->pdata[i])->program->trial->fault.error)
      return HG_EXIT_REFUSED;
  }
  return HG_EXIT_OK;
}

/* The first is a folder or a source, whatever it is called. */
static gboolean add_argument(HgCheckRequest *request, const char *path, GError **error) {
  const gboolean is_first = !request->folder;
  if (is_first && g_file_test(path, G_FILE_TEST_IS_DIR)) {
    request->folder = g_strdup(path);
    return TRUE;
  }
  if (is_first && hg_path_is_course_trace(path))
    return hg_fail(error, _("%s is a trace; the allocator's source comes first"), path);
  if (!is_first && hg_path_is_header(path))
    return TRUE;
  if (!is_first && !hg_path_is_c(path))
    return hg_check_request_add_trace(request, path, error);
  g_auto(HgProblems) problems = {0};
  g_autofree char *name = hg_cli_display_name(path);
  g_autoptr(GString) text = hg_read_source(path, &problems);
  if (!text)
    return hg_fail(error, "%s: %s", name, problems.items[0].message);
  hg_check_request_add_source(request, name, text->str);
  if (is_first)
    request->folder = g_path_get_dirname(path);
  return TRUE;
}

HgExit hg_cli_check(GOptionContext *context, char ***args) {
  g_auto(HgCheckRequest) request = hg_check_request_new();
  char **choices = request.choices.of;
  gboolean json = FALSE;
  g_autofree char *alignment = NULL;
  g_autofree char *bits = NULL;
  g_autofree char *shrunk_path = NULL;
  const GOptionEntry entries[] = {
      {"json", 0, 0, G_OPTION_ARG_NONE, &json, N_("Print JSON"), NULL},
      {"bits", 0, 0, G_OPTION_ARG_STRING, &bits, N_("Build for 32 or for 64 bits"), "32|64"},
      {"shrink", 0, 0, G_OPTION_ARG_FILENAME, &shrunk_path,
       N_("Write the first trace that fails, cut down to a few steps"), N_("OUT")},
      {"skip-checker", 0, 0, G_OPTION_ARG_NONE, &request.skips_checker,
       N_("Do not call the allocator's own heap checker"), NULL},
      {"malloc", 0, 0, G_OPTION_ARG_STRING, &choices[HG_ENTRY_MALLOC],
       N_("The function that allocates"), N_("NAME")},
      {"free", 0, 0, G_OPTION_ARG_STRING, &choices[HG_ENTRY_FREE], N_("The function that frees"),
       N_("NAME")},
      {"realloc", 0, 0, G_OPTION_ARG_STRING, &choices[HG_ENTRY_REALLOC],
       N_("The function that re-allocates"), N_("NAME")},
      {"init", 0, 0, G_OPTION_ARG_STRING, &choices[HG_ENTRY_INIT],
       N_("The call that sets the allocator up, in C"), N_("CALL")},
      {"align", 0, 0, G_OPTION_ARG_STRING, &alignment,
       N_("What each payload's address must be a multiple of"), "N"},
      G_OPTION_ENTRY_NULL};
  if (!hg_cli_parse(context, entries, args, 1, G_MAXUINT))
    return HG_EXIT_USAGE;
  if (bits && strcmp(bits, "32") != 0 && strcmp(bits, "64") != 0)
    return hg_cli_fail(_("--bits must be 32 or 64"));
  guint64 multiple = 0;
  if (alignment &&
      (!g_ascii_string_to_unsigned(alignment, 10, 1, LARGEST_ALIGNMENT, &multiple, NULL) ||
       multiple & (multiple - 1)))
    return hg_cli_fail(_("--align must be a power of two, up to %u"), LARGEST_ALIGNMENT);
  g_autoptr(GError) error = NULL;
  g_autofree char *name = hg_cli_display_name((*args)[1]);
  request.alignment = (guint)multiple;
  request.bits = bits ? (guint)g_ascii_strtoull(bits, NULL, 10) : 0;
  request.shrinks = !json || shrunk_path;
  for (char **path = *args + 1; *path; path++) {
    if (shrunk_path && hg_cli_is_same_file(*path, shrunk_path))
      return hg_cli_fail(_("--shrink would overwrite %s"), *path);
    if (!add_argument(&request, *path, &error))
      return hg_cli_fail("%s", error->message);
  }
  return check_and_print(&request, name, json, shrunk_path);
}
