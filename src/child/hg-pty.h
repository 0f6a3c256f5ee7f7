/* A pseudo-terminal, by which a child gets the keys of an HgTerminal. */
#pragma once

#include "child/hg-terminal.h"

typedef struct {
  int master;
  int slave;
  HgTerminal *terminal;
  GString *line; /* that is being typed */
} HgPty;

HgPty *hg_pty_new(HgTerminal *terminal, GError **error);
void hg_pty_free(HgPty *self);

/* For a child that has it for its output too: passes on all keys and all text, and keeps the end of
 * that. */
void hg_pty_relay(HgPty *self, GString *kept);

/* For a child that has it only for its input. Heapgrid then edits and echoes the lines itself, and
 * hands over one at a time, so that each has its true place among the output. */
gboolean hg_pty_has_unread_input(const HgPty *self);
gboolean hg_pty_wants_single_keys(const HgPty *self);
/* Returns what it has handed over, a line or a key; NULL if no whole one has been typed yet. */
char *hg_pty_hand_over(HgPty *self, gboolean *is_echoed);
