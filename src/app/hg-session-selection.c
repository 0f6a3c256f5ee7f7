/* What the user has picked: a block, a name, a call site, and the next request. */
#include "app/hg-session-private.h"

static HgBlockId block_held_by(const HgSession *self, const char *name) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
  const HgVariable *variable = hg_variable(pointers, hg_names_find(hg_session_names(self), name));
  return hg_pointer(pointers, variable->holdings)->target;
}

void hg_session_set_selection(HgSession *self, HgBlockId block, const char *name) {
  /* In C several variables may have one name. */
  char *copy = hg_session_is_c(self) ? NULL : g_strdup(name);
  g_free(self->selected_name);
  self->selected_name = copy;
  self->has_selected_address = block != HG_NONE;
  self->selected_address = hg_heap_block(hg_session_heap(self), block)->start;
}

/* A selected name takes the selection along when its block moves. */
void hg_session_follow_selected_name(HgSession *self) {
  const HgBlockId block = self->selected_name ? block_held_by(self, self->selected_name) : HG_NONE;
  if (block)
    hg_session_set_selection(self, block, self->selected_name);
}

void hg_session_select(HgSession *self, HgBlockId block, const char *name) {
  if (!name && block && hg_state_is_allocated(hg_heap_block(hg_session_heap(self), block)->state)) {
    const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
    const HgName holder = hg_pointer(pointers, hg_block_links(pointers, block)->holders)->owner;
    name = holder ? hg_names_text(hg_session_names(self), holder) : NULL;
  }
  hg_session_set_selection(self, block, name);
  hg_session_emit(self, HG_CHANGE_SELECTION);
}

HgBlockId hg_session_selected_block(const HgSession *self) {
  return self->has_selected_address
             ? hg_heap_block_at(hg_session_heap(self), self->selected_address)
             : HG_NONE;
}

const char *hg_session_selected_name(const HgSession *self) {
  return self->selected_name;
}

void hg_session_light_site(HgSession *self, guint32 site) {
  self->lit_site = site;
  hg_session_emit(self, HG_CHANGE_SITE);
}

guint32 hg_session_lit_site(const HgSession *self) {
  return self->lit_site;
}

void hg_session_set_request(HgSession *self, const char *name, guint64 size) {
  g_free(self->request_name);
  self->request_name = g_strdup(name);
  self->request_size = size;
  hg_session_emit(self, HG_CHANGE_REQUEST);
}

const char *hg_session_request_name(const HgSession *self) {
  return self->request_name;
}

guint64 hg_session_request_size(const HgSession *self) {
  return hg_session_is_c(self) ? 0 : self->request_size;
}

gboolean hg_session_has_name(const HgSession *self, const char *name) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self));
  return hg_variable(pointers, hg_names_find(hg_session_names(self), name))->declared != 0;
}

/* a to z, then a2 to z2, and so on. A name that later steps use is taken, too. */
char *hg_session_unused_name(const HgSession *self) {
  const HgHistory *history = hg_session_history(self);
  const gboolean at_end = hg_history_position(history) == hg_history_length(history);
  for (guint i = 0;; i++) {
    const guint round = i / 26;
    g_autofree char *name =
        g_strdup_printf("%c%s", 'a' + i % 26, round ? HG_NUMBER(round + 1) : "");
    if (at_end ? !hg_session_has_name(self, name) : !hg_names_find(hg_session_names(self), name))
      return g_steal_pointer(&name);
  }
}
