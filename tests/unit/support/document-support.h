/* What the tests of documents share. */
#pragma once

#include "document/hg-document.h"

/* The text must be readable. `overrides` may be NULL. */
HgDocument *open_document(const char *text, const HgOverrides *overrides);

static inline HgMachine *document_machine(const HgDocument *document) {
  return hg_history_machine(hg_document_history(document));
}

/* What the document shows is what a fresh reading of its text gives. */
void assert_document_follows_text(HgDocument *document);
