/* A document's insides, for hg-document-open.c to fill. */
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
/* Reads the text again, as a program if it is one. */
void hg_document_reread(HgDocument *self);
/* For C that has not run yet. */
HgProgram *hg_program_new_unrun(void);
