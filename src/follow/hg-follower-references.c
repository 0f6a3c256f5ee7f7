/* Variables that lie outside their frames: C++ builds results and arguments in the caller's memory,
 * and binds references to objects that have no name. */
#include <glib/gi18n.h>

#include "follow/hg-follower-private.h"

#define LARGEST_STACK (G_GUINT64_CONSTANT(64) << 20)

void hg_follower_note_borrower(Follower *self, guint32 depth) {
  guint index = self->borrowers->len;
  while (index && g_array_index(self->borrowers, guint32, index - 1) > depth)
    index--;
  if (!index || g_array_index(self->borrowers, guint32, index - 1) != depth)
    g_array_insert_val(self->borrowers, index, depth);
}

/* The deepest frame above an address. Its callee may have an argument there. */
static guint32 depth_above(const Follower *self, guint64 address) {
  guint32 depth = 0;
  for (guint32 high = top_depth(self); depth < high;) {
    const guint32 middle = high - (high - depth) / 2;
    if (frame_at(self, middle)->pointer > address)
      depth = middle;
    else
      high = middle - 1;
  }
  return depth;
}

guint hg_follower_list_holders(const Follower *self, guint64 address,
                               guint32 depths[MOST_FRAMES_SEARCHED]) {
  const guint32 above = depth_above(self, address);
  guint count = 0;
  depths[count++] = 0;
  for (guint32 depth = MAX(above, 1); depth <= MIN(above + 1, top_depth(self)); depth++)
    depths[count++] = depth;
  const guint room = MOST_FRAMES_SEARCHED - count;
  for (guint i = self->borrowers->len - MIN(self->borrowers->len, room); i < self->borrowers->len;
       i++) {
    const guint32 depth = g_array_index(self->borrowers, guint32, i);
    if (depth <= top_depth(self) && depth != above && depth != above + 1)
      depths[count++] = depth;
  }
  return count;
}

/* It lasts as long as the reference. */
static HgCVariable *declare_temporary(Follower *self, HgCVariable *reference) {
  HgCVariable *declared = g_hash_table_lookup(self->temporaries, reference);
  if (declared)
    return declared;
  declared = g_memdup2(reference, sizeof *reference);
  /* Translators: an object that a C++ expression has made, and that has no name. */
  declared->name = _("(temporary)");
  declared->type = hg_c_type_pointee(reference->type);
  declared->size = hg_c_type_size(declared->type);
  declared->may_hold_address = hg_c_type_may_hold_address(declared->type);
  g_hash_table_insert(self->temporaries, reference, declared);
  return declared;
}

static void show_referent(Follower *self, const Variable *reference) {
  const Frame *frame = frame_at(self, top_depth(self));
  const guint64 address = hg_follower_word_at(self, reference->address);
  guint32 depth = top_depth(self);
  if (address - frame->anchors[HG_ANCHOR_STACK_POINTER] > LARGEST_STACK)
    return;
  Variable *referent = hg_follower_variable_at(self, address, &depth);
  if (!referent) {
    const Variable temporary = {declare_temporary(self, reference->declared), address,
                                .is_temporary = TRUE, .has_shown_referent = TRUE};
    referent = &g_array_index(g_array_append_val(frame->variables, temporary), Variable,
                              frame->variables->len - 1);
    referent->size = referent->declared->size;
    hg_follower_note_borrower(self, depth);
  }
  hg_follower_reveal(self, depth, referent);
}

void hg_follower_show_referents(Follower *self) {
  const GArray *variables = frame_at(self, top_depth(self))->variables;
  for (guint i = 0; self->is_cxx && i < variables->len; i++) {
    Variable *variable = &g_array_index(variables, Variable, i);
    if (!variable->slots || variable->has_shown_referent)
      continue;
    variable->has_shown_referent = TRUE;
    if (g_str_equal(variable->declared->name, "this") ||
        hg_cxx_type_meaning(variable->declared->type) == HG_MEANS_REFERENCE)
      show_referent(self, variable);
  }
}
