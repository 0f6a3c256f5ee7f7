/* How C++ objects have come to own a block, or to be left without a value: the causes of findings.
 */
#pragma once

#include "values/hg-containers.h"

/* The vector that has freed a block because it needed a larger one; or no datum. */
HgDatum hg_find_grown_vector(const HgMemory *memory, guint32 block);

/* Two objects of a class whose pointers led to one block when a destructor or an assignment freed
 * it. */
typedef struct {
  HgDatum original;
  HgDatum copy;
  const HgField *member;
  guint32 step; /* that made the copy; 0 if there is no such pair */
  guint32 seen; /* the step in which the copy first has the pointer */
} HgShallowCopy;

HgShallowCopy hg_find_shallow_copy(const HgMemory *memory, guint32 block);
/* The first step of the last constructor that has run for the object of a member; or 0. */
guint32 hg_find_constructor(const HgMoment *moment, HgDatum member);
/* A member by which a block leads back to itself through shared_ptr; or NULL.
 * `is_counted` says whether a shared_ptr was met on the way. */
const HgField *hg_find_owning_cycle(const HgMoment *moment, guint32 block, gboolean *is_counted);
/* Whether shared_ptr that know nothing of each other have owned a block. */
gboolean hg_has_two_counts(const HgMemory *memory, guint32 block);
