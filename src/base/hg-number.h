/* Sizes and addresses to and from text. */
#pragma once

#include <glib.h>

#define HG_MAX_HEAP_SIZE (G_GUINT64_CONSTANT(1) << 48)
#define HG_NUMBER_LENGTH 96

typedef enum {
  HG_SCAN_OK,
  HG_SCAN_NOTHING,
  HG_SCAN_OVERFLOW,
  HG_SCAN_FRACTION, /* not a whole number of bytes */
} HgScan;

/* A power of 1024: bytes, K, M, G or T. */
typedef guint HgUnit;

static inline guint64 hg_unit_bytes(HgUnit unit) {
  return G_GUINT64_CONSTANT(1) << 10 * unit;
}

/* Each reads at *cursor, no further than `end`, and advances only on success. */
HgScan hg_scan_digits(const char **cursor, const char *end, guint radix, guint64 *value);
/* Decimal or 0x hexadecimal. */
HgScan hg_scan_integer(const char **cursor, const char *end, guint64 *value);
/* A number with an optional unit: 100K, 2 MB, 1.5KiB. Raises `largest_unit` to that unit. */
HgScan hg_scan_size(const char **cursor, const char *end, guint64 *value, HgUnit *largest_unit);

/* The whole of `text` as a size. */
gboolean hg_parse_size(const char *text, guint64 *value, GError **error);

const char *hg_format_number(char buffer[HG_NUMBER_LENGTH], guint64 value);
/* For people: from five digits on they are grouped. Addresses are not, so they can be typed. */
const char *hg_format_count(char buffer[HG_NUMBER_LENGTH], guint64 value);
const char *hg_format_bytes(char buffer[HG_NUMBER_LENGTH], guint64 value);
const char *hg_format_percent(char buffer[HG_NUMBER_LENGTH], double share);
const char *hg_format_real(char buffer[HG_NUMBER_LENGTH], double value);
/* For a text that starts with a number. The mark follows the language, as the groups of digits do,
 * whatever the locale's own numbers look like. Returns the text. */
char *hg_translate_decimal_mark(char *text);

const char *hg_format_hex(char buffer[HG_NUMBER_LENGTH], guint64 value);

/* A preference for the whole process, like its language. */
void hg_show_addresses_in_hex(gboolean hex);
gboolean hg_addresses_are_in_hex(void);

/* "212K" if the value is a whole number of a unit other than bytes; otherwise as by `plain`. */
const char *hg_format_in_unit(char buffer[HG_NUMBER_LENGTH], HgUnit unit, guint64 value,
                              const char *(*plain)(char buffer[HG_NUMBER_LENGTH], guint64 value));
const char *hg_format_address(char buffer[HG_NUMBER_LENGTH], HgUnit unit, guint64 value);

/* Arguments for "%s" that last until the end of the enclosing block. They keep the platform's
 * 64-bit format out of translatable strings. */
#define HG_NUMBER(value) hg_format_number((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_COUNT(value) hg_format_count((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_BYTES(value) hg_format_bytes((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_IN_UNIT(unit, value, plain)                                                             \
  hg_format_in_unit((char[HG_NUMBER_LENGTH]){0}, (unit), (value), (plain))
/* "5 bytes" or "212K"; "5" or "212K"; and that without groups of digits, so that it reads back. */
#define HG_SIZE(unit, value) HG_IN_UNIT(unit, value, hg_format_bytes)
#define HG_AMOUNT(unit, value) HG_IN_UNIT(unit, value, hg_format_count)
#define HG_LITERAL(unit, value) HG_IN_UNIT(unit, value, hg_format_number)
#define HG_ADDRESS(unit, value) hg_format_address((char[HG_NUMBER_LENGTH]){0}, (unit), (value))
#define HG_REAL(value) hg_format_real((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_PERCENT(share) hg_format_percent((char[HG_NUMBER_LENGTH]){0}, (share))

/* A stand-in for `count` that fits ngettext's argument and takes the same plural form. */
static inline gulong hg_plural(guint64 count) {
  return (gulong)(count > 1000000 ? count % 1000000 + 1000000 : count);
}
