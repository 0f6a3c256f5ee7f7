/* Scans and formats numbers. */
#include "base/hg-number.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"

/* A table, since a branch between digits and letters cannot be predicted in an address. */
static guint digit_value(char c) {
  static const guint8 successors[256] = {
      ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,
      ['6'] = 7,  ['7'] = 8,  ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12,
      ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16, ['A'] = 11, ['B'] = 12,
      ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16};
  return successors[(guchar)c] - 1U;
}

HgScan hg_scan_digits(const char **cursor, const char *end, guint radix, guint64 *value) {
  const char *at = *cursor;
  guint64 total = 0;
  for (const char *safe = at + MIN(end - at, 15); at < safe && digit_value(*at) < radix; at++)
    total = total * radix + digit_value(*at);
  for (; at < end && digit_value(*at) < radix; at++) {
    if (!g_uint64_checked_mul(&total, total, radix) ||
        !g_uint64_checked_add(&total, total, digit_value(*at)))
      return HG_SCAN_OVERFLOW;
  }
  if (at == *cursor)
    return HG_SCAN_NOTHING;
  *cursor = at;
  *value = total;
  return HG_SCAN_OK;
}

HgScan hg_scan_integer(const char **cursor, const char *end, guint64 *value) {
  const char *at = *cursor;
  const gboolean hex =
      end - at > 2 && at[0] == '0' && (at[1] == 'x' || at[1] == 'X') && g_ascii_isxdigit(at[2]);
  if (hex)
    at += 2;
  const HgScan scan = hg_scan_digits(&at, end, hex ? 16 : 10, value);
  if (scan == HG_SCAN_OK)
    *cursor = at;
  return scan;
}

/* The power of two that a unit stands for, or -1. A lone letter after a space is no unit unless it
 * is a prefix: in "RQ P1 100 B" the B is a policy. */
static int unit_shift(const char *unit, gsize length, gboolean spaced) {
  static const char prefixes[] = "kmgt";
  if (length == 0)
    return -1;
  if (length == 1 && g_ascii_tolower(*unit) == 'b')
    return spaced ? -1 : 0;
  const char *prefix = strchr(prefixes, g_ascii_tolower(*unit));
  const gboolean known =
      length == 1 || (length == 2 && g_ascii_tolower(unit[1]) == 'b') ||
      (length == 3 && g_ascii_strncasecmp(unit + 1, "ib", 2) == 0) ||
      ((length == 5 || length == 6) && g_ascii_strncasecmp(unit + 1, "bytes", length - 1) == 0);
  return prefix && known ? 10 * (int)(prefix - prefixes + 1) : -1;
}

/* Adds the digits after a point, which count in units of 2^shift. */
static HgScan add_fraction(const char *digits, const char *end, int shift, guint64 *value) {
  guint64 bytes = 0;
  while (end > digits) {
    bytes += (guint64)(*--end - '0') << shift;
    if (bytes % 10)
      return HG_SCAN_FRACTION;
    bytes /= 10;
  }
  return g_uint64_checked_add(value, *value, bytes) ? HG_SCAN_OK : HG_SCAN_OVERFLOW;
}

/* Returns the unit's shift, and moves past it. */
static int scan_unit(const char **cursor, const char *end) {
  const char *unit = *cursor < end && **cursor == ' ' ? *cursor + 1 : *cursor;
  const char *unit_end = unit;
  while (unit_end < end && !g_ascii_isdigit(*unit) && g_ascii_isalnum(*unit_end))
    unit_end++;
  const int shift = unit_shift(unit, (gsize)(unit_end - unit), unit != *cursor);
  if (shift >= 0)
    *cursor = unit_end;
  return MAX(shift, 0);
}

HgScan hg_scan_size(const char **cursor, const char *end, guint64 *value, HgUnit *largest_unit) {
  const char *at = *cursor;
  HgScan scan = hg_scan_integer(&at, end, value);
  if (scan != HG_SCAN_OK)
    return scan;
  if (end - at > 1 && *at == '.' && g_ascii_isdigit(at[1]))
    at++;
  const char *fraction = at;
  while (at < end && g_ascii_isdigit(*at))
    at++;
  const char *fraction_end = at;
  const int shift = scan_unit(&at, end);
  if (!g_uint64_checked_mul(value, *value, G_GUINT64_CONSTANT(1) << shift))
    return HG_SCAN_OVERFLOW;
  scan = add_fraction(fraction, fraction_end, shift, value);
  if (scan == HG_SCAN_OK) {
    *cursor = at;
    *largest_unit = MAX(*largest_unit, (HgUnit)shift / 10);
  }
  return scan;
}

