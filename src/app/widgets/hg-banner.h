/* A bar that makes an offer and waits, without stopping the user's work. */
#pragma once

#include <gtk/gtk.h>

/* Signal: "answered" (gboolean accepted). It hides itself first. */
#define HG_TYPE_BANNER (hg_banner_get_type())
G_DECLARE_FINAL_TYPE(HgBanner, hg_banner, HG, BANNER, GtkBox)

void hg_banner_show(HgBanner *self, const char *text, const char *decline, const char *accept);
void hg_banner_hide(HgBanner *self);
