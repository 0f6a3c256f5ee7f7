/* What the message line says: the current step's explanation, until something else is said. */
#pragma once

#include "app/model/hg-session.h"

typedef enum {
  HG_MESSAGE_STEP,
  HG_MESSAGE_REFUSAL,
  HG_MESSAGE_QUESTION,
  HG_MESSAGE_PRAISE,
  HG_MESSAGE_NOTICE,
  HG_MESSAGE_ERROR,
} HgMessageKind;

/* Signal: "changed". */
#define HG_TYPE_MESSAGES (hg_messages_get_type())
G_DECLARE_FINAL_TYPE(HgMessages, hg_messages, HG, MESSAGES, GObject)

HgMessages *hg_messages_new(HgSession *session);

const char *hg_messages_text(const HgMessages *self, HgMessageKind *kind);
void hg_messages_say(HgMessages *self, HgMessageKind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Adds a sentence to what is said. */
void hg_messages_remark(HgMessages *self, const char *remark);
/* Says how writing a file went. */
void hg_messages_report_writing(HgMessages *self, const char *path, const GError *error);
/* Says why C could not be built, and gives the document the problems. */
void hg_messages_report_build(HgMessages *self, HgProblems *problems);

/* Whether explanations are to keep back what a question may ask for; and the question that stands,
 * if any, which is repeated after a report. */
void hg_messages_set_secrecy(HgMessages *self, gboolean keeps_secrets, const char *question);
