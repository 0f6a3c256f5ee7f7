/* What C++ adds to a block: who owns it, what comes before its values, and its dynamic type. */
#include "follow/hg-follower-private.h"

#define WORD sizeof(guint64)
#define DEEPEST_NESTING 8
#define MOST_STACK_SEARCHED (1 << 20)

void hg_follower_note_new(Follower *self, HgLogFamily family, guint64 caller) {
  const guint32 number = self->blocks->len - 1;
  Block *block = block_at(self, number);
  Origin *origin = &block->origin;
  const Place place = hg_follower_place(self, caller);
  guint64 header = 0;
  origin->family = family == HG_FAMILY_NEW_ARRAY ? HG_MADE_BY_NEW_ARRAY : HG_MADE_BY_NEW;
  origin->is_from_library = !place.function && !place.hidden_function;
  origin->maker = origin->is_from_library ? HG_MADE_BY_CONTAINER : origin->family;
  block->type = hg_cxx_type_payload(hg_debug_info_allocated_type(self->info, caller), &header);
  origin->has_exact_type = block->type.addr != NULL;
  if (header && header <= HG_LONGEST_HEADER * WORD &&
      header + hg_c_type_size(block->type) <= block->size) {
    origin->header = (guint32)header;
    origin->size = hg_c_type_size(block->type);
  }
  hg_follower_add(self, (HgRow){.made = {HG_ROW_MADE, .block = number}});
}

/* new[] keeps the number of elements before the first, if they have destructors. */
static void note_count_before_array(Block *block, guint64 offset, HgCType element) {
  const guint64 size = hg_c_type_size(element);
  if (block->origin.family == HG_MADE_BY_NEW_ARRAY && !block->type.addr && offset == WORD && size &&
      !hg_c_type_is_scalar(element) && (block->size - WORD) % size == 0) {
    block->origin.header = WORD;
    block->origin.size = block->size - WORD;
  }
}

/* A constructor runs in any block, and an array of pointers may be a deque's. */
static gboolean is_users_own(const char *pointer) {
  return !g_str_equal(pointer, "this") && !g_str_has_suffix(pointer, "]");
}

/* A block of the library is shown by its container, unless an arrow of the user's owns it. */
gboolean hg_follower_note_owner(Follower *self, Block *block, guint64 address, HgCLeaf pointer,
                                HgName label) {
  Origin *origin = &block->origin;
  const HgMeaning meaning = hg_cxx_type_meaning(pointer.type);
  const gboolean is_plain = !meaning && hg_c_type_is_pointer(pointer.type);
  if (pointer.offset || meaning == HG_MEANS_ITERATOR || meaning > HG_MEANS_VECTOR) {
    origin->has_had_pointer = TRUE;
    return FALSE;
  }
  note_count_before_array(block, address - block->address, hg_c_type_pointee(pointer.type));
  if (origin->maker == HG_MADE_BY_CONTAINER && address == block->address + origin->header) {
    const gboolean is_owned = meaning == HG_MEANS_UNIQUE_PTR || meaning == HG_MEANS_SHARED_PTR ||
                              (is_plain && !origin->has_had_pointer && !origin->header &&
                               is_users_own(label_text(self, label)));
    if (meaning == HG_MEANS_VECTOR)
      origin->maker = HG_MADE_BY_VECTOR;
    else if (is_owned)
      origin->maker = origin->family;
  }
  return !origin->has_exact_type;
}

/* What a vector has given up still has its bytes, but is shown as unset. */
gboolean hg_follower_take_vector_end(Follower *self, HgCLeaf leaf, guint64 value) {
  if (!leaf.offset || hg_cxx_type_meaning(leaf.type) != HG_MEANS_VECTOR)
    return FALSE;
  const guint32 number = hg_follower_block_holding(self, value);
  Block *block = block_at(self, number ? number : hg_follower_block_holding(self, value - 1));
  Origin *origin = &block->origin;
  const guint64 end = value - block->address;
  if (leaf.offset != WORD || !block->object || block->is_freed || !origin->is_from_library ||
      end == origin->vector_end)
    return TRUE;
  hg_follower_step(self);
  if (end < origin->vector_end)
    hg_object_log_mark(&self->objects, block->object, end, origin->vector_end, FALSE);
  else
    hg_object_log_mark(&self->objects, block->object, origin->vector_end,
                       MIN(end, origin->largest_vector_end), TRUE);
  origin->vector_end = end;
  origin->largest_vector_end = MAX(origin->largest_vector_end, end);
  return TRUE;
}

