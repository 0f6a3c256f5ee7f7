/* Names what has no name, by what it holds or by the line that allocated it. */
#include "explain/hg-explain-values.h"

#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "values/hg-value-text.h"

#define LONGEST_KEY 24
#define LONGEST_VALUE 240

char *hg_memory_place_to_string(const HgMemory *memory, guint32 step, gboolean starts_sentence) {
  const HgMemoryStep *place = hg_memory_step(memory, step);
  if (memory->recording)
    return hg_recording_place_to_string(memory->recording, place->file, place->line,
                                        starts_sentence);
  if (!place->line)
    return g_strdup(_("an earlier line"));
  return g_strdup_printf(starts_sentence ? _("Line %u") : _("line %u"), place->line);
}

static char *place_of_allocation(const HgMemory *memory, const HgObject *block) {
  return memory->recording ? hg_recording_site_to_string(memory->recording, block->source)
                           : hg_memory_place_to_string(memory, block->born, FALSE);
}

static char *describe_variable(const HgMoment *moment, HgDatum datum) {
  const HgObject *variable = hg_memory_object(moment->memory, datum.object);
  g_autoptr(GString) name = g_string_new(variable->name);
  hg_datum_append_path(moment->memory, hg_datum_of(moment->memory, datum.object), datum, name);
  if (!variable->frame || variable->frame == hg_moment_top_frame(moment))
    return g_strdup(name->str);
  /* Translators: a variable and its function. */
  return g_strdup_printf(_("%s in %s"), name->str,
                         hg_memory_frame(moment->memory, variable->frame)->function);
}

/* The text in a datum or where it points, between quotes; NULL if there is none. */
static char *quote_text(const HgMoment *moment, HgDatum datum) {
  const HgMemory *memory = moment->memory;
  const HgTarget target = hg_moment_follow(moment, datum);
  const HgDatum array =
      target.object && !target.offset ? hg_datum_of(memory, target.object) : datum;
  const gboolean is_text = hg_type_is_text(memory, hg_datum_type(memory, array));
  g_autoptr(GString) bytes =
      is_text ? hg_datum_read_text(memory, array, moment->step, 4UL * LONGEST_KEY)
              : g_string_new(target.kind == HG_TARGET_STRING ? target.text : "");
  if (!bytes->len || (guchar)*bytes->str < '\t' || !g_utf8_validate(bytes->str, -1, NULL))
    return NULL;
  GString *text = g_string_new(NULL);
  hg_append_quoted(text, bytes->str, LONGEST_KEY);
  return g_string_free(text, FALSE);
}

/* By its first member that holds a number or a text. NULL if it has none. */
static char *describe_record(const HgMoment *moment, HgDatum record) {
  const HgMemory *memory = moment->memory;
  const char *name = hg_datum_type(memory, record)->name;
  name += g_str_has_prefix(name, "struct ") && !strchr(name, '{') ? strlen("struct ") : 0;
  for (guint64 i = 0; i < hg_datum_count(memory, record); i++) {
    const HgDatum member = hg_datum_part(memory, record, i);
    const HgDataType *type = hg_datum_type(memory, member);
    const gboolean is_number =
        hg_type_is_scalar(type) && type->kind != HG_DATA_POINTER &&
        (type->kind != HG_DATA_LIBRARY || type->meaning == HG_MEANS_STRING) &&
        hg_datum_read(memory, member, moment->step).state == HG_SCALAR_SET;
    g_autofree char *key =
        is_number ? hg_describe_value(moment, member, LONGEST_KEY) : quote_text(moment, member);
    if (key && !memory->recording)
      return g_strdup_printf(_("the block at %s"), key);
    if (key)
      /* Translators: a type, a member and its value, as in "the node whose key is 30". */
      return g_strdup_printf(_("the %s whose %s is %s"), name, member.field->name, key);
  }
  return NULL;
}

