/* The open document and its current step. Widgets change them through these functions, and redraw
 * on the "changed" signal. */
#pragma once

#include <glib-object.h>

#include "app/hg-signals.h"
#include "document/hg-document.h"
#include "history/hg-symbols.h"

typedef enum {
  HG_CHANGE_REPLACED = 1 << 0, /* another document; it implies the next two */
  HG_CHANGE_TEXT = 1 << 1,     /* the program and history may be new objects; it implies the next */
  HG_CHANGE_STEP = 1 << 2,
  HG_CHANGE_FORWARD = 1 << 3,  /* by exactly one step */
  HG_CHANGE_INSERTED = 1 << 4, /* that step, by a click */
  HG_CHANGE_SAMPLES = 1 << 5,
  HG_CHANGE_NOTATION = 1 << 6,
} HgChange;

/* Signals: "changed" (HgChange); "refused" (const char *why), for an action that was not done;
 * "flush", which asks for typing not yet handed over; and "stepping-forward", whose handler holds
 * the step back by returning TRUE. */
#define HG_TYPE_SESSION (hg_session_get_type())
G_DECLARE_FINAL_TYPE(HgSession, hg_session, HG, SESSION, GObject)

HgSession *hg_session_new(void);
typedef void (*HgSessionHandler)(gpointer widget, HgChange change);
/* Calls the handler now, with everything changed, and on each change while the widget lives. */
void hg_session_watch(HgSession *self, HgSessionHandler handler, gpointer widget);
/* For one who has changed the document or its history directly. */
void hg_session_announce(HgSession *self, HgChange change);

/* Whether any step shown of this document had holes between its blocks. What is about holes appears
 * then, and stays, so that the window keeps still from step to step. */
gboolean hg_session_has_had_holes(const HgSession *self);

/* Takes the document. */
void hg_session_replace(HgSession *self, HgDocument *document);
HgDocument *hg_session_document(const HgSession *self);

static inline const HgProgram *hg_session_program(const HgSession *self) {
  return hg_document_program(hg_session_document(self));
}

static inline HgHistory *hg_session_history(const HgSession *self) {
  return hg_document_history(hg_session_document(self));
}

static inline HgMachine *hg_session_machine(const HgSession *self) {
  return hg_history_shown_machine(hg_session_history(self));
}

static inline HgHeap *hg_session_heap(const HgSession *self) {
  return hg_machine_heap(hg_session_machine(self));
}

static inline HgUnit hg_session_unit(const HgSession *self) {
  return hg_session_program(self)->setup.unit;
}

static inline HgNames *hg_session_names(const HgSession *self) {
  return hg_session_program(self)->names;
}

/* Whether the change was a click that placed a block. */
gboolean hg_session_has_allocated(const HgSession *self, HgChange change);
/* As it stands in the phase on show. */
HgSymbol hg_session_read_symbol(const HgSession *self, HgSymbolRow row);
gboolean hg_session_has_name(const HgSession *self, const char *name);
char *hg_session_unused_name(const HgSession *self);

void hg_session_flush(HgSession *self);
void hg_session_act(HgSession *self, const HgAction *action);
gboolean hg_session_set_collecting(HgSession *self, HgCollecting collecting);
void hg_session_edit(HgSession *self, const char *text);
/* C that is pasted into a new document comes after its first line, which must go before it runs. */
void hg_session_remove_heap_line(HgSession *self);
void hg_session_undo(HgSession *self);
void hg_session_redo(HgSession *self);

void hg_session_seek(HgSession *self, gint64 step);
void hg_session_seek_by(HgSession *self, gint64 steps);
/* In a recording that is the line's next turn. Only there does `file` matter. */
void hg_session_seek_line(HgSession *self, guint32 file, guint32 line);
/* By one step; or within a collection, by one phase. FALSE if it was held back. */
gboolean hg_session_step(HgSession *self, gboolean forward);
