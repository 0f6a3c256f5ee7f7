/* What several tests need: programs from text, and a machine's state as text. */
#pragma once

#include "machine/hg-machine.h"

/* The text must be readable. `overrides` may be NULL. */
HgProgram *read_program(const char *text, const HgOverrides *overrides);

/* The blocks, fields, hole order, rover and symbols: all that a refused statement must leave alone.
 * No id appears in it, so it is equal for equal states however they were reached. */
char *describe_state(HgMachine *machine);

void assert_heap_is_sound(HgHeap *heap);
/* The machine is where a fresh run of `program` gets to in as many steps. */
void assert_as_fresh_run(HgMachine *machine, const HgProgram *program, HgPolicy forced);
