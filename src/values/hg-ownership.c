/* Searches the links and the frames of a run. */
#include "values/hg-ownership.h"

#include "values/hg-expressions.h"

#define MOST_HOLDERS_COMPARED 64
#define MOST_BLOCKS_IN_CYCLE 200

/* The pointer of a link, and the structure that has it as a member, if any. */
static HgDatum find_pointer(const HgMemory *memory, const HgLink *link, HgDatum *owner) {
  HgDatum datum = hg_datum_of(memory, link->holder);
  *owner = (HgDatum){0};
  while (datum.object && !hg_type_is_scalar(hg_datum_type(memory, datum))) {
    *owner = hg_type_is_record(hg_datum_type(memory, datum)) ? datum : *owner;
    datum = hg_datum_part_at(memory, datum, link->offset);
  }
  return datum;
}

HgDatum hg_find_grown_vector(const HgMemory *memory, guint32 block) {
  const HgObject *old = hg_memory_object(memory, block);
  for (guint32 i = 0; old->maker >= HG_MADE_BY_VECTOR && i < memory->links->len; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    if (link->target != block || link->until > hg_memory_last_step(memory))
      continue;
    const HgDatum vector = find_pointer(memory, link, &(HgDatum){0});
    const HgObject *next =
        hg_memory_object(memory, hg_moment_follow(&(HgMoment){memory, link->until}, vector).object);
    if (hg_datum_type(memory, vector)->meaning == HG_MEANS_VECTOR && next->size > old->size &&
        hg_memory_step(memory, next->born)->line ==
            hg_memory_step(memory, MIN(old->died, link->until))->line)
      return vector;
  }
  return (HgDatum){0};
}

gboolean hg_has_two_counts(const HgMemory *memory, guint32 block) {
  guint64 first_count = 0;
  for (guint32 i = 0; i < memory->links->len; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    const HgDatum pointer =
        link->target == block ? find_pointer(memory, link, &(HgDatum){0}) : (HgDatum){0};
    if (hg_datum_type(memory, pointer)->meaning != HG_MEANS_SHARED_PTR)
      continue;
    const guint64 count = hg_datum_read(memory, pointer, link->from).high_bits;
    if (first_count && count && count != first_count)
      return TRUE;
    first_count = count;
  }
  return FALSE;
}

static gboolean is_constructor(const char *function) {
  const char *name = function ? strstr(function, "::") : NULL;
  return name && strlen(name + 2) == (gsize)(name - function) &&
         g_str_has_prefix(function, name + 2);
}

/* Whether a destructor or an assignment of that class is among the calls at a step. */
static gboolean is_giving_up(const HgMemory *memory, guint32 step, const char *type) {
  const gsize length = strcspn(type, "<");
  for (guint32 number = hg_memory_step(memory, step)->frame; number;
       number = hg_memory_frame(memory, number)->caller) {
    const char *function = hg_memory_frame(memory, number)->function;
    if (strncmp(function, type, length) == 0 && (g_str_has_prefix(function + length, "::~") ||
                                                 g_str_equal(function + length, "::operator=")))
      return TRUE;
  }
  return FALSE;
}

/* For a parameter, and in a copy constructor, that is the caller's line. */
static guint32 find_copying_step(const HgMemory *memory, guint32 seen) {
  const HgCallFrame *frame = hg_memory_frame(memory, hg_memory_step(memory, seen)->frame);
  return frame->depth > 1 && (frame->born == seen || is_constructor(frame->function))
             ? frame->born - 1
             : seen;
}

/* Then the line has not copied the object, but has linked it on purpose. */
static gboolean assigns_member(const HgMemory *memory, guint32 step, const HgField *member) {
  g_autoptr(GArray) expressions = hg_expressions_of_line(&(HgMoment){memory, step});
  const char *function = hg_memory_frame(memory, hg_memory_step(memory, step)->frame)->function;
  for (guint i = 0; i < expressions->len; i++) {
    if (hg_expression(expressions, i)->datum.field == member &&
        !(function && strstr(function, "operator=")))
      return TRUE;
  }
  return FALSE;
}

static HgShallowCopy compare_holders(const HgMemory *memory, const HgLink *earlier,
                                     const HgLink *later) {
  HgShallowCopy pair = {.seen = later->from};
  const HgDatum pointer = find_pointer(memory, earlier, &pair.original);
  pair.member = find_pointer(memory, later, &pair.copy).field;
  const guint32 freed = hg_memory_object(memory, later->target)->died;
  if (pair.member && pair.member == pointer.field && pair.copy.object && pair.original.object &&
      !hg_datum_equals(pair.original, pair.copy) && earlier->until >= later->from &&
      later->from <= freed && freed != HG_NEVER &&
      is_giving_up(memory, freed, hg_datum_type(memory, pair.copy)->name) &&
      !assigns_member(memory, find_copying_step(memory, later->from), pair.member))
    pair.step = find_copying_step(memory, later->from);
  return pair;
}

