/* The placement policies. */
#pragma once

#include <glib.h>

typedef enum {
  HG_POLICY_NONE = -1, /* no choice was made: the current policy applies */
  HG_POLICY_FIRST,
  HG_POLICY_BEST,
  HG_POLICY_WORST,
  HG_POLICY_NEXT,
  HG_N_POLICIES,
} HgPolicy;

/* As in files and JSON: "first". */
const char *hg_policy_name(HgPolicy policy);
/* Translated, for a control or a heading: "First Fit". */
const char *hg_policy_title(HgPolicy policy);
/* Translated: which hole it takes. */
const char *hg_policy_description(HgPolicy policy);
/* Translated: the hole that it took, within a sentence. */
const char *hg_policy_choice(HgPolicy policy);

/* Takes a name ("best", "best-fit"), an initial or an id. HG_POLICY_NONE if it is none of them. */
HgPolicy hg_policy_from_word(const char *word, gsize length);
gboolean hg_policy_parse(const char *text, HgPolicy *policy, GError **error);
