/* Logs of valgrind --trace-malloc=yes.
 *
 * Calls come as "--PID-- malloc(5) = 0x4A00040". A call that hands over to another is followed by
 * it at once ("realloc(0x0,9)malloc(9)"), an error report can push a result to a later line, and
 * so can a switch to another thread. The program's own output may stand anywhere in between. */
#include <glib/gi18n.h>

#include "formats/hg-recording.h"

#define LINES_SEARCHED 2000
#define MAX_ARGUMENTS 4
#define MAX_WAITING 512

typedef struct {
  gboolean is_realloc;
  guint64 old_address;
  guint64 size;
} Call;

typedef struct {
  HgRecording recording;
  guint64 pid;
  gboolean saw_call;
  gboolean saw_other_process;
  Call waiting[MAX_WAITING]; /* for their results, oldest first */
  guint n_waiting;
  gboolean newest_is_running; /* no call or result has come since the last of `waiting` */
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

static Call remove_waiting(Log *log, guint index) {
  const Call call = log->waiting[index];
  memmove(&log->waiting[index], &log->waiting[index + 1], (--log->n_waiting - index) * sizeof call);
  return call;
}

static void await_result(Log *log, Call call) {
  if (log->n_waiting == MAX_WAITING)
    remove_waiting(log, 0);
  log->waiting[log->n_waiting++] = call;
  log->newest_is_running = TRUE;
}

/* A realloc that hands over to malloc or free has no result of its own. */
static void take_over_realloc(Log *log, guint64 old_address, guint64 size) {
  for (guint i = log->n_waiting; i-- > 0;) {
    const Call *call = &log->waiting[i];
    if (call->is_realloc && call->old_address == old_address && call->size == size) {
      remove_waiting(log, i);
      return;
    }
  }
}

static void take_call(Log *log, HgWord name, const Arguments *arguments) {
  static const char *const frees[] = {
      "free", "cfree", "_Zdl", "_Zda", "__builtin_delete", "__builtin_vec_delete", NULL};
  static const char *const allocations[] = {
      "_Znw",           "_Zna",          "__builtin_new", "__builtin_vec_new", "memalign",
      "posix_memalign", "aligned_alloc", "valloc",        "pvalloc",           NULL};
  const guint64 *values = arguments->values;
  guint64 size = 0;
  log->newest_is_running = FALSE;
  if (hg_word_is(name, "malloc")) {
    take_over_realloc(log, 0, values[0]);
    await_result(log, (Call){.size = values[0]});
  } else if (starts_with_any(name, allocations)) {
    await_result(log, (Call){.size = values[arguments->size_index]});
  } else if (hg_word_is(name, "calloc")) {
    if (g_uint64_checked_mul(&size, values[0], values[1]))
      await_result(log, (Call){.size = size});
  } else if (hg_word_is(name, "realloc") || hg_word_is(name, "reallocarray")) {
    if (g_uint64_checked_mul(&size, values[1], arguments->count > 2 ? values[2] : 1))
      await_result(log, (Call){TRUE, values[0], size});
  } else if (starts_with_any(name, frees)) {
    take_over_realloc(log, values[0], 0);
    hg_recording_free(&log->recording, values[0]);
  } else {
    return;
  }
  log->saw_call = TRUE;
}

/* The log does not name threads, but they take turns: the one that waited longest resumes first. */
static void take_result(Log *log, guint64 address) {
  const Call call = remove_waiting(log, log->newest_is_running ? log->n_waiting - 1 : 0);
  log->newest_is_running = FALSE;
  if (!address && call.size == 0)
    hg_recording_free(&log->recording, call.old_address);
  else
    hg_recording_allocate(&log->recording, call.old_address, address, call.size);
}

static void read_calls(Log *log, HgScanner *scanner) {
  Arguments arguments;
  for (HgWord name = hg_scanner_word(scanner, ""); name.length;
       name = hg_scanner_word(scanner, "")) {
    if (!accept_arguments(scanner, &arguments))
      return;
    take_call(log, name, &arguments);
  }
  if (!log->n_waiting || !hg_scanner_accept(scanner, "="))
    return;
  /* Decimal results are those of other calls, such as malloc_usable_size. */
  HgScanner ahead = *scanner;
  guint64 address = 0;
  if ((log->newest_is_running || hg_scanner_accept(&ahead, "0x")) &&
      accept_integer(scanner, &address))
    take_result(log, address);
}

static void read_log(HgReading *reading) {
  Log log = {0};
  hg_recording_init(&log.recording, reading);
  while (hg_reading_next_line(reading)) {
    /* Processes that share a log break into each other's lines. */
    for (guint64 pid = 0; find_prefix(&reading->scanner, &pid);) {
      if (!log.saw_call)
        log.pid = pid;
      if (pid == log.pid)
        read_calls(&log, &reading->scanner);
      else
        log.saw_other_process = TRUE;
    }
  }
  if (!log.saw_call)
    hg_problems_add(reading->problems, 0,
                    _("this valgrind log holds no calls: record it with --trace-malloc=yes"));
  if (log.saw_other_process)
    hg_reading_warn(reading,
                    _("the log holds several processes; only %s was replayed (--log-file=log.%%p "
                      "records each apart)"),
                    HG_NUMBER(log.pid));
  hg_recording_finish(&log.recording);
}

const HgFormat hg_format_valgrind = {TRUE, recognize, read_log};
