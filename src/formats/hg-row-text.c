/* One table says what each row holds, for writing, parsing and checking. */
#include "formats/hg-row-text.h"

#include <glib/gi18n.h>

#include "replay/hg-recording.h"

#define TEXT_A_LINE 4000

/* b block, n new block, f file, d depth; l label, s site, i line; v variety, y type, t target;
 * o offset, r former block; z size or value. A capital may not be 0. */
static const struct {
  const char *keyword;
  const char *numbers;
  guint32 varieties;
  gboolean has_text;
} forms[HG_N_ROWS] = {
    [HG_ROW_COMMAND] = {"command", "", 0, TRUE},
    [HG_ROW_FILE] = {"file", "", 0, TRUE},
    [HG_ROW_SOURCE] = {"source", "F", 0, TRUE},
    [HG_ROW_TYPE] = {"type", "Z", 0, TRUE},
    [HG_ROW_MEMBER] = {"member", "oZv", HG_N_MEMBER_KINDS, TRUE},
    [HG_ROW_SITE] = {"site", "Fi", 0, TRUE},
    [HG_ROW_LABEL] = {"label", "dv", HG_N_LABEL_KINDS, TRUE},
    [HG_ROW_STEP] = {"step", "Fi", 0, FALSE},
    [HG_ROW_MALLOC] = {"malloc", "nzSy", 0, FALSE},
    [HG_ROW_REALLOC] = {"realloc", "nZSyR", 0, FALSE},
    [HG_ROW_FREE] = {"free", "Bl", 0, FALSE},
    [HG_ROW_ENTER] = {"enter", "L", 0, FALSE},
    [HG_ROW_POINT] = {"point", "LTo", 0, FALSE},
    [HG_ROW_HOLD] = {"hold", "Lv", HG_N_HOLDINGS, FALSE},
    [HG_ROW_DROP] = {"drop", "L", 0, FALSE},
    [HG_ROW_LINK] = {"link", "BLt", 0, FALSE},
    [HG_ROW_DATA] = {"data", "Bozt", 0, FALSE},
    [HG_ROW_LOSE] = {"lose", "Bvl", HG_N_LOSSES, FALSE},
    [HG_ROW_FAULT] = {"fault", "vblzo", HG_N_FAULTS, FALSE},
    [HG_ROW_CRASH] = {"crash", "vo", 128, FALSE},
    [HG_ROW_PRINT] = {"print", "", 0, TRUE},
    [HG_ROW_CALLS_ONLY] = {"hurry", "", 0, FALSE},
    [HG_ROW_EOF] = {"eof", "Fi", 0, FALSE},
    [HG_ROW_UNCHECKED] = {"unchecked", "v", HG_N_UNCHECKED, FALSE},
    [HG_ROW_END] = {"end", "vz", HG_N_ENDINGS, FALSE},
};

/* NULL for a number of 64 bits. */
static guint32 *narrow_field(HgRow *row, char letter) {
  switch (letter | ' ') {
  case 'b':
  case 'n':
  case 'f':
  case 'd':
    return &row->block;
  case 'l':
  case 's':
  case 'i':
    return &row->label;
  case 'v':
  case 'y':
  case 't':
    return &row->variety;
  default:
    return NULL;
  }
}

static guint64 *wide_field(HgRow *row, char letter) {
  return (letter | ' ') == 'z' ? &row->size : &row->offset;
}

static guint64 number_of(HgRow row, char letter) {
  const guint32 *narrow = narrow_field(&row, letter);
  return narrow ? *narrow : *wide_field(&row, letter);
}

/* Only what every decoder leaves alone stands for itself. */
static const char *append_character(GString *out, const char *at, const char *end) {
  const gunichar c = g_utf8_get_char_validated(at, end - at);
  if (c == '\n' || c == '"' || c == '\\') {
    g_string_append_c(g_string_append_c(out, '\\'), c == '\n' ? 'n' : (char)c);
  } else if (c == ' ' || (g_unichar_validate(c) && g_unichar_isgraph(c) && !g_unichar_isspace(c))) {
    g_string_append_unichar(out, c);
    return g_utf8_next_char(at);
  } else {
    g_string_append_printf(out, "\\%02x", (guchar)*at);
  }
  return at + 1;
}

GString *hg_rows_begin(void) {
  return g_string_new(HG_RECORDING_MARK " " G_STRINGIFY(HG_RECORDING_VERSION) "\n");
}

