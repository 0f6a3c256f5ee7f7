/* Finds the settings' schema, installed or not. */
#include "app/hg-settings.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "config.h"
#include "formats/hg-options.h"

static GSettings *settings;

static GSettingsSchema *find_schema(void) {
  GSettingsSchemaSource *system = g_settings_schema_source_get_default();
  g_autofree char *uninstalled = hg_options_find_uninstalled("data/gschemas.compiled");
  g_autofree char *folder = uninstalled ? g_path_get_dirname(uninstalled) : g_strdup(HG_SCHEMA_DIR);
  g_autoptr(GSettingsSchemaSource) own =
      g_settings_schema_source_new_from_directory(folder, system, FALSE, NULL);
  return own || system ? g_settings_schema_source_lookup(own ? own : system, HG_APP_ID, TRUE)
                       : NULL;
}

gboolean hg_settings_open(GError **error) {
  g_autoptr(GSettingsSchema) schema = find_schema();
  if (!schema)
    return hg_fail(error, _("the settings schema is missing; run “glib-compile-schemas %s”"),
                   HG_SCHEMA_DIR);
  settings = g_settings_new_full(schema, NULL, NULL);
  return TRUE;
}

void hg_settings_close(void) {
  g_settings_sync();
  g_clear_object(&settings);
}

GSettings *hg_settings(void) {
  return settings;
}
