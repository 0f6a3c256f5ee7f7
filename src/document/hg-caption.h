/* A step as one line of its program. */
#pragma once

#include "machine/hg-program.h"

/* Its statement, its line of source, or its call. Steps count from 1. */
void hg_caption_append_step(GString *text, const HgProgram *program, guint32 step);
