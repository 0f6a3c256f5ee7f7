/* Copying between two halves, in the order of Cheney's algorithm. */
#include "machine/collectors/hg-collector.h"
#include "machine/collectors/hg-marking.h"

/* The model has to free the garbage, which a real copying collector never looks at. */
HgCollection hg_collect_by_copying(HgMachine *machine) {
  HgCollection collection = hg_collect_by_sweeping(machine);
  g_autoptr(GArray) visits = hg_marking_list_visits(&machine->pointers, machine->program->names);
  g_autofree HgBlockId *order = g_new(HgBlockId, visits->len);
  for (guint i = 0; i < visits->len; i++)
    order[i] = g_array_index(visits, HgVisit, i).block;
  collection.moved = hg_heap_flip(machine->heap, order, visits->len);
  collection.visited = collection.kept;
  return collection;
}
