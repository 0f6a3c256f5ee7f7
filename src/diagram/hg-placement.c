/* Gives each seat of an arrangement its place. A group is a row, a tree or a lone block, with all
 * that these own. Those that never exist at the same time may share a place. */
#include <math.h>

#include "diagram/hg-layout-private.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define ROW_GAP 36.0
#define OWNED_GAP 52.0
#define FRAMES_GAP 76.0
/* A column's line is stretched no further than this. */
#define TALLEST_ROOM (6 * CELL_HEIGHT)
#define HIGHEST_VARIABLE 41.0

typedef struct {
  guint32 head;
  HgBox box;
  double entry;
  double wanted_entry; /* negative if any height will do */
  guint32 from;        /* the steps in which it has something to show */
  guint32 until;
} Group;

typedef struct {
  Layout *layout;
  const HgArrangement *arrangement;
  HgItem *items;  /* by seat */
  guint32 *order; /* the seats by offset, so that siblings come in order */
} Placement;

static const HgSeat *seat(const Placement *self, guint32 number) {
  return hg_seat(self->arrangement, number);
}

static const HgObject *object_of(const Placement *self, guint32 number) {
  return hg_memory_object(self->layout->memory, seat(self, number)->object);
}

static guint seat_count(const Placement *self) {
  return self->arrangement->seats->len;
}

static Group *group_at(const GArray *groups, guint index) {
  return &g_array_index(groups, Group, index);
}

/* Moves a seat with what it owns, and if `whole`, with the rest of its row or tree. */
static void move_seat(const Placement *self, guint32 number, HgPoint way, gboolean whole) {
  hg_item_move(&self->items[number], way.x, way.y);
  for (guint32 i = 1; i < seat_count(self); i++) {
    if (seat(self, i)->parent == number && (whole || seat(self, i)->tie == HG_TIE_OWNED))
      move_seat(self, i, way, TRUE);
  }
}

static void move_group(const Placement *self, Group *group, HgPoint way, gboolean whole) {
  way = (HgPoint){round(way.x), round(way.y)};
  move_seat(self, group->head, way, whole);
  group->box = hg_box_moved(group->box, way.x, way.y);
  group->entry += way.y;
}

static gboolean coexist(const Group *one, const Group *other) {
  return one->from < other->until && other->from < one->until;
}

static void include(Group *self, const Group *part) {
  self->box = hg_box_union(self->box, part->box);
  self->from = MIN(self->from, part->from);
  self->until = MAX(self->until, part->until);
}

/* One beneath another from a corner on, and each no higher than it wants. */
static void stack(const Placement *self, GArray *groups, HgPoint corner) {
  for (guint i = 0; i < groups->len; i++) {
    Group *group = group_at(groups, i);
    double top = MAX(corner.y, group->wanted_entry - (group->entry - group->box.y));
    for (guint k = 0; k < i; k++) {
      if (coexist(group, group_at(groups, k)))
        top = MAX(top, hg_box_bottom(group_at(groups, k)->box) + ITEM_GAP);
    }
    move_group(self, group, (HgPoint){corner.x - group->box.x, top - group->box.y}, TRUE);
  }
}

static Group lay_out_group(const Placement *self, guint32 head, gboolean is_first);

static void note_room(const Placement *self, guint32 owner, const Group *group) {
  GArray *rooms = self->layout->rooms;
  const Room room = {seat(self, owner)->object, seat(self, group->head)->offset, group->box.height,
                     group->entry - group->box.y};
  Room *last = rooms->len ? &g_array_index(rooms, Room, rooms->len - 1) : NULL;
  if (room.height > TALLEST_ROOM)
    return;
  if (last && last->object == room.object && last->offset == room.offset)
    last->height = MAX(last->height, room.height);
  else
    g_array_append_val(rooms, room);
}

static GArray *lay_out_owned(const Placement *self, guint32 owner) {
  GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
  for (guint32 i = 1, last = 0; i < seat_count(self); i++) {
    const guint32 head = self->order[i];
    if (seat(self, head)->parent != owner || seat(self, head)->tie != HG_TIE_OWNED)
      continue;
    const Group group = lay_out_group(
        self, head, !last || object_of(self, last)->type != object_of(self, head)->type);
    g_array_append_val(groups, group);
    last = head;
  }
  return groups;
}

static void aim_at_pointers(const Placement *self, const HgItem *owner, GArray *groups) {
  for (guint i = 0; i < groups->len; i++) {
    const HgCell *cell =
        owner ? hg_item_find_cell(
                    owner, (HgDatum){.offset = seat(self, group_at(groups, i)->head)->offset})
              : NULL;
    group_at(groups, i)->wanted_entry = cell ? cell->dot.y : -1;
  }
}

