/* Logs of valgrind --trace-malloc=yes.
 *
 * Calls come as "--PID-- malloc(5) = 0x4A00040". A call that hands over to another is followed by
 * it at once ("realloc(0x0,9)malloc(9)"), an error report can push a result to a later line, and
 * so can a switch to another thread. The program's own output may stand anywhere in between. */
#include <glib/gi18n.h>

#include "formats/hg-pairing.h"
#include "formats/hg-sites.h"

#define LINES_SEARCHED 2000
#define MAX_WAITING 512

/* valgrind 3.21 to 3.23 print no result for aligned_alloc and posix_memalign. */
typedef enum {
  ALIGNED_RESULTS_UNKNOWN,
  ALIGNED_RESULTS_PRINTED,
  ALIGNED_RESULTS_MISSING,
} AlignedResults;

typedef struct {
  HgPairing pairing;
  guint64 pid;
  HgWord prefix; /* as the last call of that process had it */
  gboolean saw_call;
  gboolean saw_other_process;
  HgCall waiting[MAX_WAITING]; /* for their results, oldest first */
  guint n_waiting;
  gboolean newest_is_running; /* no call or result has come since the last of `waiting` */
  AlignedResults aligned_results;
  guint32 unanswered;
  gboolean may_repeat_result; /* reallocarray prints its result twice */
  guint64 last_result;
  HgLeakRecord leak;
} Log;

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

static gboolean find_prefix(HgScanner *scanner, guint64 *pid, HgWord *prefix) {
  for (const char *dash = NULL;
       (dash = memchr(scanner->at, '-', (gsize)(scanner->end - scanner->at)));) {
    scanner->at = dash;
    if (accept_prefix(scanner, "--", pid)) {
      *prefix = (HgWord){dash, (gsize)(scanner->at - dash)};
      return TRUE;
    }
    scanner->at++;
  }
  return FALSE;
}

static gboolean accept_integer(HgScanner *scanner, guint64 *value) {
  hg_scanner_skip_spaces(scanner);
  return hg_scan_integer(&scanner->at, scanner->end, value) == HG_SCAN_OK;
}

/* Some versions label them, as in "memalign(al 64, size 200)". */
static gboolean accept_arguments(HgScanner *scanner, HgArguments *arguments) {
  arguments->count = 0;
  if (!hg_scanner_accept(scanner, "("))
    return FALSE;
  for (; !hg_scanner_accept(scanner, ")"); hg_scanner_accept(scanner, ",")) {
    if (arguments->count == HG_MAX_ARGUMENTS)
      return FALSE;
    guint64 *value = &arguments->values[arguments->count++];
    if (accept_integer(scanner, value))
      continue;
    hg_scanner_word(scanner, "");
    if (!accept_integer(scanner, value))
      return FALSE;
  }
  /* Without any it starts an error report: "realloc() with size 0". */
  return arguments->count > 0;
}

static gboolean is_aligned(const HgCall *call) {
  return call->kind == HG_CALL_ALIGNED || call->kind == HG_CALL_THROUGH_POINTER;
}

static HgCall remove_waiting(Log *log, guint index) {
  const HgCall call = log->waiting[index];
  for (log->n_waiting--; index < log->n_waiting; index++)
    log->waiting[index] = log->waiting[index + 1];
  return call;
}

static void give_up_on(Log *log, guint index) {
  remove_waiting(log, index);
  log->unanswered++;
}

static void await_result(Log *log, const HgCall *call) {
  if (is_aligned(call) && log->aligned_results == ALIGNED_RESULTS_MISSING) {
    log->unanswered++;
    return;
  }
  if (log->n_waiting == MAX_WAITING)
    give_up_on(log, 0);
  log->waiting[log->n_waiting++] = *call;
  log->newest_is_running = TRUE;
}

/* A realloc that hands over to malloc or free has no result of its own. */
static void take_over_realloc(Log *log, const HgCall *successor) {
  for (guint i = log->n_waiting; i-- > 0;) {
    const HgCall *call = &log->waiting[i];
    if (call->kind == HG_CALL_REALLOC && call->old_address == successor->old_address &&
        call->size == successor->size) {
      remove_waiting(log, i);
      return;
    }
  }
}

static void take_call(Log *log, HgWord name, const HgArguments *arguments) {
  const HgCall call = hg_call_new(name, arguments);
  if (log->newest_is_running && is_aligned(&log->waiting[log->n_waiting - 1]) &&
      log->aligned_results == ALIGNED_RESULTS_UNKNOWN)
    give_up_on(log, log->n_waiting - 1);
  log->newest_is_running = FALSE;
  log->may_repeat_result = FALSE;
  if (call.kind == HG_CALL_OTHER)
    return;
  log->saw_call = TRUE;
  if (call.kind == HG_CALL_MALLOC || call.kind == HG_CALL_FREE)
    take_over_realloc(log, &call);
  if (call.kind == HG_CALL_FREE)
    hg_pairing_free(&log->pairing, call.old_address);
  else
    await_result(log, &call);
}

