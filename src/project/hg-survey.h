/* What can be told of a project from its files alone. Nothing here runs anything. */
#pragma once

#include <glib.h>

typedef struct {
  char *root;       /* absolute */
  GPtrArray *files; /* its sources and headers, relative to that */
  GPtrArray *mains; /* those of them that have a main */
} HgSurvey;

gboolean hg_survey_folder(HgSurvey *self, const char *folder, GError **error);
/* The project that a file is evidently a part of. FALSE if it seems to stand alone. */
gboolean hg_survey_around(HgSurvey *self, const char *path);
void hg_survey_clear(HgSurvey *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgSurvey, hg_survey_clear)

/* The file to show first. Fails if there is no source at all. */
const char *hg_survey_first_file(const HgSurvey *self, GError **error);

/* The folders that may be the root of a file's project, the nearest first. */
char **hg_list_possible_roots(const char *path);
gboolean hg_folder_has_makefile(const char *folder);
/* Its path; NULL if there is none. */
char *hg_folder_find_compile_commands(const char *folder);
