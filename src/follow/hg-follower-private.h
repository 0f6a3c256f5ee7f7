/* The follower's model of the program, and what its files share. */
#pragma once

#include "base/hg-map.h"
#include "follow/hg-cxx-types.h"
#include "follow/hg-datatypes.h"
#include "follow/hg-follower.h"
#include "follow/hg-object-log.h"
#include "follow/runtime/hg-site.h"
#include "replay/hg-recording.h"

typedef struct {
  char *name;
  char *path; /* canonical */
  char *text;
  char **lines;
  guint32 line_count;
} File;

typedef struct {
  HgCFunction *function; /* NULL outside the user's code */
  guint32 file;
  guint32 line;
  guint32 column;                     /* 0 if it is not known */
  const HgCFunction *hidden_function; /* one that the compiler wrote, if it is in that */
} Place;

/* When and how a block last lost a pointer. */
typedef struct {
  guint32 step;
  HgLoss loss;
  HgName label;
} PointerLoss;

typedef struct {
  guint32 step;
  HgLossRow row;
} LostBlock;

/* What only a block from new has. */
typedef struct {
  HgMaker maker;
  HgMaker family; /* the maker that it has if the user's pointers show it */
  guint32 header; /* in bytes */
  guint64 size;   /* of its values */
  gboolean is_from_library;
  gboolean has_exact_type;
  gboolean has_had_pointer;
  const HgCFunction *destructor; /* the first that ran */
  guint64 vector_end; /* the offset after a vector's last element, and the largest so far */
  guint64 largest_vector_end;
  guint32 vector_holder; /* the block that its vector last lay in; or 0 */
} Origin;

typedef struct {
  guint64 address;
  guint64 size;
  Origin origin;
  HgCType type;           /* of its elements, from the first pointer that had one */
  HgName first_pointer;   /* that pointer, after which its elements are named */
  GHashTable *links;      /* from offset to block; may be NULL */
  guint32 reallocated_as; /* by realloc; in the end, the last block of that chain */
  PointerLoss last_loss;
  guint32 temporary_depth; /* of the frame that has it in a temporary, and no variable; or 0 */
  guint32 object;
  guint32 datatype; /* if only a frame could tell it, as with int (*rows)[n] */
  gboolean is_freed;
  gboolean is_kept; /* reachable at the end */
} Block;

/* A pointer in a variable. */
typedef struct {
  HgName label;
  guint32 target; /* or 0 */
  guint64 value;
} Slot;

typedef struct {
  HgCVariable *declared;
  guint64 address;
  guint64 size;
  guint32 object; /* 0 if it has no values to show */
  guint32 datatype;
  gboolean is_temporary; /* it is what a reference leads to, and has no name */
  gboolean has_shown_referent;
  HgLogRange member_array; /* the one in a structure that a pointer was taken from, if any */
  GHashTable *slots;       /* from offset to Slot; NULL while it does not exist */
} Variable;

typedef struct {
  Place place;
  guint64 pointer;
  guint64 anchors[HG_N_ANCHORS];
  GArray *new_arrays; /* HgLogRange: those of variable length that its line has made; or NULL */
  HgName label;
  GArray *variables;
  GArray *temporaries; /* the blocks that its line has, but has not stored yet */
  guint64 pc;          /* the last that was reached */
} Frame;

/* One that something still pointed to when it ended. */
typedef struct {
  guint64 address;
  guint64 size;
  guint32 object;
} DeadLocal;

#define DEAD_LOCALS_KEPT 64

/* An access, as the log has it. */
typedef struct {
  HgLogFault kind;
  HgUse use;
  guint64 pc;
  guint64 address;
  guint64 size;
  const char *function; /* of the library; or NULL */
} Access;

typedef struct {
  HgDebugInfo *info;
  const char *folder;
  guint64 thread_locals; /* their address */
  GArray *files;         /* from 1 */
  GArray *places;        /* from 1 */
  HgMap place_numbers;
  GArray *frames;                     /* the first holds the globals */
  GArray *blocks;                     /* from 1 */
  HgMap memory;                       /* the words of the stack and the globals */
  HgMap unset_masks;                  /* of those words */
  guint64 next_anchors[HG_N_ANCHORS]; /* of the frame that is about to be entered */

  guint64 next_arguments[32];
  GString *declarations;
  GHashTable *numbers; /* of labels and sites, by their rows' text */
  GPtrArray *label_texts;
  guint32 site_count;
  HgDatatypes *datatypes;
  HgObjectLog objects;
  HgMap literals;                          /* the addresses that have been looked at */
  HgMap overflowed_lines;                  /* where an index or a member has had a finding */
  DeadLocal dead_locals[DEAD_LOCALS_KEPT]; /* a ring */
  guint dead_local_count;
  gboolean is_cxx;
  GArray *borrowers;       /* guint32: the depths of the frames that have variables elsewhere */
  GHashTable *temporaries; /* HgCVariable, by that of the reference to it */
  gboolean shows_globals;

  GArray *rows; /* links and allocations lack their labels and types until the end */
  guint32 steps;
  Place step_place;
  gboolean step_is_open;  /* rows may still join it */
  gboolean step_has_call; /* or a fault */
  guint32 last_followed_step;
} Follower;

