/* A plan is a request for a project, with its files and their options filled in. Its folder is the
 * project's root, and its sources are named from there. */
#pragma once

#include "child/hg-record-request.h"
#include "child/hg-toolchain.h"
#include "project/hg-survey.h"

/* hg-plan.c */

HgRecordRequest hg_plan_new(const char *root);
/* Copies the options. `fallback` is a folder to read the file from if the root lacks it; or NULL.
 */
gboolean hg_plan_add_file(HgRecordRequest *self, const char *name, HgSourceRole role,
                          char **options, const char *fallback, GError **error);
/* NULL if it has none of that name. */
HgSource *hg_plan_find(const HgRecordRequest *self, const char *name);
/* The first that is built and has a main; or NULL. */
HgSource *hg_plan_find_main(const HgRecordRequest *self);

/* The three ways to a plan. Each leaves it without sources if that way tells of no program. */

gboolean hg_plan_by_make(HgRecordRequest *self, const HgToolchain *tools, const char *target,
                         GError **error);
/* These two add each source as one that is built if it is needed. */
gboolean hg_plan_by_compile_commands(HgRecordRequest *self, const char *path, GError **error);
gboolean hg_plan_plain_folder(HgRecordRequest *self, const HgSurvey *survey, GError **error);
