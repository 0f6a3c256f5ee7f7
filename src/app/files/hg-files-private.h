/* What the parts of HgFiles share. The watcher and the drafts call hg-files.c; it reaches them only
 * through its signals, and to start and stop them. */
#pragma once

#include "app/files/hg-files.h"
#include "app/widgets/hg-banner.h"
#include "app/widgets/hg-job-bar.h"

struct _HgFiles {
  GtkBox parent_instance;
  HgSession *session;
  HgJobBar *job_bar;
  HgBanner *draft_banner;
  HgBanner *change_banner;

  HgOrigin origin;
  char **other_files;
  gboolean missing;
  gboolean opening;
  gboolean from_draft; /* the document opened last */
  HgLoad *pending;     /* waits for the question about unsaved work */
  gboolean closing;    /* likewise */
  gboolean asking;
  gboolean may_close;
  HgLoad *mendable;

  struct {
    GFileMonitor *monitor;
    char *path;
    guint revision; /* of the document that a reload may replace */
    guint source;
  } watch;
  struct {
    HgDraft *own;
    HgDraft *offered;
    gboolean is_kept;
    guint source;
  } drafts;
};

void hg_files_changed(HgFiles *self);

void hg_files_start_watching(HgFiles *self);
void hg_files_stop_watching(HgFiles *self);
void hg_files_start_drafts(HgFiles *self);
void hg_files_stop_drafts(HgFiles *self);
