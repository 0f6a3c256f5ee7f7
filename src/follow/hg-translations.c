/* Reads the names in assembly, to see which files lean on which. */
#include "follow/hg-translations.h"

#include "follow/hg-cxx-assembly.h"
#include "formats/hg-scanner.h"

static GHashTable *new_set(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void clear_translation(gpointer data) {
  HgTranslation *self = data;
  g_free(self->assembly);
  g_string_free(self->messages, TRUE);
  g_clear_error(&self->error);
  g_hash_table_unref(self->names);
  g_hash_table_unref(self->globals);
}

GArray *hg_translations_new(const GArray *sources) {
  GArray *translations = g_array_new(FALSE, FALSE, sizeof(HgTranslation));
  g_array_set_clear_func(translations, clear_translation);
  for (guint i = 0; i < sources->len; i++) {
    const HgTranslation translation = {hg_source_at(sources, i), .messages = g_string_new(NULL),
                                       .names = new_set(), .globals = new_set()};
    g_array_append_val(translations, translation);
  }
  return translations;
}

static void add_word(GHashTable *set, HgWord word) {
  if (word.length && *word.text != '.')
    g_hash_table_add(set, g_strndup(word.text, word.length));
}

static void export_if_defined(gpointer name, G_GNUC_UNUSED gpointer value, gpointer translation) {
  const HgTranslation *self = translation;
  if (g_hash_table_contains(self->names, name))
    g_hash_table_add(self->globals, g_strdup(name));
}

void hg_translation_set_assembly(HgTranslation *self, char *assembly) {
  g_autoptr(GHashTable) locals = new_set();
  g_autoptr(GHashTable) weak = new_set();
  self->assembly = assembly;
  for (HgScanner line = hg_scanner_new(assembly, strlen(assembly)); hg_scanner_next_line(&line);) {
    const HgWord first = hg_scanner_word(&line, HG_IN_SYMBOLS);
    if (first.text == line.start && *line.at == ':') {
      add_word(self->names, first);
      continue;
    }
    const HgWord name = hg_scanner_word(&line, HG_IN_SYMBOLS);
    g_autofree char *common = hg_word_is(first, ".comm") ? g_strndup(name.text, name.length) : NULL;
    if (common || hg_word_is(first, ".set"))
      add_word(self->names, name);
    if (hg_word_is(first, ".local"))
      add_word(locals, name);
    else if (hg_word_is(first, ".globl") || (common && !g_hash_table_contains(locals, common)))
      add_word(self->globals, name);
    else if (hg_word_is(first, ".weak"))
      add_word(weak, name);
  }
  /* C++ has templates and inline functions so. */
  g_hash_table_foreach(weak, export_if_defined, self);
}

/* Every word outside its strings that it does not define itself. */
static void add_uses(const HgTranslation *self, GHashTable *uses) {
  g_autoptr(GString) name = g_string_new(NULL);
  for (HgScanner line = hg_scanner_new(self->assembly, strlen(self->assembly));
       hg_scanner_next_line(&line);) {
    while (line.at < line.end && *line.at != '"') {
      const HgWord word = hg_scanner_word(&line, ".");
      g_string_append_len(g_string_truncate(name, 0), word.text, (gssize)word.length);
      if (!g_hash_table_contains(uses, name->str) && !g_hash_table_contains(self->names, name->str))
        add_word(uses, word);
      line.at += word.length == 0 && line.at < line.end && *line.at != '"';
    }
  }
}

static gboolean fills_a_lack(const HgTranslation *self, GHashTable *uses, GHashTable *defined) {
  GHashTableIter globals;
  gpointer name = NULL;
  for (g_hash_table_iter_init(&globals, self->globals);
       g_hash_table_iter_next(&globals, &name, NULL);) {
    if (g_hash_table_contains(uses, name) && !g_hash_table_contains(defined, name))
      return TRUE;
  }
  return FALSE;
}

static void add_name(gpointer name, G_GNUC_UNUSED gpointer value, gpointer set) {
  g_hash_table_add(set, g_strdup(name));
}

GHashTable *hg_translations_choose(GArray *translations) {
  GHashTable *defined = new_set();
  g_autoptr(GHashTable) uses = new_set();
  gboolean has_choice = FALSE;
  for (guint i = 0; i < translations->len; i++)
    has_choice |= hg_translation_at(translations, i)->source->role == HG_SOURCE_IF_NEEDED;
  for (guint round = 0, added = 1; added; round++) {
    added = 0;
    for (guint i = 0; i < translations->len; i++) {
      HgTranslation *self = hg_translation_at(translations, i);
      if (self->is_needed || !self->assembly ||
          !(round ? fills_a_lack(self, uses, defined) : self->source->role == HG_SOURCE_BUILT))
        continue;
      self->is_needed = TRUE;
      added++;
      g_hash_table_foreach(self->globals, add_name, defined);
      if (has_choice)
        add_uses(self, uses);
    }
  }
  return defined;
}
