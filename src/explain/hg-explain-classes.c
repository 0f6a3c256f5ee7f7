/* The mistakes that C++ adds, in words: with new and delete, containers, copies and constructors.
 */
#include <glib/gi18n.h>

#include "explain/hg-explain-misuse.h"
#include "explain/hg-explain-values.h"
#include "values/hg-ownership.h"

#define MOST_BLOCKS_TRIED 4

static const char *name_pointer(const Account *self) {
  return self->misuse->text ? self->misuse->text : _("a pointer");
}

static void say_base_delete(GString *text, const HgProgram *program, guint32 row) {
  const HgMemory *memory = hg_memory_of(program);
  const guint32 block =
      hg_memory_find_block(memory, hg_recording_row(program->recording, row)->fault.block);
  const char *type = hg_memory_type(memory, hg_memory_object(memory, block)->type)->name;
  const char *base =
      hg_names_text(program->names, hg_recording_about(program->recording, row).function);
  hg_say(text,
         _("The object is of class %s, but only its %s part is destroyed, since %s has no virtual "
           "destructor."),
         type ? type : "?", base, base);
}

void hg_say_mismatch(const Account *self) {
  static const char *const pairs[HG_N_MAKERS][2] = {[HG_MADE_BY_MALLOC] = {"malloc", "free"},
                                                    [HG_MADE_BY_NEW] = {"new", "delete"},
                                                    [HG_MADE_BY_NEW_ARRAY] = {"new[]", "delete[]"}};
  const HgMisuse *misuse = self->misuse;
  const char *const *right =
      pairs[hg_recording_made(self->program->recording, misuse->row->fault.block).maker];
  if (!misuse->function)
    return;
  if (misuse->row->fault.access == HG_FAULT_BASE_DELETE) {
    hg_say(self->text, _("%s deletes %s through a pointer to its base class."), self->line,
           misuse->text ? misuse->text : _("an object"));
    say_base_delete(self->text, self->program,
                    hg_recording_find_base_delete(self->program->recording, misuse->moment.step));
    return;
  }
  hg_say(self->text, _("%s frees %s with %s."), self->line, name_pointer(self), misuse->function);
  if (right[0])
    hg_say(self->text, _("%s allocated that block with %s, which needs %s."),
           hg_account_subject(self, self->object->born), right[0], right[1]);
  else
    hg_say(self->text, "%s", _("That block belongs to a container, which frees it itself."));
}

static const char *name_container(const Account *self) {
  if (self->misuse->base_text)
    return self->misuse->base_text;
  return self->misuse->base.object ? hg_account_describe(self, self->misuse->base)
                                   : _("a container");
}

void hg_say_past_size(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  const HgFaultRow *fault = &misuse->row->fault;
  if (fault->access == HG_FAULT_AT_END) {
    hg_say(self->text, _("%s follows %s, which is the end() of its container."), self->line,
           misuse->base.object ? name_container(self) : _("an iterator"));
    hg_say(self->text, "%s", _("No element is there; find returns end() when the key is missing."));
    return;
  }
  if (fault->access == HG_FAULT_EMPTY) {
    hg_say(self->text, _("%s takes an element from %s, which is empty."), self->line,
           name_container(self));
    hg_say(self->text, "%s", _("top, front, back and pop do not check that; ask empty() first."));
    return;
  }
  g_autofree char *use =
      misuse->text ? g_strdup(hg_account_action(self))
                   : g_strdup_printf(
                         _("%s uses the index %s"), self->line,
                         keep(self, g_strdup_printf("%" G_GINT64_FORMAT, (gint64)fault->offset)));
  const gboolean is_vector = hg_datum_type(self->memory, misuse->base)->meaning == HG_MEANS_VECTOR;
  const guint64 capacity = is_vector ? hg_vector_extent(&misuse->moment, misuse->base).capacity : 0;
  hg_say(self->text, _("%s, but the size of %s is %s."), use, name_container(self),
         HG_NUMBER(fault->size));
  if (fault->offset < capacity)
    hg_say(self->text,
           _("Its capacity of %s is only room to grow into; push_back and resize add elements, and "
             "[] does not."),
           HG_NUMBER(capacity));
  else if (fault->size)
    hg_say(self->text, _("The indexes go from 0 to %s."), HG_NUMBER(fault->size - 1));
  else
    hg_say(self->text, "%s", _("push_back and resize add elements, and [] does not."));
}

gboolean hg_say_growth(const Account *self) {
  const guint32 step = self->object->died;
  const HgDatum vector = hg_find_grown_vector(self->memory, self->misuse->object);
  if (vector.object)
    hg_say(self->text,
           _("%s made the vector %s grow, which moved its elements to a new block and left every "
             "pointer, reference and iterator to them dangling."),
           hg_account_subject(self, step),
           keep(self, hg_describe_datum(&(HgMoment){self->memory, step}, vector)));
  return vector.object != 0;
}

