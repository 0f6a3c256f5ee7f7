/* How blocks are laid out and holes are ordered.
 *
 *   start    pointer
 *     | header | payload (requested) | padding | footer |
 *     |<----- size: a multiple of align, at least min ->|
 */
#pragma once

#include "base/hg-number.h"

typedef enum {
  HG_PRESET_PLAIN,
  HG_PRESET_TAGS,
  HG_PRESET_CSAPP,
  HG_PRESET_CSAPP_BOOK,
  HG_PRESET_SEGREGATED,
  HG_PRESET_BUDDY,
  HG_N_PRESETS,
} HgPreset;

typedef enum {
  HG_CARVE_LOW,
  HG_CARVE_HIGH,
} HgCarve;

typedef enum {
  HG_ORDER_ADDRESS,
  HG_ORDER_FIFO,
  HG_ORDER_LIFO,
  HG_ORDER_SMALLEST,
  HG_ORDER_LARGEST,
} HgOrder;

typedef enum {
  HG_CLASSES_OFF,
  HG_CLASSES_POW2,
  HG_CLASSES_BOUNDED,
} HgClassing;

typedef enum {
  HG_SPLIT_EXACT,
  HG_SPLIT_HALVES,
} HgSplit;

typedef enum {
  HG_FOOTERS_ALL,
  HG_FOOTERS_HOLES,
} HgFooters;

#define HG_MAX_CLASS_BOUNDS 32

typedef enum {
  HG_SETTING_HEADER,
  HG_SETTING_FOOTER,
  HG_SETTING_ALIGN,
  HG_SETTING_MIN,
  HG_SETTING_BASE,
  HG_SETTING_CARVE,
  HG_SETTING_ORDER,
  HG_SETTING_COALESCE,
  HG_SETTING_CLASSES,
  HG_SETTING_SPLIT,
  HG_SETTING_CHUNK,
  HG_SETTING_REALLOC,
  HG_SETTING_PREVIOUS,
  HG_SETTING_FOOTERS,
  HG_N_SETTINGS,
} HgSetting;

typedef struct {
  HgPreset preset;
  union {
    struct {
      guint64 header;
      guint64 footer;
      guint64 align;
      guint64 min;
      guint64 base;
      guint64 carve;    /* an HgCarve */
      guint64 order;    /* an HgOrder */
      guint64 coalesce; /* 0 or 1 */
      guint64 classes;  /* an HgClassing */
      guint64 split;    /* an HgSplit */
      guint64 chunk;
      guint64 always_moves; /* 0 or 1: in realloc */
      guint64 previous;     /* 0 or 1; see hg_layout_has_previous_bit() */
      guint64 footers;      /* an HgFooters */
    };
    guint64 settings[HG_N_SETTINGS];
  };
  guint64 bounds[HG_MAX_CLASS_BOUNDS + 1]; /* of the classes: rising, then zeros */
} HgLayout;

HgLayout hg_layout_preset(HgPreset preset);
const char *hg_preset_name(HgPreset preset);
/* Translated: a sentence. */
const char *hg_preset_summary(HgPreset preset);
const char *hg_setting_name(HgSetting setting);
/* The words for a setting's values, NULL-terminated; NULL if it is a number. */
const char *const *hg_setting_words(HgSetting setting);

/* Reads "tags", "header=8,align=8" or "csapp,order=lifo". */
gboolean hg_layout_parse(const char *text, HgLayout *layout, GError **error);
char *hg_layout_to_string(const HgLayout *self);
gboolean hg_layout_equal(const HgLayout *a, const HgLayout *b);

/* One setting's value, as after the "=". */
char *hg_layout_setting_text(const HgLayout *self, HgSetting setting);

/* Whether the settings suit each other. */
gboolean hg_layout_check(const HgLayout *self, GError **error);
/* Translated: why its pointers are not aligned. NULL if they are. */
char *hg_layout_misalignment(const HgLayout *self);
gboolean hg_layout_check_heap_size(const HgLayout *self, guint64 size, GError **error);

/* Whether a block is nothing but its payload, so that it can be cut anywhere. */
gboolean hg_layout_is_bare(const HgLayout *self);

static inline guint64 hg_power_of_two_from(guint64 size) {
  return size <= 1 ? 1 : G_GUINT64_CONSTANT(2) << (63 - __builtin_clzll(size - 1));
}

/* Whether a tag also says if the block before is used. Without footers on used blocks, a block
 * that is freed could not find that out in any other way. */
static inline gboolean hg_layout_has_previous_bit(const HgLayout *self) {
  return self->previous || self->footers == HG_FOOTERS_HOLES;
}

/* The bytes of the footer of a block in use. */
static inline guint64 hg_layout_used_footer(const HgLayout *self) {
  return self->footers == HG_FOOTERS_HOLES ? 0 : self->footer;
}

/* The bytes of all tags of a block in use. */
static inline guint64 hg_layout_overhead(const HgLayout *self) {
  return self->header + hg_layout_used_footer(self);
}

/* The block size for a request, or G_MAXUINT64 if no heap could hold it. */
static inline guint64 hg_layout_block_size(const HgLayout *self, guint64 request) {
  if (request > HG_MAX_HEAP_SIZE)
    return G_MAXUINT64;
  const guint64 size = MAX(self->min, request + hg_layout_overhead(self));
  if (G_UNLIKELY(self->split == HG_SPLIT_HALVES))
    return hg_power_of_two_from(MAX(size, self->align));
  return self->align == 1 ? size : (size + self->align - 1) / self->align * self->align;
}

/* A remainder too small to be a hole stays with the block as padding. */
static inline guint64 hg_layout_with_padding(const HgLayout *self, guint64 needed,
                                             guint64 available) {
  return available - needed < self->min ? available : needed;
}

/* Whether a hole's first two words are links to its neighbours in the hole order. */
gboolean hg_layout_links_holes(const HgLayout *self);

/* What a block's tags tell. */
typedef struct {
  guint64 size;
  gboolean is_used;
  gboolean follows_hole;
} HgTag;

/* The number that the header and the footer hold, as the layout's book would print it. */
const char *hg_layout_format_tag(char buffer[HG_NUMBER_LENGTH], const HgLayout *self, HgTag tag);
#define HG_TAG(layout, tag) hg_layout_format_tag((char[HG_NUMBER_LENGTH]){0}, (layout), (tag))
/* Translated: what that number counts. */
char *hg_layout_tag_unit(const HgLayout *self);

/* Then the sizes decide which hole is taken, and the policy only breaks ties. */
static inline gboolean hg_layout_is_buddy_system(const HgLayout *self) {
  return self->split == HG_SPLIT_HALVES && self->classes == HG_CLASSES_POW2;
}