gboolean hg_parse_size(const char *text, guint64 *value, GError **error) {
  const char *at = text;
  const HgScan scan = hg_scan_size(&at, text + strlen(text), value, &(HgUnit){0});
  if (scan == HG_SCAN_FRACTION)
    return hg_fail(error, _("%s is not a whole number of bytes"), text);
  if (scan == HG_SCAN_OVERFLOW)
    return hg_fail(error, _("%s does not fit in 64 bits"), text);
  if (scan == HG_SCAN_NOTHING || *at)
    return hg_fail(error, _("“%s” is not a number such as 64, 0x40 or 4K"), text);
  return TRUE;
}

const char *hg_format_number(char buffer[HG_NUMBER_LENGTH], guint64 value) {
  char *at = buffer + HG_NUMBER_LENGTH - 1;
  *at = '\0';
  do {
    *--at = (char)('0' + value % 10);
    value /= 10;
  } while (value);
  return at;
}

const char *hg_format_count(char buffer[HG_NUMBER_LENGTH], guint64 value) {
  if (value < 10000)
    return hg_format_number(buffer, value);
  const char *separator = C_("between groups of digits", ",");
  const char *digits = HG_NUMBER(value);
  *buffer = '\0';
  for (gsize left = strlen(digits); left--; digits++) {
    g_strlcat(buffer, (const char[]){*digits, '\0'}, HG_NUMBER_LENGTH);
    if (left && left % 3 == 0)
      g_strlcat(buffer, separator, HG_NUMBER_LENGTH);
  }
  return buffer;
}

const char *hg_format_bytes(char buffer[HG_NUMBER_LENGTH], guint64 value) {
  g_snprintf(buffer, HG_NUMBER_LENGTH, ngettext("%s byte", "%s bytes", hg_plural(value)),
             HG_COUNT(value));
  return buffer;
}

char *hg_translate_decimal_mark(char *text) {
  char *mark = text + strspn(text, "-0123456789");
  /* Translators: one character, as in 68.6. It must differ from what is between groups of digits.
   */
  const char *translated = C_("decimal mark", ".");
  if (*mark == '.' || *mark == ',')
    *mark = *translated;
  return text;
}

const char *hg_format_real(char buffer[HG_NUMBER_LENGTH], double value) {
  return hg_translate_decimal_mark(g_ascii_formatd(buffer, HG_NUMBER_LENGTH, "%g", value));
}

const char *hg_format_percent(char buffer[HG_NUMBER_LENGTH], double share) {
  /* Translators: a percentage. */
  g_snprintf(buffer, HG_NUMBER_LENGTH, _("%.1f%%"), 100 * share);
  return hg_translate_decimal_mark(buffer);
}

const char *hg_format_hex(char buffer[HG_NUMBER_LENGTH], guint64 value) {
  g_snprintf(buffer, HG_NUMBER_LENGTH, "0x%" G_GINT64_MODIFIER "x", value);
  return buffer;
}

static gint addresses_in_hex;

void hg_show_addresses_in_hex(gboolean hex) {
  g_atomic_int_set(&addresses_in_hex, hex);
}

gboolean hg_addresses_are_in_hex(void) {
  return g_atomic_int_get(&addresses_in_hex);
}

const char *hg_format_in_unit(char buffer[HG_NUMBER_LENGTH], HgUnit unit, guint64 value,
                              const char *(*plain)(char buffer[HG_NUMBER_LENGTH], guint64 value)) {
  if (unit == 0 || value % hg_unit_bytes(unit))
    return plain(buffer, value);
  g_snprintf(buffer, HG_NUMBER_LENGTH, "%s%c", HG_NUMBER(value / hg_unit_bytes(unit)),
             value ? " KMGT"[unit] : '\0');
  return buffer;
}

const char *hg_format_address(char buffer[HG_NUMBER_LENGTH], HgUnit unit, guint64 value) {
  return hg_addresses_are_in_hex() ? hg_format_hex(buffer, value)
                                   : hg_format_in_unit(buffer, unit, value, hg_format_number);
}
