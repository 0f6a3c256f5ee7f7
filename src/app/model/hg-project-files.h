/* The other files of the open program, each with its own text, undo and file. They are numbered as
 * the recording numbers them: 1 is the session's document, and those that did not run come last. */
#pragma once

#include "app/model/hg-messages.h"
#include "child/hg-record-request.h"
#include "project/hg-survey.h"

/* Signal: "clashed", when a file with edits has changed on disk. Any other change is announced by
 * the session, as one of its text. */
#define HG_TYPE_PROJECT_FILES (hg_project_files_get_type())
G_DECLARE_FINAL_TYPE(HgProjectFiles, hg_project_files, HG, PROJECT_FILES, GObject)

HgProjectFiles *hg_project_files_new(HgSession *session, HgMessages *messages);

/* Before the session gets the document of `path`. The survey has no root if that stands alone. */
void hg_project_files_open(HgProjectFiles *self, const char *path, const HgSurvey *survey);
/* The project's folder, as the survey found it; or NULL. */
const char *hg_project_files_root(const HgProjectFiles *self);
/* Before the session gets a recording: the folder from which it names its files. */
void hg_project_files_set_folder(HgProjectFiles *self, const char *folder);

/* With the first. */
guint32 hg_project_files_count(const HgProjectFiles *self);
const char *hg_project_files_name(const HgProjectFiles *self, guint32 file);
/* By its base name, as a compiler's messages are sorted; 0 if there is none. */
guint32 hg_project_files_find(const HgProjectFiles *self, const char *base_name);

/* The rest is for the files after the first. */
const char *hg_project_files_text(HgProjectFiles *self, guint32 file);
/* FALSE for one that only a recording has. */
gboolean hg_project_files_can_edit(const HgProjectFiles *self, guint32 file);
void hg_project_files_edit(HgProjectFiles *self, guint32 file, const char *text);
/* The one that is on the screen, which is the one for undo. It keeps that as the numbers change. */
void hg_project_files_set_shown(HgProjectFiles *self, guint32 file);
guint32 hg_project_files_shown(const HgProjectFiles *self);
void hg_project_files_undo(HgProjectFiles *self, gboolean redoes);

/* The name of one with edits that are not saved; NULL if there is none. */
const char *hg_project_files_find_unsaved(const HgProjectFiles *self);
/* Whether they are as they were when the recording was made. */
gboolean hg_project_files_are_as_run(const HgProjectFiles *self);
void hg_project_files_add_edits(const HgProjectFiles *self, HgRecordRequest *request);
/* Says so if one cannot be saved. */
gboolean hg_project_files_save(HgProjectFiles *self);
/* The name of one that has changed both here and on disk; or NULL. */
const char *hg_project_files_find_clash(const HgProjectFiles *self);
void hg_project_files_settle_clash(HgProjectFiles *self, gboolean reloads);
/* Waits for the drafts of unsaved edits to be written, or with `drops` removes them. */
void hg_project_files_close_drafts(HgProjectFiles *self, gboolean drops);
