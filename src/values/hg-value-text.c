/* Writes numbers, characters, strings, arrays and structures as text. */
#include "values/hg-value-text.h"

#include "values/hg-containers.h"

#include <glib/gi18n.h>

#include "base/hg-number.h"

/* So many elements that are alike are counted rather than listed. */
#define SHORTEST_RUN 10

/* Appends a character as it stands between quotes: "a", "\n". */
static void append_character(GString *text, guchar character) {
  static const char escaped[] = "\a\b\f\n\r\t\v\\";
  const char *found = character ? strchr(escaped, character) : NULL;
  if (found)
    g_string_append_printf(text, "\\%c", "abfnrtv\\"[found - escaped]);
  else if (g_ascii_isprint(character))
    g_string_append_c(text, (char)character);
  else
    g_string_append_printf(text, character < 8 ? "\\%o" : "\\x%02x", character);
}

void hg_append_quoted(GString *text, const char *bytes, gsize limit) {
  g_string_append_c(text, '"');
  for (gsize count = 0; *bytes && count < limit; count++) {
    const gunichar c = g_utf8_get_char_validated(bytes, -1);
    if (c > G_MAXINT8 && g_unichar_validate(c) && g_unichar_isgraph(c)) {
      g_string_append_unichar(text, c);
      bytes = g_utf8_next_char(bytes);
      continue;
    }
    if (*bytes == '"')
      g_string_append_c(text, '\\');
    append_character(text, (guchar)*bytes++);
  }
  g_string_append(text, *bytes ? "…\"" : "\"");
}

static void append_integer(GString *text, HgScalar scalar, const HgDataType *type) {
  const gboolean is_negative = type->kind != HG_DATA_UNSIGNED && (gint64)scalar.bits < 0;
  if (type->size > HG_WORD_SIZE && scalar.high_bits != (is_negative ? G_MAXUINT64 : 0))
    g_string_append_printf(text, "0x%" G_GINT64_MODIFIER "x%016" G_GINT64_MODIFIER "x",
                           scalar.high_bits, scalar.bits);
  else
    g_string_append(g_string_append(text, is_negative ? "-" : ""),
                    HG_NUMBER(is_negative ? -scalar.bits : scalar.bits));
}

static const char *find_constant(HgScalar scalar, const HgDataType *type) {
  const guint64 mask = G_MAXUINT64 >> (64 - 8 * MIN(type->size, HG_WORD_SIZE));
  for (guint i = 0; i < type->fields->len; i++) {
    const HgField *constant = &g_array_index(type->fields, HgField, i);
    if (((constant->place ^ scalar.bits) & mask) == 0)
      return constant->name;
  }
  return NULL;
}

/* As it was typed if that had few digits, and otherwise rounded. */
static void append_real(GString *text, double real, const HgDataType *type) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(digits, sizeof digits, "%.12g", real);
  if (type->size == sizeof(float) || g_ascii_strtod(digits, NULL) != real)
    g_ascii_formatd(digits, sizeof digits, "%.7g", real);
  g_string_append(text, digits);
  if (!digits[strspn(digits, "-0123456789")])
    g_string_append(text, ".0");
}

void hg_scalar_append_text(GString *text, HgScalar scalar, const HgDataType *type) {
  const char *constant = type->kind == HG_DATA_ENUM ? find_constant(scalar, type) : NULL;
  if (scalar.state != HG_SCALAR_SET) {
    g_string_append(text, scalar.state == HG_SCALAR_UNRECORDED ? "…" : "?");
  } else if (constant) {
    g_string_append(text, constant);
  } else if (type->kind == HG_DATA_POINTER) {
    g_string_append(text, scalar.bits ? "" : "NULL");
  } else if (type->kind == HG_DATA_BOOLEAN && scalar.bits <= 1) {
    g_string_append(text, scalar.bits ? "true" : "false");
  } else if (type->kind == HG_DATA_REAL) {
    append_real(text, hg_scalar_to_real(scalar, type), type);
  } else if (type->kind == HG_DATA_CHARACTER) {
    g_string_append(text, scalar.bits == '\'' ? "'\\" : "'");
    append_character(text, (guchar)scalar.bits);
    g_string_append_c(text, '\'');
  } else {
    append_integer(text, scalar, type);
  }
}

