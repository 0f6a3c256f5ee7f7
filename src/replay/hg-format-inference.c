/* Tries each word near the probe's payloads for each role, and keeps what fits all of the blocks.
 */
#include "replay/hg-format-inference.h"

#include "replay/hg-trial-audit.h"

#define BLOCKS 8U
#define FREED 3U
#define FEWEST_BLOCKS 5U
#define LARGEST_HEADER 64
#define LARGEST_FOOTER 32
#define LAST_LINK_PLACE 24
/* A flag is among a word's lowest or highest bits, or is a byte or a short of its own. */
#define FLAG_BITS 0xf101010fU

typedef struct {
  HgBlockFormat format;
  HgTrialHeap full;  /* after the mallocs */
  HgTrialHeap holed; /* after the frees */
  guint count;
  guint64 payloads[BLOCKS];
  guint64 sizes[BLOCKS]; /* the distance to the next payload; 0 if that is none of these */
  guint freed;
} Probe;

static gboolean is_freed(const Probe *self, guint i) {
  return i % 2 == 1 && i / 2 < self->freed;
}

static guint32 word(const HgTrialHeap *heap, guint64 payload, gint32 place) {
  return hg_trial_heap_word(heap, hg_place(payload, place));
}

static guint measure_distances(Probe *self) {
  guint measured = 0;
  for (guint i = 0; i < self->count; i++) {
    const guint64 requested = hg_trial_call(self->full.trial, i + 1)->size;
    guint64 nearest = G_MAXUINT64;
    for (guint k = 0; k < self->count; k++)
      nearest = self->payloads[k] > self->payloads[i]
                    ? MIN(nearest, self->payloads[k] - self->payloads[i])
                    : nearest;
    self->sizes[i] = nearest <= 2 * requested + LARGEST_HEADER + LARGEST_FOOTER ? nearest : 0;
    measured += self->sizes[i] != 0;
  }
  return measured;
}

static gboolean fits_sizes(Probe *self, guint exceptions) {
  HgBlockFormat *format = &self->format;
  for (guint model = 0; model < 2; model++) {
    const guint at = self->sizes[model] ? model : model + 2;
    guint measured = 0;
    guint fitting = 0;
    format->size_bias = 0;
    const guint64 bias =
        self->sizes[at] -
        hg_trial_heap_size_at(&self->full, hg_place(self->payloads[at], format->size_place));
    format->size_bias = (guint32)bias;
    for (guint i = 0; i < self->count && bias <= LARGEST_HEADER + LARGEST_FOOTER; i++) {
      measured += self->sizes[i] != 0;
      fitting += self->sizes[i] &&
                 self->sizes[i] == hg_trial_heap_size_at(&self->full, hg_place(self->payloads[i],
                                                                               format->size_place));
    }
    if (fitting >= FEWEST_BLOCKS - 1 &&
        fitting + (fitting > FEWEST_BLOCKS ? exceptions : 0) >= measured)
      return TRUE;
  }
  return FALSE;
}

/* A block may be an exception, for it can be the last of a chunk. */
static gboolean find_size(Probe *self, guint exceptions) {
  static const struct {
    guint32 mask;
    guint32 unit;
  } readings[] = {{~15U, 1},       {~7U, 1},        {~3U, 1},        {~1U, 1},
                  {~0U, 1},        {0xfff8, 1},     {0xffff, 1},     {0x0fffffff, 1},
                  {0x0ffffffe, 4}, {0x0fffffff, 4}, {0x0fffffff, 8}, {0x0fffffff, 16}};
  HgBlockFormat *format = &self->format;
  for (gsize i = 0; i < G_N_ELEMENTS(readings); i++) {
    format->size_mask = readings[i].mask;
    format->size_unit = readings[i].unit;
    for (format->size_place = -2; format->size_place >= -LARGEST_HEADER; format->size_place -= 2) {
      if ((format->size_place % HG_WORD_BYTES == 0 || readings[i].mask >> 16 == 0) &&
          fits_sizes(self, exceptions))
        return TRUE;
    }
  }
  return FALSE;
}

