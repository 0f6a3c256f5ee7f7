/* Sizes and addresses to and from text. */
#pragma once

#include <glib.h>

#define HG_MAX_HEAP_SIZE (G_GUINT64_CONSTANT(1) << 48)
#define HG_NUMBER_LENGTH 96

typedef enum {
  HG_SCAN_OK,
  HG_SCAN_NOTHING,
  HG_SCAN_OVERFLOW,
} HgScan;

/* Each reads at *cursor, no further than `end`, and advances only on success. */
HgScan hg_scan_digits(const char **cursor, const char *end, guint radix, guint64 *value);
/* Decimal or 0x hexadecimal. */
HgScan hg_scan_integer(const char **cursor, const char *end, guint64 *value);
/* An integer with an optional unit: 100K, 2 MB, 1KiB. Units are powers of 1024. */
HgScan hg_scan_size(const char **cursor, const char *end, guint64 *value);

/* The whole of `text` as a size. */
gboolean hg_parse_size(const char *text, guint64 *value, GError **error);

const char *hg_format_number(char buffer[HG_NUMBER_LENGTH], guint64 value);
/* For people: from five digits on they are grouped. Addresses are not, so they can be typed. */
const char *hg_format_count(char buffer[HG_NUMBER_LENGTH], guint64 value);
const char *hg_format_bytes(char buffer[HG_NUMBER_LENGTH], guint64 value);
const char *hg_format_percent(char buffer[HG_NUMBER_LENGTH], double share);

/* Arguments for "%s" that last until the end of the enclosing block. They keep the platform's
 * 64-bit format out of translatable strings. */
#define HG_NUMBER(value) hg_format_number((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_COUNT(value) hg_format_count((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_BYTES(value) hg_format_bytes((char[HG_NUMBER_LENGTH]){0}, (value))
#define HG_PERCENT(share) hg_format_percent((char[HG_NUMBER_LENGTH]){0}, (share))

/* A stand-in for `count` that fits ngettext's argument and takes the same plural form. */
static inline gulong hg_plural(guint64 count) {
  return (gulong)(count > 1000000 ? count % 1000000 + 1000000 : count);
}