void hg_target_append_text(GString *text, HgTarget target, gsize limit) {
  g_autofree char *name = target.text ? g_utf8_make_valid(target.text, -1) : NULL;
  if (target.kind == HG_TARGET_STRING)
    hg_append_quoted(g_string_append(text, "→ "), target.text, limit);
  else if (target.kind == HG_TARGET_FUNCTION)
    g_string_append_printf(text, "%s()", name);
  else if (target.kind == HG_TARGET_DEAD_LOCAL)
    /* Translators: a pointer to a variable that no longer exists. Keep it very short. */
    g_string_append(text, _("dangling"));
  else if (target.kind == HG_TARGET_ELSEWHERE)
    /* Translators: a pointer to memory that is not shown. Keep it very short. */
    g_string_append(text, _("elsewhere"));
  else if (target.kind == HG_TARGET_NULL)
    g_string_append(text, "NULL");
}

void hg_name_pointer_by_id(GString *text, const HgMoment *moment, HgDatum pointer, HgTarget target,
                           G_GNUC_UNUSED gconstpointer unused) {
  const HgMemory *memory = moment->memory;
  const HgObject *object = hg_memory_object(memory, target.object);
  const HgDatum pointee = hg_target_datum(memory, target, hg_datum_type(memory, pointer));
  g_autofree char *id = hg_object_id(memory, target.object);
  g_string_append_printf(text, "→ %s", object->name ? object->name : id);
  if (target.offset && pointee.object)
    hg_datum_append_path(memory, hg_datum_of(memory, target.object), pointee, text);
  else if (target.offset)
    g_string_append_printf(text, " + %s", HG_BYTES(target.offset));
}

static void append_datum(GString *text, HgDatum datum, const HgValueStyle *style, gsize end);

/* "0 × 90", if the elements from an index on are all blank. */
static gboolean append_run(GString *text, HgDatum array, guint64 index, const HgValueStyle *style,
                           gsize end) {
  const HgMemory *memory = style->moment->memory;
  const guint64 count = hg_datum_count(memory, array) - index;
  const HgDatum first = hg_datum_part(memory, array, index);
  if (count < SHORTEST_RUN || hg_memory_filling(memory, array.object, first.offset,
                                                array.offset + hg_datum_size(memory, array),
                                                style->moment->step) == HG_FILLING_MIXED)
    return FALSE;
  append_datum(text, first, style, end);
  g_string_append_printf(text, " × %s", HG_NUMBER(count));
  return TRUE;
}

static void append_parts(GString *text, HgDatum datum, const HgValueStyle *style, gsize end) {
  const HgMemory *memory = style->moment->memory;
  const gboolean is_array = hg_datum_type(memory, datum)->kind == HG_DATA_ARRAY;
  const guint64 used_end =
      is_array
          ? hg_memory_used_end(memory, datum.object, datum.offset,
                               datum.offset + hg_datum_size(memory, datum), style->moment->step)
          : G_MAXUINT64;
  g_string_append_c(text, '{');
  for (guint64 i = 0, count = hg_datum_count(memory, datum); i < count; i++) {
    const HgDatum part = hg_datum_part(memory, datum, i);
    g_string_append(text, i ? ", " : "");
    if (text->len >= end || part.offset >= hg_memory_object(memory, datum.object)->known) {
      g_string_append(text, "…");
      break;
    }
    if (part.offset >= used_end && append_run(text, datum, i, style, end))
      break;
    const HgTargetKind target = hg_type_reads_as_pointer(hg_datum_type(memory, part))
                                    ? hg_moment_follow(style->moment, part).kind
                                    : HG_TARGET_NULL;
    if (!is_array && *part.field->name)
      g_string_append_printf(
          text, target == HG_TARGET_OBJECT || target == HG_TARGET_STRING ? "%s " : "%s = ",
          part.field->name);
    append_datum(text, part, style, end);
  }
  g_string_append_c(text, '}');
}

