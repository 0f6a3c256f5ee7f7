/* The places in a real program that allocate. */
#pragma once

#include "machine/hg-usage.h"

typedef struct {
  char *function; /* may be empty */
  char *file;     /* or a module and an offset */
  guint32 line;   /* or 0 */
  HgUsage usage;
} HgCallSite;

/* An array of them, numbered from 1. */
GArray *hg_sites_new(void);
/* Takes both names. Returns its number. */
guint32 hg_sites_add(GArray *sites, char *function, char *file, guint32 line);

static inline HgCallSite *hg_site(const GArray *sites, guint32 number) {
  return &g_array_index(sites, HgCallSite, number);
}

/* For when all calls have been counted. */
void hg_sites_settle(GArray *sites, const HgPeak *peak);

/* "grow (list.c:5)". */
char *hg_site_to_string(const HgCallSite *self);
/* As hg_site_to_string(), within so many columns. Template arguments and parameters go first, then
 * the start of the name. */
char *hg_site_abridge(const HgCallSite *self, int columns);
/* Its function, or failing that its file. */
const char *hg_site_short_name(const HgCallSite *self);
