/* Malloc-lab and CS107 traces: "a ID SIZE", "r ID SIZE", "f ID", after some header numbers. */
#include <glib/gi18n.h>

#include "formats/hg-format.h"

typedef struct {
  HgName name;
  guint32 freeing_line; /* or 0 */
} Id;

typedef struct {
  HgPool ids;    /* Id, for those below dense_ids */
  HgPool others; /* Id, by name */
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
  if (scanner->end - at < 2 || !g_ascii_isspace(at[1]) || (*at != 'a' && *at != 'f' && *at != 'r'))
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
static Id *find_id(HgReading *reading, Trace *trace, guint64 number, gboolean negative) {
  if (negative || number >= trace->dense_ids) {
    g_autofree char *text = g_strconcat(negative ? "p-" : "p", HG_NUMBER(number), NULL);
    const HgName name = hg_names_intern(reading->program->names, text, strlen(text));
    hg_pool_reach(&trace->others, name);
    hg_pool_at(&trace->others, Id, name)->name = name;
    return hg_pool_at(&trace->others, Id, name);
  }
  hg_pool_reach(&trace->ids, (guint32)number);
  Id *id = hg_pool_at(&trace->ids, Id, number);
  if (!id->name)
    id->name = hg_reading_new_name(reading, number);
  return id;
}

static void watch_for_double_free(HgReading *reading, HgOp op, Id *id) {
  if (op == HG_OP_FREE && id->freeing_line)
    hg_reading_note_double_free(reading, id->freeing_line);
  else
    id->freeing_line = op == HG_OP_FREE ? reading->scanner.line : 0;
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
  Id *known = find_id(reading, trace, id, negative);
  /* The id -1 stands for the null pointer. */
  if (!negative)
    watch_for_double_free(reading, op, known);
  hg_reading_add(reading, op, known->name, op == HG_OP_FREE ? 0 : trace->last_size);
  return hg_scanner_expect_end(scanner);
}

static void read_trace(HgReading *reading) {
  const gsize length = (gsize)(reading->scanner.text_end - reading->scanner.start);
  Trace trace = {.dense_ids = length / sizeof(Id)};
  hg_pool_init(&trace.ids, sizeof(Id));
  hg_pool_init(&trace.others, sizeof(Id));
  while (hg_reading_next_line(reading)) {
    if (!hg_scanner_at_end(&reading->scanner) &&
        (hg_program_length(reading->program) || !count_header_numbers(reading->scanner)))
      read_request(reading, &trace);
  }
  hg_pool_clear(&trace.ids);
  hg_pool_clear(&trace.others);
  if (trace.sizeless.count)
    hg_reading_warn(reading,
                    ngettext("%u allocation has no size and repeats the last one (line %u)",
                             "%u allocations have no size and repeat the last one (first on line "
                             "%u)",
                             trace.sizeless.count),
                    trace.sizeless.count, trace.sizeless.first_line);
}

const HgFormat hg_format_course_trace = {TRUE, recognize, read_trace};
