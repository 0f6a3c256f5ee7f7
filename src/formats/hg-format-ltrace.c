/* ltrace's logs: "malloc(9) = 0x5000", after whatever its options put first.
 *
 * A call is split into "<unfinished ...>" and "<... resumed>" when another comes between: one of
 * another thread, or one that it makes itself, as realloc calls malloc. The inner call then stands
 * for both. */
#include <glib/gi18n.h>

#include "formats/hg-pairing.h"

#define LINES_SEARCHED 2000
#define MAX_UNFINISHED 512

typedef struct {
  guint64 thread;
  HgWord name;
  HgCall call;
  gboolean conceals;  /* it allocates, but the log does not show what */
  gboolean handed_on; /* to a call that the log does show */
} Entry;

typedef struct {
  HgPairing pairing;
  Entry unfinished[MAX_UNFINISHED];
  guint n_unfinished;
  HgTally concealed;
} Log;

static const char *find(const HgScanner *scanner, const char *text) {
  return g_strstr_len(scanner->at, scanner->end - scanner->at, text);
}

/* "[pid 12] " on a terminal, "12 " in a file. */
static guint64 thread_of(HgScanner scanner) {
  const char *label = find(&scanner, "[pid ");
  guint64 thread = 0;
  scanner.at = label ? label + strlen("[pid ") : scanner.start;
  hg_scan_digits(&scanner.at, scanner.end, 10, &thread);
  return label || *scanner.at == ' ' ? thread : 0;
}

/* The name that ends at `end`, in "malloc", "demo->malloc" or "malloc@libc.so.6". */
static HgWord name_before(const char *line, const char *end) {
  const char *start = end;
  for (; start > line && (g_ascii_isalnum(start[-1]) || strchr("_@.+:", start[-1])); start--) {
    if (start[-1] == '@')
      end = start - 1;
  }
  return (HgWord){start, (gsize)(end - start)};
}

/* Moves to the arguments. A demangled operator has its signature before them. */
static HgWord accept_name(HgScanner *scanner) {
  const char *open = find(scanner, "(");
  const char *operator_name = find(scanner, "operator ");
  if (!open)
    return (HgWord){scanner->at, 0};
  scanner->at = open + 1;
  if (!operator_name || operator_name > open)
    return name_before(scanner->start, open);
  const char *arguments = find(scanner, "(");
  scanner->at = arguments ? arguments + 1 : scanner->end;
  return (HgWord){operator_name, (gsize)(open - operator_name)};
}

static gboolean accept_integer(HgScanner *scanner, guint64 *value) {
  *value = 0;
  return hg_scanner_accept(scanner, "nil") || hg_scanner_accept(scanner, "NULL") ||
         hg_scan_integer(&scanner->at, scanner->end, value) == HG_SCAN_OK;
}

static gboolean read_call(HgScanner *scanner, Entry *entry) {
  static const char *const concealing[] = {"strdup",   "strndup",  "wcsdup",    "getline",
                                           "getdelim", "asprintf", "vasprintf", "posix_memalign"};
  HgArguments arguments = {0};
  *entry = (Entry){.thread = thread_of(*scanner)};
  entry->name = accept_name(scanner);
  while (arguments.count < HG_MAX_ARGUMENTS &&
         accept_integer(scanner, &arguments.values[arguments.count])) {
    arguments.count++;
    hg_scanner_accept(scanner, ",");
  }
  entry->call = hg_call_new(entry->name, &arguments);
  for (gsize i = 0; i < G_N_ELEMENTS(concealing); i++)
    entry->conceals = entry->conceals || hg_word_is(entry->name, concealing[i]);
  return entry->call.kind != HG_CALL_OTHER || entry->conceals;
}

static gboolean accept_result(HgScanner *scanner, guint64 *address) {
  return hg_scanner_accept(scanner, ")") && hg_scanner_accept(scanner, "=") &&
         (accept_integer(scanner, address) || hg_scanner_accept(scanner, "<void>"));
}

