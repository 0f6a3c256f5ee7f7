/* A list of projects with their texts, the latest first. */
#include "app/source/hg-run-settings.h"

#include "app/hg-settings.h"

#define KEY "projects"
#define MOST_PROJECTS 50

char **hg_run_settings_recall(const char *project) {
  g_autoptr(GVariant) all = g_settings_get_value(hg_settings(), KEY);
  g_autofree char *uri = project ? g_filename_to_uri(project, NULL, NULL) : NULL;
  g_auto(GStrv) kept = NULL;
  const guint count = uri && g_variant_lookup(all, uri, "^as", &kept) ? g_strv_length(kept) : 0;
  char **texts = g_new0(char *, HG_N_RUN_SETTINGS + 1);
  for (guint i = 0; i < HG_N_RUN_SETTINGS; i++)
    texts[i] = g_strdup(i < count ? kept[i] : "");
  return texts;
}

void hg_run_settings_remember(const char *project, const char *const *texts) {
  g_autofree char *uri = project ? g_filename_to_uri(project, NULL, NULL) : NULL;
  g_auto(GStrv) known = hg_run_settings_recall(project);
  if (!uri || g_strv_equal((const char *const *)known, texts))
    return;
  g_autoptr(GVariant) all = g_settings_get_value(hg_settings(), KEY);
  GVariantBuilder builder;
  g_variant_builder_init(&builder, g_variant_get_type(all));
  g_variant_builder_add(&builder, "{s^as}", uri, texts);
  for (gsize i = 0; i < MIN(g_variant_n_children(all), MOST_PROJECTS - 1); i++) {
    g_autoptr(GVariant) entry = g_variant_get_child_value(all, i);
    const char *other = NULL;
    g_variant_get_child(entry, 0, "&s", &other);
    if (!g_str_equal(other, uri))
      g_variant_builder_add_value(&builder, entry);
  }
  g_settings_set_value(hg_settings(), KEY, g_variant_builder_end(&builder));
}