void hg_say_shallow_copy(const Account *self) {
  const HgShallowCopy copy = hg_find_shallow_copy(self->memory, self->misuse->object);
  if (!copy.step && hg_has_two_counts(self->memory, self->misuse->object))
    hg_say(self->text, "%s",
           _("Two shared_ptr were each made from the plain pointer, so each has a count of its "
             "own. Copy the first shared_ptr instead."));
  if (!copy.step)
    return;
  const char *type = hg_datum_type(self->memory, copy.copy)->name;
  hg_say(self->text, _("%s made %s a copy of %s, and copied only the pointer %s, not its block."),
         hg_account_subject(self, copy.step),
         keep(self, hg_describe_datum(&(HgMoment){self->memory, copy.seen}, copy.copy)),
         keep(self, hg_describe_datum(&(HgMoment){self->memory, copy.seen}, copy.original)),
         copy.member->name);
  hg_say(
      self->text,
      _("%s needs a copy constructor and a copy assignment that give the copy a block of its own."),
      type);
}

gboolean hg_say_unset_member(const Account *self) {
  const HgDatum member = self->misuse->datum;
  const guint32 step = hg_find_constructor(&self->misuse->moment, member);
  if (step)
    hg_say(self->text, _("The constructor at %s does not set %s."), hg_account_line(self, step),
           member.field->name);
  return step != 0;
}

void hg_say_uncaught(const Account *self) {
  const char *thrown = self->misuse->function ? self->misuse->function : "?";
  const char *text = strstr(thrown, ": ");
  g_autofree char *type = g_strndup(thrown, text ? (gsize)(text - thrown) : strlen(thrown));
  hg_say(self->text, _("%s throws an exception of type %s, and nothing catches it."), self->line,
         type);
  if (text)
    hg_say(self->text, _("Its text is “%s”."), text + strlen(": "));
}

/* The first block of a finding may be that of a count, which no cycle passes through. */
static const HgField *find_cycle_among_lost(const HgProgram *program, const HgFinding *finding,
                                            gboolean *is_counted) {
  const HgRecording *recording = program->recording;
  const HgField *member = NULL;
  const guint32 end =
      MIN(hg_recording_step_end(recording, finding->step), finding->row + MOST_BLOCKS_TRIED);
  for (guint32 i = finding->row; i < end && !member; i++) {
    const HgRow *row = hg_recording_row(recording, i);
    if (hg_losses_are_alike(recording, hg_recording_row(recording, finding->row), row) &&
        hg_recording_made(recording, row->loss.block).maker)
      member = hg_find_owning_cycle(&(HgMoment){hg_memory_of(program), finding->step},
                                    hg_memory_find_block(hg_memory_of(program), row->loss.block),
                                    is_counted);
  }
  return member;
}

static gboolean frees_container(const HgRecording *recording, guint32 step) {
  for (guint32 i = hg_recording_step(recording, step)->first_row;
       i < hg_recording_step_end(recording, step); i++) {
    const HgRow *row = hg_recording_row(recording, i);
    if (row->kind == HG_ROW_FREE &&
        hg_recording_made(recording, row->call.old_block).maker >= HG_MADE_BY_VECTOR)
      return TRUE;
  }
  return FALSE;
}

static gboolean is_held_by_member(const HgProgram *program, const HgFinding *finding) {
  const HgRow *row = hg_recording_row(program->recording, finding->row);
  const HgMaker maker = hg_recording_made(program->recording, row->loss.block).maker;
  return (maker == HG_MADE_BY_NEW || maker == HG_MADE_BY_NEW_ARRAY) && row->loss.label &&
         strchr(hg_names_text(program->names, row->loss.label), '.');
}

void hg_say_why_lost(GString *text, const HgProgram *program, const HgFinding *finding) {
  const HgRecording *recording = program->recording;
  const HgLoss way = hg_recording_row(recording, finding->row)->loss.way;
  const guint32 base_delete = hg_recording_find_base_delete(recording, finding->step);
  gboolean is_counted = FALSE;
  const HgField *member = find_cycle_among_lost(program, finding, &is_counted);
  if (base_delete)
    say_base_delete(text, program, base_delete);
  else if (member && !is_counted)
    hg_say(text, _("The objects own each other in a cycle, through %s, so nothing deletes them."),
           member->name);
  else if (member)
    hg_say(text,
           _("The objects own each other in a cycle of shared_ptr, through %s, so no count falls "
             "to 0. Make one link of the cycle a weak_ptr."),
           member->name);
  else if ((way == HG_LOST_WITH_HOLDER || way == HG_LOST_WITH_MEMBER) &&
           frees_container(recording, finding->step))
    hg_say(text, "%s",
           _("A container frees its own blocks, but does not delete what its pointers lead to."));
  else if (way == HG_LOST_WITH_SCOPE && is_held_by_member(program, finding))
    hg_say(text, "%s",
           _("The pointer is a member, so its class needs a destructor that deletes what it leads "
             "to."));
}
