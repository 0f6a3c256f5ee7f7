/* A bad access in words: what all kinds share, and those to memory that is not the program's now.
 */
#include "explain/hg-explain-misuse.h"

#include <glib/gi18n.h>

#include "explain/hg-explain-values.h"

static const char *mention(const Account *self, guint32 step, gboolean starts_sentence) {
  const char *text = keep(self, hg_memory_place_to_string(self->memory, step, starts_sentence));
  hg_mentions_add(self->mentions, text, step);
  return text;
}

const char *hg_account_subject(const Account *self, guint32 step) {
  return mention(self, step, TRUE);
}

const char *hg_account_line(const Account *self, guint32 step) {
  return mention(self, step, FALSE);
}

const char *hg_account_declaration(const Account *self, gboolean starts_sentence) {
  const guint32 step = self->object->born;
  const char *text =
      keep(self, hg_recording_place_to_string(
                     self->program->recording, hg_memory_step(self->memory, step)->file,
                     hg_variable_line(self->memory, self->object), starts_sentence));
  hg_mentions_add(self->mentions, text, step);
  return text;
}

const char *hg_account_describe(const Account *self, HgDatum datum) {
  return keep(self, hg_describe_datum(&self->misuse->moment, datum));
}

const char *hg_account_name(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  if (misuse->text)
    return misuse->text;
  if (misuse->datum.object && (misuse->function || misuse->kind == HG_FINDING_UNSET))
    return hg_account_describe(self, misuse->datum);
  if (self->object->maker >= HG_MADE_BY_VECTOR)
    return _("an element");
  /* Translators: as in "Line 4 reads memory, past the end of its block". */
  return _("memory");
}

const char *hg_account_action(const Account *self) {
  static const char *const own[] = {
      /* Translators: these six start sentences: "Line 8 reads p->next", ", which was never set." */
      [HG_VERB_READS] = N_("%s reads %s"),
      [HG_VERB_WRITES] = N_("%s writes %s"),
      [HG_VERB_USES] = N_("%s uses %s")};
  static const char *const by_library[] = {[HG_VERB_READS] = N_("%s has %s read %s"),
                                           [HG_VERB_WRITES] = N_("%s has %s write to %s"),
                                           [HG_VERB_USES] = N_("%s has %s use %s")};
  const HgMisuse *misuse = self->misuse;
  GString *text = g_string_new(NULL);
  if (misuse->function)
    hg_say(text, _(by_library[misuse->verb]), self->line, misuse->function, hg_account_name(self));
  else
    hg_say(text, _(own[misuse->verb]), self->line, hg_account_name(self));
  return keep(self, g_string_free(text, FALSE));
}

static const HgCallRow *find_call(const HgRecording *recording, guint32 step) {
  for (guint32 i = hg_recording_step(recording, step)->first_row;
       i < hg_recording_step_end(recording, step); i++) {
    if (hg_row_is_call(hg_recording_row(recording, i)))
      return &hg_recording_row(recording, i)->call;
  }
  return NULL;
}

static void say_who_freed(const Account *self) {
  const HgRecording *recording = self->program->recording;
  const guint32 step = hg_recording_block(recording, self->misuse->row->fault.block)->freed_step;
  const HgCallRow *call = find_call(recording, step);
  const char *line = hg_account_subject(self, step);
  const char *name =
      keep(self, hg_name_freed_pointer(&(HgMoment){self->memory, step}, self->object->address));
  if (self->object->maker >= HG_MADE_BY_VECTOR) {
    hg_say(self->text, _("%s had its string, container or smart pointer give that block up."),
           line);
    return;
  }
  if (!name && call && call->label)
    name = hg_names_text(self->program->names, call->label);
  if (call && call->kind == HG_ROW_REALLOC)
    hg_say(self->text, _("%s re-allocated that block, and only what realloc returned leads to it."),
           line);
  else if (name)
    hg_say(self->text, _("%s freed that block, through %s."), line, name);
  else
    hg_say(self->text, _("%s freed that block."), line);
}

static void say_use_of_freed(const Account *self) {
  const HgFault fault = self->misuse->row->fault.access;
  if (!self->misuse->text && !self->misuse->function && !self->object->maker)
    return;
  if (fault == HG_FAULT_FREE)
    hg_say(self->text, _("%s frees %s again."), self->line,
           self->misuse->text ? self->misuse->text : _("a block"));
  else if (fault == HG_FAULT_REALLOC)
    hg_say(self->text, _("%s re-allocates %s, but its block is gone."), self->line,
           hg_account_name(self));
  else
    hg_say(self->text, _("%s, but its block is gone."), hg_account_action(self));
  if (!hg_say_growth(self))
    say_who_freed(self);
  hg_say_shallow_copy(self);
}

