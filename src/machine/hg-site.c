/* Keeps and names call sites. */
#include "machine/hg-site.h"

#include "base/hg-columns.h"

#define FEWEST_COLUMNS 16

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

/* "map<…>" for "map<int, int>". A name may have been cut off within its brackets. */
static char *fold_brackets(const char *name, char open, char close) {
  GString *folded = g_string_new(NULL);
  int depth = 0;
  for (const char *at = name; *at; at++) {
    const gboolean is_operator = !depth && (g_str_has_suffix(folded->str, "operator") ||
                                            g_str_has_suffix(folded->str, "operator<"));
    depth -= depth && *at == close;
    if (!depth)
      g_string_append_c(folded, *at);
    if (*at == open && !is_operator && !depth++ && at[1] != close)
      g_string_append(folded, "…");
  }
  if (depth)
    g_string_append_c(folded, close);
  return g_string_free(folded, FALSE);
}

char *hg_site_abridge(const HgCallSite *self, int columns) {
  g_autofree char *plain = fold_brackets(self->function, '<', '>');
  g_autofree char *bare = fold_brackets(plain, '(', ')');
  char *const forms[] = {self->function, plain, bare};
  g_autofree char *text = NULL;
  columns = MAX(columns, FEWEST_COLUMNS);
  for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
    g_free(text);
    text = hg_site_to_string(&(HgCallSite){forms[i], self->file, .line = self->line});
    if (hg_count_columns(text) <= columns)
      return g_steal_pointer(&text);
  }
  /* A function's name says more than a module and an offset. */
  const char *tail = *bare && !self->line ? bare : text;
  if (hg_count_columns(tail) <= columns)
    return g_strdup(tail);
  while (hg_count_columns(tail) >= columns)
    tail = g_utf8_next_char(tail);
  return g_strconcat("…", tail, NULL);
}

const char *hg_site_short_name(const HgCallSite *self) {
  return *self->function ? self->function : self->file;
}
