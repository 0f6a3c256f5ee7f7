/* Makes links of the lines that a message names. */
#pragma once

#include <gtk/gtk.h>

#include "app/model/hg-session.h"

/* `mentions` are HgMention, of the label's plain text. A link goes to its step. */
void hg_label_link_mentions(GtkLabel *label, const GArray *mentions, HgSession *session);
