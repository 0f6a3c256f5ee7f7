/* What is to be run: its sources or its command, and its surroundings. */
#pragma once

#include "child/hg-terminal.h"

typedef enum {
  HG_SOURCE_BUILT,
  HG_SOURCE_IF_NEEDED, /* only if it defines something that the others lack, as in a library */
  HG_SOURCE_UNBUILT,   /* a header, or a file that merely happens to be open */
} HgSourceRole;

typedef struct {
  char *name; /* as messages show it, from the request's folder */
  char *text; /* its bytes, in whatever encoding */
  HgSourceRole role;
  char **options; /* for the compiler; may be NULL */
} HgSource;

/* How much more than its sources a request stands for. */
typedef enum {
  HG_SCOPE_FILES,           /* nothing, unless a single file does not build alone */
  HG_SCOPE_PROJECT_OF_FILE, /* the project that its one file is a part of, if any */
  HG_SCOPE_FOLDER,          /* the project in its folder */
} HgScope;

typedef struct {
  GArray *sources; /* HgSource */
  GArray *edits;   /* HgSource, by absolute path: texts that count in place of their files */
  HgScope scope;
  char *target;          /* which of a project's programs; NULL for the first */
  GPtrArray *options;    /* for compiling each source */
  GPtrArray *libraries;  /* for linking */
  char **arguments;      /* may be NULL */
  char *folder;          /* to work in; NULL for the present one */
  char *input;           /* NULL to pass this process's own input and output through */
  gboolean hides_output; /* it is only recorded, even if the input is passed through */
  HgTerminal *terminal;  /* in place of either; may be NULL */
  /* With a terminal: whenever the program waits for input, this takes its recording so far. */
  void (*on_waiting)(GString *recording, gpointer data);
  gpointer data;
} HgRecordRequest;

HgRecordRequest hg_record_request_new(void);
/* Copies both. The result is valid until the next is added. */
HgSource *hg_record_request_add(HgRecordRequest *self, const char *name, const char *text);
void hg_record_request_add_edit(HgRecordRequest *self, const char *path, const char *text);
void hg_record_request_clear(HgRecordRequest *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HgRecordRequest, hg_record_request_clear)

/* By its name; or by its text, if its name does not tell. */
gboolean hg_source_is_cxx(const HgSource *self);

static inline HgSource *hg_source_at(const GArray *sources, guint index) {
  return &g_array_index(sources, HgSource, index);
}
