/* Tells lists and trees by their types, and by how their links were used. */
#include "diagram/hg-structures.h"

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define MOST_MEMBERS 64
#define MOST_LINKS_SAMPLED 2000
#define SMALLEST_COLUMN 32
/* A variable that had a block so many steps before another block did is its owner. */
#define HEAD_START 30

typedef struct {
  HgForm form;
  guint sampled;
  struct {
    HgRole role;
    guint uses;
    guint mirrored;
    guint64 partners; /* a bit for each member that has mirrored it */
  } members[MOST_MEMBERS];
} NodeType;

struct HgStructures {
  const HgMemory *memory;
  GHashTable *node_types; /* by their fields */
  guint32 *anchors;       /* by object: 1 + a link */
};

static const HgDataType *type_of(const HgStructures *self, guint32 object) {
  return hg_datum_type(self->memory, hg_datum_of(self->memory, object));
}

static NodeType *node_type_of(const HgStructures *self, guint32 object) {
  return hg_memory_object(self->memory, object)->block
             ? g_hash_table_lookup(self->node_types, type_of(self, object)->fields)
             : NULL;
}

static guint member_at(const HgStructures *self, guint32 object, guint64 offset) {
  const HgDatum part = hg_datum_part_at(self->memory, hg_datum_of(self->memory, object), offset);
  return part.field ? (guint)(part.field - (const HgField *)type_of(self, object)->fields->data)
                    : 0;
}

gboolean hg_structures_are_alike(const HgStructures *self, guint32 one, guint32 other) {
  return node_type_of(self, one) && node_type_of(self, one) == node_type_of(self, other);
}

/* Looks at the middle of a link's life, when no insertion is half done. */
static void note_use(const HgStructures *self, const HgLink *link) {
  const HgMemory *memory = self->memory;
  const HgObject *holder = hg_memory_object(memory, link->holder);
  const HgObject *target = hg_memory_object(memory, link->target);
  NodeType *type = node_type_of(self, link->holder);
  const guint member = member_at(self, link->holder, link->offset);
  const guint32 step = link->from + (MIN(link->until, memory->steps->len) - link->from) / 2;
  type->members[member].role = HG_ROLE_LINK;
  if (type->sampled++ >= MOST_LINKS_SAMPLED || target == holder)
    return;
  guint64 partners = 0;
  for (guint word = 0; word < MIN(target->size / HG_WORD_SIZE, MOST_MEMBERS); word++) {
    if (hg_memory_read_word(memory, target, word, step).value - holder->address < holder->size)
      partners |= G_GUINT64_CONSTANT(1)
                  << member_at(self, link->target, (guint64)word * HG_WORD_SIZE);
  }
  partners &= ~(G_GUINT64_CONSTANT(1) << member);
  type->members[member].uses++;
  type->members[member].mirrored += partners != 0;
  type->members[member].partners |= partners;
}

/* 0 if it is no back link. Of two that mirror each other, a name decides, or else the later. */
static int score_as_back_link(const NodeType *type, guint member, const char *name) {
  const gboolean is_named_so = g_regex_match_simple(
      "prev|pred|parent|back|father|prior|^(up|pre|par)$", name, G_REGEX_CASELESS, 0);
  const gboolean is_left = g_regex_match_simple("^(l|left|llink|lptr)$", name, G_REGEX_CASELESS, 0);
  const guint uses = type->members[member].uses;
  if (uses ? 2 * type->members[member].mirrored <= uses && !is_named_so : !is_named_so)
    return 0;
  return 1 + 8 * is_named_so + 2 * __builtin_popcountll(type->members[member].partners) + is_left;
}

static void choose_form(gpointer key, gpointer value, gpointer memory) {
  const GArray *fields = key;
  NodeType *type = value;
  guint64 links = 0;
  guint back = MOST_MEMBERS;
  int best = 1;
  for (guint i = 0; i < fields->len; i++) {
    const HgField *field = &g_array_index(fields, HgField, i);
    if (!field->is_link && type->members[i].role != HG_ROLE_LINK)
      continue;
    type->members[i].role = HG_ROLE_LINK;
    const gboolean is_array = hg_memory_type(memory, field->type)->kind == HG_DATA_ARRAY;
    const int score = is_array ? 0 : score_as_back_link(type, i, field->name);
    links += is_array ? 3 : 1;
    back = score >= best ? i : back;
    best = MAX(best, score);
  }
  if (links > 1 && back < MOST_MEMBERS) {
    type->members[back].role = HG_ROLE_BACK;
    links--;
  }
  type->form = links > 1 ? HG_FORM_TREE : links ? HG_FORM_LIST : HG_FORM_PLAIN;
}

