/* The presets and settings of layouts, to and from text. */
#include "heap/hg-layout.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

typedef enum {
  TAG_SIGNED_WORDS,  /* between the tags; negative when free */
  TAG_BYTES_AND_BIT, /* the whole block, with the lowest bit set when used */
} TagStyle;

static const char *const setting_names[] = {"header", "footer",  "align",    "min",     "base",
                                            "carve",  "order",   "coalesce", "classes", "split",
                                            "chunk",  "realloc", "previous", "footers", NULL};

static const struct {
  const char *name;
  const char *summary;
  guint64 settings[HG_N_SETTINGS];
  TagStyle tag_style;
  gboolean links_holes;
} presets[HG_N_PRESETS] = {
    {"plain",
     N_("Blocks hold nothing but their bytes."),
     {0, 0, 1, 1, 0, HG_CARVE_LOW, HG_ORDER_ADDRESS, TRUE},
     TAG_SIGNED_WORDS,
     FALSE},
    {"tags",
     N_("Boundary tags, and a list threaded through the holes."),
     {4, 4, 4, 16, 0, HG_CARVE_HIGH, HG_ORDER_FIFO, TRUE},
     TAG_SIGNED_WORDS,
     TRUE},
    {"csapp",
     N_("Headers and footers with 8-byte alignment, as in the malloc lab. Unlike csapp-book, it "
        "grows by just what is missing, and re-allocates in place."),
     {4, 4, 8, 16, 4, HG_CARVE_LOW, HG_ORDER_ADDRESS, TRUE},
     TAG_BYTES_AND_BIT,
     FALSE},
    {"csapp-book",
     N_("The allocator printed in CS:APP. Unlike csapp, it starts after a prologue, grows by 4096 "
        "bytes or more, and always moves a block to re-allocate it."),
     {4, 4, 8, 16, 12, HG_CARVE_LOW, HG_ORDER_ADDRESS, TRUE, [HG_SETTING_CHUNK] = 4096, TRUE},
     TAG_BYTES_AND_BIT,
     FALSE},
    {"segregated",
     N_("As csapp, with a list of holes for each power of two."),
     {4, 4, 8, 16, 4, HG_CARVE_LOW, HG_ORDER_LIFO, TRUE, HG_CLASSES_POW2},
     TAG_BYTES_AND_BIT,
     FALSE},
    {"buddy",
     N_("Holes are halved until they just fit, and a block merges only with its other half."),
     {0, 0, 1, 1, 0, HG_CARVE_LOW, HG_ORDER_ADDRESS, TRUE, HG_CLASSES_POW2, HG_SPLIT_HALVES},
     TAG_SIGNED_WORDS,
     FALSE},
};

HgLayout hg_layout_preset(HgPreset preset) {
  HgLayout layout = {.preset = preset};
  memcpy(layout.settings, presets[preset].settings, sizeof layout.settings);
  return layout;
}

const char *hg_preset_name(HgPreset preset) {
  return presets[preset].name;
}

const char *hg_preset_summary(HgPreset preset) {
  return _(presets[preset].summary);
}

gboolean hg_layout_links_holes(const HgLayout *self) {
  return presets[self->preset].links_holes;
}

const char *hg_setting_name(HgSetting setting) {
  return setting_names[setting];
}

const char *const *hg_setting_words(HgSetting setting) {
  static const char *const carves[] = {"low", "high", NULL};
  static const char *const orders[] = {"address", "fifo", "lifo", "smallest", "largest", NULL};
  static const char *const switches[] = {"off", "on", NULL};
  static const char *const classings[] = {"off", "pow2", NULL};
  static const char *const splits[] = {"exact", "halves", NULL};
  static const char *const reallocs[] = {"inplace", "move", NULL};
  static const char *const footers[] = {"all", "holes", NULL};
  static const char *const *const words[HG_N_SETTINGS] = {
      [HG_SETTING_CARVE] = carves,      [HG_SETTING_ORDER] = orders,
      [HG_SETTING_COALESCE] = switches, [HG_SETTING_CLASSES] = classings,
      [HG_SETTING_SPLIT] = splits,      [HG_SETTING_REALLOC] = reallocs,
      [HG_SETTING_PREVIOUS] = switches, [HG_SETTING_FOOTERS] = footers};
  return words[setting];
}

