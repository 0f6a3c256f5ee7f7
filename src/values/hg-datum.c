/* The parts of a datum. */
#include "values/hg-datum.h"

#include "base/hg-number.h"

/* Unions within unions could make one word of any number of scalars. */
#define MOST_PARTS_A_WORD 256

guint64 hg_datum_size(const HgMemory *memory, HgDatum self) {
  const HgDataType *type = hg_datum_type(memory, self);
  const guint64 whole = hg_memory_object(memory, self.object)->size;
  const guint64 rest = whole - MIN(whole, self.offset);
  if (self.field && self.field->bits)
    return (self.field->place % 8 + self.field->bits + 7) / 8;
  /* A structure may end in an array that takes the rest of its block. */
  if (!type->size || (!self.field && self.type == hg_memory_object(memory, self.object)->type))
    return MAX(rest, type->size);
  return type->size;
}

gboolean hg_datum_covers(const HgMemory *memory, HgDatum self, guint32 object, guint64 offset) {
  return self.object == object && offset - self.offset < hg_datum_size(memory, self);
}

guint64 hg_datum_count(const HgMemory *memory, HgDatum self) {
  const HgDataType *type = hg_datum_type(memory, self);
  if (type->kind == HG_DATA_ARRAY)
    return hg_datum_size(memory, self) / hg_memory_type(memory, type->element)->size;
  return hg_type_is_record(type) ? type->fields->len : 0;
}

HgDatum hg_datum_part(const HgMemory *memory, HgDatum self, guint64 index) {
  const HgDataType *type = hg_datum_type(memory, self);
  if (type->kind == HG_DATA_ARRAY)
    return (HgDatum){self.object, type->element,
                     self.offset + index * hg_memory_type(memory, type->element)->size, self.field};
  const HgField *field = &g_array_index(type->fields, HgField, index);
  return (HgDatum){self.object, field->type, self.offset + field->place / 8, field};
}

/* Those of an array that have a byte in a range, or else all. */
static void find_parts(const HgMemory *memory, HgDatum self, guint64 start, guint64 end,
                       guint64 *first, guint64 *count) {
  const HgDataType *type = hg_datum_type(memory, self);
  *first = 0;
  *count = hg_datum_count(memory, self);
  if (type->kind != HG_DATA_ARRAY)
    return;
  const guint64 size = hg_memory_type(memory, type->element)->size;
  *first = (MAX(start, self.offset) - self.offset) / size;
  *count = MIN(*count, (MAX(end, self.offset) - self.offset + size - 1) / size);
}

HgDatum hg_datum_part_at(const HgMemory *memory, HgDatum self, guint64 offset) {
  guint64 index = 0;
  guint64 count = 0;
  for (find_parts(memory, self, offset, offset + 1, &index, &count); index < count; index++) {
    const HgDatum part = hg_datum_part(memory, self, index);
    if (hg_datum_covers(memory, part, self.object, offset))
      return part;
  }
  return (HgDatum){0};
}

/* Depth first, within a budget of parts. Returns whether it was found. */
static gboolean find_member(const HgMemory *memory, HgDatum self, const char *name, guint *budget,
                            HgDatum *found) {
  const guint64 count =
      hg_type_is_record(hg_datum_type(memory, self)) ? hg_datum_count(memory, self) : 0;
  for (guint64 i = 0; i < count; i++) {
    *found = hg_datum_part(memory, self, i);
    if (g_str_equal(found->field->name, name))
      return TRUE;
    if (!*found->field->name && *budget) {
      --*budget;
      if (find_member(memory, *found, name, budget, found))
        return TRUE;
    }
  }
  return FALSE;
}

HgDatum hg_datum_member(const HgMemory *memory, HgDatum self, const char *name) {
  HgDatum found;
  guint budget = MOST_PARTS_A_WORD;
  return find_member(memory, self, name, &budget, &found) ? found : (HgDatum){0};
}

static gboolean find_path(const HgMemory *memory, HgDatum self, HgDatum within, guint *budget,
                          GString *path) {
  if (hg_datum_equals(self, within))
    return TRUE;
  const gsize length = path->len;
  guint64 index = 0;
  guint64 count = 0;
  for (find_parts(memory, self, within.offset, within.offset + 1, &index, &count);
       index < count && *budget; index++) {
    const HgDatum part = hg_datum_part(memory, self, index);
    if (!hg_datum_covers(memory, part, within.object, within.offset))
      continue;
    --*budget;
    if (hg_datum_type(memory, self)->kind == HG_DATA_ARRAY)
      g_string_append_printf(path, "[%s]", HG_NUMBER(index));
    else if (*part.field->name)
      g_string_append_printf(path, ".%s", part.field->name);
    if (find_path(memory, part, within, budget, path))
      return TRUE;
    g_string_truncate(path, length);
  }
  return FALSE;
}

void hg_datum_append_path(const HgMemory *memory, HgDatum self, HgDatum within, GString *path) {
  guint budget = MOST_PARTS_A_WORD;
  find_path(memory, self, within, &budget, path);
}

typedef struct {
  const HgMemory *memory;
  guint64 start;
  HgLeafFunc visit;
  gpointer data;
  guint budget;
} Visit;

static gboolean visit_leaves(Visit *self, HgDatum datum) {
  const HgDataType *type = hg_datum_type(self->memory, datum);
  if (datum.offset >= self->start + HG_WORD_SIZE ||
      datum.offset + hg_datum_size(self->memory, datum) <= self->start)
    return TRUE;
  if (self->budget-- == 0)
    return FALSE;
  if (hg_type_is_scalar(type) || hg_type_is_text(self->memory, type))
    return self->visit(self->memory, datum, self->data);
  guint64 index = 0;
  guint64 count = 0;
  for (find_parts(self->memory, datum, self->start, self->start + HG_WORD_SIZE, &index, &count);
       index < count; index++) {
    if (!visit_leaves(self, hg_datum_part(self->memory, datum, index)))
      return FALSE;
  }
  return TRUE;
}

void hg_datum_visit_word(const HgMemory *memory, guint32 object, guint64 word, HgLeafFunc visit,
                         gpointer data) {
  visit_leaves(&(Visit){memory, word * HG_WORD_SIZE, visit, data, MOST_PARTS_A_WORD},
               hg_datum_of(memory, object));
}
