/* Marks a reply, and finds the mistake behind a wrong one. */
#include <glib/gi18n.h>

#include "analysis/practice/hg-question.h"
#include "explain/hg-explain.h"
#include "machine/collectors/hg-marking.h"

#define MAX_MISSED_LISTED 8

#define SIZE(bytes) HG_SIZE(hg_machine_unit(self->before), bytes)
#define ADDRESS(address) HG_ADDRESS(hg_machine_unit(self->before), address)

static HgHeap *heap_of(const HgQuestion *self) {
  return hg_machine_heap(self->before);
}

static guint64 request_of(const HgQuestion *self) {
  return hg_machine_statement(self->after)->size;
}

/* The first block of `a` that `b` lacks. */
static HgBlockId first_missing(const GArray *a, const GArray *b) {
  for (guint i = 0; i < a->len; i++) {
    if (!hg_blocks_include(b, g_array_index(a, HgBlockId, i)))
      return g_array_index(a, HgBlockId, i);
  }
  return HG_NONE;
}

static HgPolicy policy_that_takes(const HgQuestion *self, HgBlockId hole) {
  for (HgPolicy policy = 0; policy < HG_N_POLICIES; policy++) {
    HgPlacement plan;
    if (hg_heap_plan(heap_of(self), request_of(self), policy, &plan) && plan.search.hole == hole)
      return policy;
  }
  return HG_POLICY_NONE;
}

static const char *contrast(HgPolicy policy) {
  static const char *const sentences[HG_N_POLICIES] = {
      N_("First fit stops at the first hole in its list that is large enough."),
      N_("Best fit keeps looking: it takes the smallest hole that is large enough, and of equals "
         "the first."),
      N_("Worst fit keeps looking: it takes the largest hole, and of equals the first."),
      N_("Next fit starts at the rover, where the last search ended, and takes the first hole that "
         "is large enough.")};
  return _(sentences[policy]);
}

static char *diagnose_hole(const HgQuestion *self, HgBlockId chosen) {
  const HgLayout *layout = hg_heap_layout(heap_of(self));
  const guint64 needed = hg_layout_block_size(layout, request_of(self));
  const guint64 size = hg_heap_block(heap_of(self), chosen)->size;
  if (!chosen)
    return g_strdup_printf(_("There is a hole that holds %s."), SIZE(needed));
  if (size < request_of(self))
    return g_strdup_printf(_("That hole has only %s, and the request is for %s."), SIZE(size),
                           SIZE(request_of(self)));
  if (size < needed)
    return g_strdup_printf(
        _("That hole of %s would hold the request, but the whole block needs %s."), SIZE(size),
        SIZE(needed));
  const guint64 right_size = hg_machine_outcome(self->after)->placement.hole.size;
  if (layout->classes && size > right_size)
    return g_strdup_printf(_("That hole is large enough, but the search goes up from the smallest "
                             "size that could do, and finds one of %s first."),
                           SIZE(right_size));
  const HgPolicy other = policy_that_takes(self, chosen);
  /* Translators: "That is where First Fit would go." */
  GString *text = g_string_new(
      other == HG_POLICY_NONE ? _("That hole is large enough, but it is not the one.") : NULL);
  if (other != HG_POLICY_NONE)
    g_string_printf(text, _("That is where %s would go."), hg_policy_title(other));
  hg_end_sentence(text);
  return g_string_free(g_string_append(text, contrast(hg_machine_outcome(self->after)->policy)),
                       FALSE);
}

/* Which step of the sum was left out. NULL if the size is none that a slip would give. */
static const char *name_slip(const HgQuestion *self, guint64 size) {
  const HgLayout *layout = hg_heap_layout(heap_of(self));
  const guint64 request = request_of(self);
  const guint64 tags = hg_layout_overhead(layout);
  const guint64 rounded = (request + layout->align - 1) / layout->align * layout->align;
  if (size == hg_layout_block_size(layout, request))
    return _("That is what it needs, but the rest of the hole is too small to be one, and stays "
             "with the block.");
  if (layout->split == HG_SPLIT_HALVES)
    return size < request ? _("That would not hold the request.")
                          : _("A block is the smallest power of two that holds the request.");
  if (size == request || size == rounded)
    return _("That leaves out the header and the footer.");
  if (size == request + tags && size % layout->align)
    return _("That is not yet rounded up to the alignment.");
  return size < layout->min ? _("That is under the smallest block.") : NULL;
}

