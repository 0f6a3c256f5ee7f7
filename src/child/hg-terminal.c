/* Two queues behind a lock. */
#include "child/hg-terminal.h"

struct HgTerminal {
  GMutex lock;
  GString *keys;
  gsize keys_taken;
  gsize replayed_length;
  GString *text;
};

HgTerminal *hg_terminal_new(const char *replayed) {
  HgTerminal *self = g_atomic_rc_box_new0(HgTerminal);
  g_mutex_init(&self->lock);
  self->keys = g_string_new(replayed);
  self->replayed_length = self->keys->len;
  self->text = g_string_new(NULL);
  return self;
}

HgTerminal *hg_terminal_ref(HgTerminal *self) {
  return g_atomic_rc_box_acquire(self);
}

static void clear(gpointer data) {
  HgTerminal *self = data;
  g_mutex_clear(&self->lock);
  g_string_free(self->keys, TRUE);
  g_string_free(self->text, TRUE);
}

void hg_terminal_unref(HgTerminal *self) {
  g_atomic_rc_box_release_full(self, clear);
}

void hg_terminal_type(HgTerminal *self, const char *keys, gsize length) {
  g_mutex_lock(&self->lock);
  g_string_append_len(self->keys, keys, (gssize)length);
  g_mutex_unlock(&self->lock);
}

gboolean hg_terminal_take_text(HgTerminal *self, GString *text) {
  g_mutex_lock(&self->lock);
  const gboolean has_text = self->text->len > 0;
  g_string_append_len(text, self->text->str, (gssize)self->text->len);
  g_string_truncate(self->text, 0);
  g_mutex_unlock(&self->lock);
  return has_text;
}

gboolean hg_terminal_is_replaying(HgTerminal *self) {
  return self->keys_taken < self->replayed_length;
}

gboolean hg_terminal_take_key(HgTerminal *self, char *key) {
  g_mutex_lock(&self->lock);
  const gboolean has_key = self->keys_taken < self->keys->len;
  if (has_key)
    *key = self->keys->str[self->keys_taken++];
  g_mutex_unlock(&self->lock);
  return has_key;
}

void hg_terminal_show(HgTerminal *self, const char *text, gsize length) {
  g_mutex_lock(&self->lock);
  g_string_append_len(self->text, text, (gssize)length);
  g_mutex_unlock(&self->lock);
}
