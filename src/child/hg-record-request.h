/* What is to be run: its sources or its command, and its surroundings. */
#pragma once

#include <glib.h>

typedef struct {
  char *name; /* as messages show it; its folder is searched for headers */
  char *text; /* its bytes, in whatever encoding */
} HgSource;

typedef struct {
  GArray *sources;  /* HgSource */
  char **arguments; /* may be NULL */
  char *folder;     /* to work in; NULL for the present one */
  char *input;      /* NULL to pass this process's own input and output through */
} HgRecordRequest;

HgRecordRequest hg_record_request_new(void);
void hg_record_request_add(HgRecordRequest *self, const char *name, const char *text);
void hg_record_request_clear(HgRecordRequest *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgRecordRequest, hg_record_request_clear)