/* The bits that are alike in all used blocks, and that each free changed in its own block. */
static guint32 bits_changed_by_free(const Probe *self, gint32 place, guint32 possible) {
  const guint32 first = word(&self->full, self->payloads[0], place);
  guint32 bits = self->freed ? possible : 0;
  for (guint i = 0; i < self->count; i++) {
    const guint32 change = first ^ word(&self->holed, self->payloads[i], place);
    bits &= ~(first ^ word(&self->full, self->payloads[i], place)) &
            (is_freed(self, i) ? change : ~change);
  }
  return bits & -bits;
}

static gboolean is_flag(const Probe *self, gint32 place) {
  for (guint i = 1; i < 2 * self->freed; i += 2) {
    if (word(&self->holed, self->payloads[i], place) !=
        word(&self->holed, self->payloads[1], place))
      return FALSE;
  }
  for (guint i = 1; i < self->count; i++) {
    if (word(&self->full, self->payloads[i], place) != word(&self->full, self->payloads[0], place))
      return FALSE;
  }
  return TRUE;
}

static void find_used_bits(Probe *self) {
  HgBlockFormat *format = &self->format;
  format->used_place = format->size_place;
  format->used_bit = bits_changed_by_free(self, format->size_place, ~format->size_mask & FLAG_BITS);
  const gint32 farthest = -MAX((gint32)format->size_bias, -format->size_place);
  for (gint32 place = farthest / HG_WORD_BYTES * HG_WORD_BYTES; !format->used_bit && place < 0;
       place += HG_WORD_BYTES) {
    format->used_place = place;
    format->used_bit = is_flag(self, place) ? bits_changed_by_free(self, place, FLAG_BITS) : 0;
  }
  format->bit_means_free =
      !(word(&self->full, self->payloads[0], format->used_place) & format->used_bit);
  guint32 bits = self->freed ? ~format->size_mask & FLAG_BITS : 0;
  for (guint i = 1; i < 2 * self->freed; i += 2) {
    const guint64 next = self->payloads[i] + self->sizes[i];
    bits &=
        word(&self->full, next, format->size_place) & ~word(&self->holed, next, format->size_place);
  }
  format->previous_used_bit = bits & -bits;
  const guint64 last = self->payloads[self->count - 1];
  const guint64 end = last + hg_trial_heap_size_at(&self->full, hg_place(last, format->size_place));
  const guint32 epilogue = word(&self->full, end, format->size_place);
  format->epilogue_has_bit =
      !(epilogue & format->size_mask) && epilogue & format->previous_used_bit;
}

static gboolean repeats_header(const Probe *self, gboolean in_holes, guint32 back, guint32 mask) {
  const HgTrialHeap *heap = in_holes ? &self->holed : &self->full;
  for (guint i = 0; i < self->count; i++) {
    const guint32 header = word(heap, self->payloads[i], self->format.size_place);
    const guint64 next =
        self->payloads[i] +
        hg_trial_heap_size_at(heap, hg_place(self->payloads[i], self->format.size_place));
    if ((!in_holes || is_freed(self, i)) && (header ^ hg_trial_heap_word(heap, next - back)) & mask)
      return FALSE;
  }
  return !in_holes || self->freed;
}

static void find_footer(Probe *self) {
  HgBlockFormat *format = &self->format;
  const guint32 size_back = (guint32)-format->size_place;
  for (guint32 back = size_back + LARGEST_FOOTER; back >= HG_WORD_BYTES; back -= HG_WORD_BYTES) {
    if (repeats_header(self, FALSE, back, format->size_mask) ||
        (!format->used_has_footer && repeats_header(self, TRUE, back, format->size_mask))) {
      format->footer_back = back;
      format->used_has_footer = repeats_header(self, FALSE, back, format->size_mask);
    }
  }
  format->footer_has_used_bit = format->used_has_footer &&
                                format->used_place == format->size_place &&
                                repeats_header(self, FALSE, format->footer_back, format->used_bit);
  format->header = MAX(size_back, format->used_bit ? (guint32)-format->used_place : 0);
  if (!format->footer_back && format->size_bias <= LARGEST_HEADER)
    format->header = MAX(format->header, format->size_bias);
}

