/* How a recording ended, and what it therefore says nothing of, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

#define FIRST_VERSION_WITH_ALL_CHECKS 3

/* A clause; NULL if the program ended by itself. */
static char *describe_limit(const HgEndRow *ending) {
  switch (ending->how) {
  case HG_ENDED_BY_USER:
    return g_strdup(_("the program was stopped"));
  case HG_ENDED_NOT_YET:
    return g_strdup(_("the program was still waiting for input"));
  case HG_ENDED_AT_TIME_LIMIT:
    return g_strdup_printf(ngettext("the program was ended at the limit of %s second",
                                    "the program was ended at the limit of %s seconds",
                                    hg_plural(ending->value)),
                           HG_COUNT(ending->value));
  case HG_ENDED_AT_WAIT_LIMIT:
    return g_strdup_printf(ngettext("the program was ended at the limit of %s second of waiting",
                                    "the program was ended at the limit of %s seconds of waiting",
                                    hg_plural(ending->value)),
                           HG_COUNT(ending->value));
  case HG_ENDED_AT_CALL_LIMIT:
    return g_strdup_printf(
        _("the program was ended at the limit of %s calls to malloc and its kin"),
        HG_COUNT(ending->value));
  case HG_ENDED_AT_MEMORY_LIMIT:
    return g_strdup_printf(_("the program was ended at the limit of %s MiB of heap"),
                           HG_COUNT(ending->value >> 20));
  case HG_ENDED_AT_OUTPUT_LIMIT:
    return g_strdup_printf(_("the program was ended at the limit of %s MiB of output"),
                           HG_COUNT(ending->value >> 20));
  default:
    return NULL;
  }
}

/* By Linux's numbers, which recordings have wherever they are read. */
char *hg_name_signal(guint64 number) {
  static const char *const names[] = {[1] = "SIGHUP",
                                      [2] = "SIGINT (Ctrl+C)",
                                      [3] = "SIGQUIT",
                                      [4] = "SIGILL",
                                      [5] = "SIGTRAP",
                                      [6] = "SIGABRT",
                                      [7] = "SIGBUS",
                                      [8] = "SIGFPE",
                                      [9] = "SIGKILL",
                                      [10] = "SIGUSR1",
                                      [11] = "SIGSEGV",
                                      [12] = "SIGUSR2",
                                      [13] = "SIGPIPE",
                                      [14] = "SIGALRM",
                                      [15] = "SIGTERM",
                                      [24] = "SIGXCPU (ulimit -t)",
                                      [25] = "SIGXFSZ (ulimit -f)"};
  return g_strdup(number < G_N_ELEMENTS(names) && names[number] ? names[number]
                                                                : HG_NUMBER(number));
}

static void say_signal(GString *text, guint64 number) {
  g_autofree char *name = hg_name_signal(number);
  hg_say(text, _("The program was ended by the signal %s."), name);
}

static gboolean is_cut_short(const HgRecording *recording) {
  return recording->ending.kind == HG_ROW_END && hg_ending_cuts_short(recording->ending.how);
}

char *hg_explain_stop(const HgRecording *recording) {
  if (!is_cut_short(recording))
    return NULL;
  const HgRecordedStep *last = hg_recording_step(recording, recording->steps->len - 1);
  g_autofree char *limit = describe_limit(&recording->ending);
  g_autofree char *line = hg_recording_place_to_string(recording, last->file, last->line, TRUE);
  GString *text = g_string_new(NULL);
  if (recording->ending.how == HG_ENDED_NOT_YET)
    hg_say(text, _("%s waits for input."), line);
  else if (last->line)
    /* Translators: "Line 9", and then "the program was stopped" or the like. */
    hg_say(text, _("%s was still running when %s."), line, limit);
  else
    hg_say(text, _("The run was cut short: %s."), limit);
  if (recording->eof.kind == HG_ROW_EOF) {
    g_autofree char *reader =
        hg_recording_place_to_string(recording, recording->eof.file, recording->eof.line, TRUE);
    hg_say(text, _("%s wanted more input, but the input had ended."), reader);
  }
  return g_string_free(text, FALSE);
}

/* Adds a clause for each thing that was not looked at. */
static void list_unchecked(const HgRecording *recording, GPtrArray *clauses) {
  static const char *const texts[HG_N_UNCHECKED] = {
      [HG_UNCHECKED_LEAKS] = N_("leaks were not looked for at the end"),
      [HG_UNCHECKED_CHILDREN] = N_("the program's child processes ran unrecorded"),
      [HG_UNCHECKED_OWN_MALLOC] =
          N_("the program has a malloc of its own, whose calls went unrecorded"),
      [HG_UNCHECKED_OWN_BINDING] =
          N_("the calls of a library that was opened with RTLD_DEEPBIND or dlmopen went "
             "unrecorded, so its leaks are missed, and blocks that it frees or holds may pass for "
             "leaks")};
  if (recording->ending.kind != HG_ROW_END)
    g_ptr_array_add(clauses,
                    g_strdup(_("the recording is cut short, and opens as far as it goes")));
  else if (recording->ending.how == HG_ENDED_UNRECORDED)
    g_ptr_array_add(
        clauses, g_strdup_printf(
                     _("the recording holds only the first %s calls, and so says nothing of leaks"),
                     HG_COUNT(recording->ending.value)));
  for (HgUnchecked part = 0; part < HG_N_UNCHECKED; part++) {
    if (recording->unchecked[part])
      g_ptr_array_add(clauses, g_strdup(_(texts[part])));
  }
}

