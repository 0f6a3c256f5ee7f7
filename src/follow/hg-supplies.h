/* What Heapgrid supplies to programs that were written for CS50, Windows or LeetCode. The headers
 * are in headers/, and the functions in the runtime. Each is used only where it is missing. */
#pragma once

#include "child/hg-toolchain.h"
#include "formats/hg-problems.h"

/* Returns their folder, which is to be searched last. */
char *hg_supplies_write_headers(const HgToolchain *tools, GError **error);

/* These add names that the list does not have yet: of what a file has used, by the marks in its
 * assembly; and of the functions that the linker misses and the runtime has. */
void hg_supplies_list_marked(const char *assembly, GPtrArray *names);
void hg_supplies_list_undefined(const char *complaints, GPtrArray *names);

void hg_supplies_note(const GPtrArray *names, HgProblems *problems);
