/* JSON on stdout, streamed: a tree for a million blocks would take gigabytes. It is the same in
 * every locale. */
#pragma once

#include "machine/hg-machine.h"

void hg_json_string(const char *text);
/* Those that are no UTF-8 become U+FFFD. The length may be -1. */
void hg_json_bytes(const char *bytes, gssize length);
void hg_json_real(double value);
void hg_json_stats(const HgFigures *figures);

/* The keys "heap" to "stats" of a run, without the braces. */
void hg_json_state(HgMachine *machine);
/* The object for the step just run. */
void hg_json_step(HgMachine *machine);