static gboolean recognize(HgScanner scanner) {
  while (scanner.line < LINES_SEARCHED && hg_scanner_next_line(&scanner)) {
    HgScanner code = scanner;
    Entry entry;
    guint64 address = 0;
    code.end = hg_scanner_comment(&scanner);
    const char *quote = find(&code, "\"");
    code.end = quote ? quote : code.end;
    if (hg_scanner_accept(&code, "+++ exited") ||
        (read_call(&code, &entry) &&
         (accept_result(&code, &address) || hg_scanner_accept(&code, "<unfinished"))))
      return TRUE;
  }
  return FALSE;
}

/* The innermost unfinished call of a thread, or NULL. */
static Entry *find_unfinished(Log *log, guint64 thread) {
  for (guint i = log->n_unfinished; i-- > 0;) {
    if (log->unfinished[i].thread == thread)
      return &log->unfinished[i];
  }
  return NULL;
}

static void finish_call(Log *log, const Entry *entry, HgScanner *scanner) {
  guint64 address = 0;
  if (entry->handed_on || entry->call.kind == HG_CALL_FREE)
    return;
  if (entry->conceals || !accept_result(scanner, &address))
    hg_reading_tally(log->pairing.reading, &log->concealed);
  else
    hg_pairing_return(&log->pairing, &entry->call, address);
}

static void begin_call(Log *log, const Entry *entry, HgScanner *scanner) {
  Entry *outer = find_unfinished(log, entry->thread);
  const gboolean already_freed = outer && outer->call.kind == HG_CALL_FREE &&
                                 outer->call.old_address == entry->call.old_address;
  if (outer)
    outer->handed_on = TRUE;
  /* At once, since another thread may get the address before this call returns. */
  if (entry->call.kind == HG_CALL_FREE && !already_freed)
    hg_pairing_free(&log->pairing, entry->call.old_address);
  if (find(scanner, "<unfinished") && log->n_unfinished < MAX_UNFINISHED)
    log->unfinished[log->n_unfinished++] = *entry;
  else
    finish_call(log, entry, scanner);
}

static void resume_call(Log *log, HgScanner *scanner, const char *name) {
  Entry *found = find_unfinished(log, thread_of(*scanner));
  scanner->at = name;
  const char *end = find(scanner, " resumed>");
  if (!found || !end || strncmp(name, found->name.text, found->name.length) != 0)
    return;
  const Entry entry = *found;
  memmove(found, found + 1, (gsize)(log->unfinished + --log->n_unfinished - found) * sizeof entry);
  scanner->at = end;
  const char *close = find(scanner, ")");
  scanner->at = close ? close : end;
  finish_call(log, &entry, scanner);
}

static void read_log(HgReading *reading) {
  g_autofree Log *log = g_new0(Log, 1);
  HgScanner *scanner = &reading->scanner;
  hg_pairing_init(&log->pairing, reading);
  while (hg_reading_next_line(reading)) {
    const char *resumed = find(scanner, "<... ");
    Entry entry;
    if (resumed)
      resume_call(log, scanner, resumed + strlen("<... "));
    else if (read_call(scanner, &entry))
      begin_call(log, &entry, scanner);
  }
  hg_pairing_catch_up(&log->pairing);
  if (log->concealed.count)
    hg_reading_warn(reading,
                    ngettext("%u call does not show its block and was skipped (line %u); “ltrace "
                             "-L -x malloc+calloc+realloc+free” sees inside strdup and its kin",
                             "%u calls do not show their blocks and were skipped (first on line "
                             "%u); “ltrace -L -x malloc+calloc+realloc+free” sees inside strdup "
                             "and its kin",
                             log->concealed.count),
                    log->concealed.count, log->concealed.first_line);
  if (hg_program_length(reading->program) == 0 && !log->concealed.count)
    hg_reading_warn(reading, _("this ltrace log holds no allocations"));
  hg_pairing_finish(&log->pairing);
}

const HgFormat hg_format_ltrace = {TRUE, recognize, read_log};
