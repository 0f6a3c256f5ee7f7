/* What the session's files share. */
#pragma once

#include "app/hg-lifetimes-cache.h"
#include "app/hg-session.h"

#define NEW_STEP (HG_CHANGE_STEP | HG_CHANGE_MESSAGE)
#define NEW_TEXT (HG_CHANGE_TEXT | NEW_STEP)

struct _HgSession {
  GObject parent_instance;
  HgDocument *document;
  guint survey_source;
  guint phase_source;

  gboolean has_selected_address;
  guint64 selected_address;
  char *selected_name;
  guint32 lit_site;
  gboolean by_time;
  HgLifetimesCache lifetimes;

  char *request_name;
  guint64 request_size;
  char *message;
  HgMessageKind message_kind;

  gboolean predicts;
  gboolean is_locked;
  HgQuestion *question;
  GArray *chosen; /* HgBlockId */

  char **traces;
  HgCheck *check;
  const HgVerdict *verdict;
  guint checked_revision;
};

void hg_session_emit(HgSession *self, HgChange change);
/* Makes the message that of the current step, and tells the widgets. */
void hg_session_announce(HgSession *self, HgChange change);
/* Plays the phases of the current step, if it has any, until something else changes the step. */
void hg_session_play_phases(HgSession *self);

/* These change the session without telling the widgets. */

/* Takes the message. */
void hg_session_set_message(HgSession *self, HgMessageKind kind, char *message);
void hg_session_explain(HgSession *self);
void hg_session_mention_later_steps(HgSession *self);
void hg_session_set_selection(HgSession *self, HgBlockId block, const char *name);
void hg_session_follow_selected_name(HgSession *self);