static inline Block *block_at(const Follower *self, guint32 number) {
  return &g_array_index(self->blocks, Block, number);
}

static inline File *file_at(const Follower *self, guint32 number) {
  return &g_array_index(self->files, File, number);
}

static inline Frame *frame_at(const Follower *self, guint32 depth) {
  return &g_array_index(self->frames, Frame, depth);
}

static inline guint32 top_depth(const Follower *self) {
  return self->frames->len - 1;
}

static inline const char *label_text(const Follower *self, HgName label) {
  return self->label_texts->pdata[label];
}

/* hg-follower-rows.c */

void hg_follower_add_file(Follower *self, const char *name, const char *text);
Place hg_follower_place(Follower *self, guint64 pc);
/* Without its comments and literals. */
const char *hg_follower_line_code(const Follower *self, Place place);
/* The code of a statement, from the semicolon before the column to the one after it. */
char *hg_follower_statement(const Follower *self, Place place);
/* `owner` tells apart labels that read the same. */
HgName hg_follower_label(Follower *self, guint32 depth, HgLabelKind kind, const char *text,
                         gconstpointer owner);
guint32 hg_follower_site(Follower *self, Place place);
void hg_follower_begin_step(Follower *self, Place place);
/* A call or a fault needs a step to itself. Returns its place. */
Place hg_follower_begin_event(Follower *self, guint64 pc);
/* The step to which what happens now belongs. */
guint32 hg_follower_step(Follower *self);
void hg_follower_add(Follower *self, HgRow row);
/* `losses` are LostBlock, in order of their steps. */
GString *hg_follower_write(Follower *self, const GArray *losses, HgEndRow ending);

/* hg-follower-blocks.c */

/* The block that an address is in, freed or not; 0 if there is none. */
guint32 hg_follower_block_holding(const Follower *self, guint64 address);
/* The block that an address is in, or else the closest one, if any is close. */
guint32 hg_follower_block_near(const Follower *self, guint64 address);
void hg_follower_allocate(Follower *self, Place place, guint64 address, guint64 size,
                          guint32 former, gboolean is_cleared);
void hg_follower_free(Follower *self, guint32 number);
void hg_follower_store_in_block(Follower *self, guint32 number, guint64 offset, guint64 value,
                                guint8 unset_mask);
/* A pointer of some type to a place in a block has been stored. */
void hg_follower_gain(Follower *self, guint32 number, guint64 address, HgCLeaf pointer,
                      HgName label);
void hg_follower_lose(Follower *self, guint32 number, HgLoss loss, HgName label);
void hg_follower_hold_in_temporary(Follower *self, guint32 number);
/* Appends ".next" or "[2].name", and returns that leaf. */
HgCLeaf hg_follower_path(const Block *block, guint64 offset, GString *path);
/* The label of the pointer at an offset in a block: ".next", "rows[2]". Also gives its leaf. */
HgName hg_follower_label_link(Follower *self, const Block *block, guint64 offset, HgCLeaf *leaf);
/* Which blocks were lost for good, and in which steps. */
GArray *hg_follower_find_losses(Follower *self, gboolean exited);

/* hg-follower-frames.c */

void hg_follower_open_globals(Follower *self);
/* In the first step. */
void hg_follower_show_globals(Follower *self);
void hg_follower_reach_line(Follower *self, guint64 pc, guint64 frame_pointer,
                            guint64 stack_pointer);
/* Adds a frame that was made while lines were not followed, with the variables that it has by now.
 */
void hg_follower_restore_frame(Follower *self, guint64 pc, guint64 frame_pointer,
                               guint64 stack_pointer);
/* Creates what a function's last line has declared, as a fragment's may. */
void hg_follower_finish_last_line(Follower *self);
/* GCC runs a function's closing brace after its return statement, which is the line to blame. */
gboolean hg_follower_ends_return(const Follower *self, Place from, Place to);
void hg_follower_leave_frame(Follower *self);
void hg_follower_store_in_variable(Follower *self, guint64 address, guint64 value,
                                   guint8 unset_mask);
void hg_follower_note_array(Follower *self, HgLogRange array);
void hg_follower_clear_frame(gpointer data);