static guint32 depth_of(const HgStructures *self, const HgLink *link) {
  return hg_memory_frame(self->memory, hg_memory_object(self->memory, link->holder)->frame)->depth;
}

/* The outermost, and of those the one that holds it longest. */
static void note_anchor(const HgStructures *self, guint32 index) {
  const HgLink *link = hg_memory_link(self->memory, index);
  const HgLink *known = hg_structures_anchor(self, link->target);
  const guint32 end = self->memory->steps->len;
  if (!known || depth_of(self, link) < depth_of(self, known) ||
      (depth_of(self, link) == depth_of(self, known) &&
       MIN(link->until, end) - link->from > MIN(known->until, end) - known->from))
    self->anchors[link->target] = index + 1;
}

HgStructures *hg_structures_new(const HgMemory *memory) {
  HgStructures *self = g_new(HgStructures, 1);
  *self = (HgStructures){memory, g_hash_table_new_full(NULL, NULL, NULL, g_free),
                         g_new0(guint32, memory->objects->len)};
  for (guint32 i = 1; i < memory->types->len; i++) {
    const HgDataType *type = hg_memory_type(memory, i);
    if (type->kind == HG_DATA_STRUCT && type->fields->len && type->fields->len <= MOST_MEMBERS)
      g_hash_table_insert(self->node_types, type->fields, g_new0(NodeType, 1));
  }
  for (guint32 i = 0; i < memory->links->len; i++) {
    const HgLink *link = hg_memory_link(memory, i);
    if (hg_structures_are_alike(self, link->holder, link->target))
      note_use(self, link);
    else if (!hg_memory_object(memory, link->holder)->block &&
             !hg_structures_is_column(self, link->holder))
      note_anchor(self, i);
  }
  g_hash_table_foreach(self->node_types, choose_form, (gpointer)memory);
  return self;
}

void hg_structures_free(HgStructures *self) {
  g_hash_table_unref(self->node_types);
  g_free(self->anchors);
  g_free(self);
}

HgForm hg_structures_form(const HgStructures *self, guint32 object) {
  const NodeType *type = node_type_of(self, object);
  return type ? type->form : HG_FORM_PLAIN;
}

HgRole hg_structures_role(const HgStructures *self, guint32 object, guint64 offset) {
  const NodeType *type = node_type_of(self, object);
  return type ? type->members[member_at(self, object, offset)].role : HG_ROLE_DATA;
}

HgRole hg_structures_role_of_member(const HgStructures *self, guint32 object, guint member) {
  return node_type_of(self, object)->members[member].role;
}

gboolean hg_structures_is_column(const HgStructures *self, guint32 object) {
  const HgObject *variable = hg_memory_object(self->memory, object);
  return !variable->block && hg_memory_frame(self->memory, variable->frame)->depth <= 1 &&
         (type_of(self, object)->kind == HG_DATA_ARRAY || variable->size > SMALLEST_COLUMN);
}

HgTie hg_structures_tie(const HgStructures *self, guint32 holder, const HgLink *link) {
  if (hg_structures_are_alike(self, holder, link->target)) {
    if (hg_structures_role(self, holder, link->offset) != HG_ROLE_LINK)
      return HG_TIE_NONE;
    return hg_structures_form(self, holder) == HG_FORM_LIST ? HG_TIE_NEXT : HG_TIE_CHILD;
  }
  /* A queue that a tree's nodes pass through does not own the tree. */
  const HgLink *anchor = hg_structures_anchor(self, link->target);
  const gboolean is_borrowed = anchor && depth_of(self, anchor) <= 1 &&
                               anchor->from + HEAD_START < link->from && anchor->until > link->from;
  return link->points_to_start && !is_borrowed ? HG_TIE_OWNED : HG_TIE_NONE;
}

const HgLink *hg_structures_anchor(const HgStructures *self, guint32 block) {
  return self->anchors[block] ? hg_memory_link(self->memory, self->anchors[block] - 1) : NULL;
}

int hg_structures_compare_anchors(const HgStructures *self, guint32 one, guint32 other) {
  const HgLink *left = hg_structures_anchor(self, one);
  const HgLink *right = hg_structures_anchor(self, other);
  if (!left || !right)
    return COMPARE(!left, !right);
  if (depth_of(self, left) != depth_of(self, right))
    return COMPARE(depth_of(self, left), depth_of(self, right));
  return left->holder != right->holder ? COMPARE(left->holder, right->holder)
                                       : COMPARE(left->offset, right->offset);
}
