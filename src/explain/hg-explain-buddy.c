/* The buddy system's halvings and merges, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"

#define MAX_LISTED 5

char *hg_describe_halvings(const HgMachine *machine, guint64 from, guint64 to) {
  const guint count = (guint)(__builtin_ctzll(from) - __builtin_ctzll(to));
  g_autoptr(GString) sizes = g_string_new(AMOUNT(from));
  for (guint64 size = from / 2; size >= to; size /= 2) {
    if (count <= MAX_LISTED || size == from / 2 || size == to)
      g_string_append_printf(sizes, " → %s", AMOUNT(size));
    else if (size == 2 * to)
      g_string_append(sizes, " → …");
  }
  if (count == 0)
    return g_strdup(_("it needed no halving"));
  /* Translators: %s is like "64 → 32 → 16". */
  return g_strdup_printf(ngettext("%u halving, %s, left the upper half as a hole",
                                  "%u halvings, %s, left the upper halves as holes", count),
                         count, sizes->str);
}

static guint64 buddy_of(const HgHeap *heap, guint64 address, guint64 size) {
  const guint64 base = hg_heap_layout(heap)->base;
  return base + (((address - base) & ~(size - 1)) ^ size);
}

static char *describe_obstacle(const HgMachine *machine, HgRange hole) {
  HgHeap *heap = hg_machine_heap(machine);
  const guint64 buddy = buddy_of(heap, hole.start, hole.size);
  if (hole.size == hg_heap_totals(heap)->size)
    return g_strdup(_("that is the whole heap"));
  return g_strdup_printf(hg_heap_block(heap, hg_heap_block_at(heap, buddy))->size == hole.size
                             ? _("its buddy at %s is in use")
                             : _("its buddy at %s is partly in use"),
                         ADDRESS(buddy));
}

char *hg_describe_buddies(const HgMachine *machine) {
  const HgFreeing *freeing = &hg_machine_outcome(machine)->freeing;
  g_autofree char *obstacle = describe_obstacle(machine, freeing->hole);
  g_autoptr(GString) buddies = g_string_new(NULL);
  guint count = 0;
  for (guint64 size = freeing->freed.size; size < freeing->hole.size; size *= 2)
    g_string_append_printf(buddies, "%s%s", count++ ? ", " : "",
                           ADDRESS(buddy_of(hg_machine_heap(machine), freeing->freed.start, size)));
  if (count == 0)
    /* Translators: %s is like "its buddy at 64 is in use". */
    return g_strdup_printf(_("%s, so no merge"), obstacle);
  return g_strdup_printf(ngettext("merged with its buddy at %s into %s; %s",
                                  "merged in turn with the buddies at %s into %s; %s", count),
                         buddies->str, SIZE(freeing->hole.size), obstacle);
}
