/* One table says what each row holds, for writing, parsing and checking. */
#include "formats/hg-row-text.h"

#include <glib/gi18n.h>

#include "replay/hg-recording.h"

#define TEXT_A_LINE 4000

#define MAX_FIELDS 5
#define N_SIGNALS 128

/* What a number stands for, and so which values it may have. */
typedef enum {
  ANY_NUMBER,
  A_CHOICE, /* a value of an enum */
  A_BLOCK,
  THE_NEXT_BLOCK,
  A_FILE,
  A_LABEL,
  A_SITE, /* or a stack, in a recording that has those */
  A_FRAME,
  A_STACK,
  A_TYPE,
  A_DATATYPE,
  AN_OBJECT,
} Meaning;

typedef struct {
  gsize offset; /* in HgRow */
  gsize size;   /* 4 or 8 bytes; 0 after the last field */
  Meaning meaning;
  gboolean may_be_zero;
  guint32 choices;
} Field;

typedef struct {
  const char *keyword;
  gboolean has_text;
  Field fields[MAX_FIELDS + 1];
} Form;

#define PLACE_OF(member) G_STRUCT_OFFSET(HgRow, member), G_SIZEOF_MEMBER(HgRow, member)
// clang-format off
#define REQUIRED(member, meaning) {PLACE_OF(member), meaning, FALSE, 0}
#define OPTIONAL(member, meaning) {PLACE_OF(member), meaning, TRUE, 0}
#define NUMBER(member) OPTIONAL(member, ANY_NUMBER)
#define CHOICE(member, count) {PLACE_OF(member), A_CHOICE, TRUE, count}
#define FILE_AND_LINE REQUIRED(place.file, A_FILE), NUMBER(place.line)

