/* Tells which pointer a line used to reach a block, from the names that stand on that line. A wrong
 * name misleads more than none, so where two fit equally well it gives none. */
#include "follow/hg-follower-private.h"

#define MOST_POINTERS_SEARCHED 256

/* How well a name fits, from worst to best. */
typedef enum {
  FIT_NONE,
  FIT_MENTIONED,    /* its words are on the line */
  FIT_SPELT_OUT,    /* it is on the line letter for letter */
  FIT_DEREFERENCED, /* and is followed, or is a call's argument */
} Fit;

typedef struct {
  Follower *follower;
  guint32 block;
  char *code;
  Fit best_fit;
  HgName best; /* HG_NONE after a tie */
} Search;

static gboolean is_word_character(char c) {
  return g_ascii_isalnum(c) || c == '_';
}

/* Keeps spaces only between two words, and puts one first, so that every word has a character
 * before it. */
static char *squeeze_spaces(const char *line) {
  GString *code = g_string_new(" ");
  for (const char *at = line; *at; at++) {
    if (!g_ascii_isspace(*at) ||
        (is_word_character(code->str[code->len - 1]) && is_word_character(at[1])))
      g_string_append_c(code, *at);
  }
  return g_string_free(code, FALSE);
}

/* Where the first `length` characters of a name next stand as a whole; NULL if nowhere. */
static const char *find_name(const char *from, const char *name, gsize length, gboolean is_member) {
  for (const char *at = from; *at; at++) {
    const gboolean follows_selector = at[-1] == '.' || (at[-1] == '>' && at[-2] == '-');
    if (strncmp(at, name, length) == 0 && !is_word_character(at[-1]) &&
        !is_word_character(at[length]) && follows_selector == is_member)
      return at;
  }
  return NULL;
}

static gboolean has_all_words(const char *code, const char *name) {
  for (const char *at = name; *at;) {
    gsize length = 0;
    while (is_word_character(at[length]))
      length++;
    if (length && !g_ascii_isdigit(*at) && !find_name(code, at, length, at > name))
      return FALSE;
    at += MAX(length, 1);
  }
  return TRUE;
}

static gboolean opens_condition(const char *code, const char *parenthesis) {
  const char *word = parenthesis;
  while (word > code && is_word_character(word[-1]))
    word--;
  return g_str_has_prefix(word, "if(") || g_str_has_prefix(word, "while(");
}

static gboolean is_dereferenced(const char *code, const char *start, const char *end) {
  const gboolean is_argument =
      strchr("(,", start[-1]) && *end && strchr("),", *end) && !opens_condition(code, start - 1);
  return is_argument || start[-1] == '*' || *end == '[' || g_str_has_prefix(end, "->");
}

static Fit measure_fit(const char *code, const char *name) {
  const gsize length = strlen(name);
  Fit fit = has_all_words(code, name) ? FIT_MENTIONED : FIT_NONE;
  for (const char *at = code; (at = find_name(at, name, length, FALSE)); at++)
    fit = MAX(fit, is_dereferenced(code, at, at + length) ? FIT_DEREFERENCED : FIT_SPELT_OUT);
  return fit;
}

static void consider(Search *self, const char *name) {
  const Fit fit = measure_fit(self->code + 1, name);
  if (fit > self->best_fit)
    self->best = hg_follower_label(self->follower, 0, HG_LABEL_OTHER, name, NULL);
  else if (fit == self->best_fit && strcmp(label_text(self->follower, self->best), name) != 0)
    self->best = HG_NONE;
  self->best_fit = MAX(self->best_fit, fit);
}

static char *spell_member(const char *pointer, const Block *block, guint64 offset) {
  GString *path = g_string_new(NULL);
  hg_follower_path(block, offset, path);
  if (*path->str == '.')
    g_string_prepend(g_string_erase(path, 0, 1), "->");
  return g_string_free(g_string_prepend(path, pointer), FALSE);
}

HgName hg_follower_name_member(Follower *self, HgName pointer, const Block *block, guint64 offset) {
  g_autofree char *name = spell_member(label_text(self, pointer), block, offset);
  return hg_follower_label(self, 0, HG_LABEL_OTHER, name, NULL);
}

/* Those of the block that the slot points to. */
static void consider_members(Search *self, const Slot *slot) {
  const Block *block = block_at(self->follower, slot->target);
  GHashTableIter links;
  gpointer offset = NULL;
  gpointer target = NULL;
  if (!block->links || slot->value != block->address ||
      g_hash_table_size(block->links) > MOST_POINTERS_SEARCHED)
    return;
  for (g_hash_table_iter_init(&links, block->links);
       g_hash_table_iter_next(&links, &offset, &target);) {
    if (GPOINTER_TO_UINT(target) != self->block)
      continue;
    g_autofree char *name =
        spell_member(label_text(self->follower, slot->label), block, GPOINTER_TO_SIZE(offset));
    consider(self, name);
  }
}

static void consider_frame(Search *self, const Frame *frame) {
  for (guint i = 0; i < frame->variables->len; i++) {
    const Variable *variable = &g_array_index(frame->variables, Variable, i);
    if (!variable->slots || g_hash_table_size(variable->slots) > MOST_POINTERS_SEARCHED ||
        !has_all_words(self->code + 1, variable->declared->name))
      continue;
    g_autoptr(GList) slots = g_hash_table_get_values(variable->slots);
    for (const GList *item = slots; item; item = item->next) {
      const Slot *slot = item->data;
      /* One that has walked off the end of its block still belongs to it. */
      if (hg_follower_block_near(self->follower, slot->value) == self->block)
        consider(self, label_text(self->follower, slot->label));
      consider_members(self, slot);
    }
  }
}

HgName hg_follower_name_for(Follower *self, guint32 number, Place place) {
  if (!number || !top_depth(self))
    return HG_NONE;
  g_autofree char *code = squeeze_spaces(hg_follower_line_code(self, place));
  Search search = {self, number, code, FIT_NONE, HG_NONE};
  consider_frame(&search, frame_at(self, top_depth(self)));
  consider_frame(&search, frame_at(self, 0));
  return search.best;
}
