/* Malloc-lab and CS107 traces: "a ID SIZE", "r ID SIZE", "f ID", after some header numbers. */
#include <glib/gi18n.h>

#include "formats/hg-format.h"

typedef struct {
  GArray *names;         /* by id, for the ids below dense_ids */
  GArray *freeing_lines; /* by name: the line that freed it, or 0 */
  guint64 dense_ids;
  guint64 last_size;
  HgTally sizeless;
} Trace;

static gboolean accept_whole_number(HgScanner *scanner) {
  hg_scanner_accept(scanner, "-");
  const HgWord word = hg_scanner_word(scanner, "");
  for (gsize i = 0; i < word.length; i++) {
    if (!g_ascii_isdigit(word.text[i]))
      return FALSE;
  }
  return word.length > 0;
}

/* 0 unless the line holds nothing else. */
static guint count_header_numbers(HgScanner scanner) {
  guint count = 0;
  for (; !hg_scanner_at_end(&scanner); count++) {
    if (!accept_whole_number(&scanner))
      return 0;
  }
  return count;
}

static gboolean accept_letter(HgScanner *scanner, HgOp *op) {
  const char *at = scanner->at;
  if (scanner->end - at < 2 || !g_ascii_isspace(at[1]) || !strchr("arf", *at))
    return FALSE;
  *op = *at == 'f' ? HG_OP_FREE : HG_OP_REALLOC;
  if (*at == 'a')
    *op = HG_OP_MALLOC;
  scanner->at++;
  return TRUE;
}

static gboolean recognize(HgScanner scanner) {
  guint headers = 0;
  while (hg_scanner_next_line(&scanner)) {
    HgOp op = HG_OP_MALLOC;
    if (hg_scanner_at_end(&scanner))
      continue;
    const guint numbers = count_header_numbers(scanner);
    if (numbers == 0)
      return accept_letter(&scanner, &op) && accept_whole_number(&scanner);
    headers += numbers;
  }
  return headers == 2 || headers == 4;
}

/* Ids nearly always count up from 0, and an array then saves hashing a million names. */
static HgName name_of(HgReading *reading, Trace *trace, guint64 id, gboolean negative) {
  if (negative || id >= trace->dense_ids) {
    g_autofree char *text = g_strconcat(negative ? "p-" : "p", HG_NUMBER(id), NULL);
    return hg_names_intern(reading->program->names, text, strlen(text));
  }
  if (id >= trace->names->len)
    g_array_set_size(trace->names, (guint)id + 1);
  HgName *name = &g_array_index(trace->names, HgName, id);
  if (!*name)
    *name = hg_reading_new_name(reading, id);
  return *name;
}

static void watch_for_double_free(HgReading *reading, Trace *trace, HgOp op, HgName name) {
  if (name >= trace->freeing_lines->len)
    g_array_set_size(trace->freeing_lines, name + 1024);
  guint32 *line = &g_array_index(trace->freeing_lines, guint32, name);
  if (op == HG_OP_FREE && *line)
    hg_reading_note_double_free(reading, *line);
  else
    *line = op == HG_OP_FREE ? reading->scanner.line : 0;
}

static gboolean read_request(HgReading *reading, Trace *trace) {
  HgScanner *scanner = &reading->scanner;
  HgOp op = HG_OP_MALLOC;
  guint64 id = 0;
  guint8 negative = FALSE;
  if (!accept_letter(scanner, &op))
    return hg_scanner_fail(scanner, _("expected “a ID SIZE”, “r ID SIZE” or “f ID”"));
  if (!hg_scanner_expect_size(scanner, N_("expected a whole number as the id"), &id, &negative))
    return FALSE;

  if (op == HG_OP_MALLOC && hg_scanner_at_end(scanner)) {
    hg_reading_tally(reading, &trace->sizeless);
  } else if (op != HG_OP_FREE && !hg_scanner_expect_size(scanner, N_("expected a size in bytes"),
                                                         &trace->last_size, NULL)) {
    return FALSE;
  }
  const HgName name = name_of(reading, trace, id, negative);
  /* The id -1 stands for the null pointer. */
  if (!negative)
    watch_for_double_free(reading, trace, op, name);
  hg_reading_add(reading, op, name, op == HG_OP_FREE ? 0 : trace->last_size);
  return hg_scanner_expect_end(scanner);
}

static void read_trace(HgReading *reading) {
  g_autoptr(GArray) names = g_array_new(FALSE, TRUE, sizeof(HgName));
  const gsize length = (gsize)(reading->scanner.text_end - reading->scanner.start);
  g_autoptr(GArray) freeing_lines = g_array_new(FALSE, TRUE, sizeof(guint32));
  Trace trace = {names, freeing_lines, .dense_ids = length / sizeof(HgName)};
  while (hg_reading_next_line(reading)) {
    if (!hg_scanner_at_end(&reading->scanner) &&
        (hg_program_length(reading->program) || !count_header_numbers(reading->scanner)))
      read_request(reading, &trace);
  }
  if (trace.sizeless.count)
    hg_reading_warn(reading,
                    ngettext("%u allocation has no size and repeats the last one (line %u)",
                             "%u allocations have no size and repeat the last one (first on line "
                             "%u)",
                             trace.sizeless.count),
                    trace.sizeless.count, trace.sizeless.first_line);
}

const HgFormat hg_format_course_trace = {TRUE, recognize, read_trace};