static char *describe_block(const HgMoment *moment, guint32 object) {
  const HgObject *block = hg_memory_object(moment->memory, object);
  const HgDatum whole = hg_datum_of(moment->memory, object);
  const gboolean is_record = hg_type_is_record(hg_datum_type(moment->memory, whole));
  if (block->died <= moment->step) {
    g_autofree char *line = hg_memory_place_to_string(moment->memory, block->died, FALSE);
    return g_strdup_printf(_("the block that %s freed"), line);
  }
  const gboolean is_new = block->born == moment->step && moment->memory->recording;
  char *record = is_record && !is_new ? describe_record(moment, whole) : NULL;
  g_autofree char *text = is_record ? NULL : quote_text(moment, whole);
  g_autofree char *line = place_of_allocation(moment->memory, block);
  if (record || text)
    return record ? record : g_strdup_printf(_("the text %s"), text);
  return is_new ? g_strdup(_("the new block")) : g_strdup_printf(_("the block from %s"), line);
}

char *hg_describe_datum(const HgMoment *moment, HgDatum datum) {
  if (!hg_memory_object(moment->memory, datum.object)->block)
    return describe_variable(moment, datum);
  g_autofree char *block = describe_block(moment, datum.object);
  g_autoptr(GString) path = g_string_new(NULL);
  hg_datum_append_path(moment->memory, hg_datum_of(moment->memory, datum.object), datum, path);
  if (!path->len)
    return g_steal_pointer(&block);
  /* Translators: a member or an index, and a block: "next of the node whose key is 30". */
  return g_strdup_printf(_("%s of %s"), path->str + (*path->str == '.'), block);
}

char *hg_describe_target(const HgMoment *moment, HgTarget target, const HgDataType *pointer) {
  const HgObject *object = hg_memory_object(moment->memory, target.object);
  const HgDatum whole = hg_datum_of(moment->memory, target.object);
  const HgDatum pointee = hg_target_datum(moment->memory, target, pointer);
  if (object->block && (!target.offset || object->died <= moment->step))
    return describe_block(moment, target.object);
  if (pointee.object || !target.offset)
    return hg_describe_datum(moment, pointee.object ? pointee : whole);
  g_autofree char *name = hg_describe_datum(moment, whole);
  return target.offset == object->size
             ? g_strdup_printf(_("just past the end of %s"), name)
             : g_strdup_printf(_("byte %s of %s"), HG_NUMBER(target.offset), name);
}

static void name_pointer(GString *text, const HgMoment *moment, HgDatum pointer, HgTarget target,
                         G_GNUC_UNUSED gconstpointer unused) {
  g_autofree char *name =
      hg_describe_target(moment, target, hg_datum_type(moment->memory, pointer));
  g_string_append_printf(text, "→ %s", name);
}

char *hg_describe_value(const HgMoment *moment, HgDatum datum, gsize limit) {
  GString *text = g_string_new(NULL);
  hg_datum_append_text(text, datum, &(HgValueStyle){moment, limit, name_pointer, NULL});
  return g_string_free(text, FALSE);
}

static void append_fate(GString *text, const HgMoment *moment, const HgObject *block,
                        gboolean tells_of_loss) {
  const HgBlockFate fate = hg_block_fate(block, moment->step);
  g_autofree char *start = place_of_allocation(moment->memory, block);
  g_string_append_printf(g_string_append_c(text, '\n'), _("Allocated at %s"), start);
  if (fate == HG_BLOCK_IS_IN_USE || (fate == HG_BLOCK_IS_LOST && !tells_of_loss))
    return;
  g_autofree char *end = hg_memory_place_to_string(
      moment->memory, fate == HG_BLOCK_IS_LOST ? block->lost : block->died, FALSE);
  g_string_append_printf(g_string_append_c(text, '\n'),
                         fate == HG_BLOCK_IS_LOST ? _("Lost at %s") : _("Freed at %s"), end);
}

char *hg_explain_datum(const HgMoment *moment, HgDatum datum, gboolean tells_of_loss) {
  const HgMemory *memory = moment->memory;
  const HgObject *object = hg_memory_object(memory, datum.object);
  g_autofree char *name = hg_describe_datum(moment, datum);
  g_autofree char *value = hg_describe_value(moment, datum, LONGEST_VALUE);
  GString *text = g_string_new(name);
  if (object->died > moment->step)
    g_string_append_printf(text, g_str_has_prefix(value, "→") ? " %s" : " = %s", value);
  if (memory->recording && *hg_datum_type(memory, datum)->name)
    g_string_append_printf(text, "\n%s, %s", hg_datum_type(memory, datum)->name,
                           HG_BYTES(hg_datum_size(memory, datum)));
  if (object->block)
    append_fate(text, moment, object, tells_of_loss);
  return g_string_free(text, FALSE);
}
