/* What a line of C did, in the terms of that line. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "explain/hg-explain-values.h"
#include "values/hg-containers.h"
#include "values/hg-value-text.h"

#define MOST_VALUES_TOLD 3
#define MOST_WORDS_READ 4096
#define MOST_ARGUMENTS 6
#define LONGEST_VALUE 70

typedef struct {
  GString *text;
  const HgMemory *memory;
  const HgMoment *moment;
  guint32 step;
  const HgCallFrame *frame;
  const GArray *expressions;
  const char *line; /* "Line 7" */
  GArray *changed;  /* HgDatum */
  const HgNames *labels;
  guint untold;
  gboolean tells_of_container;
} Telling;

/* A fragment's first line runs in the step that starts main, which is told as any other. */
static gboolean is_call(const Telling *self) {
  return self->frame->born == self->step && self->frame->depth > 1;
}

static void say_arguments(const Telling *self) {
  g_autoptr(GArray) variables =
      hg_memory_list_variables(self->memory, hg_moment_top_frame(self->moment), self->step);
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < MIN(variables->len, MOST_ARGUMENTS); i++) {
    const guint32 object = g_array_index(variables, guint32, i);
    g_autofree char *value =
        hg_describe_value(self->moment, hg_datum_of(self->memory, object), LONGEST_VALUE);
    g_string_append_printf(list, g_str_has_prefix(value, "→") ? "%s%s %s" : "%s%s = %s",
                           i ? ", " : "", hg_memory_object(self->memory, object)->name, value);
  }
  if (list->len)
    hg_say(self->text, _("%s is called with %s."), self->frame->function, list->str);
  else
    hg_say(self->text, _("%s is called."), self->frame->function);
}

static void say_return(const Telling *self) {
  const HgDataType *type = hg_memory_type(self->memory, self->frame->result_type);
  const guint spare_bits = 64 - 8 * (guint)CLAMP(type->size, 1, HG_WORD_SIZE);
  const guint64 bits = self->frame->result << spare_bits;
  const HgScalar result = {HG_SCALAR_SET,
                           .bits = type->kind == HG_DATA_SIGNED || type->kind == HG_DATA_ENUM
                                       ? (guint64)((gint64)bits >> spare_bits)
                                       : bits >> spare_bits};
  const HgTarget target =
      hg_moment_target(self->moment, type->kind == HG_DATA_POINTER ? result.bits : 0);
  g_autofree char *pointee = target.object ? hg_describe_target(self->moment, target, type) : NULL;
  g_autoptr(GString) value = g_string_new(NULL);
  if (type->kind == HG_DATA_POINTER)
    hg_target_append_text(value, target, LONGEST_VALUE);
  else if (self->frame->result_type)
    hg_scalar_append_text(value, result, type);
  if (pointee)
    hg_say(self->text, _("%s returns a pointer to %s."), self->frame->function, pointee);
  else if (value->len && target.kind != HG_TARGET_ELSEWHERE && target.kind != HG_TARGET_DEAD_LOCAL)
    hg_say(self->text, _("%s returns %s."), self->frame->function, value->str);
  else
    hg_say(self->text, _("%s returns."), self->frame->function);
}

static void say_library_call(const Telling *self, const HgCallRow *call, HgMaker maker) {
  const guint64 size = hg_recording_block(self->memory->recording,
                                          call->new_block ? call->new_block : call->old_block)
                           ->size;
  if (maker == HG_MADE_BY_VECTOR)
    hg_say(self->text,
           call->new_block ? _("%s has a vector allocate %s.") : _("%s has a vector free %s."),
           self->line, HG_BYTES(size));
  else
    hg_say(self->text,
           call->new_block ? _("%s has the library allocate %s.")
                           : _("%s has the library free %s."),
           self->line, HG_BYTES(size));
}