/* The log does not name threads, but they take turns: the one that waited longest resumes first. */
static void take_result(Log *log, guint64 address) {
  if (log->may_repeat_result && address == log->last_result) {
    log->may_repeat_result = FALSE;
    return;
  }
  const HgCall call = remove_waiting(log, log->newest_is_running ? log->n_waiting - 1 : 0);
  log->newest_is_running = FALSE;
  log->may_repeat_result = call.kind == HG_CALL_REALLOC;
  log->last_result = address;
  if (is_aligned(&call))
    log->aligned_results = ALIGNED_RESULTS_PRINTED;
  hg_pairing_return(&log->pairing, &call, address);
}

static void read_calls(Log *log, HgScanner *scanner) {
  HgArguments arguments;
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

/* "1,265". */
static gboolean accept_grouped(HgScanner *scanner, guint64 *value) {
  const HgWord word = hg_scanner_word(scanner, ",");
  *value = 0;
  for (gsize i = 0; i < word.length; i++) {
    if (g_ascii_isdigit(word.text[i]))
      *value = *value * 10 + (guint64)(word.text[i] - '0');
  }
  return word.length > 0;
}

static void check_summary(Log *log, HgScanner *scanner) {
  HgPairing *pairing = &log->pairing;
  hg_pairing_catch_up(pairing);
  guint64 bytes = 0;
  guint64 blocks = 0;
  if (accept_grouped(scanner, &bytes) && hg_scanner_accept(scanner, "bytes in") &&
      accept_grouped(scanner, &blocks) &&
      (bytes != pairing->peak.live || blocks != pairing->live_blocks))
    hg_reading_warn(pairing->reading,
                    _("the log's summary has %s in use at exit (blocks: %s), but its calls leave "
                      "%s (blocks: %s)"),
                    HG_BYTES(bytes), HG_COUNT(blocks), HG_BYTES(pairing->peak.live),
                    HG_COUNT(pairing->live_blocks));
}

/* valgrind's own lines: its version, and its count of what is left. */
static void read_commentary(Log *log, HgScanner scanner) {
  guint64 pid = 0;
  guint64 minor = 0;
  if (!accept_prefix(&scanner, "==", &pid))
    return;
  if (pid == log->pid)
    hg_sites_read_leak_line(log->pairing.reading->program->sites, &log->leak, scanner);
  if (hg_scanner_accept(&scanner, "Using Valgrind-3.") && accept_integer(&scanner, &minor))
    log->aligned_results =
        minor >= 21 && minor <= 23 ? ALIGNED_RESULTS_MISSING : ALIGNED_RESULTS_PRINTED;
  else if (pid == log->pid && hg_scanner_accept(&scanner, "in use at exit:"))
    check_summary(log, &scanner);
}

static void report(const Log *log, HgReading *reading) {
  const guint32 unanswered = log->unanswered + log->n_waiting;
  if (!log->saw_call)
    hg_problems_add(reading->problems, 0,
                    _("this valgrind log holds no calls: record it with --trace-malloc=yes"));
  if (log->saw_other_process)
    hg_reading_warn(reading,
                    _("the log holds several processes; only %s was replayed (--log-file=log.%%p "
                      "records each apart)"),
                    HG_NUMBER(log->pid));
  if (unanswered)
    hg_reading_warn(reading,
                    ngettext("%u call has no result in the log and was skipped (valgrind 3.21 to "
                             "3.23 print none for posix_memalign and aligned_alloc)",
                             "%u calls have no result in the log and were skipped (valgrind 3.21 "
                             "to 3.23 print none for posix_memalign and aligned_alloc)",
                             unanswered),
                    unanswered);
}

static gboolean accept_usual_prefix(const Log *log, HgScanner *scanner) {
  if (!log->saw_call || (gsize)(scanner->end - scanner->at) < log->prefix.length ||
      memcmp(scanner->at, log->prefix.text, log->prefix.length) != 0)
    return FALSE;
  scanner->at += log->prefix.length;
  return TRUE;
}

static void read_line(Log *log, HgScanner *scanner) {
  if (accept_usual_prefix(log, scanner))
    read_calls(log, scanner);
  else if (*scanner->at != '-')
    read_commentary(log, *scanner);
  /* Processes that share a log break into each other's lines. */
  HgWord prefix;
  for (guint64 pid = 0; scanner->at < scanner->end && find_prefix(scanner, &pid, &prefix);) {
    if (!log->saw_call)
      log->pid = pid;
    if (pid == log->pid) {
      log->prefix = prefix;
      read_calls(log, scanner);
    } else {
      log->saw_other_process = TRUE;
    }
  }
}

static void read_log(HgReading *reading) {
  Log log = {0};
  hg_pairing_init(&log.pairing, reading);
  while (hg_reading_next_line(reading))
    read_line(&log, &reading->scanner);
  report(&log, reading);
  hg_pairing_finish(&log.pairing);
}

const HgFormat hg_format_valgrind = {TRUE, recognize, read_log};
