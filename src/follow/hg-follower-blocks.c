/* The program's blocks and the pointers between them, and when each was lost.
 *
 * A pointer may live where no variable shows it: in a register, or a result on its way back. So
 * nothing is called lost while the program runs. Each block notes when it last lost a pointer. One
 * that is unreachable at the end was lost at the latest such time among the blocks that lead to it
 * (the Merlin algorithm of Hertz and others). */
#include "follow/hg-follower-private.h"

#include "base/hg-number.h"

#define FARTHEST_MISS 8192

static guint32 block_before(const Follower *self, guint64 address) {
  guint32 low = 0;
  for (guint32 high = self->blocks->len - 1; low < high;) {
    const guint32 middle = high - (high - low) / 2;
    if (block_at(self, middle)->address <= address)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

guint32 hg_follower_block_holding(const Follower *self, guint64 address) {
  const guint32 number = block_before(self, address);
  return address - block_at(self, number)->address < MAX(block_at(self, number)->size, 1) ? number
                                                                                          : 0;
}

guint32 hg_follower_block_near(const Follower *self, guint64 address) {
  const guint32 number = block_before(self, address);
  const guint64 end = block_at(self, number)->address + block_at(self, number)->size;
  const guint64 past = address < end ? 0 : address - end;
  const guint64 short_of =
      number + 1 < self->blocks->len ? block_at(self, number + 1)->address - address : G_MAXUINT64;
  if (MIN(past, short_of) > FARTHEST_MISS)
    return 0;
  /* Running over the end is much the commoner. */
  return short_of < past / 4 ? number + 1 : number;
}

static gpointer as_key(guint64 number) {
  return GSIZE_TO_POINTER(number); // NOLINT(performance-no-int-to-ptr)
}

HgCLeaf hg_follower_path(const Block *block, guint64 offset, GString *path) {
  const guint64 size = hg_c_type_size(block->type);
  if (size == 0 || offset < block->origin.header) {
    g_string_append_printf(path, "+%s", HG_NUMBER(offset));
    return (HgCLeaf){.offset = size ? 1 : 0};
  }
  offset -= block->origin.header;
  if (hg_c_type_is_open_ended(block->type))
    return hg_c_type_leaf(block->type, offset, path);
  const gsize start = path->len;
  const HgCLeaf leaf = hg_c_type_leaf(block->type, offset % size, path);
  g_autofree char *index = g_strconcat("[", HG_NUMBER(offset / size), "]", NULL);
  if (block->origin.size > size || path->len == start)
    g_string_insert(path, (gssize)start, index);
  return leaf;
}

HgName hg_follower_label_link(Follower *self, const Block *block, guint64 offset, HgCLeaf *leaf) {
  g_autoptr(GString) path = g_string_new(NULL);
  *leaf = hg_follower_path(block, offset, path);
  const char *owner = label_text(self, block->first_pointer);
  if (*path->str == '[')
    g_string_prepend(path, owner + (*owner == '.'));
  /* The pointers within one string or container all have its name. */
  return hg_follower_label(self, 0, HG_LABEL_OTHER, path->str, as_key(leaf->offset));
}

/* A type says more than void, and a structure more than the bytes or the first member of it. */
static gboolean learn_type(Block *block, HgCType pointer, HgName label) {
  const HgCType type = hg_c_type_pointee(pointer);
  const guint64 size = hg_c_type_size(type);
  const guint64 known = hg_c_type_size(block->type);
  if (size <= known || (known && size > block->origin.size))
    return FALSE;
  block->type = type;
  block->first_pointer = label;
  return TRUE;
}

/* Returns whether it has learnt the block's type. */
static gboolean take_pointer(Follower *self, Block *block, guint64 address, HgCLeaf pointer,
                             HgName label) {
  const gboolean may_tell =
      !self->is_cxx || hg_follower_note_owner(self, block, address, pointer, label);
  if (block->origin.has_exact_type && !block->first_pointer)
    block->first_pointer = label;
  return may_tell && address == block->address + block->origin.header &&
         learn_type(block, pointer.type, label);
}

void hg_follower_gain(Follower *self, guint32 number, guint64 address, HgCLeaf pointer,
                      HgName label) {
  Block *block = block_at(self, number);
  block->temporary_depth = 0;
  if (!take_pointer(self, block, address, pointer, label) || !block->links)
    return;
  GHashTableIter links;
  gpointer offset = NULL;
  gpointer target = NULL;
  for (g_hash_table_iter_init(&links, block->links);
       g_hash_table_iter_next(&links, &offset, &target);) {
    HgCLeaf leaf;
    const HgName field = hg_follower_label_link(self, block, GPOINTER_TO_SIZE(offset), &leaf);
    Block *pointee = block_at(self, GPOINTER_TO_UINT(target));
    const guint64 word =
        hg_object_log_read(&self->objects, block->object, GPOINTER_TO_SIZE(offset));
    if (!hg_follower_take_vector_end(self, leaf, word))
      take_pointer(self, pointee, self->is_cxx ? word : pointee->address, leaf, field);
  }
}

void hg_follower_lose(Follower *self, guint32 number, HgLoss loss, HgName label) {
  if (number && !block_at(self, number)->is_freed)
    block_at(self, number)->last_loss = (PointerLoss){hg_follower_step(self), loss, label};
}

void hg_follower_hold_in_temporary(Follower *self, guint32 number) {
  if (!number || !top_depth(self))
    return;
  block_at(self, number)->temporary_depth = top_depth(self);
  g_array_append_val(frame_at(self, top_depth(self))->temporaries, number);
}

static void set_link(Follower *self, guint32 number, guint64 offset, guint32 target) {
  Block *block = block_at(self, number);
  if (!block->links)
    block->links = g_hash_table_new(NULL, NULL);
  if (target)
    g_hash_table_insert(block->links, as_key(offset), as_key(target));
  else
    g_hash_table_remove(block->links, as_key(offset));
  hg_follower_add(
      self, (HgRow){.link = {HG_ROW_LINK, .block = number, .target = target, .offset = offset}});
}

static gboolean is_vector_end(Follower *self, const Block *block, guint64 offset, guint64 value) {
  if (!hg_follower_block_near(self, value))
    return FALSE;
  g_autoptr(GString) path = g_string_new(NULL);
  return hg_follower_take_vector_end(self, hg_follower_path(block, offset, path), value);
}

void hg_follower_store_in_block(Follower *self, guint32 number, guint64 offset, guint64 value,
                                guint8 unset_mask) {
  const Block *block = block_at(self, number);
  if (block->is_freed)
    return;
  const guint32 old =
      block->links ? GPOINTER_TO_UINT(g_hash_table_lookup(block->links, as_key(offset))) : 0;
  const guint32 target =
      offset + sizeof value <= block->size ? hg_follower_block_holding(self, value) : 0;
  hg_follower_write_block(self, number, offset, value, unset_mask);
  HgCLeaf leaf;
  if ((self->is_cxx && is_vector_end(self, block, offset, value) && !old) || target == old)
    return;
  const HgName label = hg_follower_label_link(self, block, offset, &leaf);
  set_link(self, number, offset, target);
  hg_follower_lose(self, old, HG_LOST_OVERWRITTEN, label);
  if (target) {
    hg_follower_gain(self, target, value, leaf, label);
    if (self->is_cxx && hg_cxx_type_meaning(leaf.type) == HG_MEANS_VECTOR)
      block_at(self, target)->origin.vector_holder = number;
  }
}

/* Takes from a block its links from an offset on. `label` is what the line calls the block. */
static void cut_links(Follower *self, guint32 number, guint64 from, HgName label, gboolean noted) {
  GHashTableIter links;
  gpointer offset = NULL;
  gpointer target = NULL;
  if (!block_at(self, number)->links)
    return;
  for (g_hash_table_iter_init(&links, block_at(self, number)->links);
       g_hash_table_iter_next(&links, &offset, &target);) {
    if (GPOINTER_TO_SIZE(offset) + sizeof(guint64) <= from)
      continue;
    if (label && hg_c_type_size(block_at(self, number)->type))
      hg_follower_lose(
          self, GPOINTER_TO_UINT(target), HG_LOST_WITH_MEMBER,
          hg_follower_name_member(self, label, block_at(self, number), GPOINTER_TO_SIZE(offset)));
    else
      hg_follower_lose(self, GPOINTER_TO_UINT(target), HG_LOST_WITH_HOLDER, label);
    if (noted)
      hg_follower_add(self, (HgRow){.link = {HG_ROW_LINK, .block = number,
                                             .offset = GPOINTER_TO_SIZE(offset)}});
    g_hash_table_iter_remove(&links);
  }
}

void hg_follower_allocate(Follower *self, Place place, guint64 address, guint64 size,
                          guint32 former, gboolean is_cleared) {
  const guint32 number = self->blocks->len;
  Block block = {address,
                 size,
                 {.size = size},
                 .last_loss = {hg_follower_step(self), HG_LOST_UNSTORED, HG_NONE}};
  if (former) {
    Block *old = block_at(self, former);
    if (size < old->size)
      cut_links(self, former, size, hg_follower_name_for(self, former, place), TRUE);
    block.type = old->origin.header ? (HgCType){0} : old->type;
    block.datatype = old->datatype;
    block.first_pointer = old->first_pointer;
    block.links = g_steal_pointer(&old->links);
    old->reallocated_as = number;
    old->is_freed = TRUE;
  }
  g_array_append_val(self->blocks, block);
  hg_follower_add(self, (HgRow){.call = {former ? HG_ROW_REALLOC : HG_ROW_MALLOC,
                                         .new_block = number, .site = hg_follower_site(self, place),
                                         .old_block = former, .size = size}});
  /* Once lines are no longer followed, only a block that lasts to the end gets values. */
  if (!self->last_followed_step || block_at(self, former)->object)
    hg_follower_add_block_object(self, number, is_cleared ? HG_ORIGIN_CALLOC : HG_ORIGIN_MALLOC,
                                 former);
  hg_follower_hold_in_temporary(self, number);
}

void hg_follower_free(Follower *self, guint32 number) {
  const HgName label = hg_follower_name_for(self, number, self->step_place);
  cut_links(self, number, 0, label, FALSE);
  g_clear_pointer(&block_at(self, number)->links, g_hash_table_unref);
  block_at(self, number)->is_freed = TRUE;
  hg_follower_add(self, (HgRow){.call = {HG_ROW_FREE, .old_block = number, .label = label}});
}

/* Marks all that a block leads to and that is not marked yet, and gives it the block's last loss.
 */
static void spread(const Follower *self, guint32 from, GArray *reached) {
  const guint first = reached->len;
  block_at(self, from)->is_kept = TRUE;
  g_array_append_val(reached, from);
  for (guint i = first; i < reached->len; i++) {
    GHashTable *links = block_at(self, g_array_index(reached, guint32, i))->links;
    GHashTableIter at;
    gpointer target = NULL;
    if (!links)
      continue;
    for (g_hash_table_iter_init(&at, links); g_hash_table_iter_next(&at, NULL, &target);) {
      const guint32 number = GPOINTER_TO_UINT(target);
      Block *block = block_at(self, number);
      if (block->is_kept || block->is_freed)
        continue;
      block->is_kept = TRUE;
      block->last_loss = block_at(self, from)->last_loss;
      g_array_append_val(reached, number);
    }
  }
}

static void mark_roots(const Follower *self) {
  for (guint32 depth = 0; depth < self->frames->len; depth++) {
    const GArray *variables = frame_at(self, depth)->variables;
    for (guint i = 0; i < variables->len; i++) {
      GHashTable *slots = g_array_index(variables, Variable, i).slots;
      g_autoptr(GList) values = slots ? g_hash_table_get_values(slots) : NULL;
      for (const GList *slot = values; slot; slot = slot->next)
        block_at(self, ((const Slot *)slot->data)->target)->is_kept = TRUE;
    }
  }
}

static int compare_last_losses(gconstpointer a, gconstpointer b, gpointer follower) {
  const guint32 left = block_at(follower, *(const guint32 *)a)->last_loss.step;
  const guint32 right = block_at(follower, *(const guint32 *)b)->last_loss.step;
  return (left < right) - (left > right);
}

/* Returns the unreachable blocks, those that lost a pointer last coming first. */
static GArray *list_unreachable(Follower *self) {
  g_autoptr(GArray) reached = g_array_new(FALSE, FALSE, sizeof(guint32));
  GArray *rest = g_array_new(FALSE, FALSE, sizeof(guint32));
  mark_roots(self);
  for (guint32 number = 1; number < self->blocks->len; number++) {
    const Block *block = block_at(self, number);
    if (!block->is_freed && (block->is_kept || block->temporary_depth))
      spread(self, number, reached);
  }
  for (guint32 number = 1; number < self->blocks->len; number++) {
    Block *block = block_at(self, number);
    if (block->is_freed || block->is_kept)
      continue;
    if (self->last_followed_step && block->last_loss.step >= self->last_followed_step)
      block->last_loss = (PointerLoss){self->steps, HG_LOST_SOMEWHERE, HG_NONE};
    g_array_append_val(rest, number);
  }
  g_array_sort_with_data(rest, compare_last_losses, self);
  return rest;
}

GArray *hg_follower_find_losses(Follower *self, gboolean exited) {
  g_autoptr(GArray) unreachable = list_unreachable(self);
  g_autoptr(GArray) lost = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint i = 0; i < unreachable->len; i++) {
    if (!block_at(self, g_array_index(unreachable, guint32, i))->is_kept)
      spread(self, g_array_index(unreachable, guint32, i), lost);
  }
  GArray *losses = g_array_new(FALSE, FALSE, sizeof(LostBlock));
  for (guint i = lost->len; i-- > 0;) {
    const guint32 number = g_array_index(lost, guint32, i);
    const PointerLoss last_loss = block_at(self, number)->last_loss;
    const LostBlock loss = {last_loss.step,
                            {HG_ROW_LOSE, number, last_loss.loss, .label = last_loss.label}};
    g_debug("block %u is unreachable at the end, since step %u", number, last_loss.step);
    /* Without a proper exit there is no telling what the variables held by then. */
    if (block_at(self, number)->size && (exited || last_loss.loss != HG_LOST_SOMEWHERE))
      g_array_append_val(losses, loss);
  }
  return losses;
}
