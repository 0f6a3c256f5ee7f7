/* An access outside its array or its block, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-misuse.h"

/* The array that is left; for anything else, as if it were an array of one. */
typedef struct {
  gint64 start; /* of the access, in that */
  guint64 size;
  const HgDataType *element;
  guint64 count;
  gboolean is_block;
  gboolean is_array;
} Bounds;

static Bounds find_bounds(const Account *self) {
  const HgDatum datum = self->misuse->datum;
  const HgDataType *type = hg_datum_type(self->memory, datum);
  const gboolean is_whole = hg_datum_equals(datum, hg_datum_of(self->memory, datum.object));
  Bounds bounds = {(gint64)((guint64)self->misuse->offset - datum.offset),
                   is_whole ? self->object->size : hg_datum_size(self->memory, datum), type,
                   .is_block = is_whole && self->object->block,
                   .is_array = type->kind == HG_DATA_ARRAY};
  bounds.element = bounds.is_array ? hg_memory_type(self->memory, type->element) : type;
  bounds.count = bounds.size / MAX(bounds.element->size, 1);
  return bounds;
}

static const char *name_array(const Account *self, const Bounds *bounds) {
  const HgMisuse *misuse = self->misuse;
  if (bounds->is_block)
    return misuse->text ? _("its block") : _("a block");
  return hg_datum_equals(misuse->base, misuse->datum) ? misuse->base_text
                                                      : hg_account_describe(self, misuse->datum);
}

/* Whether the line that last changed the index compares it by that sign. */
static gboolean is_counted_with(const Account *self, guint32 step, const char *sign) {
  const HgDatum counter = self->misuse->counter;
  const char *name = hg_memory_object(self->memory, counter.object)->name;
  if (!name || counter.field)
    return FALSE;
  g_autofree char *line = hg_memory_line_text(self->memory, step);
  g_autofree char *escaped = g_regex_escape_string(name, -1);
  g_autofree char *pattern = g_strdup_printf("\\bfor\\b.*;\\s*%s\\s*%s", escaped, sign);
  return g_regex_match_simple(pattern, line, G_REGEX_RAW, 0);
}

static void say_where_index_is_from(const Account *self, const Bounds *bounds) {
  const HgMisuse *misuse = self->misuse;
  const HgProvenance origin = hg_datum_provenance(&misuse->moment, misuse->counter);
  const HgScalar index = hg_datum_read(self->memory, misuse->counter, misuse->moment.step);
  if (origin.source != HG_FROM_ASSIGNMENT || index.state != HG_SCALAR_SET)
    return;
  if ((guint64)bounds->start == bounds->size && is_counted_with(self, origin.step, "<="))
    hg_say(self->text, _("The loop at %s tests with <=, which lets that index through."),
           hg_account_line(self, origin.step));
  else if (bounds->start < 0)
    hg_say(self->text, _("%s became %s at %s."), hg_account_describe(self, misuse->counter),
           keep(self, g_strdup_printf("%" G_GINT64_FORMAT, (gint64)index.bits)),
           hg_account_line(self, origin.step));
}

static void say_extent(const Account *self, const Bounds *bounds) {
  const gboolean is_counted = bounds->count && (bounds->is_array || self->misuse->has_index);
  const char *amount = is_counted ? hg_account_count(self, bounds->count, bounds->element)
                                  : keep(self, g_strdup(HG_BYTES(bounds->size)));
  const guint32 site = hg_recording_block(self->program->recording, self->object->block)->site;
  const gboolean is_birth_known =
      hg_recording_step(self->program->recording, self->object->born)->line ==
      hg_recording_site(self->program->recording, site)->line;
  const char *line =
      bounds->is_block && is_birth_known ? hg_account_subject(self, self->object->born) : NULL;
  if (line && is_counted)
    hg_say(self->text, _("%s allocated %s, so the last index is %s."), line, amount,
           HG_NUMBER(bounds->count - 1));
  else if (line)
    hg_say(self->text, _("%s allocated only %s."), line, amount);
  else if (bounds->is_array && is_counted)
    hg_say(self->text, _("It holds %s, so the last index is %s."), amount,
           HG_NUMBER(bounds->count - 1));
  else if (!bounds->is_block)
    hg_say(self->text, _("That is one %s, not an array."), bounds->element->name);
}

static void say_element_outside(const Account *self, const Bounds *bounds) {
  hg_say(self->text,
         bounds->start < 0 ? _("%s, before the start of %s.") : _("%s, past the end of %s."),
         hg_account_action(self), name_array(self, bounds));
  if (bounds->start >= 0 && bounds->is_block && hg_say_wrong_size(self))
    return;
  if (bounds->start >= 0)
    say_extent(self, bounds);
  say_where_index_is_from(self, bounds);
}

static gboolean is_among(const char *function, const char *names) {
  g_auto(GStrv) list = g_strsplit(names, " ", -1);
  return g_strv_contains((const char *const *)list, function);
}

