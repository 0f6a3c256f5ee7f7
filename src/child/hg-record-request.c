/* What is to be run. */
#include "child/hg-record-request.h"

static void clear_source(gpointer data) {
  HgSource *source = data;
  g_free(source->name);
  g_free(source->text);
}

HgRecordRequest hg_record_request_new(void) {
  const HgRecordRequest self = {.sources = g_array_new(FALSE, FALSE, sizeof(HgSource))};
  g_array_set_clear_func(self.sources, clear_source);
  return self;
}

void hg_record_request_add(HgRecordRequest *self, const char *name, const char *text) {
  const HgSource source = {g_strdup(name), g_strdup(text)};
  g_array_append_val(self->sources, source);
}

void hg_record_request_clear(HgRecordRequest *self) {
  g_array_unref(self->sources);
  g_strfreev(self->arguments);
  g_free(self->folder);
  g_free(self->input);
}
