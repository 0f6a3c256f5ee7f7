/* Finds the pointers to blocks among all that was ever written. */
#include "values/hg-datum.h"
#include "values/hg-memory-builder.h"

#define ALL_SET 0xff

typedef struct {
  guint64 word;
  gboolean is_pointer;
} Search;

static gboolean note_pointer(const HgMemory *memory, HgDatum leaf, gpointer data) {
  Search *search = data;
  search->is_pointer = hg_datum_type(memory, leaf)->kind == HG_DATA_POINTER &&
                       leaf.offset == search->word * HG_WORD_SIZE;
  return !search->is_pointer;
}

static gboolean is_pointer(const HgMemory *self, guint32 object, guint64 word) {
  Search search = {word, FALSE};
  hg_datum_visit_word(self, object, word, note_pointer, &search);
  return search.is_pointer;
}

static void add_links_of(HgMemory *self, guint32 storage, guint32 largest, guint32 end) {
  const HgObject *holder = hg_memory_object(self, storage);
  for (guint32 i = holder->first_write; i < holder->end_write; i++) {
    const HgWrite *write = hg_memory_write(self, i);
    const gboolean is_last = i + 1 == holder->end_write || write[1].word != write->word;
    HgLink link = {storage, write->set_mask == ALL_SET ? hg_memory_block_at(self, write->value) : 0,
                   write->step, is_last ? end : MIN(write[1].step, end),
                   .offset = (guint64)write->word * HG_WORD_SIZE};
    if (!link.target || link.from >= link.until || !is_pointer(self, largest, write->word))
      continue;
    HgObject *target = hg_memory_object(self, link.target);
    link.points_to_start = write->value <= target->address;
    g_array_append_val(self->links, link);
    target->forgotten = MAX(target->forgotten, link.until);
  }
}

void hg_memory_list_links(HgMemory *self) {
  /* For each storage: the largest object that has it, and the end of the last. */
  g_autofree guint32 *largest = g_new0(guint32, self->objects->len);
  g_autofree guint32 *ends = g_new0(guint32, self->objects->len);
  for (guint32 i = 1; i < self->objects->len; i++) {
    HgObject *object = hg_memory_object(self, i);
    object->forgotten = ends[object->storage] = object->died;
    if (object->size >= hg_memory_object(self, largest[object->storage])->size)
      largest[object->storage] = i;
  }
  for (guint32 i = 1; i < self->objects->len; i++) {
    if (largest[i])
      add_links_of(self, i, largest[i], ends[i]);
  }
}
