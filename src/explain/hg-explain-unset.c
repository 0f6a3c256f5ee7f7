/* A read of what was never set, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-misuse.h"

static void say_why_unset(const Account *self) {
  static const char *const causes[] = {
      [HG_FROM_DECLARATION] = N_("%s declared it without a value, and a local variable does not "
                                 "start as 0."),
      [HG_FROM_MALLOC] = N_("%s allocated the block, and malloc does not clear it."),
      [HG_FROM_REALLOC] = N_("%s made the block larger, and realloc does not clear the new part."),
      [HG_FROM_ARGUMENT] = N_("%s passed it on from something that was never set."),
      [HG_FROM_ASSIGNMENT] = N_("%s gave it the value of something that was never set."),
      [HG_FROM_MISMATCHED_INPUT] =
          N_("%s read nothing into it, since the input did not fit scanf's format."),
      [HG_FROM_ENDED_INPUT] = N_("%s read nothing into it, since the input had ended.")};
  const HgProvenance origin = hg_datum_provenance(&self->misuse->moment, self->misuse->datum);
  const gboolean is_fresh = origin.source == HG_FROM_MALLOC || origin.source == HG_FROM_DECLARATION;
  const gboolean is_element = self->object->maker >= HG_MADE_BY_VECTOR;
  if ((is_fresh || is_element) && hg_say_unset_member(self))
    return;
  if (origin.source == HG_FROM_MALLOC && is_element)
    return;
  if (origin.source == HG_FROM_MALLOC && self->object->maker)
    hg_say(self->text, _("%s allocated the block, and new does not clear it."),
           hg_account_subject(self, origin.step));
  else if (causes[origin.source])
    hg_say(self->text, _(causes[origin.source]),
           origin.source == HG_FROM_DECLARATION ? hg_account_declaration(self, TRUE)
                                                : hg_account_subject(self, origin.step));
}

static void say_unset_text(const Account *self) {
  const guint64 length = self->misuse->size - 1;
  if (length) {
    hg_say(self->text, _("%s, and goes on into bytes that were never set."),
           hg_account_action(self));
    hg_say(self->text,
           ngettext("There is no \\0 after its %s character to end the string.",
                    "There is no \\0 after its %s characters to end the string.",
                    hg_plural(length)),
           HG_COUNT(length));
  } else {
    hg_say(self->text, _("%s, which was never set, not even to the \\0 of an empty string."),
           hg_account_action(self));
    say_why_unset(self);
  }
}

void hg_say_unset(const Account *self) {
  if (self->misuse->row->fault.access == HG_FAULT_UNSET_TEXT) {
    say_unset_text(self);
    return;
  }
  hg_say(self->text, _("%s, which was never set."), hg_account_action(self));
  say_why_unset(self);
}