static void say_call(const Telling *self, const HgCallRow *call) {
  const HgMemory *memory = self->memory;
  const HgObject *block = hg_memory_object(memory, hg_memory_find_block(memory, call->new_block));
  const char *type = hg_memory_type(memory, block->type)->name;
  const HgRecordedBlock *old = hg_recording_block(memory->recording, call->old_block);
  g_autofree char *origin =
      call->old_block ? hg_recording_site_to_string(memory->recording, old->site) : NULL;
  const HgMaker maker =
      hg_recording_made(memory->recording, call->new_block ? call->new_block : call->old_block)
          .maker;
  if (maker >= HG_MADE_BY_VECTOR)
    say_library_call(self, call, maker);
  else if (call->kind == HG_ROW_FREE && call->label)
    hg_say(self->text, _("%s frees the block that %s points to."), self->line,
           hg_names_text(self->labels, call->label));
  else if (call->kind == HG_ROW_FREE)
    hg_say(self->text, _("%s frees the block of %s from %s."), self->line, HG_BYTES(old->size),
           origin);
  else if (call->kind == HG_ROW_REALLOC)
    hg_say(self->text, _("%s re-allocates a block from %s to %s."), self->line, HG_BYTES(old->size),
           HG_BYTES(call->size));
  else if (type && !g_str_has_prefix(type, "byte"))
    /* Translators: the last is a type, as in "Line 7 allocates 24 bytes (node)." */
    hg_say(self->text, _("%s allocates %s (%s)."), self->line, HG_BYTES(call->size), type);
  else
    hg_say(self->text, _("%s allocates %s."), self->line, HG_BYTES(call->size));
}

/* The whole of what was declared or assigned, if that is more than the part that changed. */
static HgDatum widen(const Telling *self, HgDatum leaf) {
  const HgObject *object = hg_memory_object(self->memory, leaf.object);
  if (!object->block && object->born == self->step)
    return hg_datum_of(self->memory, leaf.object);
  for (guint i = 0; i < self->expressions->len; i++) {
    const HgExpression *expression = hg_expression(self->expressions, i);
    if (expression->is_assigned &&
        hg_datum_size(self->memory, expression->datum) >= hg_datum_size(self->memory, leaf) &&
        hg_datum_type(self->memory, expression->datum)->kind != HG_DATA_ARRAY &&
        hg_datum_covers(self->memory, expression->datum, leaf.object, leaf.offset) &&
        !(expression->datum.field && expression->datum.field->bits))
      return expression->datum;
  }
  return leaf;
}

static gboolean is_noted(const Telling *self, HgDatum datum) {
  for (guint i = 0; i < self->changed->len; i++) {
    if (hg_datum_equals(g_array_index(self->changed, HgDatum, i), datum))
      return TRUE;
  }
  return FALSE;
}

/* A string or a container is told as a whole, wherever its elements lie. */
static void note_containers(Telling *self) {
  for (guint i = 0;
       i < self->expressions->len && self->changed->len < MOST_VALUES_TOLD && !is_call(self); i++) {
    const HgDatum datum = hg_expression(self->expressions, i)->datum;
    if (hg_datum_type(self->memory, datum)->meaning < HG_MEANS_VECTOR || is_noted(self, datum) ||
        !hg_contents_changed_at(self->moment, datum))
      continue;
    g_array_append_val(self->changed, datum);
    self->tells_of_container = TRUE;
  }
}

static gboolean note_change(const HgMemory *memory, HgDatum leaf, gpointer telling) {
  Telling *self = telling;
  const HgDatum character = hg_type_is_text(memory, hg_datum_type(memory, leaf))
                                ? hg_datum_only_change(memory, leaf, self->step)
                                : (HgDatum){0};
  const HgDatum datum = widen(self, character.object ? character : leaf);
  const HgObject *object = hg_memory_object(memory, leaf.object);
  /* The sentence on a new block tells of its text, and that on a call of its arguments. */
  if (object->born == self->step && (object->block || is_call(self)))
    return FALSE;
  g_autofree char *name = object->maker >= HG_MADE_BY_VECTOR
                              ? hg_expressions_name(self->expressions, memory, leaf)
                              : NULL;
  if (is_noted(self, datum) ||
      (object->maker >= HG_MADE_BY_VECTOR && (!name || self->tells_of_container)))
    return TRUE;
  if (!hg_datum_changed_at(memory, leaf, self->step))
    return TRUE;
  if (self->changed->len < MOST_VALUES_TOLD)
    g_array_append_val(self->changed, datum);
  else
    self->untold++;
  return TRUE;
}

static char *name_datum(const Telling *self, HgDatum datum) {
  const HgObject *object = hg_memory_object(self->memory, datum.object);
  g_autoptr(GArray) scope = hg_expressions_in_scope(self->moment);
  g_autofree char *own = hg_describe_datum(self->moment, datum);
  g_autofree char *used = hg_expressions_name(self->expressions, self->memory, datum);
  used = used ? used : hg_expressions_name(scope, self->memory, datum);
  if (used && !object->block && !g_str_has_prefix(used, object->name))
    /* Translators: two names for one thing, as in "*a, which is x in main," becomes 2. */
    return g_strdup_printf(_("%s, which is %s,"), used, own);
  return g_strdup(used ? used : own);
}

