/* Makes a memory, a step at a time. */
#pragma once

#include "values/hg-memory.h"

typedef struct {
  HgMemory *memory;
  guint32 frame;         /* the innermost */
  GHashTable *types;     /* from a description to the number of the first type that fits it */
  const HgNames *labels; /* of the recording */
} HgMemoryBuilder;

/* `recording` may be NULL. */
HgMemoryBuilder hg_memory_builder_new(const HgRecording *recording);
HgMemory *hg_memory_builder_finish(HgMemoryBuilder *self);

/* These return its number. The first copies the type with its fields. */
guint32 hg_memory_builder_add_type(HgMemoryBuilder *self, const HgDataType *type);
guint32 hg_memory_builder_add_scalar(HgMemoryBuilder *self, const char *name, HgDataKind kind,
                                     guint64 size);
guint32 hg_memory_builder_array_of(HgMemoryBuilder *self, guint32 element, guint64 count);

/* All that follows happens in the newest step. */
void hg_memory_builder_begin_step(HgMemoryBuilder *self, guint32 file, guint32 line);
void hg_memory_builder_enter(HgMemoryBuilder *self, const char *function, guint32 source);
void hg_memory_builder_leave(HgMemoryBuilder *self);
/* A block's `type` is that of its elements, or 0. Its `storage` is 0 unless realloc made it. */
guint32 hg_memory_builder_add_object(HgMemoryBuilder *self, HgObject object);
void hg_memory_builder_write(HgMemoryBuilder *self, guint32 object, guint32 word, guint64 value,
                             guint32 set_mask);
/* The block is freed, or the variable's scope ends. */
void hg_memory_builder_end_object(HgMemoryBuilder *self, guint32 object);
void hg_memory_builder_lose(HgMemoryBuilder *self, guint32 object);

/* hg-memory-links.c */

/* Lists the links, and notes when each block is forgotten. */
void hg_memory_list_links(HgMemory *self);

/* hg-memory-recording.c */

/* Enters or leaves a frame, if the row says so. */
void hg_memory_builder_take_frame_row(HgMemoryBuilder *self, const HgRow *row);

/* hg-memory-version-1.c */

void hg_memory_builder_take_version_1(HgMemoryBuilder *self);
