/* An object's bytes are kept in words of eight, counted from its own start. */
#include "follow/hg-object-log.h"

#define WORD 8
#define ALL_BYTES 0xffU

typedef struct {
  guint32 storage; /* the first object of a chain of reallocs, whose words the others take over */
  guint64 size;
  guint64 cleared; /* so many bytes start as zeros */
} Object;

typedef struct {
  guint64 value;
  guint32 set_mask;
  guint row; /* 1 + its last */
} Word;

static Object *object_at(const HgObjectLog *self, guint32 number) {
  return &g_array_index(self->objects, Object, number);
}

HgObjectLog hg_object_log_new(GArray *rows) {
  return (HgObjectLog){rows,
                       .objects = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Object)), 1),
                       .words = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Word)), 1)};
}

void hg_object_log_clear(HgObjectLog *self) {
  g_array_unref(self->objects);
  g_array_unref(self->words);
  hg_map_clear(&self->word_numbers);
}

/* Of the bytes of a word, those before an offset in the object. */
static guint32 bytes_before(guint64 index, guint64 offset) {
  return offset <= index * WORD ? 0 : (1U << MIN(offset - index * WORD, WORD)) - 1;
}

static Word *find_word(HgObjectLog *self, const Object *object, guint64 index) {
  guint64 *number = hg_map_at(&self->word_numbers, (guint64)object->storage << 36 | index << 5);
  if (!*number) {
    const Word word = {0, bytes_before(index, object->cleared), 0};
    *number = self->words->len;
    g_array_append_val(self->words, word);
  }
  return &g_array_index(self->words, Word, *number);
}

static void change_word(HgObjectLog *self, guint32 object, guint64 index, Word *word, guint64 value,
                        guint32 set_mask) {
  if (value == word->value && set_mask == word->set_mask)
    return;
  if (word->row <= self->first_open_row)
    word->row = g_array_set_size(self->rows, self->rows->len + 1)->len;
  word->value = value;
  word->set_mask = set_mask;
  g_array_index(self->rows, HgRow, word->row - 1).bytes =
      (HgBytesRow){HG_ROW_BYTES, object, (guint32)index, set_mask, value};
}

guint64 hg_object_log_read(HgObjectLog *self, guint32 object, guint64 offset) {
  return object ? find_word(self, object_at(self, object), offset / WORD)->value : 0;
}

void hg_object_log_mark(HgObjectLog *self, guint32 object, guint64 start, guint64 end,
                        gboolean is_set) {
  const Object *found = object_at(self, object);
  end = MIN(end, HG_MOST_BYTES_RECORDED);
  for (guint64 index = start / WORD; start < end && index * WORD < end; index++) {
    Word *word = find_word(self, found, index);
    const guint32 bytes = bytes_before(index, end) & ~bytes_before(index, start);
    change_word(self, object, index, word, word->value,
                is_set ? word->set_mask | bytes : word->set_mask & ~bytes);
  }
}

guint32 hg_object_log_add(HgObjectLog *self, HgObjectRow row, guint64 size, guint32 former) {
  const guint32 number = self->objects->len;
  const gboolean is_cleared = row.origin == HG_ORIGIN_GLOBAL || row.origin == HG_ORIGIN_CALLOC;
  Object object = {.storage = number, .cleared = is_cleared ? size : 0};
  if (former) {
    /* What is cut off is not there if the block grows again. */
    hg_object_log_mark(self, former, size, object_at(self, former)->size, FALSE);
    object = *object_at(self, former);
  }
  object.size = size;
  g_array_append_val(self->objects, object);
  g_array_append_vals(self->rows, &(HgRow){.object = row}, 1);
  /* No earlier row may come to name this object. */
  self->first_open_row = self->rows->len;
  return number;
}

/* Each bit of a mask as a whole byte. */
static guint64 widen(guint32 mask) {
  guint64 bits = 0;
  for (guint i = 0; i < WORD; i++)
    bits |= mask >> i & 1 ? (guint64)0xff << 8 * i : 0;
  return bits;
}

static void write_part(HgObjectLog *self, guint32 object, guint64 index, guint32 bytes,
                       guint64 value, guint32 unset_mask) {
  const Object *found = object_at(self, object);
  bytes &= bytes_before(index, found->size);
  if (!bytes)
    return;
  Word *word = find_word(self, found, index);
  const guint64 merged = (word->value & ~widen(bytes)) | (value & widen(bytes));
  change_word(self, object, index, word, merged, (word->set_mask | bytes) & ~(unset_mask & bytes));
}

void hg_object_log_write(HgObjectLog *self, guint32 object, gint64 offset, guint64 value,
                         guint8 unset_mask) {
  const guint shift = (guint)((offset + WORD) % WORD);
  const guint64 second = (guint64)(offset + WORD) / WORD;
  if (offset >= 0)
    write_part(self, object, second - 1, ALL_BYTES << shift & ALL_BYTES, value << 8 * shift,
               (guint32)unset_mask << shift);
  if (shift)
    write_part(self, object, second, ALL_BYTES >> (WORD - shift), value >> 8 * (WORD - shift),
               (guint32)unset_mask >> (WORD - shift));
}
