/* Writes overrides and traces out as a program's own lines. */
#include "document/hg-rewrite.h"

#include "formats/hg-scanner.h"
#include "formats/hg-untangle.h"
#include "formats/hg-writer.h"

static HgPolicy opening_policy(const HgSetup *setup) {
  return setup->forced != HG_POLICY_NONE ? setup->forced : setup->classic;
}

/* Whether the classic header's return to first fit changes anything. */
static gboolean needs_closing_policy(const HgProgram *program) {
  if (program->setup.classic == HG_POLICY_NONE || program->setup.forced != HG_POLICY_NONE)
    return FALSE;
  for (guint32 i = hg_program_length(program); i-- > 0;) {
    if (hg_program_statement(program, i)->op == HG_OP_POLICY)
      return hg_program_statement(program, i)->policy != HG_POLICY_FIRST;
  }
  return program->setup.classic != HG_POLICY_FIRST;
}

static void write_opening(GString *out, const HgProgram *program, HgRewrite what) {
  if (what & HG_REWRITE_HEAP && !program->lines.heap)
    hg_write_heap(out, &program->setup);
  if (what & HG_REWRITE_LAYOUT && !program->lines.layout)
    hg_write_layout(out, &program->setup.layout);
  if (what & HG_REWRITE_COLLECTOR && !program->lines.collector)
    hg_write_collector(out, program->setup.collecting);
  if (what & HG_REWRITE_POLICY && opening_policy(&program->setup) > HG_POLICY_FIRST)
    hg_write_policy(out, opening_policy(&program->setup));
}

/* Writes the new code for a line, if it gets any. */
static gboolean write_replacement(GString *code, const HgProgram *program, HgRewrite what,
                                  guint32 line) {
  const guint32 steps = hg_program_steps_through(program, line);
  HgStatement statement = steps ? *hg_program_statement(program, steps - 1) : (HgStatement){0};
  if (what & HG_REWRITE_HEAP && line == program->lines.heap) {
    hg_write_heap(code, &program->setup);
  } else if (what & HG_REWRITE_LAYOUT && line == program->lines.layout) {
    hg_write_layout(code, &program->setup.layout);
  } else if (what & HG_REWRITE_COLLECTOR && line == program->lines.collector) {
    hg_write_collector(code, program->setup.collecting);
  } else if (statement.line == line && program->setup.forced != HG_POLICY_NONE &&
             hg_statement_policy(&statement) != HG_POLICY_NONE) {
    statement.policy = (gint8)program->setup.forced;
    hg_write_statement_in(code, program->names, &statement, program->setup.unit);
  } else {
    return what & HG_REWRITE_POLICY && line == program->lines.classic;
  }
  return TRUE;
}

static void copy_line(GString *out, const HgScanner *scanner, const HgProgram *program,
                      HgRewrite what) {
  g_autoptr(GString) code = g_string_new(NULL);
  const char *kept = scanner->start;
  if (write_replacement(code, program, what, scanner->line)) {
    kept = hg_scanner_comment(scanner);
    if (code->len == 0 && kept == scanner->end)
      return;
    g_string_append(out, g_strchomp(code->str));
    if (code->len && kept < scanner->end)
      g_string_append(out, "  ");
  }
  g_string_append_len(out, kept, scanner->end - kept);
  g_string_append_c(out, '\n');
}

GString *hg_rewrite(const GString *text, const HgProgram *program, HgRewrite what,
                    guint32 *steps_added) {
  GString *out = g_string_sized_new(text->len + 64);
  HgScanner scanner = hg_scanner_new(text->str, text->len);
  const guint32 first_step =
      hg_program_length(program) ? hg_program_statement(program, 0)->line : 0;
  while (hg_scanner_next_line(&scanner) && scanner.line != program->lines.quit) {
    if (scanner.line == first_step)
      write_opening(out, program, what);
    copy_line(out, &scanner, program, what);
  }
  if (!first_step)
    write_opening(out, program, what);
  if (what & HG_REWRITE_POLICY && needs_closing_policy(program))
    hg_write_policy(out, HG_POLICY_FIRST);
  if (program->lines.quit)
    g_string_append(out, scanner.start);
  if (steps_added)
    *steps_added = what & HG_REWRITE_POLICY && opening_policy(&program->setup) > HG_POLICY_FIRST;
  return out;
}

/* What the text would get wrong without the command line. */
static HgRewrite find_overrides(const GString *text, const HgProgram *program,
                                HgProgress *progress) {
  if (!program->setup.is_overridden)
    return 0;
  g_auto(HgProblems) problems = {0};
  g_autoptr(HgProgram) plain = hg_read_program(text, &HG_NO_OVERRIDES, &problems, progress);
  const HgSetup *setup = &program->setup;
  HgRewrite what = 0;
  /* A leading policy statement also changes the default heap, so state that too. */
  if (setup->forced != HG_POLICY_NONE)
    what |= HG_REWRITE_POLICY | HG_REWRITE_HEAP;
  if (!plain || plain->setup.regions.count != setup->regions.count ||
      memcmp(&plain->setup.shape, &setup->shape, sizeof setup->shape) != 0)
    what |= HG_REWRITE_HEAP;
  if (!plain || !hg_layout_equal(&plain->setup.layout, &setup->layout))
    what |= HG_REWRITE_LAYOUT;
  if (plain ? memcmp(&plain->setup.collecting, &setup->collecting, sizeof setup->collecting) != 0
            : program->lines.collector || !hg_collecting_is_default(setup->collecting))
    what |= HG_REWRITE_COLLECTOR;
  return what;
}

GString *hg_rewrite_self_contained(const GString *text, const HgProgram *program,
                                   HgProgress *progress) {
  if (program->is_tangled && program->setup.is_overridden) {
    const HgOverrides same = hg_setup_as_overrides(&program->setup);
    g_auto(HgProblems) problems = {0};
    g_autoptr(GString) simple = hg_untangle(text);
    g_autoptr(HgProgram) again = hg_read_program(simple, &same, &problems, progress);
    return again ? hg_rewrite(simple, again, find_overrides(simple, again, progress), NULL)
                 : g_steal_pointer(&simple);
  }
  if (!program->is_trace) {
    const HgRewrite what = find_overrides(text, program, progress);
    return what ? hg_rewrite(text, program, what, NULL) : g_string_new(text->str);
  }
  GString *replay = g_string_new(NULL);
  hg_write_program(replay, program);
  return replay;
}

static gboolean switches_policy(const HgProgram *program) {
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    if (hg_program_statement(program, i)->op == HG_OP_POLICY)
      return TRUE;
  }
  return FALSE;
}

HgRewrite hg_rewrite_needed(const HgProgram *program, guint32 position, HgOp op) {
  const HgPolicy classic = program->setup.classic;
  HgRewrite what = 0;
  if (classic != HG_POLICY_NONE &&
      (classic != HG_POLICY_FIRST || op == HG_OP_POLICY || switches_policy(program)))
    what |= HG_REWRITE_POLICY;
  const gboolean first_step_changes = what || position == 0;
  if (first_step_changes && !program->lines.heap &&
      (op == HG_OP_REQUEST || program->setup.shape.size != HG_DEFAULT_SHAPE.size))
    what |= HG_REWRITE_HEAP;
  return what;
}
