/* The classic summary and the STAT map. Courses compare them letter by letter, so they are never
 * translated. */
#pragma once

#include <stdio.h>

#include "machine/hg-machine.h"

void hg_summary_print_opening(FILE *out, const HgProgram *program);
void hg_summary_print_step(FILE *out, const HgProgram *program, guint32 index);
void hg_summary_print_closing(FILE *out, const HgProgram *program);
void hg_summary_print(FILE *out, const HgProgram *program);

/* "Addresses [0:99] Process P1", a line for each block. */
void hg_summary_print_map(FILE *out, HgMachine *machine);
