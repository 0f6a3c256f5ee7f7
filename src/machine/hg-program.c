/* A program's statements by line, and its set-up. */
#include "machine/hg-program.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

HgProgram *hg_program_new(void) {
  HgProgram *self = g_new0(HgProgram, 1);
  self->setup = (HgSetup){.shape = HG_DEFAULT_SHAPE,
                          .layout = hg_layout_preset(HG_PRESET_PLAIN),
                          .classic = HG_POLICY_NONE,
                          .forced = HG_POLICY_NONE};
  self->names = hg_names_new();
  self->statements = g_array_new(FALSE, FALSE, sizeof(HgStatement));
  self->map_requests = g_array_new(FALSE, FALSE, sizeof(guint32));
  self->warnings = g_ptr_array_new_with_free_func(g_free);
  return self;
}

HgProgram *hg_program_copy(const HgProgram *self) {
  HgProgram *copy = hg_program_new();
  copy->setup = self->setup;
  hg_names_add_all(copy->names, self->names);
  g_array_append_vals(copy->statements, self->statements->data, self->statements->len);
  return copy;
}

void hg_program_free(HgProgram *self) {
  hg_names_free(self->names);
  g_array_unref(self->statements);
  g_array_unref(self->map_requests);
  g_ptr_array_unref(self->warnings);
  g_free(self);
}

static void shift_lines(HgProgram *self, guint32 from_index, int by) {
  for (guint32 i = from_index; i < self->statements->len; i++)
    g_array_index(self->statements, HgStatement, i).line += (guint32)by;
  if (self->lines.quit)
    self->lines.quit += (guint32)by;
}

void hg_program_insert(HgProgram *self, guint32 index, const HgStatement *statement) {
  shift_lines(self, index, 1);
  g_array_insert_vals(self->statements, index, statement, 1);
}

void hg_program_remove(HgProgram *self, guint32 index) {
  g_array_remove_index(self->statements, index);
  shift_lines(self, index, -1);
}

guint32 hg_program_steps_through(const HgProgram *self, guint32 line) {
  guint32 low = 0;
  for (guint32 high = self->statements->len; low < high;) {
    const guint32 middle = low + (high - low) / 2;
    if (hg_program_statement(self, middle)->line <= line)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const char *hg_rules_name(HgRules rules) {
  static const char *const names[HG_N_RULES] = {"", "c", "trace"};
  return names[rules];
}

gboolean hg_shape_parse(const char *text, HgShape *shape, GError **error) {
  *shape = (HgShape){HG_HEAP_GROWS, 0};
  if (g_ascii_strcasecmp(text, "grow") == 0)
    return TRUE;

  g_auto(GStrv) sides = g_regex_split_simple("^([1-9][0-9]*)\\s*(?:[xX*]|×)\\s*", text, 0, 0);
  if (g_strv_length(sides) == 3) {
    guint64 rows = 0;
    if (!hg_parse_size(sides[1], &rows, error) || !hg_parse_size(sides[2], &shape->columns, error))
      return FALSE;
    if (!g_uint64_checked_mul(&shape->size, rows, shape->columns))
      shape->size = G_MAXUINT64;
  } else if (!g_ascii_isdigit(*text)) {
    return hg_fail(error, _("expected a heap size such as 100, 10x10, 1M or grow"));
  } else if (!hg_parse_size(text, &shape->size, error)) {
    return FALSE;
  }
  const HgLayout plain = hg_layout_preset(HG_PRESET_PLAIN);
  return hg_layout_check_heap_size(&plain, shape->size, error);
}

char *hg_shape_to_string(const HgShape *shape) {
  if (shape->size == HG_HEAP_GROWS)
    return g_strdup("grow");
  if (shape->columns == 0)
    return g_strdup(HG_NUMBER(shape->size));
  return g_strdup_printf("%sx%s", HG_NUMBER(shape->size / shape->columns),
                         HG_NUMBER(shape->columns));
}

gboolean hg_setup_finish(HgSetup *setup, const HgOverrides *overrides, GError **error) {
  if (overrides->has_shape) {
    setup->shape = overrides->shape;
    setup->size_is_assumed = FALSE;
  }
  if (overrides->has_layout)
    setup->layout = overrides->layout;
  setup->forced = overrides->policy;
  setup->is_overridden =
      overrides->has_shape || overrides->has_layout || setup->forced != HG_POLICY_NONE;
  return setup->shape.size == HG_HEAP_GROWS ||
         hg_layout_check_heap_size(&setup->layout, setup->shape.size, error);
}