/* An allocator that cuts blocks off a hole's end leaves that hole before the first payload. */
static void find_first_payload(Probe *self) {
  HgBlockFormat *format = &self->format;
  guint64 lowest = G_MAXUINT64;
  for (guint i = 0; i < self->count; i++)
    lowest = MIN(lowest, self->payloads[i]);
  format->first_payload = lowest;
  for (guint64 at = lowest - LARGEST_HEADER;
       hg_trial_heap_has(&self->full, hg_place(at, format->size_place)); at -= HG_WORD_BYTES) {
    if (at + hg_trial_heap_size_at(&self->full, hg_place(at, format->size_place)) == lowest &&
        (!format->used_bit || !hg_trial_heap_says_used(&self->full, at))) {
      format->first_payload = at;
      return;
    }
  }
}

static guint64 follow(const Probe *self, const HgLinkFormat *link, guint i) {
  return hg_trial_heap_follow(&self->holed, link, hg_place(self->payloads[i], link->place));
}

/* Sets the addend so that a block's link leads to a payload. FALSE if that is far-fetched. */
static gboolean aim(const Probe *self, HgLinkFormat *link, guint from, guint64 target) {
  const HgTrial *trial = self->full.trial;
  link->addend = 0;
  const guint64 unadjusted = follow(self, link, from);
  link->addend = (guint32)(target - unadjusted);
  const guint32 region =
      (guint32)(target >= trial->map_base && trial->map_base > trial->base ? trial->map_base
                                                                           : trial->base);
  const guint32 origin = link->is_pointer || link->is_relative ? 0 : region;
  return unadjusted &&
         link->addend - origin + LAST_LINK_PLACE <=
             (link->is_pointer ? LARGEST_HEADER + LAST_LINK_PLACE : 1024) &&
         follow(self, link, from) == target;
}

/* In any order of the list, two of the three holes lead to another of them. */
static gboolean joins_holes(const Probe *self, HgLinkFormat *link) {
  for (guint pair = 0; pair < FREED * FREED; pair++) {
    const guint from = pair / FREED * 2 + 1;
    const guint to = pair % FREED * 2 + 1;
    const guint third = 1 + 3 + 5 - from - to;
    if (from != to && aim(self, link, from, self->payloads[to]) &&
        follow(self, link, to) == self->payloads[third])
      return TRUE;
  }
  return FALSE;
}

static gboolean joins_neighbours(const Probe *self, HgLinkFormat *link, gboolean is_forward) {
  guint joined = 0;
  for (guint i = 0; i + 1 < self->count; i++) {
    const guint from = is_forward ? i : i + 1;
    const guint64 target = self->payloads[is_forward ? i + 1 : i];
    if (self->payloads[i] + self->sizes[i] != self->payloads[i + 1] ||
        !(joined ? follow(self, link, from) == target : aim(self, link, from, target)))
      break;
    joined++;
  }
  return joined >= FEWEST_BLOCKS;
}

static void try_link(Probe *self, HgLinkFormat link) {
  HgLinkFormat *links = self->format.links;
  for (HgLinkKind kind = 0; kind < HG_N_LINKS; kind++) {
    if (links[kind].scale && links[kind].place == link.place)
      return;
  }
  if (link.is_pointer && joins_neighbours(self, &link, TRUE))
    links[HG_LINK_BLOCK_AFTER] = link;
  else if (link.is_pointer && joins_neighbours(self, &link, FALSE))
    links[HG_LINK_BLOCK_BEFORE] = link;
  else if (self->freed == FREED && !links[HG_LINK_PREVIOUS_HOLE].scale && joins_holes(self, &link))
    links[links[HG_LINK_NEXT_HOLE].scale ? HG_LINK_PREVIOUS_HOLE : HG_LINK_NEXT_HOLE] = link;
}

