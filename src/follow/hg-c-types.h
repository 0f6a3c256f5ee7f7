/* C types, as libdw has them. */
#pragma once

#include <elfutils/libdw.h>

#include <glib.h>

/* void, or not known, when all zero. */
typedef Dwarf_Die HgCType;

/* The type of a variable, a member or a function's result; what a pointer or an array holds. */
HgCType hg_c_type_of(Dwarf_Die die);
guint64 hg_c_type_size(HgCType type);
gboolean hg_c_type_is_pointer(HgCType type);
gboolean hg_c_type_is_array(HgCType type);
/* Void unless the type is a pointer. */
HgCType hg_c_type_pointee(HgCType type);
/* Whether some part of it is wide enough for an address, and not a real number. */
gboolean hg_c_type_may_hold_address(HgCType type);
/* Whether it ends in an array that takes the rest of its block. */
gboolean hg_c_type_is_open_ended(HgCType type);
void hg_c_type_append_name(GString *out, HgCType type);

/* Appends the way to the part at an offset, such as ".kids[2]", and returns that part's type. In a
 * union a pointer goes first. */
HgCType hg_c_type_part(HgCType type, guint64 offset, GString *path);

/* A part of a variable or a block. An array of several dimensions is one part. */
typedef struct {
  HgCType type;
  guint64 address;
  guint64 size;       /* 0 for an array whose length is not fixed */
  const char *member; /* the innermost that it is or is in; or NULL */
  gboolean is_element;
  gboolean is_bit_field;
  gboolean is_last_member;
  gboolean is_in_union;
} HgCPart;

/* Appends to an array of HgCPart all that hold an address, each before those within it. */
void hg_c_part_list(HgCPart whole, guint64 address, GArray *parts);
gboolean hg_c_type_is_scalar(HgCType type);
/* Void unless the type is an array. */
HgCType hg_c_type_element(HgCType type);
