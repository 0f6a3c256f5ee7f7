/* A crash in words, where the run tells which pointer or which call brought it about. */
#include <glib/gi18n.h>

#include "explain/hg-explain-misuse.h"

static gboolean is_argument(const HgMisuse *misuse) {
  return g_str_equal(misuse->text, misuse->base_text);
}

static const char *describe_action(const Account *self) {
  return is_argument(self->misuse)
             /* Translators: it starts a sentence that goes on ", but p is NULL." */
             ? keep(self,
                    g_strdup_printf(_("%s crashes in using %s"), self->line, self->misuse->text))
             : hg_account_action(self);
}

/* The function that has just returned NULL to the line of a step; or NULL. */
static const char *find_null_result(const HgMemory *memory, guint32 step) {
  const HgCallFrame *callee = hg_memory_frame(memory, hg_memory_step(memory, step - 1)->frame);
  return callee->returned == step - 1 && !callee->result &&
                 hg_memory_type(memory, callee->result_type)->kind == HG_DATA_POINTER
             ? callee->function
             : NULL;
}

static void say_why_null(const Account *self) {
  const HgProvenance origin = hg_datum_provenance(&self->misuse->moment, self->misuse->base);
  const char *callee =
      origin.source == HG_FROM_ASSIGNMENT ? find_null_result(self->memory, origin.step) : NULL;
  if (callee)
    hg_say(self->text, _("It became NULL at %s, as the result of %s."),
           hg_account_line(self, origin.step), callee);
  else if (origin.source == HG_FROM_START)
    hg_say(self->text, "%s", _("It has been NULL since the program started."));
  else if (origin.source == HG_FROM_ARGUMENT)
    hg_say(self->text, _("%s passed NULL for it."), hg_account_subject(self, origin.step));
  else if (origin.source == HG_FROM_CALLOC)
    hg_say(self->text, _("It has been NULL since %s allocated its block."),
           hg_account_line(self, origin.step));
  else if (origin.source != HG_FROM_UNKNOWN)
    hg_say(self->text, _("It became NULL at %s."), hg_account_line(self, origin.step));
}

static void say_constant(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  const HgTarget target = hg_moment_follow(&misuse->moment, misuse->base);
  if (target.kind == HG_TARGET_STRING) {
    hg_say(self->text, _("%s, but %s points to a string literal, which cannot be changed."),
           describe_action(self), misuse->base_text);
    hg_say(self->text, "%s", _("Copy it into an array of char first."));
  } else {
    hg_say(self->text,
           _("%s crashes: it writes to a string literal or a const, which cannot be "
             "changed."),
           self->line);
  }
}

static void say_lack_of_stack(const Account *self) {
  const HgAboutRow *about = &self->misuse->about;
  const char *function =
      hg_memory_frame(self->memory, hg_moment_top_frame(&self->misuse->moment))->function;
  if (about->reason == HG_CRASH_LARGE_FRAME) {
    hg_say(self->text, _("%s crashes: its function's local variables do not fit on the stack."),
           self->line);
    hg_say(self->text, "%s", _("Allocate a large array with malloc."));
    return;
  }
  if (function)
    hg_say(self->text, _("%s crashes in %s: the recursion has filled the stack."), self->line,
           function);
  else
    hg_say(self->text, _("%s crashes: the recursion has filled the stack."), self->line);
  hg_say(self->text, _("It is %s calls deep, and has not reached a case that ends it."),
         HG_COUNT(about->address));
}

static void say_bad_pointer(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  const HgScalar pointer = hg_datum_read(self->memory, misuse->base, misuse->moment.step);
  const gboolean is_pointer = hg_datum_type(self->memory, misuse->base)->kind == HG_DATA_POINTER;
  if (is_pointer && pointer.state == HG_SCALAR_UNSET) {
    hg_say(self->text, _("%s and crashes, since %s was never set."), hg_account_action(self),
           misuse->base_text);
  } else if (hg_datum_type(self->memory, misuse->base)->meaning == HG_MEANS_VECTOR &&
             !pointer.bits) {
    hg_say(self->text, _("%s, but %s has no elements."), describe_action(self), misuse->base_text);
  } else if (is_pointer && pointer.state == HG_SCALAR_SET && !pointer.bits) {
    hg_say(self->text, _("%s, but %s is NULL."), describe_action(self), misuse->base_text);
    say_why_null(self);
  } else if (!is_argument(misuse)) {
    hg_say(self->text, _("%s and crashes: that is not in the program's memory."),
           hg_account_action(self));
  }
}

void hg_say_crash(const Account *self) {
  const HgCrashReason reason = self->misuse->about.reason;
  if (reason == HG_CRASH_RECURSION || reason == HG_CRASH_LARGE_FRAME)
    say_lack_of_stack(self);
  else if (reason == HG_CRASH_EXCEPTION)
    hg_say_uncaught(self);
  else if (reason == HG_CRASH_CONSTANT)
    say_constant(self);
  else if (self->misuse->text)
    say_bad_pointer(self);
}
