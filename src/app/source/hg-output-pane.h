/* The program's terminal: as it was at the current step, or as it is while the program runs. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"
#include "app/widgets/hg-terminal-view.h"

#define HG_TYPE_OUTPUT_PANE (hg_output_pane_get_type())
G_DECLARE_FINAL_TYPE(HgOutputPane, hg_output_pane, HG, OUTPUT_PANE, GtkBox)

HgOutputPane *hg_output_pane_new(HgSession *session);
/* To a program that is starting, or with NULL to none. */
void hg_output_pane_connect(HgOutputPane *self, HgTerminal *terminal);
/* For when the program asks for input. */
void hg_output_pane_invite_typing(HgOutputPane *self);
HgTerminalView *hg_output_pane_view(const HgOutputPane *self);
