/* The table of examples, and its menu. */
#include "app/files/hg-examples.h"

#include <glib/gi18n.h>

#include "app/hg-resources.h"
#include "document/hg-comments.h"
#include "formats/hg-c-text.h"

#define LAST_STEP G_MAXUINT32

static const HgExample examples[] = {
    {NULL, N_("The Classic Demo"), "demo.heap", LAST_STEP},
    {N_("Allocation"), N_("External Fragmentation"), "fragmentation.heap", 9},
    {NULL, N_("One Request, Four Policies"), "policies.heap", 14},
    {NULL, N_("Coalescing with Boundary Tags"), "coalescing.heap", 8},
    {NULL, N_("No Coalescing"), "no-coalescing.heap", 4},
    {N_("Exercises"), N_("Given Holes"), "given-holes.heap", 0},
    {NULL, N_("Fixed Partitions"), "partitions.heap", 0},
    {NULL, N_("Headers Without Footers"), "header-only.heap", 0},
    {N_("Allocators"), N_("Buddy System"), "buddy.heap", 1},
    {NULL, N_("Segregated Lists"), "segregated.heap", 9},
    {NULL, N_("The Allocator of CS:APP"), "csapp-book.heap", 2},
    {N_("Pointers and Garbage"), N_("A Leak"), "leak.heap", 2},
    {NULL, N_("A List Loses Its Head"), "linked-list.heap", 7},
    {NULL, N_("A Cycle"), "cycle.heap", 5},
    {NULL, N_("A Dangling Alias"), "dangling.heap", 3},
    {NULL, N_("A Double Free"), "strict.heap", 3},
    {N_("Collectors"), N_("Mark and Sweep"), "mark-sweep.heap", 8},
    {NULL, N_("Reference Counting"), "counting.heap", 6},
    {NULL, N_("A Cycle That Counting Misses"), "counting-cycle.heap", 4},
    {NULL, N_("Mark and Compact"), "mark-compact.heap", 7},
    {NULL, N_("Copying"), "copying.heap", 7},
    {N_("C Programs"), N_("A List Loses Its Tail"), "lost-tail.c", 0},
    {NULL, N_("A Tree Loses a Branch"), "lost-branch.c", 0},
    {NULL, N_("Left Behind by realloc"), "realloc-dangles.c", 0},
    {NULL, N_("Rows Freed Too Late"), "rows.c", 0},
    {NULL, N_("A List with No End"), "never-set.c", 0},
    {NULL, N_("One Push Too Many"), "one-too-far.c", 0},
    {NULL, N_("A Pointer Outlives Its Variable"), "dead-local.c", 0},
    {NULL, N_("A Copy onto Itself"), "overlap.c", 0},
    {NULL, N_("A Correct Tree"), "tree.c", 0},
    {NULL, N_("An Allocator with a Bug"), "mm.c", 0},
    {N_("C++ Programs"), N_("A List as a Class"), "guest-list.cpp", 0},
    {NULL, N_("A Tree That Frees Itself"), "owning-tree.cpp", 0},
    {NULL, N_("A Vector of Vectors"), "triangle.cpp", 0},
    {NULL, N_("A Shallow Copy"), "shallow-copy.cpp", 0},
};

const HgExample *hg_example_find(const char *file) {
  for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
    if (strcmp(examples[i].file, file) == 0)
      return &examples[i];
  }
  return NULL;
}

GString *hg_example_text(const HgExample *self) {
  g_autofree char *path = g_strconcat(HG_RESOURCE("examples/"), self->file, NULL);
  g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  return hg_translate_comments(g_bytes_get_data(bytes, NULL),
                               hg_path_is_source(self->file) ? "// " : "# ");
}

GMenuModel *hg_examples_menu(void) {
  GMenu *menu = g_menu_new();
  GMenu *section = menu;
  for (const HgExample *example = examples; example < examples + G_N_ELEMENTS(examples);
       example++) {
    if (example->subject) {
      section = g_menu_new();
      g_menu_append_submenu(menu, _(example->subject), G_MENU_MODEL(section));
      g_object_unref(section);
    }
    g_autofree char *action = g_strconcat("win.example::", example->file, NULL);
    g_menu_append(section, _(example->title), action);
  }
  return G_MENU_MODEL(menu);
}
