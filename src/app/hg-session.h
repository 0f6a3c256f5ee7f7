/* What the window's widgets share: the document, the selection, the next request and the message.
 * Widgets change it through these functions and redraw on its "changed" signal. */
#pragma once

#include <glib-object.h>

#include "analysis/hg-lifetimes.h"
#include "analysis/practice/hg-question.h"
#include "check/hg-check.h"
#include "document/hg-document.h"
#include "history/hg-symbols.h"

typedef enum {
  HG_CHANGE_REPLACED = 1 << 0, /* another document */
  HG_CHANGE_TEXT = 1 << 1,     /* the program and history may be new objects */
  HG_CHANGE_STEP = 1 << 2,
  HG_CHANGE_FORWARD = 1 << 3,   /* by exactly one step */
  HG_CHANGE_ALLOCATED = 1 << 4, /* by a click */
  HG_CHANGE_SELECTION = 1 << 5,
  HG_CHANGE_REQUEST = 1 << 6,
  HG_CHANGE_MESSAGE = 1 << 7,
  HG_CHANGE_SAMPLES = 1 << 8,
  HG_CHANGE_NOTATION = 1 << 9,
  HG_CHANGE_LIFETIMES = 1 << 10, /* they are ready */
  HG_CHANGE_SITE = 1 << 11,
  HG_CHANGE_BY_TIME = 1 << 12,
  HG_CHANGE_TRACES = 1 << 13,
  HG_CHANGE_CHECK = 1 << 14,
  HG_CHANGE_VERDICT = 1 << 15,
  HG_CHANGE_QUESTION = 1 << 16, /* one is asked, or no longer */
  HG_CHANGE_CHOICE = 1 << 17,
} HgChange;

typedef enum {
  HG_MESSAGE_STEP,
  HG_MESSAGE_REFUSAL,
  HG_MESSAGE_QUESTION,
  HG_MESSAGE_PRAISE,
  HG_MESSAGE_NOTICE,
  HG_MESSAGE_ERROR,
} HgMessageKind;

/* Signals: "changed" (HgChange); "answered" (gboolean rightly); and "flush", which asks for typing
 * not yet handed over. */
#define HG_TYPE_SESSION (hg_session_get_type())
G_DECLARE_FINAL_TYPE(HgSession, hg_session, HG, SESSION, GObject)

HgSession *hg_session_new(void);
typedef void (*HgSessionHandler)(gpointer widget, HgChange change);
/* Calls the handler now, with everything changed, and on each change while the widget lives. */
void hg_session_watch(HgSession *self, HgSessionHandler handler, gpointer widget);

/* Takes the document. */
void hg_session_replace(HgSession *self, HgDocument *document);
HgDocument *hg_session_document(const HgSession *self);
const HgProgram *hg_session_program(const HgSession *self);
HgHistory *hg_session_history(const HgSession *self);
HgMachine *hg_session_machine(const HgSession *self);
HgHeap *hg_session_heap(const HgSession *self);
/* Whether the steps come from running something: C, or a command, which has no source. */
gboolean hg_session_is_c(const HgSession *self);
gboolean hg_session_is_command(const HgSession *self);
gboolean hg_session_has_source(const HgSession *self);
HgUnit hg_session_unit(const HgSession *self);
HgNames *hg_session_names(const HgSession *self);

void hg_session_flush(HgSession *self);
void hg_session_act(HgSession *self, const HgAction *action);
void hg_session_edit(HgSession *self, const char *text);
/* C that is pasted into a new document comes after its first line, which must go before it runs. */
void hg_session_remove_heap_line(HgSession *self);
void hg_session_undo(HgSession *self);
void hg_session_redo(HgSession *self);
void hg_session_seek(HgSession *self, gint64 step);
/* In a recording that is the line's next turn. Only there does `file` matter. */
void hg_session_seek_line(HgSession *self, guint32 file, guint32 line);
void hg_session_seek_by(HgSession *self, gint64 steps);
/* By one step; or within a collection, by one phase. */
void hg_session_step(HgSession *self, gboolean forward);
void hg_session_set_collecting(HgSession *self, HgCollecting collecting);
/* As it stands in the phase on show. */
HgSymbol hg_session_read_symbol(const HgSession *self, HgSymbolRow row);
/* After C has been run: takes the steps of the recording's document, or else the problems. */
void hg_session_take_run(HgSession *self, HgDocument *recorded, HgProblems *problems);

