/* Tooltips that keep clear of one widget. GTK puts its own wherever they fall. */
#pragma once

#include <gtk/gtk.h>

/* Takes over the tooltips of all that is in `containers` now, a list that ends with NULL. They are
 * shown on `overlay`, and never over `kept_clear`. */
void hg_hints_attach(GtkOverlay *overlay, GtkWidget *kept_clear, GtkWidget *const *containers);
/* Gives hints to the widgets that were added to a container after hg_hints_attach(). */
void hg_hints_adopt(GtkWidget *container);
