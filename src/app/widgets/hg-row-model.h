/* A list of nothing but a length. Items are made on demand, so a million rows cost nothing. */
#pragma once

#include <gio/gio.h>

#define HG_TYPE_ROW_MODEL (hg_row_model_get_type())
G_DECLARE_FINAL_TYPE(HgRowModel, hg_row_model, HG, ROW_MODEL, GObject)

/* Reports only the rows that come or go at the end: "all changed" takes GTK most of a second. */
void hg_row_model_set_length(HgRowModel *self, guint length);