static char *diagnose_number(const HgQuestion *self, guint64 number) {
  const HgLayout *layout = hg_heap_layout(heap_of(self));
  const guint64 size = hg_machine_outcome(self->after)->placement.block.size;
  const char *slip = self->ask == HG_ASK_SIZE ? name_slip(self, number) : NULL;
  g_autofree char *unit = hg_layout_tag_unit(layout);
  GString *text = g_string_new(self->ask == HG_ASK_TAG && number == size
                                   ? _("That is the block's size, but not yet its tag.")
                                   : slip);
  g_autofree char *digits = g_strdup_printf("%" G_GINT64_MODIFIER "x", self->number);
  if (strcmp(digits, HG_NUMBER(number)) == 0)
    g_string_assign(text, _("That was read as decimal; hexadecimal needs 0x in front."));
  hg_end_sentence(text);
  if (self->ask == HG_ASK_SIZE)
    g_string_append_printf(text, _("The block has %s."), SIZE(size));
  else
    /* Translators: the last %s is like "bytes, +1 if used". */
    g_string_append_printf(text, _("The block has %s, so its header holds %s (%s)."), SIZE(size),
                           HG_TAG(layout, hg_question_tag(self)), unit);
  return g_string_free(text, FALSE);
}

static char *diagnose_merges(const HgQuestion *self, HgBlockId extra, HgBlockId missed) {
  const HgRange merged = hg_machine_outcome(self->after)->freeing.hole;
  const HgBlock *hole = hg_heap_block(heap_of(self), extra ? extra : missed);
  const gboolean halves = hg_heap_layout(heap_of(self))->split == HG_SPLIT_HALVES;
  if (!extra)
    return g_strdup_printf(halves ? _("The hole at %s merges too: each merge makes a larger block, "
                                      "which has a buddy of its own.")
                                  : _("The hole at %s touches the block, so it merges too."),
                           ADDRESS(hole->start));
  if (hole->start + hole->size == merged.start || hole->start == merged.start + merged.size)
    return g_strdup_printf(
        _("The hole at %s is a neighbour, but only the two whole halves of one block merge."),
        ADDRESS(hole->start));
  return g_strdup_printf(halves ? _("The hole at %s stays as it is: it is no buddy of the block.")
                                : _("The hole at %s stays as it is: it does not touch the block."),
                         ADDRESS(hole->start));
}

/* "a.next.left", or NULL if no name leads to the block. */
static char *find_path(HgMachine *machine, HgBlockId block) {
  const HgProgram *program = hg_machine_program(machine);
  g_autoptr(GArray) visits = hg_marking_list_visits(hg_machine_pointers(machine), program->names);
  GString *path = g_string_new(NULL);
  for (guint i = visits->len; i-- > 0;) {
    const HgVisit *visit = &g_array_index(visits, HgVisit, i);
    if (visit->block != block)
      continue;
    g_string_prepend(g_string_prepend(path, hg_names_text(program->names, visit->label)),
                     visit->from && !program->recording ? "." : "");
    block = visit->from;
  }
  return g_string_free(path, path->len == 0);
}

static char *diagnose_garbage(const HgQuestion *self, HgBlockId extra, HgBlockId missed) {
  g_autoptr(HgMachine) machine = hg_machine_copy(self->before);
  hg_machine_step_to_collection(machine);
  const char *address = ADDRESS(hg_heap_pointer(heap_of(self), extra ? extra : missed));
  g_autofree char *path = extra ? find_path(machine, extra) : NULL;
  if (path)
    return g_strdup_printf(_("The block at %s stays: %s leads to it."), address, path);
  if (extra)
    return g_strdup_printf(
        _("No name reaches the block at %s, but a cycle keeps its count above 0."), address);
  if (hg_pointers_count(hg_machine_pointers(machine), missed))
    return g_strdup_printf(_("The block at %s goes too: only garbage points to it."), address);
  return g_strdup_printf(_("The block at %s goes too: nothing points to it."), address);
}

static void say_missed(GString *text, const HgQuestion *self, const GArray *chosen) {
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint i = 0; i < self->blocks->len; i++) {
    const HgBlockId id = g_array_index(self->blocks, HgBlockId, i);
    if (hg_blocks_include(chosen, id) || count++ >= MAX_MISSED_LISTED)
      continue;
    g_autofree char *name = self->ask == HG_ASK_GARBAGE
                                ? hg_name_block_with_address(self->before, id)
                                : g_strdup(ADDRESS(hg_heap_block(heap_of(self), id)->start));
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
  }
  g_string_append(names, count > MAX_MISSED_LISTED ? ", …" : "");
  if (count)
    hg_say(text,
           self->ask == HG_ASK_GARBAGE
               ? _("You missed %s.")
               : ngettext("You missed the hole at %s.", "You missed the holes at %s.", count),
           names->str);
}

char *hg_question_diagnose(const HgQuestion *self, const HgReply *reply) {
  if (hg_question_wants_number(self))
    return reply->number == self->number ? NULL : diagnose_number(self, reply->number);
  const HgBlockId extra = first_missing(reply->blocks, self->blocks);
  const HgBlockId missed = first_missing(self->blocks, reply->blocks);
  if (!extra && !missed)
    return NULL;
  if (self->ask == HG_ASK_HOLE)
    return diagnose_hole(self, extra);
  g_autofree char *reason = self->ask == HG_ASK_MERGES ? diagnose_merges(self, extra, missed)
                                                       : diagnose_garbage(self, extra, missed);
  GString *text = g_string_new(NULL);
  say_missed(text, self, reply->blocks);
  hg_say(text, "%s", reason);
  return g_string_free(text, FALSE);
}