/* The variable at an address, even if its line is not yet over; or NULL. Also gives its depth. */
Variable *hg_follower_variable_at(Follower *self, guint64 address, guint32 *depth);
/* The variable at an address, or else the closest one, if any is close. */
Variable *hg_follower_variable_near(Follower *self, guint64 address, guint32 *depth);
/* Creates a variable before its line is over, if it does not exist. */
void hg_follower_reveal(Follower *self, guint32 depth, Variable *variable);
/* Creates all variables that the innermost frame has declared, up to a pc and the end of that line.
 */
void hg_follower_reveal_line(Follower *self, guint64 pc);

/* hg-follower-values.c */

guint64 hg_follower_word_at(gpointer follower, guint64 address);
guint8 hg_follower_unset_mask_at(Follower *self, guint64 address);
/* These give a variable or a block an object, with the values that it has by now. */
void hg_follower_add_variable_object(Follower *self, guint32 depth, Variable *variable);
void hg_follower_add_block_object(Follower *self, guint32 number, HgObjectOrigin origin,
                                  guint32 former);
/* A word of memory has changed, which may overlap the object. */
void hg_follower_write_variable(Follower *self, guint32 depth, Variable *variable, guint64 address);
void hg_follower_write_block(Follower *self, guint32 number, guint64 offset, guint64 value,
                             guint8 unset_mask);
void hg_follower_add_result(Follower *self, guint64 value);

/* hg-follower-faults.c */

/* Adds a finding at the moment of the access, unless that turns out to be harmless. */
void hg_follower_take_fault(Follower *self, const Access *access);
/* Judges an access inside its object, which is a finding only if it leaves a member. */
void hg_follower_take_access(Follower *self, const Access *access);
void hg_follower_add_finding(Follower *self, HgFaultRow fault, HgAboutRow about);
void hg_follower_note_dangling(Follower *self, guint64 pointer);
/* Adds a finding if the innermost function returns the address of one of its locals. */
void hg_follower_check_result(Follower *self, guint64 result);

/* hg-follower-parts.c */

/* Whether a read of unset bytes is one of a number, a character or a pointer, and not a piece of a
 * copy of something larger. */
gboolean hg_follower_reads_unset_value(Follower *self, const Access *access);
/* The address of the array in a structure that an access leaves; 0 if it leaves none. */
guint64 hg_follower_find_overrun_member(Follower *self, const Access *access);
/* A variable has a new value. If it is a pointer, it may have been taken from such an array. */
void hg_follower_trace_pointer(Follower *self, guint32 depth, Variable *variable, gboolean is_new);

/* hg-follower-names.c */

/* What a line in the top frame calls its pointer to a block. HG_NONE if that cannot be told. */
HgName hg_follower_name_for(Follower *self, guint32 number, Place place);
/* The word at an offset in the block that `pointer` names: "list->next", "rows[2]". */
HgName hg_follower_name_member(Follower *self, HgName pointer, const Block *block, guint64 offset);

/* hg-follower-classes.c */
/* The newest block is from new, which was called from `caller`. */
void hg_follower_note_new(Follower *self, HgLogFamily family, guint64 caller);
/* A pointer to a block has been stored. Returns whether it may tell the block's type. */
gboolean hg_follower_note_owner(Follower *self, Block *block, guint64 address, HgCLeaf pointer,
                                HgName label);
/* Whether a word is a vector's end or the end of its room, which is no pointer of its own. Takes
 * note of the former. */
gboolean hg_follower_take_vector_end(Follower *self, HgCLeaf leaf, guint64 value);
/* A line is reached in a function, which may be a constructor or a destructor. */
void hg_follower_note_lifetime(Follower *self, const HgCFunction *function, guint64 frame_pointer,
                               guint64 stack_pointer);
/* Adds a finding if a block has just been deleted as if it were of a base class. */
void hg_follower_check_delete(Follower *self, guint32 number, guint64 size);
/* Who shows the block, by all that is known at the end. */
HgMaker hg_follower_final_maker(const Follower *self, guint32 number);
/* Keeps the library's blocks that the unnamed objects of running lines point to. */
void hg_follower_keep_temporaries(Follower *self);

/* hg-follower-references.c */
/* Gives what the references of the innermost frame lead to a variable, if it has none yet. */
void hg_follower_show_referents(Follower *self);
/* The frame has a variable that lies in another's memory. */
void hg_follower_note_borrower(Follower *self, guint32 depth);

#define MOST_FRAMES_SEARCHED 32
/* The depths whose frames may have a variable at an address, each once. Returns how many. */
guint hg_follower_list_holders(const Follower *self, guint64 address,
                               guint32 depths[MOST_FRAMES_SEARCHED]);

/* hg-follower-loop.c */

/* The first line of the loop or the recursion that ran last. If there was none, it has no function.
 */
Place hg_follower_find_loop(Follower *self, const HgRecentLines *recent);
/* The line that was reached last; likewise. */
Place hg_follower_newest_line(Follower *self, const HgRecentLines *recent);
