/* A program's statements by line, and its set-up. */
#include "machine/hg-program.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "machine/hg-replayer.h"

HgProgram *hg_program_new(void) {
  HgProgram *self = g_new0(HgProgram, 1);
  self->setup = (HgSetup){.shape = HG_DEFAULT_SHAPE,
                          .layout = hg_layout_preset(HG_PRESET_PLAIN),
                          .classic = HG_POLICY_NONE,
                          .forced = HG_POLICY_NONE};
  self->names = hg_names_new();
  self->statements = g_array_new(FALSE, FALSE, sizeof(HgStatement));
  self->map_requests = g_array_new(FALSE, FALSE, sizeof(guint32));
  self->sites = hg_sites_new();
  self->region_ends = g_array_new(FALSE, FALSE, sizeof(guint64));
  self->warnings = g_ptr_array_new_with_free_func(g_free);
  return self;
}

HgProgram *hg_program_copy(const HgProgram *self) {
  HgProgram *copy = hg_program_new();
  copy->setup = self->setup;
  g_array_append_vals(copy->region_ends, self->region_ends->data, self->region_ends->len);
  copy->setup.regions.ends = (const guint64 *)(gconstpointer)copy->region_ends->data;
  g_array_unref(copy->sites);
  copy->sites = g_array_ref(self->sites);
  copy->replayer = self->replayer;
  copy->recording = self->recording;
  copy->trial = self->trial;
  if (copy->replayer)
    copy->replayer->retain(copy);
  hg_names_add_all(copy->names, self->names);
  g_array_append_vals(copy->statements, self->statements->data, self->statements->len);
  return copy;
}

void hg_program_free(HgProgram *self) {
  hg_names_free(self->names);
  g_array_unref(self->statements);
  g_array_unref(self->map_requests);
  if (self->replayer)
    self->replayer->release(self);
  g_array_unref(self->sites);
  g_array_unref(self->region_ends);
  g_ptr_array_unref(self->warnings);
  g_free(self);
}

void hg_program_divide(HgProgram *self, const guint64 *sizes, guint32 count, gboolean taken_whole) {
  guint64 *ends = &g_array_index(g_array_set_size(self->region_ends, count), guint64, 0);
  self->setup.regions = (HgRegions){count, taken_whole, ends};
  self->setup.shape = (HgShape){0};
  for (guint32 i = 0; i < count; i++)
    ends[i] = self->setup.shape.size += sizes[i];
}

void hg_program_choose_unit(HgProgram *self, HgUnit largest_written) {
  HgSetup *setup = &self->setup;
  guint64 bits = setup->shape.size | setup->shape.columns | setup->layout.header |
                 setup->layout.footer | setup->layout.base;
  if (setup->collecting.kind == HG_COLLECTOR_COPY)
    bits |= hg_half_of_heap(&setup->layout, setup->shape.size);
  for (guint32 i = 0; i < setup->regions.count; i++)
    bits |= setup->regions.ends[i];
  for (guint32 i = 0; i < hg_program_length(self) && bits % hg_unit_bytes(1) == 0; i++) {
    const HgStatement *statement = hg_program_statement(self, i);
    bits |= statement->size | (hg_statement_has_address(statement) ? statement->address : 0);
  }
  self->has_odd_sizes = bits % hg_unit_bytes(1) != 0;
  for (setup->unit = largest_written; bits % hg_unit_bytes(setup->unit);)
    setup->unit--;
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
  static const char *const names[HG_N_RULES] = {"", "c", "trace", "strict"};
  return names[rules];
}

HgShape hg_shape_default(const HgLayout *layout, HgShape usual) {
  if (layout->chunk)
    return (HgShape){HG_HEAP_GROWS, 0};
  return layout->split == HG_SPLIT_HALVES ? (HgShape){MAX(128, layout->min), 0} : usual;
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

char *hg_shape_to_string(const HgShape *shape, HgUnit unit) {
  if (shape->size == HG_HEAP_GROWS)
    return g_strdup("grow");
  if (shape->columns == 0)
    return g_strdup(HG_LITERAL(unit, shape->size));
  return g_strdup_printf("%sx%s", HG_NUMBER(shape->size / shape->columns),
                         HG_NUMBER(shape->columns));
}

static gboolean check_regions(const HgSetup *setup, GError **error) {
  if (setup->regions.count && setup->layout.split == HG_SPLIT_HALVES)
    return hg_fail(error, _("split=halves needs a heap in one piece, not holes or partitions"));
  for (guint32 i = 0; i < setup->regions.count; i++) {
    const guint64 size = hg_region_size(&setup->regions, i);
    if (size < setup->layout.min || size % setup->layout.align)
      return hg_fail(
          error, _("region %u has %s, but needs a multiple of align=%s, at least min=%s"), i + 1,
          HG_BYTES(size), HG_NUMBER(setup->layout.align), HG_NUMBER(setup->layout.min));
  }
  return TRUE;
}

gboolean hg_setup_check_collector(const HgSetup *setup, HgCollectorKind kind, GError **error) {
  if (hg_collector_moves(kind) && (setup->regions.count || setup->layout.split == HG_SPLIT_HALVES))
    return hg_fail(
        error,
        _("the collector “%s” moves blocks, which regions and the buddy system do not allow"),
        hg_collector_name(kind));
  if (kind == HG_COLLECTOR_COPY && setup->shape.size == HG_HEAP_GROWS)
    return hg_fail(error, _("the collector “copy” needs a heap of fixed size, to halve it"));
  if (kind == HG_COLLECTOR_COPY &&
      hg_half_of_heap(&setup->layout, setup->shape.size) < setup->layout.min)
    return hg_fail(error, _("the collector “copy” needs a heap whose half holds a block"));
  return TRUE;
}

HgOverrides hg_setup_as_overrides(const HgSetup *setup) {
  return (HgOverrides){
      setup->regions.count == 0, TRUE, setup->shape, setup->layout, setup->forced, TRUE,
      setup->collecting};
}

gboolean hg_setup_finish(HgSetup *setup, const HgOverrides *overrides, GError **error) {
  if (overrides->has_shape) {
    setup->shape = overrides->shape;
    setup->regions = (HgRegions){0};
    setup->size_is_assumed = FALSE;
  }
  if (overrides->has_layout)
    setup->layout = overrides->layout;
  if (overrides->has_collecting)
    setup->collecting = overrides->collecting;
  if (setup->size_is_assumed)
    setup->shape = hg_shape_default(&setup->layout, setup->shape);
  setup->forced = overrides->policy;
  setup->is_overridden = overrides->has_shape || overrides->has_layout ||
                         overrides->has_collecting || setup->forced != HG_POLICY_NONE;
  return hg_layout_check(&setup->layout, error) && check_regions(setup, error) &&
         hg_setup_check_collector(setup, setup->collecting.kind, error) &&
         (setup->shape.size == HG_HEAP_GROWS ||
          hg_layout_check_heap_size(&setup->layout, setup->shape.size, error));
}
