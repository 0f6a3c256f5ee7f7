/* Light, dark and high contrast. The only user of style contexts, which later GTK deprecates. */
#pragma once

#include <gtk/gtk.h>

#include "draw/hg-palette.h"

/* Loads the style sheet and follows the "color-scheme" setting from then on. */
void hg_theme_init(void);

/* The palette that suits whatever theme the widget has. */
HgPalette hg_theme_palette(GtkWidget *widget);

void hg_theme_set_presentation_text(int pixels);

/* How much faster than normal to animate; 0 when the system or the user wants no animation. */
double hg_theme_animation_speed(void);

GdkRGBA hg_theme_rgba(HgColor color, float alpha);
