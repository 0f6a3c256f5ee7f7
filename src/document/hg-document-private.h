/* A document's insides, for hg-document-open.c to fill. */
#pragma once

#include "document/hg-document.h"
#include "document/hg-lines.h"
#include "document/hg-undo-stack.h"
#include "formats/hg-source-encoding.h"

struct HgDocument {
  HgLines lines;
  HgProgram *program;
  HgHistory *history;
  HgProblems problems;
  HgDocumentKind kind;
  HgUndoStack undo;
  guint32 steps_undone; /* by undo, after the edits ran out */
  guint revision;
  guint last_revision;
  guint saved_revision;
  struct {
    gboolean is_certain; /* that it is C: by its file, whatever is typed */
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
HgDocumentKind hg_document_kind_of_c(const char *text);
/* For C that has not run yet. */
HgProgram *hg_program_new_unrun(void);
