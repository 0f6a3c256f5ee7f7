/* Programs as text that reads back the same. Nothing here is translated. */
#pragma once

#include "machine/hg-program.h"

/* Without a line break. */
void hg_write_statement(GString *text, const HgNames *names, const HgStatement *statement);

/* Writes a statement with its numbers in a unit where they are whole numbers of it. */
void hg_write_statement_in(GString *text, const HgNames *names, const HgStatement *statement,
                           HgUnit unit);

/* Whole lines. */
void hg_write_heap(GString *text, const HgSetup *setup);
void hg_write_layout(GString *text, const HgLayout *layout);
void hg_write_collector(GString *text, HgCollecting collecting);
void hg_write_policy(GString *text, HgPolicy policy);
void hg_write_setup(GString *text, const HgSetup *setup);
void hg_write_program(GString *text, const HgProgram *program);
/* Makes a trace the program that hg_write_program() writes for it, so that it need not be read
 * back. No policy may be forced. */
void hg_adopt_written_form(HgProgram *program);