/* The constructor of the most derived class starts first, and so does its destructor. */
void hg_follower_note_lifetime(Follower *self, const HgCFunction *function, guint64 frame_pointer,
                               guint64 stack_pointer) {
  if (!function || !function->role || !(function->this_place.anchor || function->this_place.offset))
    return;
  const guint64 anchor =
      function->this_place.anchor == HG_ANCHOR_FRAME_POINTER ? frame_pointer : stack_pointer;
  const guint64 address = hg_follower_word_at(self, anchor + (guint64)function->this_place.offset);
  Block *block = block_at(self, hg_follower_block_holding(self, address));
  Origin *origin = &block->origin;
  if (origin->family != HG_MADE_BY_NEW || address != block->address)
    return;
  if (function->role == HG_FUNCTION_DESTRUCTOR && !origin->destructor) {
    origin->destructor = function;
  } else if (function->role == HG_FUNCTION_CONSTRUCTOR && !origin->has_exact_type &&
             hg_c_type_size(function->owner) == block->size &&
             hg_c_type_first_base(function->owner).addr) {
    block->type = function->owner;
    origin->has_exact_type = TRUE;
  }
}

/* By name, since each file has types of its own. */
static gboolean derives_from(HgCType type, HgCType base) {
  for (type = hg_c_type_first_base(type); hg_c_type_peel(&type);
       type = hg_c_type_first_base(type)) {
    if (g_strcmp0(dwarf_diename(&type), dwarf_diename(&base)) == 0)
      return TRUE;
  }
  return FALSE;
}

/* With no destructor to tell it, that is the first base of the size that delete was told. */
static HgCType find_base_deleted_as(const Block *block, guint64 size) {
  const HgCFunction *destructor = block->origin.destructor;
  if (destructor && derives_from(block->type, destructor->owner) &&
      (!size || size == hg_c_type_size(destructor->owner)))
    return destructor->owner;
  HgCType base = size && size < block->size ? hg_c_type_first_base(block->type) : (HgCType){0};
  while (base.addr && hg_c_type_size(base) != size)
    base = hg_c_type_first_base(base);
  return base;
}

void hg_follower_check_delete(Follower *self, guint32 number, guint64 size) {
  const Block *block = block_at(self, number);
  const HgCType base =
      block->origin.family == HG_MADE_BY_NEW ? find_base_deleted_as(block, size) : (HgCType){0};
  g_autoptr(GString) name = g_string_new(NULL);
  if (!base.addr)
    return;
  hg_c_type_append_name(name, base);
  hg_follower_add_finding(
      self, (HgFaultRow){.access = HG_FAULT_BASE_DELETE, number},
      (HgAboutRow){.function = hg_follower_label(self, 0, HG_LABEL_OTHER, name->str, NULL),
                   .address = block->address});
}

/* The vectors in a map are shown within it. */
HgMaker hg_follower_final_maker(const Follower *self, guint32 number) {
  const Origin *origin = &block_at(self, number)->origin;
  const Origin *outer = origin;
  for (guint depth = 0; outer->maker == HG_MADE_BY_VECTOR && depth < DEEPEST_NESTING; depth++)
    outer = &block_at(self, outer->vector_holder)->origin;
  return outer->maker == HG_MADE_BY_CONTAINER ? outer->maker : origin->maker;
}

void hg_follower_keep_temporaries(Follower *self) {
  if (!self->is_cxx || !top_depth(self))
    return;
  const guint64 start = frame_at(self, top_depth(self))->anchors[HG_ANCHOR_STACK_POINTER];
  const Frame *outermost = frame_at(self, 1);
  const guint64 end = outermost->pointer + (guint64)outermost->place.function->frame_base.offset;
  for (guint64 address = start; address < MIN(end, start + MOST_STACK_SEARCHED); address += WORD) {
    Block *block =
        block_at(self, hg_follower_block_holding(self, hg_follower_word_at(self, address)));
    block->is_kept |= block->origin.is_from_library && block->origin.maker != HG_MADE_BY_NEW;
  }
}
