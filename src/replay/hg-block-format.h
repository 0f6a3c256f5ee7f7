/* How someone's own allocator lays out its blocks. Places count in bytes from a payload's start. */
#pragma once

#include <glib.h>

/* A word that leads to another block's payload: at its value times `scale` plus `addend`. */
typedef struct {
  gint32 place;
  guint32 scale; /* 0 if the blocks have no such link */
  guint32 addend;
  gboolean is_pointer;
  gboolean is_relative; /* the block's own payload is added too */
} HgLinkFormat;

typedef enum {
  HG_LINK_NEXT_HOLE,
  HG_LINK_PREVIOUS_HOLE,
  HG_LINK_BLOCK_AFTER,
  HG_LINK_BLOCK_BEFORE,
  HG_N_LINKS,
} HgLinkKind;

typedef struct {
  gboolean is_known;
  guint32 header; /* the bytes of a block that come before its payload */
  /* A block takes (word & size_mask) * size_unit + size_bias bytes. */
  gint32 size_place;
  guint32 size_mask;
  guint32 size_unit;
  guint32 size_bias;
  gint32 used_place;
  guint32 used_bit; /* 0 if nothing marks a block as used */
  gboolean bit_means_free;
  guint32 previous_used_bit; /* in the size's word; or 0 */
  gboolean epilogue_has_bit;
  guint32 footer_back; /* how far before the next payload the size stands again; or 0 */
  gboolean used_has_footer;
  gboolean footer_has_used_bit;
  gboolean is_partial; /* the allocator failed before it had shown all of its format */
  HgLinkFormat links[HG_N_LINKS];
  gboolean lists_last_hole;
  gboolean has_roots;    /* variables were found that lead to every hole */
  guint64 first_payload; /* the address that the first block's has, or would have */
} HgBlockFormat;
