/* A workspace is all that is particular to one kind of document: its panes, its controls and their
 * state. The heap view opens the one for the document at hand, so no widget asks what kind that is.
 */
#pragma once

#include "app/files/hg-files.h"
#include "app/heap/hg-pictures.h"
#include "app/heap/hg-policy-bar.h"
#include "app/heap/hg-table-tabs.h"
#include "app/program/hg-program-pane.h"

/* What the heap view gives to every workspace. */
typedef struct {
  const HgModels *models;
  HgFiles *files;
  /* These stay, since typing can change a document's kind. */
  HgProgramPane *text;
  HgPictures *pictures;
  HgGridView *grid;
  /* These are emptied when a workspace closes. */
  GtkBox *below_text;
  GtkBox *side;
  GtkBox *beneath; /* the text and the picture */
  GtkBox *controls;
} HgWorkspaceFrame;

typedef struct HgWorkspaceKind HgWorkspaceKind;

/* A kind's own structure starts with this one. It lasts as long as the window. */
typedef struct {
  const HgWorkspaceKind *kind;
  const HgWorkspaceFrame *frame;
  HgTableTabs *tables;   /* NULL if it has none */
  HgPolicyBar *policies; /* NULL if it has none */
} HgWorkspace;

struct HgWorkspaceKind {
  gsize size;
  gboolean is_c;          /* its text */
  int text_percent;       /* of the window's width that its text needs; 0 for no more than usual */
  gboolean edits_program; /* by clicks on the grid */
  gboolean has_variables;
  gboolean has_policy;
  gboolean is_run_by_line; /* so its picture is the diagram, and its text is presented too */

  /* Fills the frame. */
  void (*open)(HgWorkspace *self);
  /* At each step: says what the text pane is to show, and does what else the step needs. */
  HgPaneContent (*update)(HgWorkspace *self);
  void (*focus)(HgWorkspace *self);

  /* The rest may be NULL. */
  void (*close)(HgWorkspace *self);
  void (*run)(HgWorkspace *self);
  void (*run_again)(HgWorkspace *self); /* with what was typed the last time */
  /* When the picture is switched, or a presentation begins or ends. */
  void (*show_panes)(HgWorkspace *self, gboolean presenting);
  /* For "collect", "compact", "save-recording", "over" and "next-finding". */
  gboolean (*offers)(const HgWorkspace *self, const char *action);
  /* FALSE if the file is to be opened instead. */
  gboolean (*take_dropped_file)(HgWorkspace *self, const char *path);
  /* In place of the usual remark. */
  void (*explain_peak)(HgWorkspace *self);
  /* These two are called whether it is open or not. */
  void (*init)(HgWorkspace *self);
  void (*clear)(HgWorkspace *self);
};

extern const HgWorkspaceKind hg_program_workspace;
extern const HgWorkspaceKind hg_source_workspace;
extern const HgWorkspaceKind hg_command_workspace;
extern const HgWorkspaceKind hg_allocator_workspace;

/* What several kinds put into the frame. */
void hg_workspace_add_tables(HgWorkspace *self, GtkBox *place, HgSymbolListing symbols);
void hg_workspace_add_policies(HgWorkspace *self);
void hg_workspace_focus_policies(HgWorkspace *self);
