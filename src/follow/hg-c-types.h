/* C and C++ types, as libdw has them. */
#pragma once

#include <elfutils/libdw.h>

#include <glib.h>

/* void, or not known, when all zero. */
typedef Dwarf_Die HgCType;

/* The type of a variable, a member or a function's result; what a pointer or an array holds. */
HgCType hg_c_type_of(Dwarf_Die die);
/* An attribute that is a constant; otherwise 0. */
guint64 hg_die_number(Dwarf_Die *die, guint name);
/* Takes off typedefs and qualifiers, and the class round a std::array. Returns its tag, which is 0
 * for void. */
int hg_c_type_peel(HgCType *type);
guint64 hg_c_type_size(HgCType type);
/* A reference counts too, but no class of the library. */
gboolean hg_c_type_is_pointer(HgCType type);
gboolean hg_c_type_is_array(HgCType type);
/* Void unless the type is a pointer, or means one. */
HgCType hg_c_type_pointee(HgCType type);
/* Whether some part of it is wide enough for an address, and not a real number. */
gboolean hg_c_type_may_hold_address(HgCType type);
/* Whether it ends in an array that takes the rest of its block. */
gboolean hg_c_type_is_open_ended(HgCType type);
void hg_c_type_append_name(GString *out, HgCType type);

/* Whether it is a structure, a union or a class that shows its members. */
gboolean hg_c_type_has_members(HgCType type);

/* Whether it is that of a lambda. */
gboolean hg_c_type_is_closure(HgCType type);

typedef struct {
  Dwarf_Die die;
  const char *name; /* may be NULL */
  HgCType type;
  guint64 offset;
  guint64 base_offset; /* of the class that declares it */
} HgCMember;

/* HgCMember: empty unless it has members. The second also opens the classes of the library. */
GArray *hg_c_type_list_members(HgCType type);
GArray *hg_c_type_list_inner_members(HgCType type);
/* Void if it has none. */
HgCType hg_c_type_first_base(HgCType type);

/* A scalar or a class of the library, and an offset in that. */
typedef struct {
  HgCType type;
  guint64 offset;
} HgCLeaf;

/* Appends the way to the leaf at an offset, such as ".kids[2]". In a union a pointer goes first. */
HgCLeaf hg_c_type_leaf(HgCType type, guint64 offset, GString *path);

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
