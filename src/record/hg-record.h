/* Compiles a C program with the system's compiler, runs it, and records what it does to its heap.
 */
#pragma once

#include "base/hg-progress.h"
#include "formats/hg-problems.h"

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

/* Returns the recording's text, whatever the program did. Cancelling ends the program, and keeps
 * what it has done. NULL if nothing could be run: `problems` then has the cause, with lines for the
 * first source, and `messages` all that the compiler said. */
GString *hg_record(const HgRecordRequest *request, HgProgress *progress, HgProblems *problems,
                   GString *messages);

/* Records the calls of any dynamically linked program: the request's arguments are its command. It
 * has no limits of time or memory. NULL, with the cause, if it cannot be recorded. */
GString *hg_record_command(const HgRecordRequest *request, HgProgress *progress, GError **error);
