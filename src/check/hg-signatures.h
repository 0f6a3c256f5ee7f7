/* The functions that a C file defines, as far as its text tells. */
#pragma once

#include <glib.h>

typedef struct {
  char *name;
  char *result; /* all that stands before the name */
  char **parameters;
  char *body; /* without comments and literals */
  guint source;
} HgSignature;

GPtrArray *hg_signatures_new(void);
/* `source` is kept with each, to tell which file it came from. */
void hg_signatures_add(GPtrArray *self, const char *text, guint source);
/* The first of that name; or NULL. */
const HgSignature *hg_signatures_find(const GPtrArray *self, const char *name);

/* One letter for each parameter: "n" for a number, "p" for a pointer to void, "s" for one to char,
 * and "?" for anything else. */
char *hg_signature_shape(const HgSignature *self);
gboolean hg_signature_returns_bytes(const HgSignature *self);
gboolean hg_signature_is_static(const HgSignature *self);
