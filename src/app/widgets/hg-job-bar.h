/* Runs one job at a time off the main thread, and shows its progress and a Cancel button. */
#pragma once

#include <gtk/gtk.h>

#include "base/hg-progress.h"

typedef struct {
  /* On another thread: must touch nothing but `data`. */
  void (*work)(gpointer data, HgProgress *progress);
  /* On the main thread: at once when cancelled, and `data` is then NULL. */
  void (*done)(gpointer owner, gpointer data);
  GDestroyNotify free_data;
} HgJob;

#define HG_TYPE_JOB_BAR (hg_job_bar_get_type())
G_DECLARE_FINAL_TYPE(HgJobBar, hg_job_bar, HG, JOB_BAR, GtkBox)

/* Takes `data`. A job that is still running is abandoned without a word to its owner. */
void hg_job_bar_run(HgJobBar *self, const char *title, const HgJob *job, gpointer owner,
                    gpointer data);
void hg_job_bar_abandon(HgJobBar *self);
