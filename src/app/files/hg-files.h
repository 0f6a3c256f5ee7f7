/* Opens, saves and watches the session's file, and sees that no work is lost on the way. As a
 * widget it is the bars that this needs: progress, a changed file, a draft to restore. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-load.h"
#include "app/hg-session.h"

/* Signals: "changed", for any of the states below; "opened", when a load has succeeded; "reloaded",
 * when the file was read again after a change elsewhere. */
#define HG_TYPE_FILES (hg_files_get_type())
G_DECLARE_FINAL_TYPE(HgFiles, hg_files, HG, FILES, GtkBox)

void hg_files_set_session(HgFiles *self, HgSession *session);

const HgOrigin *hg_files_origin(const HgFiles *self);
/* The C files that were opened along with it; may be NULL. */
char *const *hg_files_other_files(const HgFiles *self);
gboolean hg_files_is_opening(const HgFiles *self);
/* Edits, or a file that has gone. */
gboolean hg_files_has_unsaved_work(const HgFiles *self);
/* Whether the message is about a file with bad lines, which hg_files_mend() opens all the same. */
gboolean hg_files_can_mend(const HgFiles *self);

/* Takes the load. Asks first if that would lose work. */
void hg_files_load(HgFiles *self, HgLoad *load);
void hg_files_ask_open(HgFiles *self);
void hg_files_mend(HgFiles *self);
void hg_files_save(HgFiles *self);
void hg_files_save_as(HgFiles *self);
void hg_files_save_recording(HgFiles *self);

/* Returns TRUE if it is asking about unsaved work, and will close the window itself. */
gboolean hg_files_delay_closing(HgFiles *self);
/* For a program that is about to be ended: has unsaved work in the draft when it returns. */
void hg_files_secure(HgFiles *self);
