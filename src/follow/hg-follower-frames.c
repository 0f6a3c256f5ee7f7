/* The program's stack frames, and the pointers in its variables. */
#include "follow/hg-follower-private.h"

#define WORD sizeof(guint64)
#define ALL_BYTES 0xff
/* Further than any red zone reaches. */
#define FARTHEST_MISS 512
#define MOST_WORDS_READ (1U << 20)

static Variable *variable_at(const Frame *frame, guint index) {
  return &g_array_index(frame->variables, Variable, index);
}

static HgHolding holding_of(guint64 value, gboolean is_unset) {
  if (is_unset)
    return HG_HOLDS_NOTHING_YET;
  return value ? HG_HOLDS_ELSEWHERE : HG_HOLDS_NULL;
}

static Slot *add_slot(Follower *self, guint32 depth, const Variable *variable, guint64 offset) {
  g_autoptr(GString) name = g_string_new(variable->declared->name);
  Frame *globals = frame_at(self, 0);
  if (depth == 0 && !globals->label) {
    globals->label = hg_follower_label(self, 0, HG_LABEL_FRAME, "", NULL);
    hg_follower_add(self, (HgRow){.variable = {HG_ROW_ENTER, .label = globals->label}});
  }
  /* The pointers within one string or container all have its name. */
  const char *owner = (const char *)variable->declared +
                      hg_c_type_leaf(variable->declared->type, offset, name).offset / WORD;
  Slot *slot = g_new(Slot, 1);
  *slot = (Slot){.label = hg_follower_label(self, depth, HG_LABEL_VARIABLE, name->str, owner)};
  g_hash_table_insert(variable->slots, g_memdup2(&offset, sizeof offset), slot);
  return slot;
}

/* A plain pointer is always listed; any other word only while it points into the heap. */
static void update(Follower *self, guint32 depth, const Variable *variable, guint64 offset) {
  if (!variable->declared->may_hold_address)
    return;
  const gboolean is_unset =
      hg_follower_unset_mask_at(self, variable->address + offset) == ALL_BYTES;
  const guint64 value = is_unset ? 0 : hg_follower_word_at(self, variable->address + offset);
  const guint32 target = hg_follower_block_holding(self, value);
  const gboolean is_listed = target || hg_c_type_is_pointer(variable->declared->type);
  g_autoptr(GString) path = g_string_new(NULL);
  const HgCLeaf leaf = target || (self->is_cxx && hg_follower_block_near(self, value))
                           ? hg_c_type_leaf(variable->declared->type, offset, path)
                           : (HgCLeaf){0};
  if (hg_follower_take_vector_end(self, leaf, value))
    return;
  Slot *slot = g_hash_table_lookup(variable->slots, &offset);
  if (!slot && !is_listed)
    return;
  slot = slot ? slot : add_slot(self, depth, variable, offset);
  if (slot->target != target)
    hg_follower_lose(self, slot->target, HG_LOST_OVERWRITTEN, slot->label);
  slot->target = target;
  slot->value = value;
  if (target) {
    hg_follower_gain(self, target, value, leaf, slot->label);
    hg_follower_add(self, (HgRow){.variable = {HG_ROW_POINT, .label = slot->label, .target = target,
                                               .offset = value - block_at(self, target)->address}});
    return;
  }
  hg_follower_add(self,
                  (HgRow){.variable = {is_listed ? HG_ROW_HOLD : HG_ROW_DROP, .label = slot->label,
                                       .holding = is_listed ? holding_of(value, is_unset) : 0}});
  if (!is_listed)
    g_hash_table_remove(variable->slots, &offset);
}

/* It gets no address if it is of variable length, and has not been made yet. */
static void locate(Follower *self, const Frame *frame, Variable *variable) {
  const HgCVariable *declared = variable->declared;
  if (variable->slots || variable->is_temporary || declared->argument)
    return;
  variable->size = declared->size;
  variable->address =
      declared->is_indirect
          ? 0
          : (declared->is_thread_local ? self->thread_locals : frame->anchors[declared->anchor]) +
                (guint64)declared->place;
  if (declared->is_by_address)
    variable->address = hg_follower_unset_mask_at(self, variable->address) == ALL_BYTES
                            ? 0
                            : hg_follower_word_at(self, variable->address);
}

/* Those of one line are made in the order of their declarations. */
static void locate_array(Follower *self, const Frame *frame, Variable *variable) {
  const HgCVariable *declared = variable->declared;
  const guint64 address =
      declared->place
          ? hg_follower_word_at(self, frame->anchors[declared->anchor] + (guint64)declared->place)
          : 0;
  variable->address = address;
  for (guint i = 0; frame->new_arrays && i < frame->new_arrays->len; i++) {
    const HgLogRange array = g_array_index(frame->new_arrays, HgLogRange, i);
    if (address && array.start != address)
      continue;
    variable->address = array.start;
    variable->size = array.size;
    g_array_remove_index(frame->new_arrays, i);
    return;
  }
}

