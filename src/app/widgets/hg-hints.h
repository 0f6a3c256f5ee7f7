/* Tooltips that keep clear of one widget. GTK puts its own wherever they fall. */
#pragma once

#include <gtk/gtk.h>

/* Takes over the tooltips of all that is in `containers` now, a list that ends with NULL. They are
 * shown on `overlay`, and never over `kept_clear`. */
void hg_hints_attach(GtkOverlay *overlay, GtkWidget *kept_clear, GtkWidget *const *containers);
/* Likewise for what has come into a container on that overlay since. */
void hg_hints_adopt(GtkWidget *container);
