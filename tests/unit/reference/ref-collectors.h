/* The reference model's collectors. */
#pragma once

#include "ref-machine.h"

/* Returns the bytes recovered. */
guint64 ref_collect(RefMachine *self);
void ref_free_uncounted(RefMachine *self);
