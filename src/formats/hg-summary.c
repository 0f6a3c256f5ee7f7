/* Prints the classic summary and the STAT map. */
#include "formats/hg-summary.h"

#include "explain/hg-explain.h"

static HgPolicy effective(const HgProgram *program, HgPolicy chosen) {
  return program->setup.forced != HG_POLICY_NONE ? program->setup.forced : chosen;
}

void hg_summary_print_opening(FILE *out, const HgProgram *program) {
  if (program->setup.classic != HG_POLICY_NONE)
    fprintf(out, "Set MemMan to type %d\n", effective(program, program->setup.classic));
}

void hg_summary_print_closing(FILE *out, const HgProgram *program) {
  if (program->setup.classic > HG_POLICY_FIRST && program->setup.forced == HG_POLICY_NONE)
    fprintf(out, "Set MemMan to type %d\n", HG_POLICY_FIRST);
}

void hg_summary_print_step(FILE *out, const HgProgram *program, guint32 index) {
  static const char *const verbs[] = {
      [HG_OP_MALLOC] = "malloc",   [HG_OP_MALLOC_AT] = "malloc", [HG_OP_REQUEST] = "malloc",
      [HG_OP_REALLOC] = "realloc", [HG_OP_FREE] = "free",        [HG_OP_NULL] = "null",
      [HG_OP_ASSIGN] = "point",    [HG_OP_RELEASE] = "release",  [HG_OP_GC] = "gc",
      [HG_OP_COMPACT] = "compact", [HG_OP_POLICY] = "policy",    [HG_OP_FREE_AT] = "free"};
  const HgStatement *statement = hg_program_statement(program, index);
  const HgOp op = (HgOp)statement->op;
  fprintf(out, "\t%s", verbs[op]);
  if (statement->target.name) {
    g_autofree char *target = hg_place_to_string(program->names, statement->target);
    fprintf(out, " \"%s\"", target);
  }
  if (op == HG_OP_ASSIGN) {
    g_autofree char *source = hg_place_to_string(program->names, statement->source);
    fprintf(out, " to \"%s\"", source);
  }
  if (hg_statement_is_request(statement) || op == HG_OP_RELEASE)
    fprintf(out, "%s %s%s bytes", op == HG_OP_RELEASE ? "" : " to",
            statement->negative_size ? "-" : "", HG_NUMBER(statement->size));
  if (hg_statement_has_address(statement))
    fprintf(out, " at %s%s", statement->negative_address ? "-" : "", HG_NUMBER(statement->address));
  if (hg_statement_policy(statement) != HG_POLICY_NONE)
    fprintf(out, " %s%s fit", op == HG_OP_REQUEST ? "by " : "",
            hg_policy_name(effective(program, hg_statement_policy(statement))));
  fputc('\n', out);
}

void hg_summary_print(FILE *out, const HgProgram *program) {
  hg_summary_print_opening(out, program);
  for (guint32 i = 0; i < hg_program_length(program); i++)
    hg_summary_print_step(out, program, i);
  hg_summary_print_closing(out, program);
}

static void print_owner(FILE *out, HgMachine *machine, HgBlockId id) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgNames *names = hg_machine_program(machine)->names;
  const HgBlockLinks *links = hg_block_links(pointers, id);
  if (links->holders)
    fprintf(out, "Process %s\n", hg_names_text(names, hg_pointer(pointers, links->holders)->owner));
  else
    fprintf(out, "Process .%s\n",
            hg_names_text(names, hg_pointer(pointers, links->referrers)->field));
}

void hg_summary_print_map(FILE *out, HgMachine *machine) {
  const HgHeap *heap = hg_machine_heap(machine);
  hg_machine_settle(machine);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    fprintf(out, "Addresses [%s:%s] ", HG_NUMBER(block->start),
            HG_NUMBER(block->start + block->size - 1));
    if (block->state == HG_BLOCK_USED)
      print_owner(out, machine, id);
    else if (block->state == HG_BLOCK_RESERVE)
      fputs("Reserve\n", out);
    else
      fputs(block->state == HG_BLOCK_FREE ? "Unused\n" : "Process ? (garbage)\n", out);
  }
}
