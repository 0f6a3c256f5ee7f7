/* Makes, frees and searches a recording. */
#include "replay/hg-recording.h"

static GArray *new_numbered(guint item_size, GDestroyNotify clear) {
  GArray *array = g_array_set_size(g_array_new(FALSE, TRUE, item_size), 1);
  g_array_set_clear_func(array, clear);
  return array;
}

static void clear_file(gpointer data) {
  HgSourceFile *file = data;
  g_free(file->name);
  if (file->text)
    g_string_free(file->text, TRUE);
}

static void clear_type(gpointer data) {
  HgType *type = data;
  for (guint i = 0; type->members && i < type->members->len; i++)
    g_free(g_array_index(type->members, HgMember, i).name);
  g_clear_pointer(&type->members, g_array_unref);
  g_free(type->name);
}

static void clear_datatype(gpointer data) {
  HgDataType *type = data;
  for (guint i = 0; type->fields && i < type->fields->len; i++)
    g_free(g_array_index(type->fields, HgField, i).name);
  g_clear_pointer(&type->fields, g_array_unref);
  g_free(type->name);
}

/* An array of them, numbered from 1. */
static GArray *new_data_types(void) {
  return new_numbered(sizeof(HgDataType), clear_datatype);
}

static void clear_literal(gpointer literal) {
  g_free(((HgLiteral *)literal)->text);
}

HgRecording *hg_recording_new(GArray *sites) {
  HgRecording *self = g_atomic_rc_box_new0(HgRecording);
  self->files = new_numbered(sizeof(HgSourceFile), clear_file);
  self->types = new_numbered(sizeof(HgType), clear_type);
  self->datatypes = new_data_types();
  self->literals = new_numbered(sizeof(HgLiteral), clear_literal);
  self->sites = g_array_ref(sites);
  self->frames = hg_sites_new();
  self->stacks = new_numbered(sizeof(HgStack), NULL);
  self->labels = new_numbered(sizeof(HgLabel), NULL);
  self->blocks = new_numbered(sizeof(HgRecordedBlock), NULL);
  self->steps = new_numbered(sizeof(HgRecordedStep), NULL);
  self->rows = g_array_new(FALSE, FALSE, sizeof(HgRow));
  self->findings = g_array_new(FALSE, FALSE, sizeof(HgFinding));
  self->output = g_string_new(NULL);
  self->keys = g_string_new(NULL);
  return self;
}

HgRecording *hg_recording_ref(HgRecording *self) {
  return g_atomic_rc_box_acquire(self);
}

static void clear(gpointer data) {
  HgRecording *self = data;
  GArray *const arrays[] = {self->files,     self->types,    self->sites,  self->labels,
                            self->blocks,    self->steps,    self->rows,   self->findings,
                            self->datatypes, self->literals, self->frames, self->stacks};
  if (self->values)
    self->free_values(self->values);
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_array_unref(arrays[i]);
  g_string_free(self->output, TRUE);
  g_string_free(self->keys, TRUE);
  g_free(self->last_command);
}

void hg_recording_unref(HgRecording *self) {
  g_atomic_rc_box_release_full(self, clear);
}

HgAboutRow hg_recording_about(const HgRecording *self, guint32 row) {
  const HgRow *next = row + 1 < self->rows->len ? hg_recording_row(self, row + 1) : NULL;
  return next && next->kind == HG_ROW_ABOUT ? next->about : (HgAboutRow){0};
}

HgMadeRow hg_recording_made(const HgRecording *self, guint32 block) {
  const HgRecordedBlock *found = hg_recording_block(self, block);
  return found->made_row ? hg_recording_row(self, found->made_row)->made
                         : (HgMadeRow){HG_ROW_MADE, block, .size = found->size};
}

gboolean hg_recording_is_complete(const HgRecording *self) {
  for (HgUnchecked part = 0; part < HG_N_UNCHECKED; part++) {
    if (self->unchecked[part])
      return FALSE;
  }
  return self->ending.kind == HG_ROW_END &&
         (self->ending.how == HG_ENDED_BY_EXIT || self->ending.how == HG_ENDED_BY_SIGNAL);
}

guint32 hg_recording_next_step_on(const HgRecording *self, guint32 file, guint32 line,
                                  guint32 step) {
  const guint32 count = self->steps->len - 1;
  for (guint32 i = 0; i < count; i++) {
    const guint32 candidate = (step + i) % count + 1;
    if (hg_recording_step(self, candidate)->file == file &&
        hg_recording_step(self, candidate)->line == line)
      return candidate;
  }
  return step;
}
