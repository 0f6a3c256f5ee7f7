/* What a program's variables and blocks hold, at every step of its run. */
#pragma once

#include "replay/hg-recording.h"

/* A step that never comes. */
#define HG_NEVER G_MAXUINT32
#define HG_WORD_SIZE 8
/* The words of a block's header are kept under the numbers from this one on. */
#define HG_FIRST_HEADER_WORD (1U << 30)

/* A variable or a block. A variable that is declared anew, as in a loop, is a new object. */
typedef struct {
  const char *name; /* NULL for a block */
  guint32 source;   /* the same for all objects of one declaration, or of one allocating line */
  guint32 block;    /* its number; 0 for a variable */
  guint32 frame;    /* 0 for a global or a block */
  guint32 type;     /* of the whole, so that of a block may be an array */
  guint32 storage;  /* the first object in its chain of reallocs, whose bytes it has taken over */
  guint32 born;
  guint32 died; /* the step that frees a block; or the first in which a variable is gone */
  guint32 lost;
  guint32 forgotten; /* from this step on, a block is freed and nothing points to it */
  guint32 first_write;
  guint32 end_write;
  HgMaker maker;
  guint32 header; /* so many bytes of its block come before its address */
  guint64 address;
  guint64 size;
  guint64 cleared; /* so many bytes start as zeros, and the rest unset */
  guint64 known;   /* beyond so many bytes, only pointers were recorded */
  const char
      *allocated_as; /* in a program of statements, the name that a block was given; or NULL */
} HgObject;

/* One call of a function. It is still there in the step in which it returns. */
typedef struct {
  const char *function;
  guint32 source; /* the same for all calls of a function at one depth */
  guint32 caller;
  guint32 depth; /* main's is 1 */
  guint32 born;
  guint32 returned;
  guint32 first_variable; /* in `variables` */
  guint32 end_variable;
  guint32 result_type; /* 0 if no result is known */
  guint64 result;
} HgCallFrame;

/* Eight bytes, counted from the start of their object. */
typedef struct {
  guint32 storage;
  guint32 word;
  guint32 step;
  guint32 set_mask; /* bit N: whether byte N has been set */
  guint64 value;
} HgWrite;

typedef struct {
  guint32 object;
  guint32 word;
} HgChangedWord;

/* A pointer to a block, for as long as it stays the same. */
typedef struct {
  guint32 holder; /* a storage */
  guint32 target;
  guint32 from;
  guint32 until;
  guint64 offset; /* in the holder */
  gboolean points_to_start;
} HgLink;

typedef struct {
  guint32 file;
  guint32 line;
  guint32 frame; /* the innermost */
  guint32 first_change;
} HgMemoryStep;

/* In the arrays of objects, frames, types and steps, element 0 is blank. */
typedef struct {
  const HgRecording *recording; /* NULL for a Heapgrid program */
  GArray *types;                /* HgDataType. Structures that are alike share their `fields` */
  GArray *objects;              /* HgObject, by birth */
  GArray *frames;               /* HgCallFrame; the first holds the globals */
  GArray *steps;                /* HgMemoryStep */
  GArray *blocks;               /* guint32: the objects that are blocks, by address */
  GArray *variables;            /* guint32: the others, by frame, source and birth */
  GArray *by_address;           /* guint32: those too, by address and birth */
  GArray *writes;               /* HgWrite, by storage, word and step */
  GArray *changes;              /* HgChangedWord, by step */
  GArray *links;                /* HgLink, by holder, offset and step */
  GArray *literals;             /* HgLiteral, by address */
  GStringChunk *texts;
  guint32 unrecorded_from[HG_N_UNRECORDED]; /* steps */
  guint64 stack_start;                      /* all locals lie in this range */
  guint64 stack_end;
  guint64 largest_variable; /* its size */
} HgMemory;

/* The memory of a program's recording, which keeps it. It is made when first asked for. */
const HgMemory *hg_memory_of(const HgProgram *program);
void hg_memory_free(HgMemory *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgMemory, hg_memory_free)

#define HG_MEMORY_ITEM(Type, function, array)                                                      \
  static inline Type *function(const HgMemory *self, guint32 number) {                             \
    return &g_array_index(self->array, Type, number);                                              \
  }
/* NOLINTBEGIN(bugprone-macro-parentheses) */
HG_MEMORY_ITEM(HgDataType, hg_memory_type, types)
HG_MEMORY_ITEM(HgObject, hg_memory_object, objects)
HG_MEMORY_ITEM(HgCallFrame, hg_memory_frame, frames)
HG_MEMORY_ITEM(HgMemoryStep, hg_memory_step, steps)
HG_MEMORY_ITEM(HgWrite, hg_memory_write, writes)
HG_MEMORY_ITEM(HgChangedWord, hg_memory_change, changes)
HG_MEMORY_ITEM(HgLink, hg_memory_link, links)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline guint32 hg_memory_last_step(const HgMemory *self) {
  return self->steps->len - 1;
}

/* The change after a step's last. */
static inline guint32 hg_memory_changes_end(const HgMemory *self, guint32 step) {
  return step < hg_memory_last_step(self) ? hg_memory_step(self, step + 1)->first_change
                                          : self->changes->len;
}

static inline gboolean hg_object_exists_at(const HgObject *self, guint32 step) {
  return self->born <= step && step < self->died;
}

/* Whether it is a block whose container shows what is in it. */
static inline gboolean hg_object_is_hidden_at(const HgObject *self, guint32 step) {
  return self->maker == HG_MADE_BY_CONTAINER && step < self->died;
}

static inline gboolean hg_link_exists_at(const HgLink *self, guint32 step) {
  return self->from <= step && step < self->until;
}

/* FALSE after the last line that was followed, but mostly not for a finding or the very last step.
 */
gboolean hg_memory_has_values_at(const HgMemory *self, guint32 step);
/* The object of the recording's block with that number; 0 if it has none. */
guint32 hg_memory_find_block(const HgMemory *self, guint32 number);
/* The block that an address is in or just past, whenever that exists; or 0. */
guint32 hg_memory_block_at(const HgMemory *self, guint64 address);

/* The index of an object's first write to a word, or to a later one. */
guint32 hg_memory_find_write(const HgMemory *self, const HgObject *object, guint64 word);
/* A word as it is after a step. Its `step` is that of its last write, or 0. */
HgWrite hg_memory_read_word(const HgMemory *self, const HgObject *object, guint64 word,
                            guint32 step);
