/* The memory of a Heapgrid program. Its names are globals, and each block is a structure of its
 * address, its size and all the fields that the program uses. */
#pragma once

#include "values/hg-memory.h"

/* A longer program gets a memory for one step at a time. */
#define HG_LONGEST_PROGRAM_IN_MEMORY 1000

/* Whether a statement gives a block a field. */
gboolean hg_program_has_fields(const HgProgram *program);

/* For all steps of the machine's program; or, if that is long, for the machine as it stands. */
HgMemory *hg_memory_new_for_machine(HgMachine *machine);

/* A statement has two steps in the memory: as a collection finds the heap, and its end. */
guint32 hg_memory_step_for(const HgMachine *machine, gboolean is_collecting);

/* The other way round. */
guint32 hg_memory_machine_step(const HgMemory *memory, const HgMachine *machine, guint32 step);

/* From a block of the heap to its object and back, at a step of the memory. 0 if there is none. */
guint32 hg_memory_object_for_block(const HgMemory *memory, guint32 step, const HgMachine *machine,
                                   HgBlockId block);
HgBlockId hg_memory_block_for_object(const HgMemory *memory, guint32 step, const HgMachine *machine,
                                     guint32 object);

/* A field's name for a picture. The two that every block of a program has are translated. */
const char *hg_field_label(const HgMemory *memory, const HgField *field);
