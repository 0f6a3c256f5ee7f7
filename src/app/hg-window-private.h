/* What the window's files share. */
#pragma once

#include "app/check/hg-check-bar.h"
#include "app/compare/hg-compare-view.h"
#include "app/files/hg-draft-keeper.h"
#include "app/files/hg-file-watcher.h"
#include "app/grid/hg-grid-view.h"
#include "app/heap/hg-controls.h"
#include "app/heap/hg-message-bar.h"
#include "app/heap/hg-side-panel.h"
#include "app/heap/hg-time-view.h"
#include "app/heap/hg-timeline.h"
#include "app/hg-window.h"
#include "app/practice/hg-answer-bar.h"
#include "app/practice/hg-practice-view.h"
#include "app/program/hg-program-pane.h"
#include "app/study/hg-study-view.h"

typedef enum {
  HG_VIEW_HEAP,
  HG_VIEW_COMPARE,
  HG_VIEW_STUDY,
  HG_VIEW_PRACTICE,
} HgView;

typedef struct {
  int wanted; /* as the user left it; what the panes show may need it changed for a while */
  int limit;  /* the divider's last known maximum */
} HgPaneWidth;

struct _HgWindow {
  GtkApplicationWindow parent_instance;
  HgModels *models;
  HgSession *session;
  GtkWidget *content;
  GtkStack *views;
  GtkPaned *side_paned;
  GtkPaned *program_paned;
  HgProgramPane *program_pane;
  HgGridView *grid_view;
  HgTimeView *time_view;
  HgSidePanel *side_panel;
  HgCompareView *compare_view;
  HgStudyView *study_view;
  HgPracticeView *practice_view;
  HgAnswerBar *answer_bar;
  HgControls *controls;
  HgCheckBar *check_bar;
  HgTimeline *timeline;
  HgFiles *files;
  HgDraftKeeper *draft_keeper;
  HgFileWatcher *file_watcher;
  HgMessageBar *message_bar;
  GtkOverlay *overlay;
  GtkMenuButton *examples;
  GtkLabel *caption;
  GtkLabel *roots;
  GtkLabel *file_label;
  gboolean by_time;
  gboolean presenting;
  int narrow_pane_width; /* to go back to, while the text is C; otherwise 0 */
  HgPaneWidth program_width;
  HgPaneWidth side_width;
};

HgView hg_window_view(const HgWindow *self);

static inline gboolean hg_window_shows_document(const HgWindow *self) {
  return hg_window_view(self) <= HG_VIEW_COMPARE;
}

void hg_window_show_view(HgWindow *self, HgView view);
void hg_window_focus_view(HgWindow *self);
void hg_window_update_visibility(HgWindow *self);

void hg_window_restore_geometry(HgWindow *self);
void hg_window_save_geometry(HgWindow *self);
void hg_window_fit_pane_to_language(HgWindow *self);

void hg_window_init_presentation(HgWindow *self);
void hg_window_toggle_presenting(HgWindow *self);
void hg_window_update_caption(HgWindow *self);

void hg_window_init_actions(HgWindow *self);
void hg_window_update_actions(HgWindow *self);

void hg_window_export(HgWindow *self, const char *extension);
