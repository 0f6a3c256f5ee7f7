/* A program's functions, variables and lines, from its debugging information. */
#pragma once

#include "follow/hg-c-places.h"
#include "follow/hg-c-types.h"

/* GCC gives no memory to a local that is never used. It is shown all the same, as if it lay here.
 */
#define HG_UNUSED_LOCAL_ADDRESS (G_GINT64_CONSTANT(1) << 62)

typedef struct {
  const char *name;
  HgCType type;
  guint64 size;
  HgAnchor anchor;
  gint64 place;         /* a global's address, or the offset from the anchor */
  gboolean is_indirect; /* an array of variable length, whose address is at that place unless that
                           is 0 */
  /* Only its address is at that place: C++ has built it in the caller's memory, as a result or an
   * argument. */
  gboolean is_by_address;
  guint argument; /* 1 + which of the registers for arguments has that address instead; or 0 */
  gboolean may_hold_address;
  gboolean is_thread_local; /* then `place` is its offset among those */
  guint32 line;             /* 0 for a parameter */
  Dwarf_Die scope;          /* all zero for the whole function */
} HgCVariable;

typedef enum {
  HG_FUNCTION_PLAIN,
  HG_FUNCTION_CONSTRUCTOR,
  HG_FUNCTION_DESTRUCTOR,
} HgFunctionRole;

typedef struct {
  char *name;
  guint64 start;
  guint64 end;
  guint32 line;
  HgCType result; /* void if it has none */
  HgCFramePlace frame_base;
  GArray *variables; /* HgCVariable */
  gboolean is_cxx;
  gboolean is_hidden; /* the compiler has written it, so it has no steps */
  HgFunctionRole role;
  HgCType owner;            /* the class of a member function */
  HgCFramePlace this_place; /* all zeros if it has none */
} HgCFunction;

typedef struct {
  HgCFunction *function; /* NULL outside the user's code */
  const char *path;
  guint32 line;
  guint32 column;
} HgCPlace;

typedef struct HgDebugInfo HgDebugInfo;

HgDebugInfo *hg_debug_info_open(const char *program, GError **error);
void hg_debug_info_free(HgDebugInfo *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgDebugInfo, hg_debug_info_free)

/* HgCVariable: the global and static ones, by address. */
const GArray *hg_debug_info_globals(const HgDebugInfo *self);
/* HgLogScope: the variables of inner blocks, by function. */
GArray *hg_debug_info_list_scopes(const HgDebugInfo *self);
/* HgLogRange, by address: the functions that are not the library's. Empty for a C program. */
GArray *hg_debug_info_list_own_code(const HgDebugInfo *self);
/* What the library's allocator is allocating, if it has called new from `pc`; otherwise void. */
HgCType hg_debug_info_allocated_type(const HgDebugInfo *self, guint64 pc);
/* How far the thread-local ones among them reach. */
guint64 hg_debug_info_thread_locals_size(const HgDebugInfo *self);
/* Whether an address is in a part of the program that it cannot write. */
gboolean hg_debug_info_is_constant(const HgDebugInfo *self, guint64 address);
/* The bytes from such an address to the end of that part; empty for any other. */
GBytes *hg_debug_info_constants_at(const HgDebugInfo *self, guint64 address);
/* The string there; empty if there is none. */
const char *hg_debug_info_text_at(const HgDebugInfo *self, guint64 address);
/* The function that starts at an address, the user's or a library's; or NULL. */
const char *hg_debug_info_function_at(const HgDebugInfo *self, guint64 address);
/* The place of the call that returns to `pc`. */
HgCPlace hg_debug_info_place(HgDebugInfo *self, guint64 pc);
gboolean hg_c_variable_is_in_scope(HgCVariable *self, guint64 pc);
