/* A layout's preset, with its settings under an expander. */
#pragma once

#include <gtk/gtk.h>

#include "heap/hg-layout.h"

/* Signal: "changed". */
#define HG_TYPE_LAYOUT_EDITOR (hg_layout_editor_get_type())
G_DECLARE_FINAL_TYPE(HgLayoutEditor, hg_layout_editor, HG, LAYOUT_EDITOR, GtkBox)

HgLayout hg_layout_editor_get(HgLayoutEditor *self);
void hg_layout_editor_set(HgLayoutEditor *self, const HgLayout *layout);
