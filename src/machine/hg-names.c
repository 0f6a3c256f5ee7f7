/* Stores, finds and sorts names. */
#include "machine/hg-names.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

/* Set in a chain's id, beside its place in `chains`. */
#define CHAIN (1U << 31)

/* A trace has a name for every allocation. Offsets and open addressing cost about 20 bytes a name,
 * where a GHashTable of strings costs about 50. */
struct HgNames {
  HgPool text;    /* char */
  HgPool offsets; /* guint32, by name */
  GArray *chains; /* HgName: each chain's length, then its fields */
  HgName *slots;
  guint32 slot_mask;
  guint32 entered; /* how many names the slots hold */
  GArray *sorted;
};

HgNames *hg_names_new(void) {
  HgNames *self = g_new0(HgNames, 1);
  hg_pool_init(&self->text, sizeof(char));
  hg_pool_init(&self->offsets, sizeof(guint32));
  self->chains = g_array_new(FALSE, FALSE, sizeof(HgName));
  self->slot_mask = 63;
  self->slots = g_new0(HgName, self->slot_mask + 1);
  self->sorted = g_array_new(FALSE, FALSE, sizeof(HgName));
  return self;
}

void hg_names_free(HgNames *self) {
  hg_pool_clear(&self->text);
  hg_pool_clear(&self->offsets);
  g_array_unref(self->chains);
  g_array_unref(self->sorted);
  g_free(self->slots);
  g_free(self);
}

const char *hg_names_text(const HgNames *self, HgName name) {
  return hg_pool_at(&self->text, char, *hg_pool_at(&self->offsets, guint32, name));
}

guint32 hg_names_count(const HgNames *self) {
  return self->offsets.length - 1;
}

/* The last byte is added after mixing, so that p120 to p129 share a cache line. */
static guint32 hash(const char *text, gsize length) {
  guint64 value = 0;
  for (gsize i = 0; i + 1 < length; i++)
    value = (value + (guchar)text[i]) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  return (guint32)(value >> 32) + (length ? (guchar)text[length - 1] : 0U);
}

static HgName *find_slot(const HgNames *self, const char *text, gsize length) {
  for (guint32 at = hash(text, length), stride = 1;; at += 11 * stride++) {
    HgName *slot = &self->slots[at & self->slot_mask];
    const char *other = hg_names_text(self, *slot);
    if (!*slot || (strncmp(other, text, length) == 0 && other[length] == '\0'))
      return slot;
  }
}

/* Enters the names that were only appended, in a larger table if need be. */
static void update_slots(HgNames *self) {
  const guint32 count = hg_names_count(self);
  if (count > self->slot_mask / 2) {
    while (count > self->slot_mask / 2)
      self->slot_mask = self->slot_mask * 2 + 1;
    g_free(self->slots);
    self->slots = g_new0(HgName, (gsize)self->slot_mask + 1);
    self->entered = 0;
  }
  while (self->entered < count) {
    const char *text = hg_names_text(self, ++self->entered);
    *find_slot(self, text, strlen(text)) = self->entered;
  }
}

HgName hg_names_append(HgNames *self, const char *text, gsize length) {
  const guint32 offset = self->text.length;
  const HgName name = hg_pool_take(&self->offsets);
  *hg_pool_at(&self->offsets, guint32, name) = offset;
  hg_pool_reach(&self->text, offset + (guint32)length);
  memcpy(hg_pool_at(&self->text, char, offset), text, length);
  return name;
}

void hg_names_add_all(HgNames *self, const HgNames *other) {
  hg_pool_reach(&self->text, other->text.length - 1);
  hg_pool_reach(&self->offsets, other->offsets.length - 1);
  memcpy(self->text.items, other->text.items, other->text.length);
  memcpy(self->offsets.items, other->offsets.items, other->offsets.length * sizeof(guint32));
  g_array_append_vals(self->chains, other->chains->data, other->chains->len);
}