static void say_value(const Telling *self, HgDatum datum) {
  const HgObject *object = hg_memory_object(self->memory, datum.object);
  const HgDataType *type = hg_datum_type(self->memory, datum);
  const HgTarget target =
      hg_type_reads_as_pointer(type) ? hg_moment_follow(self->moment, datum) : (HgTarget){0};
  g_autofree char *name = name_datum(self, datum);
  g_autofree char *value = target.object ? hg_describe_target(self->moment, target, type)
                                         : hg_describe_value(self->moment, datum, LONGEST_VALUE);
  if (target.object && type->meaning == HG_MEANS_REFERENCE)
    hg_say(self->text, _("%s is another name for %s."), name, value);
  else if (target.object || target.kind == HG_TARGET_STRING)
    hg_say(self->text, _("%s now points to %s."), name, value + (target.object ? 0 : strlen("→ ")));
  else if (target.kind == HG_TARGET_ELSEWHERE)
    hg_say(self->text, _("%s now points to memory that is not shown."), name);
  else if (target.kind == HG_TARGET_DEAD_LOCAL)
    hg_say(self->text, _("%s now points to a variable that no longer exists."), name);
  else if (g_str_equal(value, "?"))
    hg_say(self->text, _("%s gets a value that was never set."), name);
  else
    hg_say(self->text, object->born == self->step ? _("%s starts as %s.") : _("%s becomes %s."),
           name, value);
}

static void say_changes(Telling *self) {
  const guint32 first = hg_memory_step(self->memory, self->step)->first_change;
  const guint32 end = hg_memory_changes_end(self->memory, self->step);
  note_containers(self);
  for (guint32 i = first; i < MIN(end, first + MOST_WORDS_READ); i++) {
    const HgChangedWord *change = hg_memory_change(self->memory, i);
    hg_datum_visit_word(self->memory, change->object, change->word, note_change, self);
  }
  for (guint i = 0; i < self->changed->len; i++)
    say_value(self, g_array_index(self->changed, HgDatum, i));
  if (self->untold)
    hg_say(self->text, "%s", _("More values change too."));
}

static void say_declarations(const Telling *self) {
  g_autoptr(GArray) variables =
      hg_memory_list_variables(self->memory, hg_moment_top_frame(self->moment), self->step);
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint i = 0; i < variables->len; i++) {
    const guint32 number = g_array_index(variables, guint32, i);
    const HgObject *variable = hg_memory_object(self->memory, number);
    if (variable->born == self->step &&
        hg_memory_filling(self->memory, number, 0, variable->size, self->step) == HG_FILLING_UNSET)
      g_string_append_printf(names, "%s%s", count++ ? ", " : "", variable->name);
  }
  if (count)
    hg_say(self->text, ngettext("%s has no value yet.", "%s have no values yet.", count),
           names->str);
}

static void say_text(const Telling *self, gsize start, gsize end, gboolean is_typed) {
  g_autofree char *text = g_strndup(self->memory->recording->output->str + start,
                                    MIN(end - start, 4 * LONGEST_VALUE + 1));
  g_autoptr(GString) quoted = g_string_new(NULL);
  hg_append_quoted(quoted, text, LONGEST_VALUE);
  if (*text && is_typed)
    hg_say(self->text, _("The input is %s."), quoted->str);
  else if (*text)
    hg_say(self->text, _("%s prints %s."), self->line, quoted->str);
}

static void say_output(const Telling *self) {
  const HgRecording *recording = self->memory->recording;
  const HgRecordedStep *place = hg_recording_step(recording, self->step);
  gsize said = place[-1].output_end;
  for (guint32 i = place->first_row; i < hg_recording_step_end(recording, self->step); i++) {
    const HgPrintRow *typed = &hg_recording_row(recording, i)->print;
    if (typed->kind != HG_ROW_TYPED)
      continue;
    say_text(self, said, typed->offset, FALSE);
    said = typed->offset + typed->length;
    say_text(self, typed->offset, said, TRUE);
  }
  say_text(self, said, place->output_end, FALSE);
}