static gboolean choose(const char *word, const char *const *words, guint64 *choice,
                       GError **error) {
  for (*choice = 0; words[*choice]; ++*choice) {
    if (g_ascii_strcasecmp(word, words[*choice]) == 0)
      return TRUE;
  }
  g_autofree char *list = g_strjoinv(", ", (char **)words);
  return hg_fail(error, _("“%s” is not one of: %s"), word, list);
}

static gboolean parse_bounds(const char *text, HgLayout *layout, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, "/", -1);
  layout->classes = HG_CLASSES_BOUNDED;
  if (g_strv_length(parts) > HG_MAX_CLASS_BOUNDS)
    return hg_fail(error, _("a list may hold at most %d numbers"), HG_MAX_CLASS_BOUNDS);
  for (guint i = 0; parts[i]; i++) {
    if (!hg_parse_size(parts[i], &layout->bounds[i], error))
      return FALSE;
    if (layout->bounds[i] <= (i ? layout->bounds[i - 1] : 0) ||
        layout->bounds[i] > HG_MAX_HEAP_SIZE)
      return hg_fail(error, _("the bounds of the classes must rise, as in classes=32/64/256"));
  }
  return TRUE;
}

static gboolean parse_setting(const char *name, const char *text, HgLayout *layout,
                              GError **error) {
  guint64 setting = 0;
  if (!choose(name, setting_names, &setting, error))
    return FALSE;
  guint64 *value = &layout->settings[setting];
  const char *const *words = hg_setting_words((HgSetting)setting);
  if (setting == HG_SETTING_CLASSES)
    memset(layout->bounds, 0, sizeof layout->bounds);
  if (setting == HG_SETTING_CLASSES && g_ascii_isdigit(*text))
    return parse_bounds(text, layout, error);
  if (words)
    return choose(text, words, value, error);
  if (!hg_parse_size(text, value, error))
    return FALSE;
  const guint least = setting == HG_SETTING_ALIGN || setting == HG_SETTING_MIN;
  if (*value < least || *value > HG_MAX_HEAP_SIZE)
    return hg_fail(error, _("%s must be between %u and 2^48"), setting_names[setting], least);
  return TRUE;
}

gboolean hg_layout_parse(const char *text, HgLayout *layout, GError **error) {
  g_auto(GStrv) parts = g_regex_split_simple("\\s*,\\s*|(?<=[^=\\s])\\s+(?=[^=,\\s])", text, 0, 0);
  const char *preset_names[HG_N_PRESETS + 1] = {NULL};
  for (HgPreset each = 0; each < HG_N_PRESETS; each++)
    preset_names[each] = presets[each].name;
  guint64 preset = HG_PRESET_PLAIN;
  if (!parts[0])
    return choose("", preset_names, &preset, error);
  for (char **part = parts; *part; part++) {
    if (!strchr(*part, '=') && !choose(g_strstrip(*part), preset_names, &preset, error))
      return FALSE;
  }
  *layout = hg_layout_preset((HgPreset)preset);
  for (char **part = parts; *part; part++) {
    char *equals = strchr(*part, '=');
    if (!equals)
      continue;
    *equals = '\0';
    if (!parse_setting(g_strstrip(*part), g_strstrip(equals + 1), layout, error))
      return FALSE;
  }
  return hg_layout_check(layout, error);
}

char *hg_layout_setting_text(const HgLayout *self, HgSetting setting) {
  const guint64 value = self->settings[setting];
  const char *const *words = hg_setting_words(setting);
  if (setting != HG_SETTING_CLASSES || value != HG_CLASSES_BOUNDED)
    return g_strdup(words ? words[value] : HG_NUMBER(value));
  GString *text = g_string_new(NULL);
  for (guint i = 0; self->bounds[i]; i++)
    g_string_append_printf(text, "%s%s", i ? "/" : "", HG_NUMBER(self->bounds[i]));
  return g_string_free(text, FALSE);
}

char *hg_layout_to_string(const HgLayout *self) {
  GString *text = g_string_new(hg_preset_name(self->preset));
  for (HgSetting setting = 0; setting < HG_N_SETTINGS; setting++) {
    g_autofree char *value = hg_layout_setting_text(self, setting);
    if (self->settings[setting] != presets[self->preset].settings[setting])
      g_string_append_printf(text, ",%s=%s", setting_names[setting], value);
  }
  return g_string_free(text, FALSE);
}