static void say_bad_free(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  const HgTarget target = hg_moment_target(&misuse->moment, misuse->about.address);
  const char *name = misuse->text ? misuse->text : _("a pointer");
  const char *action = keep(self, g_strdup_printf(misuse->row->fault.access == HG_FAULT_FREE
                                                      ? _("%s frees %s")
                                                      : _("%s re-allocates %s"),
                                                  self->line, name));
  if (self->object->block && misuse->text && misuse->offset > 0)
    hg_say(self->text, _("%s, which points %s into the block from %s."), action,
           HG_BYTES((guint64)misuse->offset), hg_account_line(self, self->object->born));
  else if (target.kind == HG_TARGET_STRING)
    hg_say(self->text, _("%s, which points to a string literal."), action);
  else if (target.object && !self->object->block)
    hg_say(self->text, _("%s, but %s is a variable, not a block."), action,
           hg_account_describe(self, hg_datum_of(self->memory, target.object)));
  else
    return;
  const char *line = keep(self, hg_memory_line_text(self->memory, misuse->moment.step));
  hg_say(self->text, "%s",
         strstr(line, "delete") ? _("Only the address that new returned can be deleted.")
                                : _("Only the address that malloc returned can be freed."));
}

static void say_end_of_local(const Account *self) {
  const HgCallFrame *frame = hg_memory_frame(self->memory, self->object->frame);
  const guint32 last_step = MIN(self->object->died - 1, self->misuse->moment.step);
  if (frame->returned <= last_step)
    hg_say(self->text, _("It was a local variable of %s, which returned at %s."), frame->function,
           hg_account_line(self, frame->returned));
  else
    hg_say(self->text, _("It was declared at %s, and ended with the braces around it."),
           hg_account_declaration(self, FALSE));
}

static void say_dead_local(const Account *self) {
  const char *function = hg_memory_frame(self->memory, self->object->frame)->function;
  if (!self->object->name || !function) {
    hg_say(self->text, _("%s, but the local variable that was there no longer exists."),
           hg_account_action(self));
  } else if (self->misuse->row->fault.access == HG_FAULT_DEAD_RETURN) {
    hg_say(self->text, _("%s returns the address of %s, which ends when %s returns."), self->line,
           self->object->name, function);
    hg_say(self->text, "%s", _("A block from malloc would last until it is freed."));
  } else {
    hg_say(self->text, _("%s, but %s no longer exists."), hg_account_action(self),
           self->object->name);
    say_end_of_local(self);
  }
}

static void say_overlap(const Account *self) {
  const char *function = self->misuse->function ? self->misuse->function : "memcpy";
  const char *name = self->misuse->datum.object ? hg_account_name(self) : _("memory");
  hg_say(self->text, _("%s has %s copy within %s, from a range that overlaps the one it writes."),
         self->line, function, name);
  hg_say(self->text, "%s",
         strstr(function, "printf") ? _("Print into another array, or at the end of this string.")
                                    : _("Only memmove may do that."));
}

void hg_say_misuse(GString *text, const HgProgram *program, const HgFinding *finding,
                   GArray *mentions) {
  static void (*const tellers[HG_N_FINDING_KINDS])(const Account *self) = {
      [HG_FINDING_DOUBLE_FREE] = say_use_of_freed, [HG_FINDING_USE_AFTER_FREE] = say_use_of_freed,
      [HG_FINDING_BAD_FREE] = say_bad_free,        [HG_FINDING_OVERFLOW] = hg_say_overflow,
      [HG_FINDING_CRASH] = hg_say_crash,           [HG_FINDING_UNSET] = hg_say_unset,
      [HG_FINDING_DEAD_LOCAL] = say_dead_local,    [HG_FINDING_OVERLAP] = say_overlap,
      [HG_FINDING_MISMATCH] = hg_say_mismatch};
  /* Without that row, the values of a step are not those of the moment of the access. */
  if (!tellers[finding->kind] || !hg_recording_about(program->recording, finding->row).kind)
    return;
  g_auto(HgMisuse) misuse = hg_misuse_new(program, finding->step, finding->row);
  g_autoptr(GPtrArray) scratch = g_ptr_array_new_with_free_func(g_free);
  const HgMemory *memory = misuse.moment.memory;
  Account self = {text, program,  memory, &misuse, hg_memory_object(memory, misuse.object),
                  NULL, mentions, scratch};
  self.line = hg_account_subject(&self, finding->step);
  tellers[finding->kind](&self);
}
