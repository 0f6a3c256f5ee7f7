/* Random set-ups and statements, chosen so that most statements are accepted and every way of being
 * refused comes up. */
#pragma once

#include "chance.h"
#include "machine/hg-program.h"

HgLayout random_layout(GRand *rand);
HgSetup random_setup(GRand *rand);

/* Its names are counted from 1 up to `names`, and it aims at the blocks of `heap`. */
HgStatement random_statement(GRand *rand, HgHeap *heap, guint32 names);

/* Its names are n1, n2, … */
HgProgram *random_program(GRand *rand, guint32 length);