static const Form forms[HG_N_ROWS] = {
    [HG_ROW_COMMAND] = {"command", .has_text = TRUE},
    [HG_ROW_FILE] = {"file", .has_text = TRUE},
    [HG_ROW_SOURCE] = {"source", TRUE, {REQUIRED(place.file, A_FILE)}},
    [HG_ROW_TYPE] = {"type", TRUE, {REQUIRED(type.size, ANY_NUMBER)}},
    [HG_ROW_MEMBER] = {"member", TRUE, {NUMBER(member.offset), REQUIRED(member.size, ANY_NUMBER),
                                        CHOICE(member.member_kind, HG_N_MEMBER_KINDS)}},
    [HG_ROW_SITE] = {"site", TRUE, {FILE_AND_LINE}},
    [HG_ROW_FRAME] = {"frame", TRUE, {FILE_AND_LINE, CHOICE(place.is_wrapper, 2)}},
    [HG_ROW_STACK] = {"stack", FALSE, {OPTIONAL(stack.caller, A_STACK), REQUIRED(stack.frame, A_FRAME)}},
    [HG_ROW_LABEL] = {"label", TRUE, {NUMBER(label.depth),
                                      CHOICE(label.label_kind, HG_N_LABEL_KINDS)}},
    [HG_ROW_DATATYPE] = {"datatype", TRUE, {CHOICE(datatype.data_kind, HG_N_DATA_KINDS),
                                            NUMBER(datatype.size),
                                            OPTIONAL(datatype.element, A_DATATYPE),
                                            NUMBER(datatype.stride)}},
    [HG_ROW_FIELD] = {"field", TRUE, {NUMBER(field.place), CHOICE(field.bits, 65),
                                      OPTIONAL(field.type, A_DATATYPE), CHOICE(field.is_link, 2)}},
    [HG_ROW_MEANING] = {"meaning", FALSE, {CHOICE(meaning.meaning, HG_N_MEANINGS)}},
    [HG_ROW_LITERAL] = {"literal", TRUE, {CHOICE(literal.is_function, 2), NUMBER(literal.address)}},
    [HG_ROW_STEP] = {"step", FALSE, {FILE_AND_LINE}},
    [HG_ROW_MALLOC] = {"malloc", FALSE, {REQUIRED(call.new_block, THE_NEXT_BLOCK),
                                         NUMBER(call.size), REQUIRED(call.site, A_SITE),
                                         OPTIONAL(call.type, A_TYPE)}},
    [HG_ROW_REALLOC] = {"realloc", FALSE, {REQUIRED(call.new_block, THE_NEXT_BLOCK),
                                           REQUIRED(call.size, ANY_NUMBER),
                                           REQUIRED(call.site, A_SITE), OPTIONAL(call.type, A_TYPE),
                                           REQUIRED(call.old_block, A_BLOCK)}},
    [HG_ROW_FREE] = {"free", FALSE, {REQUIRED(call.old_block, A_BLOCK),
                                     OPTIONAL(call.label, A_LABEL)}},
    [HG_ROW_MADE] = {"made", FALSE, {REQUIRED(made.block, A_BLOCK), CHOICE(made.maker, HG_N_MAKERS),
                                     CHOICE(made.header, HG_LONGEST_HEADER + 1), NUMBER(made.size)}},
    [HG_ROW_ENTER] = {"enter", FALSE, {REQUIRED(variable.label, A_LABEL)}},
    [HG_ROW_POINT] = {"point", FALSE, {REQUIRED(variable.label, A_LABEL),
                                       REQUIRED(variable.target, A_BLOCK), NUMBER(variable.offset)}},
    [HG_ROW_HOLD] = {"hold", FALSE, {REQUIRED(variable.label, A_LABEL),
                                     CHOICE(variable.holding, HG_N_HOLDINGS)}},
    [HG_ROW_DROP] = {"drop", FALSE, {REQUIRED(variable.label, A_LABEL)}},
    [HG_ROW_LINK] = {"link", FALSE, {REQUIRED(link.block, A_BLOCK), REQUIRED(link.label, A_LABEL),
                                     OPTIONAL(link.target, A_BLOCK)}},
    [HG_ROW_DATA] = {"data", FALSE, {REQUIRED(data.block, A_BLOCK), NUMBER(data.offset),
                                     NUMBER(data.value), OPTIONAL(data.target, A_BLOCK)}},
    [HG_ROW_OBJECT] = {"object", FALSE, {CHOICE(object.origin, HG_N_ORIGINS),
                                         OPTIONAL(object.label, A_LABEL),
                                         OPTIONAL(object.block, A_BLOCK),
                                         OPTIONAL(object.type, A_DATATYPE), NUMBER(object.address)}},
    [HG_ROW_BYTES] = {"bytes", FALSE, {REQUIRED(bytes.object, AN_OBJECT), NUMBER(bytes.word),
                                       NUMBER(bytes.value), CHOICE(bytes.set_mask, 256)}},
    [HG_ROW_FORGET] = {"forget", FALSE, {REQUIRED(bytes.object, AN_OBJECT)}},
    [HG_ROW_RESULT] = {"result", FALSE, {REQUIRED(result.type, A_DATATYPE), NUMBER(result.value)}},
    [HG_ROW_LOSE] = {"lose", FALSE, {REQUIRED(loss.block, A_BLOCK), CHOICE(loss.way, HG_N_LOSSES),
                                     OPTIONAL(loss.label, A_LABEL)}},
    [HG_ROW_FAULT] = {"fault", FALSE, {CHOICE(fault.access, HG_N_FAULTS),
                                       OPTIONAL(fault.block, A_BLOCK), OPTIONAL(fault.label, A_LABEL),
                                       NUMBER(fault.size), NUMBER(fault.offset)}},
    [HG_ROW_CRASH] = {"crash", FALSE, {CHOICE(crash.signal, N_SIGNALS),
                                       NUMBER(crash.address_plus_one)}},
    [HG_ROW_ABOUT] = {"about", FALSE, {OPTIONAL(about.object, AN_OBJECT),
                                       OPTIONAL(about.function, A_LABEL), NUMBER(about.column),
                                       CHOICE(about.reason, HG_N_CRASH_REASONS), NUMBER(about.address)}},
    [HG_ROW_UNREAD] = {"unread", FALSE, {CHOICE(unread.has_input_ended, 2), NUMBER(unread.address)}},
    [HG_ROW_PRINT] = {"print", .has_text = TRUE},
    [HG_ROW_TYPED] = {"typed", TRUE, {CHOICE(print.is_echoed, 2)}},
    [HG_ROW_CALLS_ONLY] = {"hurry", .has_text = FALSE},
    [HG_ROW_UNRECORDED] = {"unrecorded", FALSE, {CHOICE(unrecorded.part, HG_N_UNRECORDED)}},
    [HG_ROW_EOF] = {"eof", FALSE, {FILE_AND_LINE}},
    [HG_ROW_UNCHECKED] = {"unchecked", FALSE, {CHOICE(unchecked.part, HG_N_UNCHECKED)}},
    [HG_ROW_RESIDENT] = {"resident", FALSE, {NUMBER(resident.bytes)}},
    [HG_ROW_EXEC] = {"exec", .has_text = TRUE},
    [HG_ROW_CHILDREN] = {"children", FALSE, {NUMBER(children.count)}},
    [HG_ROW_END] = {"end", FALSE, {CHOICE(end.how, HG_N_ENDINGS), NUMBER(end.value)}},
};
// clang-format on

