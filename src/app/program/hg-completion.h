/* Completion of statements and names in the program pane. */
#pragma once

#include <gtksourceview/gtksource.h>

#include "app/model/hg-session.h"

#define HG_TYPE_COMPLETION (hg_completion_get_type())
G_DECLARE_FINAL_TYPE(HgCompletion, hg_completion, HG, COMPLETION, GObject)

void hg_completion_attach(GtkSourceView *view, HgSession *session);
