/* Turns a label's text into markup with a link for each mention. */
#include "app/source/hg-mention-links.h"

#include "explain/hg-explain.h"

/* The first that has not been used, or else the last. One line may stand for several steps. */
static const HgMention *find_mention(const GArray *mentions, const char *at, gboolean *is_used) {
  const HgMention *found = NULL;
  for (guint i = 0; i < mentions->len; i++) {
    const HgMention *mention = &g_array_index(mentions, HgMention, i);
    if (!g_str_has_prefix(at, mention->words) || g_ascii_isdigit(at[strlen(mention->words)]))
      continue;
    found = mention;
    if (!is_used[i]++)
      break;
  }
  return found;
}

static void append_escaped(GString *markup, const char *text, gssize length) {
  g_autofree char *escaped = g_markup_escape_text(text, length);
  g_string_append(markup, escaped);
}

static gboolean on_link(HgSession *session, const char *step) {
  hg_session_seek(session, g_ascii_strtoll(step, NULL, 10));
  return TRUE;
}

void hg_label_link_mentions(GtkLabel *label, const GArray *mentions, HgSession *session) {
  g_autoptr(GString) markup = g_string_new(NULL);
  g_autofree gboolean *is_used = g_new0(gboolean, mentions->len + 1);
  for (const char *at = gtk_label_get_text(label); *at;) {
    const HgMention *mention = find_mention(mentions, at, is_used);
    const char *next = mention ? at + strlen(mention->words) : g_utf8_next_char(at);
    if (mention)
      g_string_append_printf(markup, "<a href=\"%u\">", mention->step);
    append_escaped(markup, at, next - at);
    g_string_append(markup, mention ? "</a>" : "");
    at = next;
  }
  gtk_label_set_markup(label, markup->str);
  g_signal_connect_swapped(label, "activate-link", G_CALLBACK(on_link), session);
}