/* "p, which points to scores in main", if the line has another name for it. */
static const char *name_argument(const Account *self, const Bounds *bounds) {
  const HgMisuse *misuse = self->misuse;
  if (bounds->is_block || !misuse->text ||
      hg_datum_type(self->memory, misuse->base)->kind != HG_DATA_POINTER)
    return hg_account_name(self);
  return keep(self, g_strdup_printf(_("%s through %s"), hg_account_describe(self, misuse->datum),
                                    misuse->text));
}

static void say_text_too_long(const Account *self, const Bounds *bounds, guint64 room) {
  const char *function = self->misuse->function;
  const guint64 size = self->misuse->size;
  const char *name = name_argument(self, bounds);
  if (is_among(function, "strcpy stpcpy"))
    hg_say(self->text, _("%s copies %s characters into %s, which holds %s."), self->line,
           HG_COUNT(size), name, HG_COUNT(room));
  else
    hg_say(self->text, _("%s has %s put %s characters, counting the \\0, into %s, which holds %s."),
           self->line, function, HG_COUNT(size), name, HG_COUNT(room));
  if (bounds->is_block && hg_say_wrong_size(self))
    return;
  if (size == room + 1)
    hg_say(self->text, "%s", _("The \\0 at the end needs a byte too."));
  else if (g_str_equal(function, "gets"))
    hg_say(self->text, "%s", _("gets cannot be told how much room there is; fgets can."));
  else if (strstr(function, "scanf") && room > 1)
    hg_say(self->text, _("A width in the format, as in %%%ss, would stop it in time."),
           HG_NUMBER(room - 1));
  else if (is_among(function, "fgets snprintf"))
    hg_say(self->text, _("%s was told that there is more room than that."), function);
}

static void say_range_too_long(const Account *self, const Bounds *bounds, guint64 room) {
  const HgMisuse *misuse = self->misuse;
  const guint64 unit = bounds->element->size;
  const gboolean is_counted = bounds->is_array && unit > 1 && misuse->size % unit == 0;
  hg_say(self->text,
         misuse->verb == HG_VERB_WRITES ? _("%s has %s write %s into %s, which holds %s.")
                                        : _("%s has %s read %s from %s, which holds %s."),
         self->line, misuse->function,
         is_counted ? hg_account_count(self, misuse->size / unit, bounds->element)
                    : HG_BYTES(misuse->size),
         name_argument(self, bounds), HG_COUNT(is_counted ? room / unit : room));
  if (bounds->is_block && hg_say_wrong_size(self))
    return;
  if (strstr(misuse->function, "scanf"))
    hg_say(self->text, _("The format is for a larger type than %s."), bounds->element->name);
}

static void say_call_outside(const Account *self, const Bounds *bounds) {
  const HgMisuse *misuse = self->misuse;
  const guint64 room = bounds->size - (guint64)bounds->start;
  const gboolean takes_bytes =
      is_among(misuse->function, "memcpy memmove memset memcmp fread fwrite read qsort strncpy");
  const gboolean holds_text = bounds->element->size == 1 && (bounds->is_array || bounds->is_block);
  if (takes_bytes ||
      (strstr(misuse->function, "scanf") && !holds_text && misuse->verb == HG_VERB_WRITES)) {
    say_range_too_long(self, bounds, room);
  } else if (misuse->verb == HG_VERB_WRITES) {
    say_text_too_long(self, bounds, room);
  } else {
    hg_say(self->text, _("%s, and goes on past its end."), hg_account_action(self));
    hg_say(self->text,
           ngettext("Its %s character is not the \\0 that ends a string.",
                    "None of its %s characters is the \\0 that ends a string.", hg_plural(room)),
           HG_COUNT(room));
  }
}

static void say_bad_index(const Account *self) {
  const HgFaultRow *fault = &self->misuse->row->fault;
  g_autofree char *index = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)fault->offset);
  hg_say(self->text, _("%s uses the index %s, which is outside its array."), self->line, index);
  if (fault->size)
    hg_say(self->text, _("The indexes go from 0 to %s."), HG_NUMBER(fault->size - 1));
}

void hg_say_overflow(const Account *self) {
  const HgMisuse *misuse = self->misuse;
  if (hg_fault_is_of_container(misuse->row->fault.access)) {
    hg_say_past_size(self);
    return;
  }
  if (!misuse->object) {
    if (misuse->row->fault.access == HG_FAULT_INDEX)
      say_bad_index(self);
    else if (!misuse->row->fault.block)
      hg_say(self->text, _("%s, which is in no block and no variable."), hg_account_action(self));
    return;
  }
  const Bounds bounds = find_bounds(self);
  if (misuse->function && (guint64)bounds.start < bounds.size)
    say_call_outside(self, &bounds);
  else
    say_element_outside(self, &bounds);
}
