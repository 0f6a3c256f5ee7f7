#include "machine/hg-names.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

/* A trace has a name for every allocation. Offsets and open addressing cost about 20 bytes a name,
 * where a GHashTable of strings costs about 50. */
struct HgNames {
  GString *text;
  GArray *offsets; /* guint32, by name */
  HgName *slots;
  guint32 slot_mask;
  guint32 entered; /* how many names the slots hold */
  GArray *sorted;
};

HgNames *hg_names_new(void) {
  HgNames *self = g_new0(HgNames, 1);
  self->text = g_string_new_len("", 1);
  self->offsets = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(guint32)), 1);
  self->slot_mask = 63;
  self->slots = g_new0(HgName, self->slot_mask + 1);
  self->sorted = g_array_new(FALSE, FALSE, sizeof(HgName));
  return self;
}

void hg_names_free(HgNames *self) {
  g_string_free(self->text, TRUE);
  g_array_unref(self->offsets);
  g_array_unref(self->sorted);
  g_free(self->slots);
  g_free(self);
}

const char *hg_names_text(const HgNames *self, HgName name) {
  return self->text->str + g_array_index(self->offsets, guint32, name);
}

guint32 hg_names_count(const HgNames *self) {
  return self->offsets->len - 1;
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
  const guint32 offset = (guint32)self->text->len;
  g_array_append_val(self->offsets, offset);
  g_string_append_len(self->text, text, (gssize)length);
  g_string_append_c(self->text, '\0');
  return hg_names_count(self);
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

const HgName *hg_names_in_reading_order(HgNames *self) {
  const guint32 count = hg_names_count(self);
  const gboolean few_new = count - self->sorted->len < 16;
  for (HgName name = self->sorted->len + 1; name <= count; name++)
    g_array_insert_val(self->sorted, few_new ? insertion_point(self, name) : name - 1, name);
  if (!few_new)
    g_array_sort_with_data(self->sorted, compare_as_read, self);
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