gboolean hg_layout_equal(const HgLayout *a, const HgLayout *b) {
  return a->preset == b->preset && memcmp(a->settings, b->settings, sizeof a->settings) == 0 &&
         memcmp(a->bounds, b->bounds, sizeof a->bounds) == 0;
}

gboolean hg_layout_check(const HgLayout *self, GError **error) {
  static const HgSetting binary[] = {HG_SETTING_MIN, HG_SETTING_ALIGN, HG_SETTING_CHUNK};
  for (gsize i = 0; self->split == HG_SPLIT_HALVES && i < G_N_ELEMENTS(binary); i++) {
    const guint64 value = self->settings[binary[i]];
    if (value & (value - 1))
      return hg_fail(error, _("with split=halves, %s must be a power of two"),
                     setting_names[binary[i]]);
  }
  if (self->chunk && (self->chunk < self->min || self->chunk % self->align))
    return hg_fail(error, _("chunk must be a multiple of align, and at least min"));
  if (hg_layout_has_previous_bit(self) && (!self->header || self->align % 4))
    return hg_fail(error, _("previous=on and footers=holes keep two bits in the header, so they "
                            "need a header, and align must be a multiple of 4"));
  return TRUE;
}

char *hg_layout_misalignment(const HgLayout *self) {
  const guint64 excess = (self->base + self->header) % self->align;
  return excess
             ? g_strdup_printf(_("with base=%s and header=%s the pointers are no multiples of "
                                 "align=%s; base=%s would align them"),
                               HG_NUMBER(self->base), HG_NUMBER(self->header),
                               HG_NUMBER(self->align), HG_NUMBER(self->base + self->align - excess))
             : NULL;
}

gboolean hg_layout_check_heap_size(const HgLayout *self, guint64 size, GError **error) {
  if (size > HG_MAX_HEAP_SIZE)
    return hg_fail(error, _("the heap is larger than the limit of 2^48 bytes"));
  if (size < self->min)
    return hg_fail(error, _("a heap of %s is smaller than the smallest block, min=%s"),
                   HG_BYTES(size), HG_NUMBER(self->min));
  if (self->split == HG_SPLIT_HALVES && size & (size - 1))
    return hg_fail(error,
                   _("a heap that is halved must be a power of two, and %s is none; “heap "
                     "%s” would do"),
                   HG_COUNT(size), HG_NUMBER(hg_power_of_two_from(size)));
  if (size % self->align)
    return hg_fail(error, _("a heap of %s is no multiple of align=%s; “heap %s” would do"),
                   HG_BYTES(size), HG_NUMBER(self->align),
                   HG_NUMBER(size - size % self->align + self->align));
  return TRUE;
}

gboolean hg_layout_is_bare(const HgLayout *self) {
  return self->header == 0 && self->footer == 0 && self->align == 1 && self->min == 1;
}

static TagStyle tag_style_of(const HgLayout *self) {
  return hg_layout_has_previous_bit(self) ? TAG_BYTES_AND_BIT : presets[self->preset].tag_style;
}

const char *hg_layout_format_tag(char buffer[HG_NUMBER_LENGTH], const HgLayout *self, HgTag tag) {
  const guint64 words = (tag.size - MIN(tag.size, self->header + self->footer)) / self->align;
  const guint previous_bit = hg_layout_has_previous_bit(self) && !tag.follows_hole ? 2U : 0U;
  if (tag_style_of(self) == TAG_BYTES_AND_BIT)
    return hg_format_hex(buffer, tag.size | previous_bit | (tag.is_used ? 1U : 0U));
  g_snprintf(buffer, HG_NUMBER_LENGTH, "%s%s", tag.is_used || !words ? "" : "-", HG_NUMBER(words));
  return buffer;
}

char *hg_layout_tag_unit(const HgLayout *self) {
  if (hg_layout_has_previous_bit(self))
    return g_strdup(_("bytes, +1 if used, +2 if the one before is used"));
  if (tag_style_of(self) == TAG_BYTES_AND_BIT)
    return g_strdup(_("bytes, +1 if used"));
  if (self->align == 1)
    return g_strdup(_("bytes inside, negative if free"));
  return g_strdup_printf(_("%s-byte words inside, negative if free"), HG_NUMBER(self->align));
}
