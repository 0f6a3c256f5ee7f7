/* A run's findings as a compiler would print them. */
#pragma once

#include "replay/hg-recording.h"

/* How to reach a file from here; its name is from `folder`, which is NULL for the present one. */
char *hg_path_from_here(const char *name, const char *folder);
/* To stderr, in colour if that is a terminal, and with the verdict last. */
void hg_print_diagnosis(const HgProgram *program, const char *folder);
