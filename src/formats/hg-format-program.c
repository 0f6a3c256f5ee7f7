/* Program files. */
#include <glib/gi18n.h>

#include "formats/hg-format.h"
#include "formats/hg-line-parser.h"

#define PARTITION_HEAP ((HgShape){1 << 20, 0})

static gboolean recognize(G_GNUC_UNUSED HgScanner scanner) {
  return TRUE;
}

/* Notes where a set-up line stands, if it may stand there. */
static gboolean claim(HgReading *reading, guint32 *line) {
  HgScanner *scanner = &reading->scanner;
  scanner->at = scanner->start;
  hg_scanner_skip_spaces(scanner);
  if (hg_program_length(reading->program))
    return hg_scanner_fail(scanner,
                           _("expected a statement: set-up lines go before the first one"));
  if (*line)
    return hg_scanner_fail(scanner, _("expected a statement: line %u already set this"), *line);
  *line = scanner->line;
  return TRUE;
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
  else if (line->kind == HG_LINE_LAYOUT && claim(reading, &program->lines.layout))
    program->setup.layout = line->layout;
  else if (line->kind == HG_LINE_RULES && claim(reading, &(guint32){0}))
    program->setup.rules = line->rules;
}

static void reject_whole_file(HgProblems *problems) {
  const guint32 line = problems->items[0].line;
  hg_problems_clear(problems);
  hg_problems_add(
      problems, line,
      _("this is not a Heapgrid program, a course trace, or a log of valgrind, mtrace or ltrace"));
}

static void read_program(HgReading *reading) {
  HgProgram *program = reading->program;
  guint64 familiar = 0;
  guint64 foreign = 0;
  while (!program->lines.quit && hg_reading_next_line(reading)) {
    HgLine line;
    if (hg_parse_line(&reading->scanner, program->names, &line))
      take_line(reading, &line);
    foreign += line.kind == HG_LINE_UNKNOWN;
    familiar += line.kind != HG_LINE_UNKNOWN && line.kind != HG_LINE_BLANK;
  }
  /* Twenty carets under a letter or a spreadsheet would help no one. */
  if (foreign > 1 && foreign > 4 * familiar)
    reject_whole_file(reading->problems);
  program->setup.size_is_assumed = !program->lines.heap;
  if (!program->lines.heap && hg_program_length(program) &&
      hg_program_statement(program, 0)->op == HG_OP_REQUEST)
    program->setup.shape = PARTITION_HEAP;
}

const HgFormat hg_format_program = {FALSE, recognize, read_program};