static guint64 get_field(const HgRow *row, const Field *field) {
  return field->size == sizeof(guint32) ? G_STRUCT_MEMBER(const guint32, row, field->offset)
                                        : G_STRUCT_MEMBER(const guint64, row, field->offset);
}

static void set_field(HgRow *row, const Field *field, guint64 value) {
  if (field->size == sizeof(guint32))
    G_STRUCT_MEMBER(guint32, row, field->offset) = (guint32)value;
  else
    G_STRUCT_MEMBER(guint64, row, field->offset) = value;
}

/* Escapes all but visible characters and plain spaces, which reading a file leaves as they are. */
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

GString *hg_rows_begin(guint version) {
  GString *text = g_string_new(NULL);
  g_string_printf(text, HG_RECORDING_MARK " %u\n", version);
  return text;
}

/* Returns the end. There are millions of numbers, and printf would take most of the time. */
static char *write_number(char *to, guint64 number) {
  char digits[20];
  gsize count = 0;
  do
    digits[count++] = (char)('0' + number % 10);
  while (number /= 10);
  while (count)
    *to++ = digits[--count];
  return to;
}

static void append_numbers(GString *out, const HgRow *row) {
  char line[160];
  char *at = g_stpcpy(line, forms[row->kind].keyword);
  for (const Field *field = forms[row->kind].fields; field->size; field++) {
    *at++ = ' ';
    at = write_number(at, get_field(row, field));
  }
  g_string_append_len(out, line, at - line);
}

void hg_row_write(GString *out, const HgRow *row, const char *text, gsize length) {
  const gboolean goes_on =
      row->kind == HG_ROW_SOURCE || row->kind == HG_ROW_PRINT || row->kind == HG_ROW_TYPED;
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

gboolean hg_row_has_text(const HgRow *row) {
  return forms[row->kind].has_text;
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

static gboolean parse_number(HgScanner *scanner, HgRow *row, const Field *field) {
  guint64 value = 0;
  hg_scanner_skip_spaces(scanner);
  if (hg_scan_digits(&scanner->at, scanner->end, 10, &value) != HG_SCAN_OK ||
      (field->size == sizeof(guint32) && value > G_MAXINT32))
    return hg_scanner_fail(scanner, _("expected a number"));
  set_field(row, field, value);
  return TRUE;
}

static HgRowKind find_kind(HgWord word) {
  for (HgRowKind kind = 0; kind < HG_N_ROWS; kind++) {
    const char *keyword = forms[kind].keyword;
    if (keyword && *word.text == *keyword && hg_word_is(word, keyword))
      return kind;
  }
  return HG_ROW_NONE;
}

gboolean hg_row_parse(HgScanner *scanner, HgRow *row, GString *text) {
  const HgWord word = hg_scanner_word(scanner, "");
  memset(row, 0, sizeof *row);
  row->kind = find_kind(word);
  g_string_truncate(text, 0);
  if (row->kind == HG_ROW_NONE) {
    scanner->at = word.text;
    return hg_scanner_fail(scanner, _("expected a row of a recording"));
  }
  for (const Field *field = forms[row->kind].fields; field->size; field++) {
    if (!parse_number(scanner, row, field))
      return FALSE;
  }
  return (!forms[row->kind].has_text || parse_text(scanner, text)) &&
         hg_scanner_expect_end(scanner);
}

static gboolean is_known(const Field *field, guint64 number, const HgRecording *recording) {
  switch (field->meaning) {
  case A_CHOICE:
    return number < field->choices;
  case A_BLOCK:
    return number < recording->blocks->len;
  case THE_NEXT_BLOCK:
    return number == recording->blocks->len;
  case A_FILE:
    return number < recording->files->len;
  case A_LABEL:
    return number < recording->labels->len;
  case A_SITE:
    return number <
           (hg_recording_has_stacks(recording) ? recording->stacks : recording->sites)->len;
  case A_FRAME:
    return number < recording->frames->len;
  case A_STACK:
    return number < recording->stacks->len;
  case A_TYPE:
    return number < recording->types->len;
  case A_DATATYPE:
    return number < recording->datatypes->len;
  case AN_OBJECT:
    return number <= recording->object_count;
  default:
    return TRUE;
  }
}

gboolean hg_row_fits(const HgRow *row, const HgRecording *recording) {
  for (const Field *field = forms[row->kind].fields; field->size; field++) {
    const guint64 number = get_field(row, field);
    if (!is_known(field, number, recording) || (number == 0 && !field->may_be_zero))
      return FALSE;
  }
  return TRUE;
}
