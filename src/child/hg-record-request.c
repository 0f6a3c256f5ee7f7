/* What is to be run. */
#include "child/hg-record-request.h"

#include "formats/hg-c-text.h"

static void clear_source(gpointer data) {
  HgSource *source = data;
  g_free(source->name);
  g_free(source->text);
  g_strfreev(source->options);
}

static GArray *new_sources(void) {
  GArray *sources = g_array_new(FALSE, FALSE, sizeof(HgSource));
  g_array_set_clear_func(sources, clear_source);
  return sources;
}

HgRecordRequest hg_record_request_new(void) {
  return (HgRecordRequest){new_sources(), new_sources(),
                           .options = g_ptr_array_new_with_free_func(g_free),
                           .libraries = g_ptr_array_new_with_free_func(g_free)};
}

static HgSource *add_to(GArray *sources, const char *name, const char *text) {
  const HgSource source = {g_strdup(name), g_strdup(text),
                           hg_path_is_header(name) ? HG_SOURCE_UNBUILT : HG_SOURCE_BUILT, NULL};
  g_array_append_val(sources, source);
  return hg_source_at(sources, sources->len - 1);
}

HgSource *hg_record_request_add(HgRecordRequest *self, const char *name, const char *text) {
  return add_to(self->sources, name, text);
}

void hg_record_request_add_edit(HgRecordRequest *self, const char *path, const char *text) {
  add_to(self->edits, path, text);
}

void hg_record_request_clear(HgRecordRequest *self) {
  g_array_unref(self->sources);
  g_array_unref(self->edits);
  g_free(self->target);
  g_ptr_array_unref(self->options);
  g_ptr_array_unref(self->libraries);
  g_strfreev(self->arguments);
  g_free(self->folder);
  g_free(self->input);
  g_clear_pointer(&self->terminal, hg_terminal_unref);
}

gboolean hg_source_is_cxx(const HgSource *self) {
  return hg_path_is_cxx(self->name) ||
         (!hg_path_is_c(self->name) && hg_text_looks_like_cxx(self->text));
}
