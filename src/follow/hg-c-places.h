/* Where in its frame a local lies, and in which code it exists. */
#pragma once

#include <elfutils/libdw.h>

#include <glib.h>

#include "follow/runtime/hg-log.h"

typedef struct {
  HgAnchor anchor;
  gint64 offset;
} HgCFramePlace;

/* What a function's own places are counted from. */
HgCFramePlace hg_c_frame_base(Dwarf_Die *function);
/* The first step of a location. FALSE if that is not in the frame. */
gboolean hg_c_frame_place(const Dwarf_Op *operation, HgCFramePlace base, HgCFramePlace *place);
/* `description` is the compiler's, of the variables between red zones; it may be empty. */
gboolean hg_c_variable_place(Dwarf_Die *variable, HgCFramePlace base, const char *description,
                             HgCFramePlace *place);

/* Whether its place holds only its address. */
gboolean hg_c_variable_is_by_address(Dwarf_Die *variable);
/* As in HgCVariable. */
guint hg_c_variable_argument(Dwarf_Die *variable, HgCFramePlace base);
/* The code outside which a block's variables do not exist for certain. */
void hg_c_scope_range(Dwarf_Die *unit, Dwarf_Die *scope, guint64 *start, guint64 *end);
