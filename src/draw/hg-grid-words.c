/* The words that someone's own allocator keeps between the payloads, and where they point. */
#include <math.h>

#include "draw/hg-grid-own-blocks.h"

#define MAX_WORDS 32768
#define MAX_NUMBERED 900
#define MAX_ARROWS 40
#define NARROWEST_NUMBER 13

typedef struct {
  HgRange range;
  guint64 value;
  HgWordState state;
  gboolean is_pointer;
  guint64 target;
} Word;

static double pixels_of(const HgGrid *self, guint64 bytes) {
  return (double)bytes * self->geometry->cell_width / (double)self->geometry->cell_bytes;
}

/* Among narrow words, two that make a pointer are read as one. */
static Word read_word(const HgGrid *self, const HgHeapWord *parts, guint64 offset) {
  const HgTrial *trial = grid_trial(self);
  const guint64 both = parts[0].value | (guint64)parts[1].value << 32;
  Word word = {{offset, HG_WORD_BYTES}, parts[0].value, .state = parts[0].state};
  word.is_pointer = word.state >= HG_WORD_WRITTEN &&
                    hg_trial_offset(trial, trial->bits == 64 ? both : word.value, &word.target) &&
                    word.target < self->geometry->extent.heap.size;
  if (trial->word_size > HG_WORD_BYTES || (word.is_pointer && trial->bits == 64)) {
    word.range.size += HG_WORD_BYTES;
    word.value = both;
    word.state = MAX(word.state, parts[1].state);
  }
  return word;
}

static gboolean is_in_payload(const HgGrid *self, const Word *word) {
  return hg_heap_block(grid_heap(self), hg_heap_block_at(grid_heap(self), word->range.start))
             ->state != HG_BLOCK_FREE;
}

static GArray *list_words(const HgGrid *self, HgRange visible) {
  const guint count = (guint)(visible.size / HG_WORD_BYTES);
  const gboolean is_numbered =
      count <= 2 * MAX_NUMBERED && pixels_of(self, grid_trial(self)->word_size) >= NARROWEST_NUMBER;
  const guint32 step = hg_history_position(self->history);
  g_autofree HgHeapWord *parts = hg_trial_read(grid_trial(self), step, visible.start, count + 1);
  GArray *words = g_array_new(FALSE, FALSE, sizeof(Word));
  for (guint i = 0; i < count;) {
    const Word word = read_word(self, parts + i, visible.start + (guint64)i * HG_WORD_BYTES);
    const gboolean is_damage =
        word.state == HG_WORD_CHANGED && hg_trial_fails_at(grid_trial(self), step);
    if ((is_numbered || word.state >= HG_WORD_WRITTEN) &&
        (is_damage || !is_in_payload(self, &word)))
      g_array_append_val(words, word);
    i += (guint)word.range.size / HG_WORD_BYTES;
  }
  return words;
}

HgColor hg_word_color(const HgPalette *palette, gboolean is_changed) {
  return is_changed ? hg_color_mix(palette->paper, 0xffb000, 0.5)
                    : hg_color_mix(palette->paper, palette->ink, 0.16);
}

static gboolean write_meaning(const HgOwnPicture *own, const Word *word, HgFont font, HgBox box) {
  for (gboolean is_brief = FALSE; own->blocks && is_brief <= TRUE; is_brief++) {
    g_autofree char *meaning = hg_own_picture_decode(own, word->range.start, is_brief);
    if (meaning && hg_canvas_fit_text(own->grid->canvas, font, box, meaning))
      return TRUE;
  }
  return FALSE;
}