/* A map reads as {"a": 1, "b": 2}. */
static void append_elements(GString *text, HgDatum container, const HgValueStyle *style,
                            gsize end) {
  const HgMemory *memory = style->moment->memory;
  g_autoptr(GArray) elements = hg_container_list(style->moment, container, (guint)style->limit + 1);
  g_string_append_c(text, elements ? '{' : '?');
  for (guint i = 0; elements && i < elements->len; i++) {
    const HgDatum element = g_array_index(elements, HgDatum, i);
    if (g_string_append(text, i ? ", " : "")->len >= end) {
      g_string_append(text, "…");
      break;
    }
    const gboolean has_key = hg_datum_is_keyed(memory, container, element);
    append_datum(text, has_key ? hg_datum_part(memory, element, 0) : element, style, end);
    if (has_key)
      append_datum(g_string_append(text, ": "), hg_datum_part(memory, element, 1), style, end);
  }
  g_string_append(text, elements ? "}" : "");
}

static void append_library_value(GString *text, HgDatum datum, const HgValueStyle *style,
                                 gsize end) {
  const HgDataType *type = hg_datum_type(style->moment->memory, datum);
  g_autoptr(GString) bytes = type->meaning == HG_MEANS_STRING
                                 ? hg_string_read(style->moment, datum, 4 * style->limit + 1)
                                 : NULL;
  if (hg_type_is_container(type))
    append_elements(text, datum, style, end);
  else if (bytes)
    hg_append_quoted(text, bytes->str, style->limit);
  else if (type->meaning)
    g_string_append_c(text, '?');
  else
    g_string_append_len(text, type->name, (gssize)strcspn(type->name, "<"));
}

static void append_datum(GString *text, HgDatum datum, const HgValueStyle *style, gsize end) {
  const HgMemory *memory = style->moment->memory;
  const guint32 step = style->moment->step;
  const HgDataType *type = hg_datum_type(memory, datum);
  const gboolean is_text = hg_type_is_text(memory, type) && hg_datum_count(memory, datum);
  if (type->kind == HG_DATA_LIBRARY || hg_type_is_container(type)) {
    append_library_value(text, datum, style, end);
    return;
  }
  if (!is_text && !hg_type_is_scalar(type)) {
    append_parts(text, datum, style, end);
    return;
  }
  const HgDatum first = is_text ? hg_datum_part(memory, datum, 0) : datum;
  const HgScalar scalar = hg_datum_read(memory, first, step);
  const HgTarget target = hg_moment_follow(style->moment, datum);
  if (is_text && scalar.state == HG_SCALAR_SET) {
    g_autoptr(GString) bytes = hg_datum_read_text(memory, datum, step, 4 * style->limit + 1);
    const HgScalar after = hg_datum_read(memory, hg_datum_part(memory, datum, bytes->len), step);
    hg_append_quoted(text, bytes->str, style->limit);
    if (bytes->len == hg_datum_count(memory, datum) || after.state == HG_SCALAR_UNSET ||
        after.state == HG_SCALAR_OUTSIDE)
      /* Translators: it follows characters that lack the end of a string. Keep it very short. */
      g_string_append_printf(text, " %s", _("(no \\0)"));
  } else if (target.kind == HG_TARGET_OBJECT) {
    style->name_pointer(text, style->moment, datum, target, style->data);
  } else if (target.kind != HG_TARGET_NULL) {
    hg_target_append_text(text, target, style->limit);
  } else {
    hg_scalar_append_text(text, scalar, hg_datum_type(memory, first));
  }
}

void hg_datum_append_text(GString *text, HgDatum datum, const HgValueStyle *style) {
  append_datum(text, datum, style, text->len + style->limit);
}
