/* Goes through all writes of a run. Cells share a width if they are one member of a type, or belong
 * to variables of one name, or to blocks from one line. */
#include "diagram/hg-widths.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hg-map.h"
#include "diagram/hg-diagram.h"
#include "values/hg-containers.h"
#include "values/hg-value-text.h"

#define PADDING 12
#define NARROWEST_NUMBER 32
#define NARROWEST_POINTER 36

struct HgWidths {
  const HgMemory *memory;
  HgMap widest;
  HgMap single_writes; /* less the others */
  HgMap pointed_into;
};

double hg_text_width(const char *text, double size) {
  double width = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    if ((guchar)*text > G_MAXINT8 || strchr("mwMW@%", *text))
      width += 0.98;
    else if (strchr("ijlftrI.,:;'\"!|()[] -\\", *text))
      width += 0.39;
    else
      width += g_ascii_isupper(*text) ? 0.72 : 0.64;
  }
  return ceil(width * size);
}

static void append_extent(GString *text, HgVectorExtent extent) {
  /* Translators: of a C++ vector, whose functions size() and capacity() these are. Keep it short.
   */
  g_string_append_printf(text, _("size %s, capacity %s"), HG_NUMBER(extent.size),
                         HG_NUMBER(extent.capacity));
}

void hg_cell_append_text(GString *text, const HgMoment *moment, HgDatum datum) {
  const HgDataType *type = hg_datum_type(moment->memory, datum);
  const gsize start = text->len;
  if (hg_moment_follow(moment, datum).kind != HG_TARGET_OBJECT)
    hg_datum_append_text(
        text, datum, &(HgValueStyle){moment, HG_LONGEST_TEXT_IN_CELL, hg_name_pointer_by_id, NULL});
  else if (type->meaning == HG_MEANS_VECTOR)
    append_extent(text, hg_vector_extent(moment, datum));
  else if (type->meaning == HG_MEANS_SHARED_PTR)
    /* Translators: how many of C++'s shared_ptr own an object. Keep it short. */
    g_string_append_printf(text, _("count %u"), hg_count_owners(moment, datum));
  else if (type->meaning == HG_MEANS_WEAK_PTR)
    /* Translators: they say what a weak_ptr of C++ is. Keep them short. */
    g_string_append(text, hg_count_owners(moment, datum) ? _("weak") : _("expired"));
  if (hg_type_is_container(type) && g_str_equal(text->str + start, "{}"))
    g_string_append(g_string_truncate(text, start), _("empty"));
}

static guint64 *entry_for(const HgWidths *self, HgMap *map, HgDatum datum) {
  const HgObject *object = hg_memory_object(self->memory, datum.object);
  guint64 key = datum.field ? (guintptr)datum.field : (guintptr)object->name;
  key = (key ? key : object->source) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) + datum.type;
  return hg_map_at(map, key | !key);
}

typedef struct {
  HgWidths *widths;
  HgMoment moment;
  GString *text;
} Survey;

static gboolean measure(const HgMemory *memory, HgDatum leaf, gpointer survey) {
  Survey *self = survey;
  const HgTarget target = hg_moment_follow(&self->moment, leaf);
  const HgTargetKind kind = target.kind;
  if (target.object && !hg_memory_object(memory, target.object)->block)
    *entry_for(self->widths, &self->widths->pointed_into, hg_datum_of(memory, target.object)) =
        TRUE;
  if (hg_type_is_text(memory, hg_datum_type(memory, leaf)) &&
      hg_datum_changed_at(memory, leaf, self->moment.step))
    *entry_for(self->widths, &self->widths->single_writes, leaf) +=
        hg_datum_only_change(memory, leaf, self->moment.step).object ? 1 : G_MAXUINT64;
  const HgDataType *type = hg_datum_type(memory, leaf);
  if ((kind == HG_TARGET_OBJECT && !type->meaning) || type->meaning > HG_MEANS_STRING)
    return TRUE;
  hg_cell_append_text(g_string_truncate(self->text, 0), &self->moment, leaf);
  if (!self->text->len || g_str_equal(self->text->str, "NULL"))
    return TRUE;
  const gboolean is_small = kind == HG_TARGET_ELSEWHERE || kind == HG_TARGET_DEAD_LOCAL ||
                            kind == HG_TARGET_OBJECT || hg_type_is_container(type) ||
                            (type->kind == HG_DATA_LIBRARY && !type->meaning);
  const double dot = kind == HG_TARGET_OBJECT ? HG_DOT_ROOM - PADDING / 2.0 : 0;
  guint64 *widest = entry_for(self->widths, &self->widths->widest, leaf);
  *widest = MAX(
      *widest,
      (guint64)(hg_text_width(self->text->str, is_small ? HG_SMALL_TEXT : HG_VALUE_TEXT) + dot));
  return TRUE;
}

HgWidths *hg_widths_new(const HgMemory *memory) {
  HgWidths *self = g_new(HgWidths, 1);
  *self = (HgWidths){.memory = memory};
  g_autoptr(GString) text = g_string_new(NULL);
  Survey survey = {self, {memory, 0}, text};
  for (guint32 step = 1; step <= hg_memory_last_step(memory); step++) {
    survey.moment.step = step;
    for (guint32 i = hg_memory_step(memory, step)->first_change;
         i < hg_memory_changes_end(memory, step); i++)
      hg_datum_visit_word(memory, hg_memory_change(memory, i)->object,
                          hg_memory_change(memory, i)->word, measure, &survey);
  }
  return self;
}

void hg_widths_free(HgWidths *self) {
  hg_map_clear(&self->widest);
  hg_map_clear(&self->single_writes);
  hg_map_clear(&self->pointed_into);
  g_free(self);
}

gboolean hg_widths_is_written_singly(HgWidths *self, HgDatum characters) {
  return (gint64)*entry_for(self, &self->single_writes, characters) > 0;
}

gboolean hg_widths_is_pointed_into(HgWidths *self, guint32 variable) {
  return *entry_for(self, &self->pointed_into, hg_datum_of(self->memory, variable)) != 0;
}

double hg_widths_of_cell(HgWidths *self, HgDatum datum) {
  const HgDataType *type = hg_datum_type(self->memory, datum);
  double least = type->kind == HG_DATA_POINTER ? NARROWEST_POINTER : NARROWEST_NUMBER;
  /* What starts as zeros is never written so. */
  if (type->kind == HG_DATA_BOOLEAN || type->kind == HG_DATA_ENUM || type->kind == HG_DATA_REAL) {
    g_autoptr(GString) zero = g_string_new(NULL);
    hg_scalar_append_text(zero, (HgScalar){.state = HG_SCALAR_SET}, type);
    least = MAX(least, hg_text_width(zero->str, HG_VALUE_TEXT) + PADDING);
  }
  const double widest = (double)*entry_for(self, &self->widest, datum) + PADDING;
  return 2 * ceil(MAX(least, widest) / 2);
}