void hg_follower_note_array(Follower *self, HgLogRange array) {
  Frame *frame = frame_at(self, top_depth(self));
  if (!frame->new_arrays)
    frame->new_arrays = g_array_new(FALSE, FALSE, sizeof(HgLogRange));
  g_array_append_val(frame->new_arrays, array);
}

static void create(Follower *self, guint32 depth, Variable *variable) {
  locate(self, frame_at(self, depth), variable);
  if (variable->declared->is_indirect)
    locate_array(self, frame_at(self, depth), variable);
  variable->slots = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
  if (variable->declared->is_by_address)
    hg_follower_note_borrower(self, depth);
  variable->has_shown_referent = variable->is_temporary;
  if (depth)
    hg_follower_add_variable_object(self, depth, variable);
  /* A global starts as zeros, and its changes are logged from the start. */
  const guint64 words = depth && variable->declared->may_hold_address
                            ? MIN(variable->size / WORD, MOST_WORDS_READ)
                            : 0;
  for (guint64 i = 0; i < words; i++)
    update(self, depth, variable, i * WORD);
}

static void destroy(Follower *self, Variable *variable) {
  g_autoptr(GList) slots = variable->slots ? g_hash_table_get_values(variable->slots) : NULL;
  for (const GList *item = slots; item; item = item->next) {
    const Slot *slot = item->data;
    hg_follower_lose(self, slot->target, HG_LOST_WITH_SCOPE, slot->label);
    hg_follower_add(self, (HgRow){.variable = {HG_ROW_DROP, .label = slot->label}});
  }
  if (variable->object)
    hg_follower_add(self, (HgRow){.bytes = {HG_ROW_FORGET, .object = variable->object}});
  variable->object = 0;
  g_clear_pointer(&variable->slots, g_hash_table_unref);
}

void hg_follower_clear_frame(gpointer data) {
  Frame *frame = data;
  for (guint i = 0; i < frame->variables->len; i++)
    g_clear_pointer(&variable_at(frame, i)->slots, g_hash_table_unref);
  g_array_unref(frame->variables);
  g_array_unref(frame->temporaries);
  g_clear_pointer(&frame->new_arrays, g_array_unref);
}

static void declare_variables(Frame *frame, const GArray *declared) {
  frame->variables = g_array_new(FALSE, FALSE, sizeof(Variable));
  frame->temporaries = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (guint i = 0; i < declared->len; i++) {
    const Variable variable = {.declared = &g_array_index(declared, HgCVariable, i),
                               .size = g_array_index(declared, HgCVariable, i).size};
    g_array_append_val(frame->variables, variable);
  }
}

void hg_follower_open_globals(Follower *self) {
  Frame *globals = frame_at(self, 0);
  declare_variables(globals, hg_debug_info_globals(self->info));
  for (guint i = 0; i < globals->variables->len; i++)
    create(self, 0, variable_at(globals, i));
}

void hg_follower_show_globals(Follower *self) {
  const Frame *globals = frame_at(self, 0);
  self->shows_globals = TRUE;
  for (guint i = 0; i < globals->variables->len; i++) {
    Variable *variable = variable_at(globals, i);
    hg_follower_add_variable_object(self, 0, variable);
    if (variable->size == WORD)
      update(self, 0, variable, 0);
  }
}

static void store_in_frame(Follower *self, guint32 depth, guint64 address) {
  const Frame *frame = frame_at(self, depth);
  for (guint i = 0; i < frame->variables->len; i++) {
    Variable *variable = variable_at(frame, i);
    if (!variable->slots || address + WORD <= variable->address ||
        address >= variable->address + variable->size)
      continue;
    /* It turns unset as its block is left, but is shown to the end of the line. */
    if (depth && hg_follower_unset_mask_at(self, address) &&
        !hg_c_variable_is_in_scope(variable->declared, frame->pc))
      continue;
    hg_follower_write_variable(self, depth, variable, address);
    if (address >= variable->address)
      update(self, depth, variable, address - variable->address);
  }
}

/* How well an address outside it fits a variable. Running over the end is much the commoner. */
static guint64 distance_to(const Variable *variable, guint64 address) {
  if (!variable->address || !variable->size)
    return G_MAXUINT64;
  if (address < variable->address)
    return 2 * MIN(variable->address - address, FARTHEST_MISS);
  const guint64 offset = address - variable->address;
  return offset < variable->size ? 0 : offset - variable->size + 1;
}

