/* Runs a short program under each variant, and words where each request went. */
#include "analysis/hg-answers.h"

#include <glib/gi18n.h>

#include "explain/hg-explain.h"

#define MAX_STEPS 200

static char *describe_hole(const HgMachine *machine) {
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  const HgPlacement *placement = &hg_machine_outcome(machine)->placement;
  const guint32 region = hg_heap_region_at(hg_machine_heap(machine), placement->hole.start);
  g_autofree char *name =
      region ? hg_region_to_string(setup, region)
             /* Translators: where a hole starts, as in "at 12 (10), 3 left". Keep it short. */
             : g_strdup_printf(_("at %s"), HG_ADDRESS(setup->unit, placement->hole.start));
  const guint64 taken =
      setup->regions.taken_whole
          ? hg_layout_block_size(&setup->layout, hg_machine_statement(machine)->size)
          : placement->block.size;
  /* Translators: "hole 2 (500K), 288K left". Keep it short. */
  return g_strdup_printf(_("%s (%s), %s left"), name, HG_AMOUNT(setup->unit, placement->hole.size),
                         HG_AMOUNT(setup->unit, placement->hole.size - taken));
}

static char *describe_answer(const HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  if (outcome->refusal)
    return g_strdup(outcome->refusal == HG_REFUSED_NO_SPACE ? _("must wait") : _("refused"));
  if (outcome->placement.grown)
    return g_strdup_printf(_("at %s, heap grew"),
                           HG_ADDRESS(hg_machine_unit(machine), outcome->placement.block.start));
  if (outcome->placement.block.size)
    return describe_hole(machine);
  return g_strdup(hg_outcome_has_address(outcome) ? _("stays in place") : "–");
}

static void clear_row(gpointer data) {
  HgAnswerRow *row = data;
  g_free(row->request);
  for (guint variant = 0; variant < HG_N_VARIANTS; variant++)
    g_free(row->cells[variant]);
}

static void list_requests(const HgProgram *program, GArray *rows) {
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    const HgStatement *statement = hg_program_statement(program, i);
    if (!hg_statement_is_request(statement))
      continue;
    g_autofree char *name = hg_place_to_string(program->names, statement->target);
    const HgAnswerRow row = {
        i + 1, .request = g_strdup_printf("%s: %s%s", name, statement->negative_size ? "-" : "",
                                          HG_AMOUNT(program->setup.unit, statement->size))};
    g_array_append_val(rows, row);
  }
}

GArray *hg_answers_new(const HgProgram *program, HgVariation variation) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(HgAnswerRow));
  g_array_set_clear_func(rows, clear_row);
  if (hg_program_length(program) <= MAX_STEPS && variation != HG_VARY_COLLECTOR)
    list_requests(program, rows);
  if (rows->len > HG_MAX_ANSWERS)
    g_array_set_size(rows, 0);
  for (guint variant = 0; variant < HG_N_VARIANTS && rows->len; variant++) {
    const HgProgram own = hg_variant_program(program, variation, variant);
    g_autoptr(HgMachine) machine = hg_machine_new(&own, HG_POLICY_NONE);
    for (guint i = 0; i < rows->len; i++) {
      HgAnswerRow *row = &g_array_index(rows, HgAnswerRow, i);
      hg_machine_run(machine, row->step);
      row->cells[variant] = describe_answer(machine);
    }
  }
  return rows;
}