static gboolean are_freed_listed(const Probe *self, gboolean *is_last_listed) {
  g_autoptr(GArray) blocks = hg_trial_heap_blocks(&self->holed);
  g_autofree gboolean *listed = hg_find_listed_holes(&self->holed, blocks);
  gboolean are_listed = TRUE;
  *is_last_listed = TRUE;
  for (guint i = 0; i < blocks->len; i++) {
    const HgOwnBlock *block = &g_array_index(blocks, HgOwnBlock, i);
    if (block->is_hole && i + 1 == blocks->len)
      *is_last_listed = listed[i];
    else
      are_listed &= !block->is_hole || listed[i];
  }
  return are_listed;
}

/* Of two links, the next one is that by which the allocator's variables lead to every hole. */
static void find_links(Probe *self) {
  static const HgLinkFormat readings[] = {{.scale = 1, .is_pointer = TRUE},
                                          {.scale = 1},
                                          {.scale = 1, .is_relative = TRUE},
                                          {.scale = 4},
                                          {.scale = 8},
                                          {.scale = 16}};
  HgBlockFormat *format = &self->format;
  HgLinkFormat *links = format->links;
  for (gsize i = 0; i < G_N_ELEMENTS(readings); i++) {
    HgLinkFormat link = readings[i];
    for (link.place = -LARGEST_HEADER; link.place <= LAST_LINK_PLACE; link.place += HG_WORD_BYTES) {
      /* Farther back lie the words of the block before. */
      if (link.place >= -(gint32)(self->sizes[2] ? self->sizes[2] - 24 : format->header))
        try_link(self, link);
    }
  }
  for (guint turn = 0; turn < 2 && links[HG_LINK_NEXT_HOLE].scale; turn++) {
    format->has_roots = are_freed_listed(self, &format->lists_last_hole);
    if (format->has_roots || !links[HG_LINK_PREVIOUS_HOLE].scale)
      break;
    const HgLinkFormat other = links[HG_LINK_PREVIOUS_HOLE];
    links[HG_LINK_PREVIOUS_HOLE] = links[HG_LINK_NEXT_HOLE];
    links[HG_LINK_NEXT_HOLE] = other;
  }
  for (HgLinkKind kind = 0; kind < HG_N_LINKS; kind++)
    format->header = links[kind].scale && links[kind].place < -(gint32)format->header
                         ? (guint32)-links[kind].place
                         : format->header;
}

HgBlockFormat hg_infer_format(const HgTrial *probe) {
  Probe self = {0};
  guint32 sound = 0;
  while (sound < hg_trial_last_step(probe) && hg_trial_step(probe, sound + 1)->has_returned)
    sound++;
  self.count = MIN(sound, BLOCKS);
  self.freed = sound - self.count;
  for (guint i = 0; i < self.count; i++)
    self.payloads[i] = hg_trial_step(probe, i + 1)->payload;
  if (self.count >= FEWEST_BLOCKS && hg_trial_heap_open(&self.full, probe, &self.format) &&
      hg_trial_heap_open(&self.holed, probe, &self.format)) {
    hg_trial_heap_advance(&self.full, self.count);
    hg_trial_heap_advance(&self.holed, sound);
    self.format.is_known = measure_distances(&self) >= FEWEST_BLOCKS - 1 &&
                           (find_size(&self, 0) || find_size(&self, 1));
  }
  if (self.format.is_known) {
    self.format.is_partial = probe->fault.error != 0;
    find_used_bits(&self);
    find_footer(&self);
    find_first_payload(&self);
    find_links(&self);
  }
  hg_trial_heap_clear(&self.full);
  hg_trial_heap_clear(&self.holed);
  return self.format.is_known ? self.format : (HgBlockFormat){0};
}
