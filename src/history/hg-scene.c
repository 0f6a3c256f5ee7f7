/* Copies a scene out of a machine. */
#include "history/hg-scene.h"

/* Past these, arrows would hide the blocks. */
#define MAX_ARROWS 120
#define MAX_ARROWS_A_BLOCK 40
#define MAX_NAMES_SEARCHED 4096

HgScene *hg_scene_new(void) {
  HgScene *self = g_new(HgScene, 1);
  self->blocks = g_array_new(FALSE, FALSE, sizeof(HgSceneBlock));
  self->arrows = g_array_new(FALSE, FALSE, sizeof(HgSceneArrow));
  return self;
}

void hg_scene_free(HgScene *self) {
  g_array_unref(self->blocks);
  g_array_unref(self->arrows);
  g_free(self);
}

void hg_scene_empty(HgScene *self) {
  g_array_set_size(self->blocks, 0);
  g_array_set_size(self->arrows, 0);
}

static HgRange range_of(const HgHeap *heap, HgBlockId id) {
  return (HgRange){hg_heap_block(heap, id)->start, hg_heap_block(heap, id)->size};
}

static void add_arrow(HgScene *self, const HgPointers *pointers, HgPointerId id) {
  const HgPointer *pointer = hg_pointer(pointers, id);
  if (self->arrows->len == MAX_ARROWS)
    return;
  HgSceneArrow arrow = {.label = pointer->field ? pointer->field : pointer->owner};
  arrow.to = pointer->target
                 ? range_of(pointers->heap, pointer->target)
                 : (HgRange){pointer->stale_address - hg_heap_layout(pointers->heap)->header, 0};
  if (pointer->field)
    arrow.from = range_of(pointers->heap, pointer->owner);
  g_array_append_val(self->arrows, arrow);
}

static gboolean is_where_allocated(HgMachine *machine, HgBlockId id) {
  const HgProgram *program = hg_machine_program(machine);
  if (program->replayer)
    return FALSE;
  const HgPlace place = hg_program_statement(program, hg_machine_birth_of(machine, id) - 1)->target;
  return place.field && hg_machine_follow(machine, place) == id;
}

HgSceneBlock hg_scene_block_of(HgMachine *machine, HgBlockId id) {
  const HgHeap *heap = hg_machine_heap(machine);
  const HgPointers *pointers = hg_machine_pointers(machine);
  HgSceneBlock block = {id, (HgBlockState)hg_heap_block(heap, id)->state, range_of(heap, id),
                        .follows_hole = hg_heap_tag(heap, id).follows_hole};
  if (!hg_state_is_allocated(block.state))
    return block;
  block.requested = hg_heap_block(heap, id)->requested;
  block.name = hg_pointer(pointers, hg_block_links(pointers, id)->holders)->owner;
  block.field = hg_pointer(pointers, hg_block_links(pointers, id)->referrers)->field;
  block.is_where_allocated = is_where_allocated(machine, id);
  block.birth = hg_machine_birth_of(machine, id);
  block.site = hg_machine_site_of(machine, id);
  block.count = pointers->orphans ? hg_pointers_count(pointers, id) : 0;
  return block;
}

static void add_arrows_of(HgScene *self, const HgPointers *pointers, HgBlockId block) {
  const HgBlockLinks *links = hg_block_links(pointers, block);
  HgPointerId id = links->holders;
  for (guint i = 0; id && i < MAX_ARROWS_A_BLOCK; i++) {
    id = hg_next_alias(pointers, links->holders, id);
    if (id)
      add_arrow(self, pointers, id);
  }
  id = links->fields;
  for (guint i = 0; id && i < MAX_ARROWS_A_BLOCK; i++) {
    add_arrow(self, pointers, id);
    id = hg_next_sibling(pointers, links->fields, id);
  }
}

static void add_dangling_names(HgScene *self, const HgPointers *pointers) {
  const guint32 count = MIN(pointers->variables.length, MAX_NAMES_SEARCHED);
  for (HgName name = 1; name < count; name++) {
    const HgPointerId id = hg_variable(pointers, name)->holdings;
    if (id && !hg_pointer(pointers, id)->target)
      add_arrow(self, pointers, id);
  }
}

void hg_scene_capture(HgScene *self, HgMachine *machine, HgRange range) {
  HgHeap *heap = hg_machine_heap(machine);
  const HgPointers *pointers = hg_machine_pointers(machine);
  hg_machine_settle(machine);
  hg_scene_empty(self);
  for (HgBlockId id = hg_heap_block_at(heap, range.start);
       id && hg_heap_block(heap, id)->start < range.start + range.size;
       id = hg_heap_block(heap, id)->next) {
    const HgSceneBlock block = hg_scene_block_of(machine, id);
    if (hg_state_is_allocated(block.state))
      add_arrows_of(self, pointers, id);
    g_array_append_val(self->blocks, block);
  }
  add_dangling_names(self, pointers);
}
