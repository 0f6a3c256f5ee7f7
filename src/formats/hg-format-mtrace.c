/* glibc's mtrace logs: "@ CALLER + ADDRESS SIZE", "- ADDRESS", "<" and ">" around a realloc, and
 * "!" for one that failed. The caller, or just its "@", may be missing. */
#include <glib/gi18n.h>

#include "formats/hg-pairing.h"
#include "formats/hg-sites.h"

/* The caller is a path, which may hold anything, so look for its end from the right. */
static gboolean skip_caller(HgScanner *scanner) {
  const gboolean announced = hg_scanner_accept(scanner, "@");
  const char *bracket = scanner->end - 1;
  while (bracket > scanner->at && *bracket != ']')
    bracket--;
  if (*bracket != ']' && !announced)
    return TRUE;
  scanner->at = *bracket == ']' ? bracket : scanner->end;
  return hg_scanner_expect(scanner, "]");
}

static gboolean recognize(HgScanner scanner) {
  while (hg_scanner_next_line(&scanner)) {
    if (hg_scanner_at_end(&scanner))
      continue;
    if (hg_scanner_accept(&scanner, "@"))
      return g_strstr_len(scanner.at, scanner.end - scanner.at, "[0x") != NULL;
    if (hg_scanner_accept(&scanner, "= Start"))
      return TRUE;
    scanner.end = hg_scanner_comment(&scanner);
    return skip_caller(&scanner) && hg_scanner_accept(&scanner, "+ 0x");
  }
  return FALSE;
}

static gboolean read_call(HgPairing *pairing, GHashTable *callers, guint64 *moving) {
  HgScanner *scanner = &pairing->reading->scanner;
  const char *caller = scanner->at + (*scanner->at == '@');
  if (!skip_caller(scanner))
    return FALSE;
  const HgWord site = {caller, (gsize)(MAX(scanner->at, caller) - caller)};
  if (hg_scanner_at_end(scanner) || !strchr("+-<>!", *scanner->at))
    return hg_scanner_fail(scanner, _("expected one of + - < > !"));
  const char sign = *scanner->at++;
  guint64 address = 0;
  guint64 size = 0;
  if (!hg_scanner_accept(scanner, "(nil)") &&
      !hg_scanner_expect_size(scanner, N_("expected an address"), &address, NULL))
    return FALSE;
  if (!strchr("-<", sign) &&
      !hg_scanner_expect_size(scanner, N_("expected a size in bytes"), &size, NULL))
    return FALSE;

  if (sign == '+' || sign == '>')
    pairing->site = hg_sites_add_caller(pairing->reading->program->sites, callers, site);
  if (sign == '-')
    hg_pairing_free(pairing, address);
  else if (sign == '+' || sign == '>')
    hg_pairing_allocate(pairing, sign == '>' ? *moving : 0, address, size);
  if (sign == '<' || sign == '>')
    *moving = sign == '<' ? address : 0;
  return hg_scanner_expect_end(scanner);
}

static void read_log(HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  HgPairing pairing;
  g_autoptr(GHashTable) callers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  guint64 moving = 0;
  guint starts = 0;
  hg_pairing_init(&pairing, reading);
  while (hg_reading_next_line(reading)) {
    HgScanner ahead = *scanner;
    if (hg_scanner_accept(&ahead, "= Start") && ++starts == 2)
      hg_reading_warn(reading,
                      _("the log starts again on line %u: a program that forks writes its calls "
                        "twice, and they are counted twice"),
                      scanner->line);
    if (hg_scanner_at_end(scanner) || hg_scanner_accept(scanner, "=") ||
        read_call(&pairing, callers, &moving))
      continue;
    /* A program that is killed leaves its log without the end of the last line. */
    if (scanner->end == scanner->text_end) {
      g_clear_pointer(&scanner->complaint, g_free);
      hg_reading_warn(reading, _("the last line is cut short and was skipped"));
    }
  }
  hg_pairing_finish(&pairing);
}

const HgFormat hg_format_mtrace = {TRUE, recognize, read_log};
