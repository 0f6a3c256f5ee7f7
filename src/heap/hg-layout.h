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
  HG_SETTING_HEADER,
  HG_SETTING_FOOTER,
  HG_SETTING_ALIGN,
  HG_SETTING_MIN,
  HG_SETTING_BASE,
  HG_SETTING_CARVE,
  HG_SETTING_ORDER,
  HG_SETTING_COALESCE,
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
    };
    guint64 settings[HG_N_SETTINGS];
  };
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

gboolean hg_layout_check_heap_size(const HgLayout *self, guint64 size, GError **error);

/* Whether a block is nothing but its payload, so that it can be cut anywhere. */
gboolean hg_layout_is_bare(const HgLayout *self);

/* The block size for a request, or G_MAXUINT64 if no heap could hold it. */
static inline guint64 hg_layout_block_size(const HgLayout *self, guint64 request) {
  if (request > HG_MAX_HEAP_SIZE)
    return G_MAXUINT64;
  const guint64 size = MAX(self->min, request + self->header + self->footer);
  return self->align == 1 ? size : (size + self->align - 1) / self->align * self->align;
}

/* A remainder too small to be a hole stays with the block as padding. */
static inline guint64 hg_layout_with_padding(const HgLayout *self, guint64 needed,
                                             guint64 available) {
  return available - needed < self->min ? available : needed;
}

/* Whether a hole's first two words are links to its neighbours in the hole order. */
gboolean hg_layout_links_holes(const HgLayout *self);

/* The number that a block's header and footer hold. */
gint64 hg_layout_tag_value(const HgLayout *self, guint64 block_size, gboolean used);
const char *hg_layout_format_tag(char buffer[HG_NUMBER_LENGTH], const HgLayout *self,
                                 guint64 block_size, gboolean used);
#define HG_TAG(layout, block_size, used)                                                           \
  hg_layout_format_tag((char[HG_NUMBER_LENGTH]){0}, (layout), (block_size), (used))
/* Translated: what that number counts. */
char *hg_layout_tag_unit(const HgLayout *self);
