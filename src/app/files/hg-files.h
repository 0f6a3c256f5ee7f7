/* Opens and saves the session's file, and asks before work is lost. As a widget it is the progress
 * bar for that. */
#pragma once

#include <gtk/gtk.h>

#include "app/files/hg-load.h"
#include "app/model/hg-models.h"

/* Signals: "changed", for any of the states below; "opened" (gboolean is_draft), when a load has
 * succeeded; "reloaded", when the file was read again; "closing", once no work can be lost. */
#define HG_TYPE_FILES (hg_files_get_type())
G_DECLARE_FINAL_TYPE(HgFiles, hg_files, HG, FILES, GtkBox)

void hg_files_set_models(HgFiles *self, const HgModels *models);

const HgOrigin *hg_files_origin(const HgFiles *self);
/* The C files and the traces that were opened along with it; may be NULL. */
char *const *hg_files_other_files(const HgFiles *self);
char *const *hg_files_traces(const HgFiles *self);
gboolean hg_files_has_opened_folder(const HgFiles *self);
gboolean hg_files_is_opening(const HgFiles *self);
/* Whether it is opening, or asking before it does. */
gboolean hg_files_is_about_to_change(const HgFiles *self);
/* Edits, or a file that has gone. */
gboolean hg_files_has_unsaved_document(const HgFiles *self);
/* Whether the document, or another file of its project, is unsaved. */
gboolean hg_files_has_unsaved_work(const HgFiles *self);
/* Whether the message is about a file with bad lines, which hg_files_mend() opens all the same. */
gboolean hg_files_can_mend(const HgFiles *self);

/* Takes the load. Asks first if that would lose work. */
void hg_files_load(HgFiles *self, HgLoad *load);
void hg_files_ask_open(HgFiles *self);
void hg_files_ask_open_folder(HgFiles *self);
void hg_files_mend(HgFiles *self);
void hg_files_save(HgFiles *self);
void hg_files_save_as(HgFiles *self);
void hg_files_save_recording(HgFiles *self);

/* Returns TRUE if it is asking about unsaved work, and will close the window itself. */
gboolean hg_files_delay_closing(HgFiles *self);

/* For the watcher. The first says so if the file has gone. */
HgDiskState hg_files_look_at_disk(HgFiles *self);
void hg_files_note_reload(HgFiles *self, const HgOrigin *origin);
