/* A document's insides. */
#pragma once

#include "document/hg-document.h"
#include "document/hg-lines.h"
#include "formats/hg-source-encoding.h"

struct HgDocument {
  HgLines lines;
  HgProgram *program;
  HgHistory *history;
  HgProblems problems;
  GPtrArray *edits;
  guint applied;        /* the edits from here on have been undone */
  guint32 steps_undone; /* by undo, after the edits ran out */
  guint revision;
  guint last_revision;
  guint saved_revision;
  struct {
    gboolean is_c;
    gboolean is_certain; /* by its file, whatever is typed */
    gboolean is_allocator;
    HgEncoding encoding;
    GString *recording;
    HgOverrides overrides;
  } source;
};

/* Takes both. */
HgDocument *hg_document_create(GString *text, HgProgram *program);
/* Takes the program, and stands before its first step. */
void hg_document_set_program(HgDocument *self, HgProgram *program);

/* hg-document-c.c */

/* As hg_document_open(), short of running it. */
HgDocument *hg_document_create_recorded(const GString *recording, HgProgram *program);
/* Given how reading the text as a program went. Returns TRUE if it counts as C instead. */
gboolean hg_document_settle_language(HgDocument *self, const HgProgram *program);
gboolean hg_document_act_on_c(HgDocument *self, const HgAction *action, GError **error);