static Variable *find_variable(Follower *self, guint64 address, guint64 farthest, guint32 *depth) {
  guint32 depths[MOST_FRAMES_SEARCHED];
  const guint count = hg_follower_list_holders(self, address, depths);
  Variable *best = NULL;
  for (guint k = 0; k < count; k++) {
    const Frame *frame = frame_at(self, depths[k]);
    for (guint i = 0; i < frame->variables->len; i++) {
      Variable *variable = variable_at(frame, i);
      locate(self, frame, variable);
      /* A miss is in a gap, and on the stack only arrays and their like have those. */
      const gboolean has_gaps = !depths[k] || variable->declared->is_indirect ||
                                variable->declared->anchor == HG_ANCHOR_RED_ZONES;
      const guint64 distance = distance_to(variable, address);
      if (distance > farthest || (distance && !has_gaps))
        continue;
      best = variable;
      farthest = distance;
      *depth = depths[k];
    }
  }
  return best;
}

Variable *hg_follower_variable_at(Follower *self, guint64 address, guint32 *depth) {
  return find_variable(self, address, 0, depth);
}

Variable *hg_follower_variable_near(Follower *self, guint64 address, guint32 *depth) {
  return find_variable(self, address, FARTHEST_MISS, depth);
}

void hg_follower_reveal(Follower *self, guint32 depth, Variable *variable) {
  if (!variable->slots)
    create(self, depth, variable);
}

void hg_follower_reveal_line(Follower *self, guint64 pc) {
  const Frame *frame = frame_at(self, top_depth(self));
  const Place place = hg_follower_place(self, pc);
  for (guint i = 0;
       place.function && place.function == frame->place.function && i < frame->variables->len;
       i++) {
    Variable *variable = variable_at(frame, i);
    const gboolean is_made =
        !variable->declared->is_indirect || (frame->new_arrays && frame->new_arrays->len);
    if (is_made && variable->declared->line <= place.line &&
        hg_c_variable_is_in_scope(variable->declared, pc))
      hg_follower_reveal(self, top_depth(self), variable);
  }
}

void hg_follower_store_in_variable(Follower *self, guint64 address, guint64 value,
                                   guint8 unset_mask) {
  if (!address)
    return;
  *hg_map_at(&self->memory, address) = value;
  *hg_map_at(&self->unset_masks, address) = unset_mask;
  guint32 depths[MOST_FRAMES_SEARCHED];
  const guint count = hg_follower_list_holders(self, address, depths);
  for (guint i = 1; i < count; i++)
    store_in_frame(self, depths[i], address);
  /* Not before main, so that the first step is one of the program's. */
  if (self->shows_globals)
    store_in_frame(self, 0, address);
}

/* The line is over, and the pointers that it had in temporaries are gone. */
static void drop_temporaries(Follower *self) {
  GArray *temporaries = frame_at(self, top_depth(self))->temporaries;
  for (guint i = 0; i < temporaries->len; i++) {
    const guint32 number = g_array_index(temporaries, guint32, i);
    if (block_at(self, number)->temporary_depth != top_depth(self))
      continue;
    block_at(self, number)->temporary_depth = 0;
    hg_follower_lose(self, number, HG_LOST_UNSTORED, HG_NONE);
  }
  g_array_set_size(temporaries, 0);
}

void hg_follower_leave_frame(Follower *self) {
  const Frame *frame = frame_at(self, top_depth(self));
  /* A result is not lost here: it becomes a temporary of the caller. */
  for (guint i = 0; i < frame->temporaries->len; i++) {
    const guint32 number = g_array_index(frame->temporaries, guint32, i);
    if (block_at(self, number)->temporary_depth == top_depth(self))
      block_at(self, number)->temporary_depth = 0;
  }
  for (guint i = 0; i < frame->variables->len; i++)
    destroy(self, variable_at(frame, i));
  hg_follower_add(self, (HgRow){.variable = {HG_ROW_DROP, .label = frame->label}});
  if (self->borrowers->len &&
      g_array_index(self->borrowers, guint32, self->borrowers->len - 1) == top_depth(self))
    g_array_set_size(self->borrowers, self->borrowers->len - 1);
  g_array_set_size(self->frames, top_depth(self));
}

