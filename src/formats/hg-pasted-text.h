/* What comes along when a session with another simulator is pasted, and is no statement. */
#pragma once

#include "formats/hg-scanner.h"

/* The prompts of an allocator's shell, and its replies. */
void hg_skip_terminal_noise(HgScanner *scanner);
/* OSTEP's simulator puts "returned 1000 (searched 1 elements)" after a call, or on the next line.
 */
void hg_skip_returned(HgScanner *scanner);
