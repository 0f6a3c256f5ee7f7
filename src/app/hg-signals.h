/* Short forms for the commonest uses of signals. */
#pragma once

#include <glib-object.h>

/* One without parameters. */
static inline guint hg_signal_new(gpointer class, const char *name) {
  return g_signal_new(name, G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                      G_TYPE_NONE, 0);
}

/* Calls `handler` with `listener` first, for as long as that lives. */
#define hg_listen(source, signal, handler, listener)                                               \
  g_signal_connect_object(source, signal, G_CALLBACK(handler), listener, G_CONNECT_SWAPPED)
