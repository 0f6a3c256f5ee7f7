/* Keeps the selection by its address, since blocks come and go with the steps. */
#include "app/model/hg-selection.h"

struct _HgSelection {
  GObject parent_instance;
  HgSession *session;
  gboolean has_address;
  guint64 address;
  char *name;
  guint32 origin_file;
  guint32 origin_line;
  HgBlockFilter lit;
  char *request_name;
  guint64 request_size;
};

G_DEFINE_FINAL_TYPE(HgSelection, hg_selection, G_TYPE_OBJECT)

static HgBlockId block_held_by(const HgSelection *self, const char *name) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self->session));
  const HgVariable *variable =
      hg_variable(pointers, hg_names_find(hg_session_names(self->session), name));
  return hg_pointer(pointers, variable->holdings)->target;
}

static void set_quietly(HgSelection *self, HgBlockId block, const char *name) {
  /* In a real program several variables may have one name. */
  char *copy = hg_session_program(self->session)->replayer ? NULL : g_strdup(name);
  g_free(self->name);
  self->name = copy;
  self->has_address = block != HG_NONE;
  self->address = hg_heap_block(hg_session_heap(self->session), block)->start;
}

/* A selected name takes the selection along when its block moves. */
static void follow_name(HgSelection *self) {
  const HgBlockId block = self->name ? block_held_by(self, self->name) : HG_NONE;
  if (block)
    set_quietly(self, block, self->name);
}

void hg_selection_set(HgSelection *self, HgBlockId block, const char *name) {
  if (!name && block &&
      hg_state_is_allocated(hg_heap_block(hg_session_heap(self->session), block)->state)) {
    const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self->session));
    const HgName holder = hg_pointer(pointers, hg_block_links(pointers, block)->holders)->owner;
    name = holder ? hg_names_text(hg_session_names(self->session), holder) : NULL;
  }
  set_quietly(self, block, name);
  g_signal_emit_by_name(self, "changed");
}

HgBlockId hg_selection_block(const HgSelection *self) {
  return self->has_address ? hg_heap_block_at(hg_session_heap(self->session), self->address)
                           : HG_NONE;
}

const char *hg_selection_name(const HgSelection *self) {
  return self->name;
}

void hg_selection_set_origin(HgSelection *self, guint32 file, guint32 line) {
  self->origin_file = file;
  self->origin_line = line;
  g_signal_emit_by_name(self, "origin-changed");
}

guint32 hg_selection_origin(const HgSelection *self, guint32 *file) {
  *file = self->origin_file;
  return self->origin_line;
}

const HgBlockFilter *hg_selection_lit(const HgSelection *self) {
  return &self->lit;
}

void hg_selection_light_sources(HgSelection *self, GByteArray *sources) {
  g_clear_pointer(&self->lit.sources, g_byte_array_unref);
  self->lit.sources = sources;
  g_signal_emit_by_name(self, "lit");
}

void hg_selection_light_since(HgSelection *self, guint32 first_step) {
  self->lit.first_step = first_step;
  g_signal_emit_by_name(self, "lit");
}

void hg_selection_set_request(HgSelection *self, const char *name, guint64 size) {
  g_free(self->request_name);
  self->request_name = g_strdup(name);
  self->request_size = size;
  g_signal_emit_by_name(self, "request-changed");
}

const char *hg_selection_request_name(const HgSelection *self) {
  return self->request_name;
}

guint64 hg_selection_request_size(const HgSelection *self) {
  return self->request_size;
}

static void on_changed(gpointer selection, HgChange change) {
  HgSelection *self = selection;
  if (change & HG_CHANGE_REPLACED || hg_session_has_allocated(self->session, change))
    set_quietly(self, HG_NONE, NULL);
  if (change & HG_CHANGE_TEXT) {
    self->origin_line = 0;
    g_clear_pointer(&self->lit.sources, g_byte_array_unref);
  }
  if (change & HG_CHANGE_STEP) {
    self->lit.first_step = 0;
    follow_name(self);
  }
}

HgSelection *hg_selection_new(HgSession *session) {
  HgSelection *self = g_object_new(HG_TYPE_SELECTION, NULL);
  self->session = session;
  hg_session_watch(session, on_changed, self);
  return self;
}

static void finalize(GObject *object) {
  HgSelection *self = HG_SELECTION(object);
  g_free(self->name);
  g_free(self->request_name);
  g_clear_pointer(&self->lit.sources, g_byte_array_unref);
  G_OBJECT_CLASS(hg_selection_parent_class)->finalize(object);
}

static void hg_selection_class_init(HgSelectionClass *class) {
  G_OBJECT_CLASS(class)->finalize = finalize;
  hg_signal_new(class, "changed");
  hg_signal_new(class, "origin-changed");
  hg_signal_new(class, "lit");
  hg_signal_new(class, "request-changed");
}

static void hg_selection_init(G_GNUC_UNUSED HgSelection *self) {
}
