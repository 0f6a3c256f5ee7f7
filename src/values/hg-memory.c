/* Looks things up in a memory. */
#include "values/hg-memory.h"

void hg_memory_free(HgMemory *self) {
  GArray *const arrays[] = {self->types,  self->objects,   self->frames,    self->steps,
                            self->blocks, self->variables, self->writes,    self->changes,
                            self->links,  self->literals,  self->by_address};
  for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_array_unref(arrays[i]);
  g_string_chunk_free(self->texts);
  g_free(self);
}

/* A finding after the last line that was followed, which has brought its frames along. */
static gboolean is_late_moment(const HgMemory *self, guint32 step) {
  return step > self->recording->last_followed_step && step < self->steps->len &&
         hg_memory_step(self, step)->frame && hg_recording_has_finding_in(self->recording, step);
}

gboolean hg_memory_has_values_at(const HgMemory *self, guint32 step) {
  const guint32 last_followed = self->recording ? self->recording->last_followed_step : 0;
  return !last_followed || step < last_followed || is_late_moment(self, step) ||
         (step == hg_memory_last_step(self) && step < self->unrecorded_from[HG_UNRECORDED_VALUES]);
}

static guint32 nth_block(const HgMemory *self, guint32 index) {
  return g_array_index(self->blocks, guint32, index);
}

/* Blocks have their numbers in the order of their addresses. */
guint32 hg_memory_find_block(const HgMemory *self, guint32 number) {
  for (guint32 low = 0, high = self->blocks->len; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    const guint32 found = hg_memory_object(self, nth_block(self, middle))->block;
    if (found == number)
      return nth_block(self, middle);
    if (found < number)
      low = middle + 1;
    else
      high = middle;
  }
  return 0;
}

guint32 hg_memory_block_at(const HgMemory *self, guint64 address) {
  guint32 low = 0;
  for (guint32 high = self->blocks->len; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    const HgObject *block = hg_memory_object(self, nth_block(self, middle));
    if (block->address - block->header <= address)
      low = middle + 1;
    else
      high = middle;
  }
  const guint32 number = low ? nth_block(self, low - 1) : 0;
  const HgObject *block = hg_memory_object(self, number);
  return address - (block->address - block->header) <= block->header + block->size ? number : 0;
}

/* The first write that is not before that word and step. */
static guint32 search_writes(const HgMemory *self, const HgObject *object, guint64 word,
                             guint64 step) {
  guint32 low = object->first_write;
  for (guint32 high = object->end_write; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    const HgWrite *write = hg_memory_write(self, middle);
    if (write->word < word || (write->word == word && write->step < step))
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

guint32 hg_memory_find_write(const HgMemory *self, const HgObject *object, guint64 word) {
  return search_writes(self, object, word, 0);
}

HgWrite hg_memory_read_word(const HgMemory *self, const HgObject *object, guint64 word,
                            guint32 step) {
  /* Later writes are those of the block that realloc made from it. */
  const guint32 after = search_writes(self, object, word, MIN((guint64)step + 1, object->died));
  if (after > object->first_write && hg_memory_write(self, after - 1)->word == word)
    return *hg_memory_write(self, after - 1);
  const guint64 cleared = object->cleared - MIN(object->cleared, word * HG_WORD_SIZE);
  return (HgWrite){.set_mask = (1U << MIN(cleared, HG_WORD_SIZE)) - 1};
}
