/* Logs of valgrind --trace-malloc=yes.
 *
 * Calls come as "--PID-- malloc(5) = 0x4A00040". A call that hands over to another is followed by
 * it at once ("realloc(0x0,9)malloc(9)"), an error report can push a result to a later line, and
 * the program's own output may stand anywhere in between. */
#include <glib/gi18n.h>

#include "formats/hg-recording.h"

#define LINES_SEARCHED 2000
#define MAX_ARGUMENTS 4

typedef struct {
  HgRecording recording;
  guint64 pid;
  gboolean saw_call;
  gboolean saw_other_process;
  gboolean awaiting_result;
  guint64 old_address;
  guint64 size;
} Log;

typedef struct {
  guint64 values[MAX_ARGUMENTS];
  guint count;
  guint size_index; /* of the argument labelled "size", or 0 */
} Arguments;

/* "--PID--" or "==PID==", with perhaps a time stamp before the number. */
static gboolean accept_prefix(HgScanner *scanner, const char *fence, guint64 *pid) {
  HgScanner ahead = *scanner;
  if (!hg_scanner_accept(&ahead, fence))
    return FALSE;
  HgWord word = hg_scanner_word(&ahead, ":.");
  if (memchr(word.text, ':', word.length))
    word = hg_scanner_word(&ahead, "");
  if (hg_scan_digits(&word.text, ahead.at, 10, pid) != HG_SCAN_OK || word.text != ahead.at ||
      !hg_scanner_accept(&ahead, fence))
    return FALSE;
  *scanner = ahead;
  return TRUE;
}

static gboolean recognize(HgScanner scanner) {
  guint64 pid = 0;
  while (scanner.line < LINES_SEARCHED && hg_scanner_next_line(&scanner)) {
    if (accept_prefix(&scanner, "==", &pid) || accept_prefix(&scanner, "--", &pid))
      return TRUE;
  }
  return FALSE;
}

static gboolean find_prefix(HgScanner *scanner, guint64 *pid) {
  for (const char *dash = NULL;
       (dash = memchr(scanner->at, '-', (gsize)(scanner->end - scanner->at)));) {
    scanner->at = dash;
    if (accept_prefix(scanner, "--", pid))
      return TRUE;
    scanner->at++;
  }
  return FALSE;
}

static gboolean accept_integer(HgScanner *scanner, guint64 *value) {
  hg_scanner_skip_spaces(scanner);
  return hg_scan_integer(&scanner->at, scanner->end, value) == HG_SCAN_OK;
}

static gboolean accept_arguments(HgScanner *scanner, Arguments *arguments) {
  *arguments = (Arguments){0};
  if (!hg_scanner_accept(scanner, "("))
    return FALSE;
  for (; !hg_scanner_accept(scanner, ")"); hg_scanner_accept(scanner, ",")) {
    if (arguments->count == MAX_ARGUMENTS)
      return FALSE;
    guint64 *value = &arguments->values[arguments->count++];
    if (accept_integer(scanner, value))
      continue;
    if (hg_word_is(hg_scanner_word(scanner, ""), "size"))
      arguments->size_index = arguments->count - 1;
    if (!accept_integer(scanner, value))
      return FALSE;
  }
  return TRUE;
}

static gboolean starts_with_any(HgWord name, const char *const *prefixes) {
  for (; *prefixes; prefixes++) {
    if (name.length >= strlen(*prefixes) && memcmp(name.text, *prefixes, strlen(*prefixes)) == 0)
      return TRUE;
  }
  return FALSE;
}

static void take_call(Log *log, HgWord name, const Arguments *arguments) {
  static const char *const frees[] = {
      "free", "cfree", "_Zdl", "_Zda", "__builtin_delete", "__builtin_vec_delete", NULL};
  static const char *const allocations[] = {
      "_Znw",           "_Zna",          "__builtin_new", "__builtin_vec_new", "memalign",
      "posix_memalign", "aligned_alloc", "valloc",        "pvalloc",           NULL};
  const guint64 *values = arguments->values;
  log->awaiting_result = TRUE;
  log->old_address = 0;
  if (hg_word_is(name, "malloc") || starts_with_any(name, allocations)) {
    log->size = values[arguments->size_index];
  } else if (hg_word_is(name, "calloc")) {
    log->awaiting_result = g_uint64_checked_mul(&log->size, values[0], values[1]);
  } else if (hg_word_is(name, "realloc") || hg_word_is(name, "reallocarray")) {
    log->old_address = values[0];
    log->awaiting_result =
        g_uint64_checked_mul(&log->size, values[1], arguments->count > 2 ? values[2] : 1);
  } else {
    log->awaiting_result = FALSE;
    if (!starts_with_any(name, frees))
      return;
    hg_recording_free(&log->recording, values[0]);
  }
  log->saw_call = TRUE;
}

static void read_calls(Log *log, HgScanner *scanner) {
  Arguments arguments;
  for (HgWord name = hg_scanner_word(scanner, ""); name.length;
       name = hg_scanner_word(scanner, "")) {
    if (!accept_arguments(scanner, &arguments))
      return;
    take_call(log, name, &arguments);
  }
  guint64 address = 0;
  if (log->awaiting_result && hg_scanner_accept(scanner, "=") &&
      accept_integer(scanner, &address)) {
    log->awaiting_result = FALSE;
    hg_recording_allocate(&log->recording, log->old_address, address, log->size);
  }
}

static void read_log(HgReading *reading) {
  Log log = {0};
  hg_recording_init(&log.recording, reading);
  while (hg_reading_next_line(reading)) {
    guint64 pid = 0;
    if (!find_prefix(&reading->scanner, &pid))
      continue;
    if (!log.saw_call)
      log.pid = pid;
    if (pid == log.pid)
      read_calls(&log, &reading->scanner);
    else
      log.saw_other_process = TRUE;
  }
  if (!log.saw_call)
    hg_problems_add(reading->problems, 0,
                    _("this valgrind log holds no calls: record it with --trace-malloc=yes"));
  if (log.saw_other_process)
    hg_reading_warn(reading, _("the log holds several processes; only %s was replayed"),
                    HG_NUMBER(log.pid));
  hg_recording_finish(&log.recording);
}

const HgFormat hg_format_valgrind = {TRUE, recognize, read_log};
