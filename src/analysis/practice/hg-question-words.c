/* Puts a question to someone who sees the grid. */
#include <glib/gi18n.h>

#include "analysis/practice/hg-question.h"
#include "explain/hg-explain.h"
#include "formats/hg-writer.h"

char *hg_describe_statement(const HgProgram *program, guint32 step) {
  const HgStatement *statement = hg_program_statement(program, step - 1);
  if (program->recording)
    return statement->size
               ? g_strdup_printf("%s(%s)", statement->op == HG_OP_REALLOC ? "realloc" : "malloc",
                                 HG_NUMBER(statement->size))
               : g_strdup_printf(_("line %u"), statement->line);
  GString *text = g_string_new(NULL);
  hg_write_statement_in(text, program->names, statement, program->setup.unit);
  return g_string_free(text, FALSE);
}

static char *ask_for_garbage(const HgQuestion *self, const char *statement) {
  const HgOutcome *outcome = hg_machine_outcome(self->after);
  if (!outcome->has_collected)
    return g_strdup_printf(
        _("Next comes %s. Choose all the blocks that reference counting then frees."), statement);
  if (outcome->effect != HG_EFFECT_COLLECTED)
    return g_strdup_printf(
        _("%s finds no room, so the collector runs. Choose all the blocks that it frees."),
        statement);
  return g_strdup_printf(_("Next comes %s. Choose all the blocks that the collector frees."),
                         statement);
}

char *hg_question_text(const HgQuestion *self) {
  const HgProgram *program = hg_machine_program(self->after);
  const char *policy =
      hg_name_chooser(&program->setup.layout, hg_machine_outcome(self->after)->policy);
  g_autofree char *statement = hg_describe_statement(program, hg_machine_steps(self->after));
  if (self->ask == HG_ASK_HOLE && hg_layout_is_buddy_system(&program->setup.layout))
    return g_strdup_printf(_("Next comes %s. Which hole does the buddy system take?"), statement);
  if (self->ask == HG_ASK_HOLE)
    /* Translators: "Next comes x = malloc(5). Which hole does Best Fit take?" */
    return g_strdup_printf(_("Next comes %s. Which hole does %s take?"), statement, policy);
  if (self->ask == HG_ASK_SIZE)
    return g_strdup_printf(_("Next comes %s, by %s. How many bytes will its whole block have?"),
                           statement, policy);
  g_autofree char *unit = hg_layout_tag_unit(&program->setup.layout);
  if (self->ask == HG_ASK_TAG)
    /* Translators: the last %s is like "bytes, +1 if used". */
    return g_strdup_printf(_("Next comes %s, by %s. What number will its header hold (%s)?"),
                           statement, policy, unit);
  if (self->ask == HG_ASK_MERGES)
    return g_strdup_printf(_("Next comes %s. Choose all the holes that merge with that block."),
                           statement);
  return ask_for_garbage(self, statement);
}

const char *hg_question_hint(const HgQuestion *self) {
  if (hg_question_wants_number(self))
    return _("Type the number, in decimal or as 0x….");
  return self->ask == HG_ASK_HOLE
             ? _("Click the hole, or use the arrow keys and Enter.")
             : _("Click each, if there is any, or use the arrow keys and Space.");
}
