/* A quiz as a file. */
#pragma once

#include "analysis/practice/hg-quiz.h"

gboolean hg_worksheet_check_name(const char *path, GError **error);
/* A PDF with the answer key on pages of its own, or GIFT, as the name ends. */
gboolean hg_worksheet_write(const char *path, const GPtrArray *quiz, const char *title,
                            GError **error);
/* "Heapgrid: Buddy System, seed 1". */
char *hg_worksheet_title(HgTopic topic, guint32 seed);