static void number_word(const HgGrid *self, const HgOwnPicture *own, const Word *word) {
  const HgPalette *palette = self->canvas->palette;
  HgFont font = {CLAMP(self->geometry->row_height * 0.36, 11, 20),
                 word->state >= HG_WORD_WRITTEN ? palette->ink : palette->rule,
                 .bold = word->state == HG_WORD_CHANGED};
  const char *hex = hg_format_hex((char[HG_NUMBER_LENGTH]){0}, word->value);
  g_autofree char *target = g_strconcat("→", HG_ADDRESS(0, word->target), NULL);
  HgBox box;
  if (!hg_geometry_best_box(self->geometry, word->range, &box))
    return;
  box = (HgBox){box.x + 3, box.y, box.width - 6, box.height};
  if (write_meaning(own, word, font, box))
    return;
  /* With the tags and links known, what else was written is left over from earlier blocks. */
  font.color = own->blocks && word->state == HG_WORD_WRITTEN ? palette->faint_ink : font.color;
  g_autofree char *both = g_strconcat(hex, " ", target, NULL);
  if (!hg_canvas_fit_text(self->canvas, font, box, word->is_pointer ? both : hex))
    hg_canvas_fit_text(self->canvas, font, box, word->is_pointer ? target : hex + strlen("0x"));
}

static void draw_pointer(const HgGrid *self, const Word *word) {
  const HgGeometry *geometry = self->geometry;
  const HgPoint start = hg_geometry_point(geometry, word->range.start);
  const HgPoint end = hg_geometry_point(geometry, word->target);
  const HgPoint from = {start.x + pixels_of(self, word->range.size) / 2,
                        start.y + geometry->row_height * 0.84};
  const HgPoint to = {end.x + 2, end.y + geometry->row_height * (end.y > start.y ? 0.16 : 0.84)};
  const double bend = CLAMP(hypot(to.x - from.x, to.y - from.y) / 8, 5, geometry->row_height * 0.6);
  hg_canvas_arrow(self->canvas, from, to, end.y == start.y && to.x > from.x ? -bend : bend,
                  self->canvas->palette->hole_list, word->state == HG_WORD_CHANGED ? 2.2 : 1.3,
                  FALSE);
  cairo_arc(self->canvas->cr, from.x, from.y, 2.5, 0, 2 * G_PI);
  hg_canvas_fill(self->canvas);
}

/* Too many would bury the picture, so then only those that the step changed. */
static void draw_pointers(const HgGrid *self, const Word *words, guint count) {
  guint pointers = 0;
  for (guint i = 0; i < count; i++)
    pointers += words[i].is_pointer != 0;
  hg_grid_begin_arrows(self);
  for (guint i = 0, drawn = 0; i < count && drawn < MAX_ARROWS; i++) {
    if (!words[i].is_pointer || (pointers > MAX_ARROWS && words[i].state != HG_WORD_CHANGED))
      continue;
    draw_pointer(self, &words[i]);
    drawn++;
  }
  hg_grid_end_arrows(self);
}

static gboolean is_shaded(const HgOwnPicture *own, const Word *word) {
  if (word->state != HG_WORD_WRITTEN || !own->blocks)
    return word->state >= HG_WORD_WRITTEN;
  g_autofree char *meaning = hg_own_picture_decode(own, word->range.start, TRUE);
  return meaning != NULL;
}

void hg_grid_draw_words(const HgGrid *self) {
  const HgRange visible = hg_geometry_visible(self->geometry);
  g_auto(HgOwnPicture) own = {0};
  if (hg_own_picture_open(&own, self))
    hg_own_picture_fill_holes(&own);
  if (visible.size / HG_WORD_BYTES > MAX_WORDS)
    return;
  g_autoptr(GArray) words = list_words(self, visible);
  const Word *const first = &g_array_index(words, Word, 0);
  for (guint i = 0; i < words->len; i++) {
    if (is_shaded(&own, &first[i])) {
      hg_geometry_outline(self->geometry, self->canvas->cr, first[i].range, 1, 0);
      hg_canvas_color(self->canvas,
                      hg_word_color(self->canvas->palette, first[i].state == HG_WORD_CHANGED), 1);
      hg_canvas_fill(self->canvas);
    }
    if (words->len <= MAX_NUMBERED && pixels_of(self, first[i].range.size) >= NARROWEST_NUMBER)
      number_word(self, &own, &first[i]);
  }
  if (own.blocks)
    hg_own_picture_outline(&own);
  if (own.blocks && grid_trial(self)->format.links[HG_LINK_NEXT_HOLE].scale)
    hg_own_picture_draw_lists(&own);
  else
    draw_pointers(self, first, words->len);
}