/* A block with what it owns. */
static Group lay_out_seat(const Placement *self, guint32 number, gboolean is_first) {
  g_autoptr(GArray) owned = lay_out_owned(self, number);
  HgItem *item = &self->items[number];
  for (guint i = 0; i < owned->len; i++)
    note_room(self, number, group_at(owned, i));
  *item = hg_layout_block(self->layout, seat(self, number), is_first);
  Group group = {number,
                 item->bounds,
                 item->entry,
                 -1,
                 object_of(self, number)->born,
                 object_of(self, number)->forgotten};
  if (seat(self, number)->hidden) {
    group.from = 0;
    group.until = HG_NEVER;
  }
  if (hg_layout_is_flat(self->layout, seat(self, number))) {
    stack(self, owned, (HgPoint){item->body.x, hg_box_bottom(item->bounds) + ITEM_GAP + 2});
  } else {
    aim_at_pointers(self, item, owned);
    const gboolean is_node =
        hg_structures_form(self->layout->structures, item->object) == HG_FORM_TREE;
    stack(self, owned,
          (HgPoint){hg_box_right(item->bounds) + (is_node ? ITEM_GAP + ARROW_MARGIN : OWNED_GAP),
                    item->bounds.y});
  }
  for (guint i = 0; i < owned->len; i++)
    include(&group, group_at(owned, i));
  return group;
}

static Group lay_out_row(const Placement *self, guint32 head, gboolean is_first) {
  g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Group));
  for (guint32 at = head; at; at = seat(self, at)->next) {
    Group part = lay_out_seat(self, at, is_first);
    double left = 0;
    for (guint k = 0; k < parts->len; k++) {
      if (coexist(&part, group_at(parts, k)))
        left = MAX(left, hg_box_right(group_at(parts, k)->box) + ROW_GAP);
    }
    move_group(self, &part, (HgPoint){left - part.box.x, -part.entry}, FALSE);
    g_array_append_val(parts, part);
  }
  for (guint k = 1; k < parts->len; k++)
    include(group_at(parts, 0), group_at(parts, k));
  return *group_at(parts, 0);
}

static double side_of(const Placement *self, guint32 child) {
  const HgDatum link = {.offset = seat(self, child)->offset};
  const guint32 parent = seat(self, seat(self, child)->parent)->object;
  const HgMemory *memory = self->layout->memory;
  const HgDatum whole = hg_datum_of(memory, parent);
  int balance = 0;
  for (guint64 i = 0;
       i < hg_datum_count(memory, whole) && !seat(self, seat(self, child)->parent)->hidden; i++) {
    const HgDatum member = hg_datum_part(memory, whole, i);
    if (hg_structures_role_of_member(self->layout->structures, parent, (guint)i) != HG_ROLE_LINK)
      continue;
    balance += hg_datum_count(memory, member) == 2 ? (link.offset > member.offset ? 1 : -1)
               : hg_datum_count(memory, member)    ? 0
                                                   : COMPARE(link.offset, member.offset);
  }
  return CLAMP(balance, -1, 1);
}

static Group lay_out_tree(const Placement *self, guint32 root) {
  g_autofree TreeNode *nodes = g_new0(TreeNode, seat_count(self));
  g_autofree Group *parts = g_new0(Group, seat_count(self));
  guint count = 1;
  parts[0].head = root;
  for (guint i = 0; i < count; i++) {
    parts[i] = lay_out_seat(self, parts[i].head, i == 0);
    const HgBox body = self->items[parts[i].head].body;
    nodes[i].left = hg_box_center(body).x - parts[i].box.x;
    nodes[i].right = hg_box_right(parts[i].box) - hg_box_center(body).x;
    nodes[i].height = parts[i].box.height;
    for (guint32 k = 1; k < seat_count(self); k++) {
      const guint32 child = self->order[k];
      if (seat(self, child)->parent != parts[i].head || seat(self, child)->tie != HG_TIE_CHILD)
        continue;
      nodes[count] = (TreeNode){i, .side = side_of(self, child)};
      parts[count++].head = child;
    }
  }
  hg_tidy_tree(nodes, count);
  for (guint i = 0; i < count; i++) {
    move_group(self, &parts[i],
               (HgPoint){nodes[i].place.x - nodes[i].left - parts[i].box.x,
                         nodes[i].place.y - parts[i].box.y},
               FALSE);
    include(&parts[0], &parts[i]);
  }
  return parts[0];
}