/* From the back, as digits come. There are millions of these. */
static void append_numbers(GString *out, const HgRow *row) {
  char line[160];
  char *at = line + sizeof line;
  const char *letters = forms[row->kind].numbers;
  for (gsize i = strlen(letters); i-- > 0; *--at = ' ') {
    guint64 number = number_of(*row, letters[i]);
    do
      *--at = (char)('0' + number % 10);
    while (number /= 10);
  }
  const gsize length = strlen(forms[row->kind].keyword);
  memcpy(at -= length, forms[row->kind].keyword, length);
  g_string_append_len(out, at, line + sizeof line - at);
}

void hg_row_write(GString *out, const HgRow *row, const char *text, gsize length) {
  const gboolean goes_on = row->kind == HG_ROW_SOURCE || row->kind == HG_ROW_PRINT;
  const char *end = text ? text + length : NULL;
  do {
    append_numbers(out, row);
    if (text) {
      g_string_append(out, " \"");
      for (const char *start = text; text < end && text - start < TEXT_A_LINE &&
                                     !(goes_on && text > start && text[-1] == '\n');)
        text = append_character(out, text, end);
      g_string_append_c(out, '"');
    }
    g_string_append_c(out, '\n');
  } while (goes_on && text != end);
}

static gboolean parse_text(HgScanner *scanner, GString *text) {
  if (!hg_scanner_expect(scanner, "\""))
    return FALSE;
  for (const char *at = scanner->at; at < scanner->end && *at != '"'; scanner->at = ++at) {
    char c = *at;
    if (c == '\\' && scanner->end - at > 2 && g_ascii_isxdigit(at[1]) && g_ascii_isxdigit(at[2])) {
      c = (char)(g_ascii_xdigit_value(at[1]) * 16 + g_ascii_xdigit_value(at[2]));
      at += 2;
    } else if (c == '\\' && scanner->end - at > 1) {
      c = (char)(*++at == 'n' ? '\n' : *at);
    }
    g_string_append_c(text, c);
  }
  return hg_scanner_expect(scanner, "\"");
}

static gboolean parse_number(HgScanner *scanner, HgRow *row, char letter) {
  guint32 *narrow = narrow_field(row, letter);
  guint64 value = 0;
  hg_scanner_skip_spaces(scanner);
  if (hg_scan_digits(&scanner->at, scanner->end, 10, &value) != HG_SCAN_OK ||
      (narrow && value > G_MAXINT32))
    return hg_scanner_fail(scanner, _("expected a number"));
  if (narrow)
    *narrow = (guint32)value;
  else
    *wide_field(row, letter) = value;
  return TRUE;
}

gboolean hg_row_parse(HgScanner *scanner, HgRow *row, GString *text) {
  const HgWord word = hg_scanner_word(scanner, "");
  *row = (HgRow){0};
  g_string_truncate(text, 0);
  while (row->kind < HG_N_ROWS &&
         !(*word.text == *forms[row->kind].keyword && hg_word_is(word, forms[row->kind].keyword)))
    row->kind++;
  if (row->kind == HG_N_ROWS) {
    scanner->at = word.text;
    return hg_scanner_fail(scanner, _("expected a row of a recording"));
  }
  for (const char *letter = forms[row->kind].numbers; *letter; letter++) {
    if (!parse_number(scanner, row, *letter))
      return FALSE;
  }
  return (!forms[row->kind].has_text || parse_text(scanner, text)) &&
         hg_scanner_expect_end(scanner);
}

static guint64 limit_of(const HgRow *row, const HgRecording *recording, char letter) {
  switch (letter | ' ') {
  case 'b':
  case 't':
  case 'r':
    return recording->blocks->len - 1;
  case 'f':
    return recording->files->len - 1;
  case 'l':
    return recording->labels->len - 1;
  case 's':
    return recording->sites->len - 1;
  case 'y':
    return recording->types->len - 1;
  case 'v':
    return forms[row->kind].varieties - 1;
  default:
    return G_MAXUINT64;
  }
}

gboolean hg_row_fits(const HgRow *row, const HgRecording *recording) {
  for (const char *letter = forms[row->kind].numbers; *letter; letter++) {
    const guint64 number = number_of(*row, *letter);
    if (number > limit_of(row, recording, *letter) || (g_ascii_isupper(*letter) && number == 0) ||
        (*letter == 'n' && number != recording->blocks->len))
      return FALSE;
  }
  if (row->kind == HG_ROW_MEMBER)
    return recording->types->len > 1;
  if (row->kind == HG_ROW_COMMAND)
    return recording->files->len == 1;
  return (recording->is_command && row->kind <= HG_ROW_FREE) || row->kind <= HG_ROW_STEP ||
         row->kind >= HG_ROW_EOF || recording->steps->len > 1;
}