HgShallowCopy hg_find_shallow_copy(const HgMemory *memory, guint32 block) {
  g_autoptr(GPtrArray) links = g_ptr_array_new();
  for (guint32 i = 0; i < memory->links->len && links->len < MOST_HOLDERS_COMPARED; i++) {
    if (hg_memory_link(memory, i)->target == block &&
        find_pointer(memory, hg_memory_link(memory, i), &(HgDatum){0}).field)
      g_ptr_array_add(links, hg_memory_link(memory, i));
  }
  for (guint i = 0; i < links->len * links->len; i++) {
    const HgLink *earlier = links->pdata[i / links->len];
    const HgLink *later = links->pdata[i % links->len];
    const HgShallowCopy pair =
        earlier->from < later->from ? compare_holders(memory, earlier, later) : (HgShallowCopy){0};
    if (pair.step)
      return pair;
  }
  return (HgShallowCopy){0};
}

/* The member of that kind in the object that a constructor has made, if it has left that unset. */
static HgDatum find_left_unset(const HgMemory *memory, guint32 number, const HgField *field) {
  const HgCallFrame *frame = hg_memory_frame(memory, number);
  g_autoptr(GArray) variables = hg_memory_list_variables(memory, number, frame->born);
  const HgDatum this =
      variables->len ? hg_datum_of(memory, g_array_index(variables, guint32, 0)) : (HgDatum){0};
  const HgTarget target = hg_moment_follow(&(HgMoment){memory, frame->born}, this);
  HgDatum part = target.object ? hg_datum_of(memory, target.object) : (HgDatum){0};
  while (part.object && part.field != field)
    part = hg_datum_part_at(memory, part, target.offset + field->place / 8);
  return part.object && field->place / 8 < hg_datum_type(memory, this)->stride &&
                 hg_memory_filling(memory, part.object, part.offset,
                                   part.offset + hg_datum_size(memory, part),
                                   frame->returned) == HG_FILLING_UNSET
             ? part
             : (HgDatum){0};
}

/* Of a derived class's and its base's, the later one has the member. An element of a container is
 * mostly the copy of an object that was made elsewhere. */
guint32 hg_find_constructor(const HgMoment *moment, HgDatum member) {
  const HgMemory *memory = moment->memory;
  const gboolean is_element = hg_memory_object(memory, member.object)->maker >= HG_MADE_BY_VECTOR;
  guint32 found = 0;
  for (guint32 i = 1;
       member.field && i < memory->frames->len && hg_memory_frame(memory, i)->born <= moment->step;
       i++) {
    const HgCallFrame *frame = hg_memory_frame(memory, i);
    const HgDatum left = frame->returned < moment->step && is_constructor(frame->function)
                             ? find_left_unset(memory, i, member.field)
                             : (HgDatum){0};
    const gboolean is_same =
        left.object == member.object && member.offset - left.offset < hg_datum_size(memory, left);
    if (is_same || (left.object && is_element && !found))
      found = frame->born;
  }
  return found;
}

/* Breadth first, along the pointers that own what they lead to. */
const HgField *hg_find_owning_cycle(const HgMoment *moment, guint32 block, gboolean *is_counted) {
  const HgMemory *memory = moment->memory;
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autofree guint8 *is_reached = g_new0(guint8, memory->objects->len);
  const HgField *member = NULL;
  *is_counted = FALSE;
  g_array_append_val(reached, block);
  for (guint k = 0; block && k < MIN(reached->len, MOST_BLOCKS_IN_CYCLE); k++) {
    for (guint32 i = 0; i < memory->links->len; i++) {
      const HgLink *link = hg_memory_link(memory, i);
      if (link->holder != g_array_index(reached, guint32, k) ||
          !hg_link_exists_at(link, moment->step))
        continue;
      const HgDatum pointer = find_pointer(memory, link, &(HgDatum){0});
      const HgMeaning meaning = hg_datum_type(memory, pointer)->meaning;
      if (meaning != HG_MEANS_SHARED_PTR && meaning != HG_MEANS_VECTOR &&
          meaning != HG_MEANS_UNIQUE_PTR)
        continue;
      member = pointer.field ? pointer.field : member;
      *is_counted |= meaning == HG_MEANS_SHARED_PTR;
      if (link->target == block)
        return member;
      if (!is_reached[link->target])
        g_array_append_val(reached, link->target);
      is_reached[link->target] = TRUE;
    }
  }
  return NULL;
}