static Group lay_out_group(const Placement *self, guint32 head, gboolean is_first) {
  return hg_structures_form(self->layout->structures, seat(self, head)->object) == HG_FORM_TREE
             ? lay_out_tree(self, head)
             : lay_out_row(self, head, is_first);
}

/* Of a row's or a tree's blocks, the one whose variable is the highest. */
static guint32 find_anchored(const Placement *self, guint32 number) {
  guint32 best = seat(self, number)->object;
  for (guint32 i = 1; i < seat_count(self); i++) {
    const guint32 other = seat(self, i)->parent == number && seat(self, i)->tie != HG_TIE_OWNED
                              ? find_anchored(self, i)
                              : best;
    if (hg_structures_compare_anchors(self->layout->structures, other, best) < 0)
      best = other;
  }
  return best;
}

static int compare_wishes(gconstpointer a, gconstpointer b) {
  const Group *left = a;
  const Group *right = b;
  return left->wanted_entry < 0 || right->wanted_entry < 0
             ? COMPARE(left->wanted_entry < 0, right->wanted_entry < 0)
             : COMPARE(left->wanted_entry, right->wanted_entry);
}

static int compare_offsets(gconstpointer a, gconstpointer b, gpointer arrangement) {
  return COMPARE(hg_seat(arrangement, *(const guint32 *)a)->offset,
                 hg_seat(arrangement, *(const guint32 *)b)->offset);
}

static void add_roots(const Placement *self, GArray *groups) {
  const HgLink *last = NULL;
  double height = -1;
  for (guint32 i = 1; i < seat_count(self); i++) {
    if (seat(self, i)->tie || !object_of(self, i)->block)
      continue;
    Group group = lay_out_group(self, i, TRUE);
    const HgLink *anchor = hg_structures_anchor(self->layout->structures, find_anchored(self, i));
    /* A loop declares its variable anew for each block. */
    if (anchor && !(last && last->offset == anchor->offset &&
                    hg_memory_object(self->layout->memory, last->holder)->source ==
                        hg_memory_object(self->layout->memory, anchor->holder)->source))
      height = hg_layout_anchor_height(self->layout, anchor);
    last = anchor ? anchor : last;
    group.wanted_entry = anchor ? height : -1;
    /* A tree needs its height more than a level arrow. */
    if (hg_structures_form(self->layout->structures, seat(self, i)->object) == HG_FORM_TREE)
      group.wanted_entry = MIN(group.wanted_entry, HIGHEST_VARIABLE);
    g_array_append_val(groups, group);
  }
}

static GArray *lay_out_all(const Placement *self) {
  GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
  for (guint32 i = 1; i < seat_count(self); i++) {
    if (object_of(self, i)->block)
      continue;
    g_autoptr(GArray) owned = lay_out_owned(self, i);
    aim_at_pointers(self, hg_diagram_find_item(self->layout->diagram, seat(self, i)->object),
                    owned);
    g_array_append_vals(groups, owned->data, owned->len);
  }
  add_roots(self, groups);
  g_array_sort(groups, compare_wishes);
  stack(self, groups, (HgPoint){self->layout->frames_right + FRAMES_GAP, 0});
  return groups;
}

void hg_layout_place(Layout *self, const HgArrangement *arrangement) {
  const guint count = arrangement->seats->len;
  g_autofree HgItem *items = g_new0(HgItem, count);
  g_autofree guint32 *order = g_new(guint32, count);
  const Placement placement = {self, arrangement, items, order};
  for (guint32 i = 0; i < count; i++)
    order[i] = i;
  g_qsort_with_data(order + 1, (int)count - 1, sizeof *order, compare_offsets,
                    (gpointer)arrangement);
  g_autoptr(GArray) groups = lay_out_all(&placement);
  for (guint i = 0; i < groups->len; i++)
    self->diagram->bounds = hg_box_union(self->diagram->bounds, group_at(groups, i)->box);
  g_autoptr(GArray) shown = hg_memory_list_blocks(self->memory, self->moment.step);
  g_autofree guint8 *is_shown = g_new0(guint8, self->memory->objects->len);
  for (guint i = 0; i < shown->len; i++)
    is_shown[g_array_index(shown, guint32, i)] = TRUE;
  for (guint32 i = 1; i < count; i++) {
    if (items[i].cells && (is_shown[items[i].object] || items[i].hidden))
      g_array_append_val(self->diagram->items, items[i]);
    else
      hg_item_clear(&items[i]);
  }
}
