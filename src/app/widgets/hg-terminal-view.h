/* A terminal's screen. It shows a text, or a running program, into which one can then type. */
#pragma once

#include <gtk/gtk.h>

#include "child/hg-terminal.h"

/* Signals: "printed", when the program has shown more; "typed"; and "interrupted", for Ctrl+C. */
#define HG_TYPE_TERMINAL_VIEW (hg_terminal_view_get_type())
G_DECLARE_FINAL_TYPE(HgTerminalView, hg_terminal_view, HG, TERMINAL_VIEW, GtkBox)

/* With NULL it lets the program go. */
void hg_terminal_view_connect(HgTerminalView *self, HgTerminal *terminal);
gboolean hg_terminal_view_is_connected(const HgTerminalView *self);
/* With NULL it shows all that the program has, again. */
void hg_terminal_view_show(HgTerminalView *self, const char *text, gsize length);
