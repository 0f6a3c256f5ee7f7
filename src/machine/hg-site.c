/* Keeps and names call sites. */
#include "machine/hg-site.h"

static void clear_site(gpointer data) {
  HgCallSite *site = data;
  g_free(site->function);
  g_free(site->file);
}

GArray *hg_sites_new(void) {
  GArray *sites = g_array_new(FALSE, FALSE, sizeof(HgCallSite));
  g_array_set_clear_func(sites, clear_site);
  hg_sites_add(sites, g_strdup(""), g_strdup(""), 0);
  return sites;
}

guint32 hg_sites_add(GArray *sites, char *function, char *file, guint32 line) {
  const HgCallSite site = {function, file, .line = line};
  return g_array_append_val(sites, site)->len - 1;
}

void hg_sites_settle(GArray *sites, const HgPeak *peak) {
  for (guint32 i = 0; i < sites->len; i++)
    hg_usage_settle(&hg_site(sites, i)->usage, peak);
}

char *hg_site_to_string(const HgCallSite *self) {
  g_autofree char *place =
      self->line ? g_strdup_printf("%s:%u", self->file, self->line) : g_strdup(self->file);
  return *self->function ? g_strdup_printf("%s (%s)", self->function, place)
                         : g_steal_pointer(&place);
}

const char *hg_site_short_name(const HgCallSite *self) {
  return *self->function ? self->function : self->file;
}
