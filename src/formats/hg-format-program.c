/* Program files. */
#include <glib/gi18n.h>

#include "formats/hg-format.h"
#include "formats/hg-line-parser.h"
#include "formats/hg-untangle.h"

#define PARTITION_HEAP ((HgShape){1 << 20, 0})

static gboolean recognize(G_GNUC_UNUSED HgScanner scanner) {
  return TRUE;
}

/* Notes where a set-up line stands, if it may stand there. */
static gboolean claim(HgReading *reading, guint32 *line) {
  HgScanner *scanner = &reading->scanner;
  if (!hg_program_length(reading->program) && !*line) {
    *line = scanner->line;
    return TRUE;
  }
  scanner->at = scanner->start;
  hg_scanner_skip_spaces(scanner);
  if (hg_program_length(reading->program))
    return hg_scanner_fail(scanner,
                           _("expected a statement: set-up lines go before the first one"));
  return hg_scanner_fail(scanner, _("expected a statement: line %u already set this"), *line);
}

static void take_regions(HgProgram *program, const HgLine *line) {
  g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(guint64));
  HgScanner list = line->sizes;
  hg_parse_size_list(&list, sizes);
  hg_program_divide(program, &g_array_index(sizes, guint64, 0), sizes->len,
                    line->kind == HG_LINE_PARTITIONS);
}

static void take_line(HgReading *reading, const HgLine *line) {
  HgProgram *program = reading->program;
  const guint32 steps = hg_program_length(program);
  if (line->kind == HG_LINE_STATEMENT)
    g_array_append_val(program->statements, line->statement);
  else if (line->kind == HG_LINE_STAT)
    g_array_append_val(program->map_requests, steps);
  else if (line->kind == HG_LINE_QUIT)
    program->lines.quit = reading->scanner.line;
  else if (line->kind == HG_LINE_CLASSIC_HEADER && claim(reading, &program->lines.classic))
    program->setup.classic = line->classic;
  else if (line->kind == HG_LINE_HEAP && claim(reading, &program->lines.heap))
    program->setup.shape = line->shape;
  else if ((line->kind == HG_LINE_HOLES || line->kind == HG_LINE_PARTITIONS) &&
           claim(reading, &program->lines.heap))
    take_regions(program, line);
  else if (line->kind == HG_LINE_LAYOUT && claim(reading, &program->lines.layout))
    program->setup.layout = line->layout;
  else if (line->kind == HG_LINE_RULES && claim(reading, &(guint32){0}))
    program->setup.rules = line->rules;
  else if (line->kind == HG_LINE_COLLECTOR && claim(reading, &program->lines.collector))
    program->setup.collecting = line->collecting;
}

static void reject_whole_file(HgProblems *problems) {
  const guint32 line = problems->items[0].line;
  hg_problems_clear(problems);
  hg_problems_add(
      problems, line,
      _("this is not a Heapgrid program, a course trace, or a log of valgrind, mtrace or ltrace"));
}

/* Returns what the line seemed to be. */
static HgLineKind read_line(HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  HgLine line;
  for (; hg_parse_line(scanner, reading->program->names, &line);
       reading->program->is_tangled = TRUE) {
    take_line(reading, &line);
    if (scanner->complaint || line.kind == HG_LINE_QUIT || hg_scanner_at_end(scanner))
      break;
  }
  return line.kind;
}

static void read_lines(HgReading *reading) {
  guint64 familiar = 0;
  guint64 foreign = 0;
  while (!reading->program->lines.quit && hg_reading_next_line(reading)) {
    const HgLineKind kind = read_line(reading);
    foreign += kind == HG_LINE_UNKNOWN;
    familiar += kind != HG_LINE_UNKNOWN && kind != HG_LINE_BLANK;
  }
  /* Twenty carets under a letter or a spreadsheet would help no one. */
  if (foreign > 1 && foreign > 4 * familiar)
    reject_whole_file(reading->problems);
}

static void read_lines_around_comments(HgReading *reading) {
  const HgScanner whole = reading->scanner;
  guint32 unclosed_line = 0;
  g_autoptr(GString) code =
      hg_blank_block_comments(whole.start, (gsize)(whole.text_end - whole.start), &unclosed_line);
  reading->program->is_tangled = memcmp(code->str, whole.start, code->len) != 0;
  reading->scanner = hg_scanner_new(code->str, code->len);
  read_lines(reading);
  if (unclosed_line && !reading->program->lines.quit)
    hg_problems_add(reading->problems, unclosed_line,
                    _("the comment that starts here has no “*/”"));
}

static void resolve_words_for_null(HgProgram *program) {
  g_autofree guint8 *is_name = g_new0(guint8, (gsize)hg_names_count(program->names) + 1);
  for (guint32 i = 0; i < hg_program_length(program); i++)
    is_name[hg_program_statement(program, i)->target.name] = TRUE;
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    HgStatement *statement = &g_array_index(program->statements, HgStatement, i);
    if (statement->op == HG_OP_ASSIGN && !statement->source.field &&
        !is_name[statement->source.name] &&
        hg_name_may_mean_null(hg_names_text(program->names, statement->source.name)))
      statement->op = HG_OP_NULL;
  }
}

static void read_program(HgReading *reading) {
  HgProgram *program = reading->program;
  if (strstr(reading->scanner.start, "/*"))
    read_lines_around_comments(reading);
  else
    read_lines(reading);
  resolve_words_for_null(program);
  program->setup.size_is_assumed = !program->lines.heap;
  if (!program->lines.heap && hg_program_length(program) &&
      hg_program_statement(program, 0)->op == HG_OP_REQUEST)
    program->setup.shape = PARTITION_HEAP;
}

const HgFormat hg_format_program = {FALSE, recognize, read_program};
