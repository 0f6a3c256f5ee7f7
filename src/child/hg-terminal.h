/* What passes between a window and a running program: keys one way, and text the other. The two
 * sides may be on different threads. */
#pragma once

#include <glib.h>

#define HG_KEY_END_OF_INPUT '\x04'

typedef struct HgTerminal HgTerminal;

/* `replayed` is typed first, as fast as the program asks for it. */
HgTerminal *hg_terminal_new(const char *replayed);
HgTerminal *hg_terminal_ref(HgTerminal *self);
void hg_terminal_unref(HgTerminal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgTerminal, hg_terminal_unref)

/* The window's side. */
void hg_terminal_type(HgTerminal *self, const char *keys, gsize length);
/* Appends what has been shown since the last time. FALSE if that is nothing. */
gboolean hg_terminal_take_text(HgTerminal *self, GString *text);

/* The program's side. */
gboolean hg_terminal_is_replaying(HgTerminal *self);
gboolean hg_terminal_take_key(HgTerminal *self, char *key);
void hg_terminal_show(HgTerminal *self, const char *text, gsize length);