static char *describe_last_line_followed(const HgRecording *recording) {
  return g_strdup_printf(
      _("after step %s only allocations, frees and bad accesses were followed, not every line"),
      HG_COUNT(recording->last_followed_step));
}

static char *describe_replayed_part(const HgRecording *recording) {
  return g_strdup_printf(
      _("only the first %s of the %s calls are replayed; the call sites and the findings are those "
        "of the whole run"),
      HG_COUNT(recording->replayed_calls), HG_COUNT(recording->calls));
}

static char *describe_resident_size(const HgRecording *recording) {
  return g_strdup_printf(
      _("the program took up to %s MiB of memory, far more than its heap; what it gets from mmap, "
        "its stack and its globals are not counted"),
      HG_COUNT(recording->resident_bytes >> 20));
}

void hg_explain_shortcomings(const HgRecording *recording, GPtrArray *warnings) {
  if (is_cut_short(recording))
    g_ptr_array_add(warnings, describe_limit(&recording->ending));
  if (recording->last_followed_step)
    g_ptr_array_add(warnings, describe_last_line_followed(recording));
  list_unchecked(recording, warnings);
  if (hg_recording_is_replayed_in_part(recording))
    g_ptr_array_add(warnings, describe_replayed_part(recording));
  if (recording->resident_bytes)
    g_ptr_array_add(warnings, describe_resident_size(recording));
}

char *hg_explain_verdict(const HgRecording *recording) {
  const guint count = recording->findings->len;
  g_autoptr(GPtrArray) clauses = g_ptr_array_new_with_free_func(g_free);
  GString *text = g_string_new(NULL);
  list_unchecked(recording, clauses);
  if (recording->last_command)
    g_ptr_array_add(
        clauses,
        g_strdup_printf(_("this is the recording of “%s” alone, which the command became by exec"),
                        recording->last_command));
  if (recording->recorded_children)
    g_ptr_array_add(
        clauses, g_strdup_printf(
                     ngettext("the findings of %u other process are in a recording of its own",
                              "the findings of %u other processes are in recordings of their own",
                              recording->recorded_children),
                     recording->recorded_children));
  if (count)
    hg_say(text, ngettext("There is %u finding.", "There are %u findings.", count), count);
  else
    hg_say(text, "%s",
           hg_recording_is_complete(recording) ? _("There are no findings.")
                                               : _("Nothing was found, but not all was checked."));
  if (clauses->len) {
    g_ptr_array_add(clauses, NULL);
    g_autofree char *joined = g_strjoinv("; ", (char **)clauses->pdata);
    hg_say(text, _("Warning: %s."), joined);
  }
  return g_string_free(text, FALSE);
}

char *hg_explain_checks(const HgRecording *recording) {
  if (recording->is_command &&
      (recording->unchecked[HG_UNCHECKED_LEAKS] || recording->ending.kind != HG_ROW_END ||
       recording->ending.how == HG_ENDED_UNRECORDED))
    return NULL;
  if (recording->is_command)
    return g_strdup(_("Checked: leaks, and blocks that are freed twice. Not checked: what the "
                      "program reads and writes, for which Heapgrid needs its C source."));
  if (recording->version < FIRST_VERSION_WITH_ALL_CHECKS)
    return NULL;
  GString *text = g_string_new(NULL);
  hg_say(text, "%s",
         hg_recording_is_complete(recording)
             ? _("Checked: leaks, bad frees, uses of freed blocks and of locals that have ended, "
                 "the bounds of blocks and arrays, reads of what was never set, and overlapping "
                 "copies.")
             : _("Checked, as far as the run went: bad frees, uses of freed blocks and of locals "
                 "that have ended, the bounds of blocks and arrays, reads of what was never set, "
                 "and overlapping copies."));
  hg_say(text, "%s",
         _("Not checked: lines that this input did not reach, library functions other than the "
           "common ones for strings, input and output, and races between threads."));
  return g_string_free(text, FALSE);
}

static void say_own_ending(GString *text, const HgRecording *recording) {
  if (recording->ending.kind == HG_ROW_END && recording->ending.how == HG_ENDED_BY_EXIT)
    hg_say(text, _("The program ended with status %s."), HG_NUMBER(recording->ending.value));
  else if (recording->ending.kind == HG_ROW_END && recording->ending.how == HG_ENDED_BY_SIGNAL)
    say_signal(text, recording->ending.value);
}

char *hg_explain_ending(const HgRecording *recording) {
  g_autofree char *stop = hg_explain_stop(recording);
  g_autofree char *verdict = hg_explain_verdict(recording);
  GString *text = g_string_new(stop);
  say_own_ending(text, recording);
  hg_say(text, "%s", verdict);
  return g_string_free(text, FALSE);
}

char *hg_explain_summary(const HgRecording *recording) {
  g_autofree char *verdict = hg_explain_verdict(recording);
  GString *text = g_string_new(NULL);
  say_own_ending(text, recording);
  hg_say(text, "%s", verdict);
  if (recording->last_followed_step && !is_cut_short(recording)) {
    g_autofree char *clause = describe_last_line_followed(recording);
    hg_say(text, _("Warning: %s."), clause);
  }
  if (hg_recording_is_replayed_in_part(recording)) {
    g_autofree char *clause = describe_replayed_part(recording);
    hg_say(text, _("Warning: %s."), clause);
  }
  if (recording->resident_bytes) {
    g_autofree char *clause = describe_resident_size(recording);
    hg_say(text, _("Warning: %s."), clause);
  }
  return g_string_free(text, FALSE);
}