/* A variable exists from when its declaration has run until its block is left. */
static void update_scopes(Follower *self, guint64 pc, guint32 line_done, guint32 next_line) {
  const Frame *frame = frame_at(self, top_depth(self));
  for (guint i = 0; i < frame->variables->len; i++) {
    Variable *variable = variable_at(frame, i);
    const guint32 line = variable->declared->line;
    const gboolean in_scope = hg_c_variable_is_in_scope(variable->declared, pc);
    if (!variable->slots && (line == line_done || (in_scope && line < next_line)))
      create(self, top_depth(self), variable);
    if (!in_scope)
      destroy(self, variable);
  }
  if (frame->new_arrays && line_done != next_line)
    g_array_set_size(frame->new_arrays, 0);
  hg_follower_show_referents(self);
}

void hg_follower_finish_last_line(Follower *self) {
  const Frame *frame = frame_at(self, top_depth(self));
  /* On a callee's first line it would pass for an argument; beside a return it may be skipped. */
  if ((top_depth(self) > 1 && frame->place.line == frame->place.function->line) ||
      strstr(hg_follower_line_code(self, frame->place), "return"))
    return;
  for (guint i = 0; i < frame->variables->len; i++) {
    Variable *variable = variable_at(frame, i);
    if (!variable->slots && variable->declared->line == frame->place.line &&
        hg_c_variable_is_in_scope(variable->declared, frame->pc))
      create(self, top_depth(self), variable);
  }
}

static const Frame *push_frame(Follower *self, Place place, guint64 frame_pointer,
                               guint64 stack_pointer) {
  Frame frame = {place,
                 frame_pointer,
                 {frame_pointer, stack_pointer},
                 .label = hg_follower_label(self, self->frames->len, HG_LABEL_FRAME,
                                            place.function->name, place.function)};
  if (self->next_anchors[HG_ANCHOR_FRAME_POINTER] == frame_pointer)
    memcpy(frame.anchors, self->next_anchors, sizeof frame.anchors);
  self->next_anchors[HG_ANCHOR_FRAME_POINTER] = 0;
  declare_variables(&frame, place.function->variables);
  for (guint i = 0; i < frame.variables->len; i++) {
    Variable *variable = variable_at(&frame, i);
    variable->address =
        variable->declared->argument ? self->next_arguments[variable->declared->argument - 1] : 0;
  }
  memset(self->next_arguments, 0, sizeof self->next_arguments);
  g_array_append_val(self->frames, frame);
  return frame_at(self, top_depth(self));
}

void hg_follower_restore_frame(Follower *self, guint64 pc, guint64 frame_pointer,
                               guint64 stack_pointer) {
  const Place place = hg_follower_place(self, pc);
  if (!place.function)
    return;
  hg_follower_add(
      self,
      (HgRow){.variable = {HG_ROW_ENTER,
                           .label = push_frame(self, place, frame_pointer, stack_pointer)->label}});
  frame_at(self, top_depth(self))->pc = pc;
  update_scopes(self, pc, 0, place.line + 1);
}

static void enter_frame(Follower *self, Place place, guint64 pc, guint64 frame_pointer,
                        guint64 stack_pointer) {
  const Frame *frame =
      push_frame(self, (Place){place.function, place.file, .line = place.function->line},
                 frame_pointer, stack_pointer);
  hg_follower_begin_step(self, frame->place);
  hg_follower_add(self, (HgRow){.variable = {HG_ROW_ENTER, .label = frame->label}});
  update_scopes(self, pc, 0, 1);
}

gboolean hg_follower_ends_return(const Follower *self, Place from, Place to) {
  const char *text = hg_follower_line_code(self, to);
  const char *brace = text + strspn(text, " \t");
  return *brace == '}' && !brace[1 + strspn(brace + 1, " \t\r")] &&
         strstr(hg_follower_line_code(self, from), "return");
}

void hg_follower_reach_line(Follower *self, guint64 pc, guint64 frame_pointer,
                            guint64 stack_pointer) {
  const Place place = hg_follower_place(self, pc);
  /* After a longjmp. */
  while (top_depth(self) && frame_at(self, top_depth(self))->pointer < frame_pointer)
    hg_follower_leave_frame(self);
  hg_follower_note_lifetime(self, place.function ? place.function : place.hidden_function,
                            frame_pointer, stack_pointer);
  if (!place.function)
    return;
  if (!top_depth(self) || frame_at(self, top_depth(self))->pointer != frame_pointer)
    enter_frame(self, place, pc, frame_pointer, stack_pointer);
  Frame *frame = frame_at(self, top_depth(self));
  frame->pc = pc;
  if (place.line == frame->place.line || hg_follower_ends_return(self, frame->place, place))
    return;
  update_scopes(self, pc, frame->place.line, place.line);
  drop_temporaries(self);
  frame->place = place;
  hg_follower_begin_step(self, place);
}