static gboolean repeats_earlier(const GArray *expressions, guint index) {
  for (guint i = 0; i < index; i++) {
    if (hg_datum_equals(hg_expression(expressions, i)->datum,
                        hg_expression(expressions, index)->datum))
      return TRUE;
  }
  return FALSE;
}

/* "i = 3, n = 10": the numbers and pointers that the line names. */
static GString *list_operands(const Telling *self) {
  GString *list = g_string_new(NULL);
  for (guint i = 0, count = 0; i < self->expressions->len && count < MOST_VALUES_TOLD; i++) {
    const HgExpression *operand = hg_expression(self->expressions, i);
    if (!hg_type_is_scalar(hg_datum_type(self->memory, operand->datum)) ||
        repeats_earlier(self->expressions, i))
      continue;
    count++;
    g_autofree char *value = hg_describe_value(self->moment, operand->datum, LONGEST_VALUE);
    g_string_append_printf(list, g_str_has_prefix(value, "→") ? "%s%s %s" : "%s%s = %s",
                           list->len ? ", " : "", operand->text, value);
  }
  return list;
}

static void say_no_change(const Telling *self) {
  const guint32 next = MIN(self->step + 1, hg_memory_last_step(self->memory));
  const HgCallFrame *callee =
      hg_memory_frame(self->memory, hg_memory_step(self->memory, next)->frame);
  const HgCallFrame *former =
      hg_memory_frame(self->memory, hg_memory_step(self->memory, self->step - 1)->frame);
  const HgExpression *assigned = NULL;
  g_autofree char *code = hg_memory_line_text(self->memory, self->step);
  g_autofree char *next_line = hg_memory_place_to_string(self->memory, next, FALSE);
  g_autoptr(GString) operands = list_operands(self);
  for (guint i = self->expressions->len; i-- > 0;)
    assigned = hg_expression(self->expressions, i)->is_assigned
                   ? hg_expression(self->expressions, i)
                   : assigned;
  if (self->frame->born == self->step)
    hg_say(self->text, _("%s starts."), self->frame->function);
  else if (callee->born == next && next > self->step)
    hg_say(self->text, _("%s calls %s."), self->line, callee->function);
  else if (former->returned == self->step - 1)
    hg_say(self->text, _("%s goes on, now that %s has returned."), self->line, former->function);
  else if (operands->len &&
           g_regex_match_simple("\\b(if|while|for|switch)\\s*\\(", code, G_REGEX_RAW, 0))
    /* Translators: "Line 9 finds i = 3, n = 10. Next is line 12." */
    hg_say(self->text, _("%s finds %s. Next is %s."), self->line, operands->str, next_line);
  else if (assigned &&
           hg_datum_read(self->memory, assigned->datum, self->step).state == HG_SCALAR_UNSET)
    hg_say(self->text,
           _("%s gives %s a value that means nothing: it comes from what was never set."),
           self->line, assigned->text);
  else if (assigned)
    hg_say(self->text, _("%s leaves %s as it was."), self->line, assigned->text);
  else
    hg_say(self->text, _("%s changes no value. Next is %s."), self->line, next_line);
}

void hg_say_line(GString *text, const HgProgram *program, guint32 step) {
  const HgMemory *memory = hg_memory_of(program);
  const HgRecording *recording = program->recording;
  const HgMoment moment = {memory, step};
  g_autoptr(GArray) expressions = hg_expressions_of_line(&moment);
  g_autoptr(GArray) changed = g_array_new(FALSE, FALSE, sizeof(HgDatum));
  g_autofree char *line = hg_memory_place_to_string(memory, step, TRUE);
  Telling self = {text,
                  memory,
                  &moment,
                  step,
                  hg_memory_frame(memory, hg_moment_top_frame(&moment)),
                  expressions,
                  line,
                  changed,
                  .labels = program->names};
  if (is_call(&self))
    say_arguments(&self);
  for (guint32 i = hg_recording_step(recording, step)->first_row;
       i < hg_recording_step_end(recording, step); i++) {
    if (hg_row_is_call(hg_recording_row(recording, i)))
      say_call(&self, &hg_recording_row(recording, i)->call);
  }
  if (!recording->last_followed_step || step < recording->last_followed_step) {
    say_changes(&self);
    say_declarations(&self);
  }
  say_output(&self);
  if (self.frame->returned == step)
    say_return(&self);
  if (!text->len)
    say_no_change(&self);
}