gboolean hg_session_is_allocator(const HgSession *self);
/* Takes the paths of the traces to check it with. NULL for the built-in ones. */
void hg_session_set_traces(HgSession *self, char **paths);
const char *const *hg_session_traces(const HgSession *self);
/* Takes the check of a revision of the text, and shows the first trace that failed. */
void hg_session_take_check(HgSession *self, HgCheck *check, guint revision);
/* NULL before the first. */
const HgCheck *hg_session_check(const HgSession *self);
gboolean hg_session_check_is_current(const HgSession *self);
/* Goes to one of the check's verdicts: to its fault, or else to its peak. */
void hg_session_show_verdict(HgSession *self, const HgVerdict *verdict);
const HgVerdict *hg_session_verdict(const HgSession *self);
/* The line of the text that is to blame for this step, or 0. */
guint32 hg_session_fault_line(const HgSession *self);

/* Takes a question about the next step. Any change of step ends it. */
void hg_session_ask(HgSession *self, HgQuestion *question);
const HgQuestion *hg_session_question(const HgSession *self);
/* Chooses a block as part of the answer, or takes it back. A hole for a request is the whole. */
void hg_session_choose(HgSession *self, HgBlockId block);
const GArray *hg_session_chosen(const HgSession *self);
/* Marks the blocks chosen, or the number, and plays the step. */
void hg_session_answer(HgSession *self, guint64 number);
/* Plays it without an answer. */
void hg_session_reveal(HgSession *self);
/* Whether a step forward first asks, before each placement and collection. */
void hg_session_set_predicting(HgSession *self, gboolean predicts);
gboolean hg_session_predicts(const HgSession *self);
/* Whether whatever would give an answer away is to be hidden. */
gboolean hg_session_keeps_secrets(const HgSession *self);
/* From now on the grid never changes the program. Nor does it while a question is asked. */
void hg_session_lock(HgSession *self);
gboolean hg_session_takes_clicks(const HgSession *self);

/* For when addresses are to be shown in another way. */
void hg_session_reword(HgSession *self);
gboolean hg_session_save(HgSession *self, const char *path, GError **error);

/* Selects a block, a name, or a block through one of its names. Either may be absent. */
void hg_session_select(HgSession *self, HgBlockId block, const char *name);
HgBlockId hg_session_selected_block(const HgSession *self);
const char *hg_session_selected_name(const HgSession *self);

/* The call site whose blocks are lit, or 0. */
void hg_session_light_site(HgSession *self, guint32 site);
guint32 hg_session_lit_site(const HgSession *self);

/* Whether heaps are shown as address by time. */
void hg_session_set_by_time(HgSession *self, gboolean by_time);
gboolean hg_session_by_time(const HgSession *self);
/* NULL until they are ready, which asking brings about. */
const HgLifetimes *hg_session_lifetimes(HgSession *self);
/* That of a block at this step; also NULL for a hole. */
const HgLifetime *hg_session_lifetime_of(HgSession *self, HgBlockId block);

/* What Allocate would ask for; a size of 0 when that is not known. */
void hg_session_set_request(HgSession *self, const char *name, guint64 size);
const char *hg_session_request_name(const HgSession *self);
guint64 hg_session_request_size(const HgSession *self);

gboolean hg_session_has_name(const HgSession *self, const char *name);
char *hg_session_unused_name(const HgSession *self);

void hg_session_say(HgSession *self, HgMessageKind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Says how writing a file went. */
void hg_session_report_writing(HgSession *self, const char *path, const GError *error);
/* Adds a sentence to the message. */
void hg_session_remark(HgSession *self, const char *remark);
const char *hg_session_message(const HgSession *self, HgMessageKind *kind);
