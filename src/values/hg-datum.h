/* A datum is an object or a part of one, with its type: a member, an element, or a part of those.
 */
#pragma once

#include "values/hg-memory.h"

typedef struct {
  guint32 object; /* 0 for no datum */
  guint32 type;
  guint64 offset;
  const HgField *field; /* the innermost member that it is, or is in; or NULL */
} HgDatum;

typedef enum {
  HG_SCALAR_SET,
  HG_SCALAR_UNSET,
  HG_SCALAR_UNRECORDED,
  HG_SCALAR_OUTSIDE, /* its block is too small to hold it */
} HgScalarState;

/* A number, a character or a pointer. */
typedef struct {
  HgScalarState state;
  guint64 bits;      /* a signed one is extended to 64 */
  guint64 high_bits; /* of one that is wider still */
} HgScalar;

static inline HgDatum hg_datum_of(const HgMemory *memory, guint32 object) {
  return (HgDatum){object, hg_memory_object(memory, object)->type, 0, NULL};
}

static inline const HgDataType *hg_datum_type(const HgMemory *memory, HgDatum self) {
  return hg_memory_type(memory, self.type);
}

static inline gboolean hg_type_is_record(const HgDataType *self) {
  return self->kind == HG_DATA_STRUCT || self->kind == HG_DATA_UNION;
}

static inline gboolean hg_type_is_scalar(const HgDataType *self) {
  return self->kind != HG_DATA_ARRAY && !hg_type_is_record(self);
}

/* Whether it is an array of characters. */
static inline gboolean hg_type_is_text(const HgMemory *memory, const HgDataType *self) {
  return self->kind == HG_DATA_ARRAY &&
         hg_memory_type(memory, self->element)->kind == HG_DATA_CHARACTER;
}

static inline gboolean hg_datum_equals(HgDatum self, HgDatum other) {
  return self.object == other.object && self.offset == other.offset && self.type == other.type &&
         self.field == other.field;
}

guint64 hg_datum_size(const HgMemory *memory, HgDatum self);
gboolean hg_datum_covers(const HgMemory *memory, HgDatum self, guint32 object, guint64 offset);
/* Its elements or members; 0 for a scalar. */
guint64 hg_datum_count(const HgMemory *memory, HgDatum self);
HgDatum hg_datum_part(const HgMemory *memory, HgDatum self, guint64 index);
/* The first of them that covers an offset in the object; no datum if there is none. */
HgDatum hg_datum_part_at(const HgMemory *memory, HgDatum self, guint64 offset);
/* By its name, also within members that have none. */
HgDatum hg_datum_member(const HgMemory *memory, HgDatum self, const char *name);
/* Appends the way from a datum down to one within it, such as ".kids[2]". */
void hg_datum_append_path(const HgMemory *memory, HgDatum self, HgDatum within, GString *path);

/* Returns FALSE to stop. */
typedef gboolean (*HgLeafFunc)(const HgMemory *memory, HgDatum leaf, gpointer data);
/* Calls it for each scalar that has a byte in a word. An array of characters counts as one. */
void hg_datum_visit_word(const HgMemory *memory, guint32 object, guint64 word, HgLeafFunc visit,
                         gpointer data);

HgScalar hg_datum_read(const HgMemory *memory, HgDatum self, guint32 step);
double hg_scalar_to_real(HgScalar self, const HgDataType *type);
/* An array of characters up to its \0 or its first unset one, but at most `limit`. */
GString *hg_datum_read_text(const HgMemory *memory, HgDatum self, guint32 step, gsize limit);

/* Whether a step gave it another value, or its first. */
gboolean hg_datum_changed_at(const HgMemory *memory, HgDatum self, guint32 step);
/* Of an array of characters, the only one that a step changed; otherwise no datum. */
HgDatum hg_datum_only_change(const HgMemory *memory, HgDatum self, guint32 step);
/* The last step up to this one that did, or else the one that made its object. */
guint32 hg_datum_last_written(const HgMemory *memory, HgDatum self, guint32 step);

/* What a range of an object holds. */
typedef enum {
  HG_FILLING_MIXED,
  HG_FILLING_UNSET,
  HG_FILLING_ZEROS,
} HgFilling;

HgFilling hg_memory_filling(const HgMemory *self, guint32 object, guint64 start, guint64 end,
                            guint32 step);
/* The end of the last byte in the range that is set and not 0; `start` if there is none. */
guint64 hg_memory_used_end(const HgMemory *self, guint32 object, guint64 start, guint64 end,
                           guint32 step);
