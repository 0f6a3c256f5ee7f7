/* The user's settings. */
#pragma once

#include <gio/gio.h>

/* Finds the schema, installed or in the build directory. Without one GSettings would abort. */
gboolean hg_settings_open(GError **error);
void hg_settings_close(void);

GSettings *hg_settings(void);
