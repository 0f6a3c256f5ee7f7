/* Groups stacks by their next frame, a level at a time as rows are opened. */
#include "analysis/hg-call-tree.h"

#include <glib/gi18n.h>

#include "replay/hg-recording.h"

/* A recursion should not unroll all at once. */
#define MOST_OPENED_AT_ONCE 8

typedef struct {
  guint32 source;
  guint32 stack; /* whose frame is the node's; 0 in a program without stacks */
} Member;

struct HgCallTree {
  const HgProgram *program;
  const HgRecording *recording; /* NULL unless it has stacks */
  gboolean is_top_down;
  HgCallNode root;
  guint64 *live; /* by source */
};

static const HgUsage *usage_of(const HgCallTree *self, guint32 source) {
  return self->recording ? &hg_recording_stack(self->recording, source)->usage
                         : &hg_site(self->program->sites, source)->usage;
}

/* The member's stack in the level below; 0 if it ends here. */
static guint32 next_stack(const HgCallTree *self, Member member) {
  if (!self->is_top_down)
    return member.stack ? hg_recording_stack(self->recording, member.stack)->caller
                        : hg_recording_stack_from_site(self->recording, member.source);
  guint32 stack = member.source == member.stack ? 0 : member.source;
  while (stack && hg_recording_stack(self->recording, stack)->caller != member.stack)
    stack = hg_recording_stack(self->recording, stack)->caller;
  return stack;
}

static void clear_node(HgCallNode *node) {
  g_array_unref(node->members);
  g_clear_pointer(&node->children, g_ptr_array_unref);
}

static void free_node(gpointer node) {
  clear_node(node);
  g_free(node);
}

static void add_member(const HgCallTree *self, HgCallNode *node, Member member) {
  const HgUsage *usage = usage_of(self, member.source);
  g_array_append_val(node->members, member);
  node->figures[HG_SITES_BY_PEAK] += usage->at_peak;
  node->figures[HG_SITES_BY_CALLS] += usage->calls;
  node->figures[HG_SITES_BY_BYTES] += usage->bytes;
  node->figures[HG_SITES_BY_NEVER_FREED] += usage->never_freed;
  if (self->recording && member.stack)
    node->can_open |= self->is_top_down
                          ? member.stack != member.source
                          : hg_recording_stack(self->recording, member.stack)->caller != 0;
}

static void make_children(const HgCallTree *self, HgCallNode *node) {
  g_autoptr(GHashTable) by_place = g_hash_table_new(NULL, NULL);
  node->children = g_ptr_array_new_with_free_func(free_node);
  for (guint i = 0; i < node->members->len; i++) {
    Member member = g_array_index(node->members, Member, i);
    if (self->recording && !(member.stack = next_stack(self, member)))
      continue;
    HgCallSite *place =
        self->recording
            ? hg_recording_frame(self->recording,
                                 hg_recording_stack(self->recording, member.stack)->frame)
            : hg_site(self->program->sites, member.source);
    HgCallNode *child = g_hash_table_lookup(by_place, place);
    if (!child) {
      child = g_new(HgCallNode, 1);
      *child = (HgCallNode){place, node == &self->root ? 0 : node->depth + 1,
                            .members = g_array_new(FALSE, FALSE, sizeof(Member))};
      g_hash_table_insert(by_place, place, child);
      g_ptr_array_add(node->children, child);
    }
    add_member(self, child, member);
  }
}

HgCallTree *hg_call_tree_new(const HgProgram *program, gboolean is_top_down) {
  const gboolean has_stacks = program->recording && hg_recording_has_stacks(program->recording);
  HgCallTree *self = g_new(HgCallTree, 1);
  *self = (HgCallTree){program, has_stacks ? program->recording : NULL, is_top_down,
                       .root.members = g_array_new(FALSE, FALSE, sizeof(Member)),
                       .live = g_new0(guint64, hg_count_sources(program))};
  for (guint32 source = 1; source < hg_count_sources(program); source++) {
    if (!has_stacks || usage_of(self, source)->calls)
      add_member(self, &self->root, (Member){.source = source});
  }
  make_children(self, &self->root);
  return self;
}

void hg_call_tree_free(HgCallTree *self) {
  clear_node(&self->root);
  g_free(self->live);
  g_free(self);
}

void hg_call_tree_open(const HgCallTree *self, HgCallNode *node) {
  for (guint count = 0; node && node->can_open && count < MOST_OPENED_AT_ONCE; count++) {
    if (!node->children)
      make_children(self, node);
    node->is_open = TRUE;
    node = node->children->len == 1 ? node->children->pdata[0] : NULL;
  }
}

void hg_call_tree_count_live(HgCallTree *self, const HgMachine *machine, guint32 first_step) {
  const HgHeap *heap = hg_machine_heap(machine);
  const HgBlockFilter filter = {.first_step = first_step};
  memset(self->live, 0, hg_count_sources(self->program) * sizeof *self->live);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    if (hg_block_filter_takes(&filter, machine, id))
      self->live[hg_source_of_block(machine, id)] += hg_heap_block(heap, id)->requested;
  }
}

/* Equal figures go by the bytes in all. */
static int compare_nodes(gconstpointer a, gconstpointer b, gpointer order) {
  const HgCallNode *left = *(const HgCallNode *const *)a;
  const HgCallNode *right = *(const HgCallNode *const *)b;
  HgSiteColumn column = *(const HgSiteColumn *)order;
  if (column == HG_SITES_BY_NAME)
    return strcmp(hg_site_short_name(left->place), hg_site_short_name(right->place));
  column = left->figures[column] == right->figures[column] ? HG_SITES_BY_BYTES : column;
  return (left->figures[column] < right->figures[column]) -
         (left->figures[column] > right->figures[column]);
}

/* So that the first comes off the stack first. */
static void push_children(const HgCallTree *self, const HgCallNode *node, HgSiteColumn order,
                          gboolean is_reversed, GPtrArray *pending) {
  GPtrArray *children = node->children;
  for (guint i = 0; i < children->len; i++) {
    HgCallNode *child = children->pdata[i];
    child->figures[HG_SITES_BY_LIVE] = 0;
    for (guint k = 0; k < child->members->len; k++)
      child->figures[HG_SITES_BY_LIVE] +=
          self->live[g_array_index(child->members, Member, k).source];
  }
  g_ptr_array_sort_with_data(children, compare_nodes, &order);
  for (guint i = 0; i < children->len; i++)
    g_ptr_array_add(pending, children->pdata[is_reversed ? i : children->len - 1 - i]);
}

GPtrArray *hg_call_tree_list(HgCallTree *self, HgSiteColumn order, gboolean is_reversed) {
  GPtrArray *rows = g_ptr_array_new();
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  push_children(self, &self->root, order, is_reversed, pending);
  while (pending->len) {
    HgCallNode *node = g_ptr_array_steal_index(pending, pending->len - 1);
    g_ptr_array_add(rows, node);
    if (node->is_open)
      push_children(self, node, order, is_reversed, pending);
  }
  return rows;
}

GByteArray *hg_call_tree_sources(const HgCallTree *self, const HgCallNode *node) {
  GByteArray *sources = hg_sources_new(self->program);
  for (guint i = 0; i < node->members->len; i++)
    sources->data[g_array_index(node->members, Member, i).source] = TRUE;
  return sources;
}

const char *hg_site_column_title(HgSiteColumn column) {
  static const char *const titles[] = {N_("Site"),  N_("At peak"), N_("Calls"),
                                       N_("Bytes"), N_("Live"),    N_("Never freed")};
  return _(titles[column]);
}
