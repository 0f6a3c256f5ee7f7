/* What the strings, containers and smart pointers of the C++ library hold. A recording may catch
 * one in the middle of a change, so each is read only as far as it makes sense. */
#pragma once

#include "values/hg-moment.h"

/* Whether it has elements, as a vector and a map do, but not a string. */
static inline gboolean hg_type_is_container(const HgDataType *self) {
  return self->meaning == HG_MEANS_VECTOR || self->meaning > HG_MEANS_STRING;
}

/* Whether it is shown as an arrow and no more. */
static inline gboolean hg_type_reads_as_pointer(const HgDataType *self) {
  return self->kind == HG_DATA_POINTER && self->meaning != HG_MEANS_VECTOR;
}

/* HgDatum: its first elements, in the order of its iterators. NULL if it has not been constructed.
 */
GArray *hg_container_list(const HgMoment *moment, HgDatum container, guint limit);

/* Whether an element is a key and its value, as those of a map are. */
gboolean hg_datum_is_keyed(const HgMemory *memory, HgDatum container, HgDatum element);

typedef struct {
  guint64 size;
  guint64 capacity;
} HgVectorExtent;

HgVectorExtent hg_vector_extent(const HgMoment *moment, HgDatum vector);
/* Its first bytes; NULL if it has not been constructed. */
GString *hg_string_read(const HgMoment *moment, HgDatum string, gsize limit);
/* For a shared_ptr or a weak_ptr: how many of the first kind own its object. */
guint32 hg_count_owners(const HgMoment *moment, HgDatum pointer);
/* Whether a step has changed a string's text or a container's elements. */
gboolean hg_contents_changed_at(const HgMoment *moment, HgDatum datum);