HgName hg_names_chain(HgNames *self, const HgName *fields, guint32 count) {
  if (count < 2)
    return count ? fields[0] : HG_NONE;
  const HgName chain = CHAIN | self->chains->len;
  g_array_append_val(self->chains, count);
  g_array_append_vals(self->chains, fields, count);
  return chain;
}

guint32 hg_names_chain_length(const HgNames *self, HgName chain) {
  return chain & CHAIN ? g_array_index(self->chains, HgName, chain & ~CHAIN) : chain != HG_NONE;
}

HgName hg_names_chain_field(const HgNames *self, HgName chain, guint32 index) {
  return chain & CHAIN ? g_array_index(self->chains, HgName, (chain & ~CHAIN) + 1 + index) : chain;
}

HgName hg_names_intern(HgNames *self, const char *text, gsize length) {
  update_slots(self);
  HgName *slot = find_slot(self, text, length);
  if (!*slot)
    *slot = self->entered = hg_names_append(self, text, length);
  return *slot;
}

HgName hg_names_find(HgNames *self, const char *text) {
  update_slots(self);
  return *find_slot(self, text, strlen(text));
}

static gsize count_digits(const char *text) {
  gsize count = 0;
  while (g_ascii_isdigit(text[count]))
    count++;
  return count;
}

static int compare_as_read(gconstpointer left, gconstpointer right, gpointer names) {
  const char *a = hg_names_text(names, *(const HgName *)left);
  const char *b = hg_names_text(names, *(const HgName *)right);
  for (gboolean in_number = FALSE;; in_number = g_ascii_isdigit(*a), a++, b++) {
    if (!in_number && g_ascii_isdigit(*a) && g_ascii_isdigit(*b)) {
      const gsize a_digits = count_digits(a);
      const gsize b_digits = count_digits(b);
      if (a_digits != b_digits)
        return a_digits < b_digits ? -1 : 1;
    }
    if (*a != *b || !*a)
      return (guchar)*a - (guchar)*b;
  }
}

static guint insertion_point(HgNames *self, HgName name) {
  guint low = 0;
  for (guint high = self->sorted->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (compare_as_read(&g_array_index(self->sorted, HgName, middle), &name, self) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* A trace's names come in order already. */
static void add_and_sort(HgNames *self, guint32 known, guint32 count) {
  HgName *sorted = &g_array_index(g_array_set_size(self->sorted, count), HgName, 0);
  gboolean in_order = TRUE;
  for (guint32 i = known; i < count; i++) {
    sorted[i] = i + 1;
    in_order = in_order && (i == 0 || compare_as_read(&sorted[i - 1], &sorted[i], self) < 0);
  }
  if (!in_order)
    g_array_sort_with_data(self->sorted, compare_as_read, self);
}

const HgName *hg_names_in_reading_order(HgNames *self) {
  const guint32 count = hg_names_count(self);
  const guint32 known = self->sorted->len;
  if (count - known < 16) {
    for (HgName name = known + 1; name <= count; name++)
      g_array_insert_val(self->sorted, insertion_point(self, name), name);
  } else {
    add_and_sort(self, known, count);
  }
  return (const HgName *)(gconstpointer)self->sorted->data;
}

gboolean hg_name_check(const char *text, gsize length, GError **error) {
  if (length == 0)
    return hg_fail(error, _("a name cannot be empty"));
  if (length > HG_MAX_NAME_LENGTH)
    return hg_fail(error, _("the name is longer than the limit of 255 bytes"));
  for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char_validated(at, text + length - at);
    if (!g_unichar_validate(c) || g_unichar_iscntrl(c) || (g_unichar_isspace(c) && c != ' ') ||
        c == 0x200B || c == 0xFEFF || c == 0xFFFE || c == 0xFFFF)
      return hg_fail(error, _("a name cannot hold control characters or line breaks"));
  }
  return TRUE;
}
