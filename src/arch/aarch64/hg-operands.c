/* Takes an arm64 instruction apart into its operands. */
#include "arch/aarch64/hg-instructions.h"

static HgWord trim(const char *start, const char *end) {
  while (start < end && g_ascii_isspace(*start))
    start++;
  while (start < end && g_ascii_isspace(end[-1]))
    end--;
  return (HgWord){start, (gsize)(end - start)};
}

HgArmLine hg_arm_split(HgScanner line) {
  HgArmLine self = {0};
  const HgWord word = hg_scanner_word(&line, ".");
  memcpy(self.mnemonic, word.text, MIN(word.length, sizeof self.mnemonic - 1));
  const char *comment = g_strstr_len(line.at, line.end - line.at, "//");
  const char *end = comment ? comment : line.end;
  self.comment = trim(end, line.end);
  for (const char *at = line.at; trim(at, end).length && self.count < MAX_OPERANDS;) {
    const char *start = at;
    for (int depth = 0; at < end && (depth || *at != ','); at++)
      depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    self.operands[self.count++] = trim(start, at);
    at += at < end;
  }
  return self;
}

gboolean hg_arm_is(const HgArmLine *line, const char *mnemonic) {
  return g_str_equal(line->mnemonic, mnemonic);
}

gboolean hg_arm_word_has(HgWord word, const char *text) {
  return word.length && g_strstr_len(word.text, (gssize)word.length, text) != NULL;
}

HgArmRegister hg_arm_register(HgWord operand) {
  static const char letters[] = "wxbhsdqv";
  static const guint sizes[] = {4, 8, 1, 2, 4, 8, 16, 16};
  if (hg_word_is(operand, "sp"))
    return (HgArmRegister){SP, sizeof(guint64)};
  const char *letter = operand.length > 1 ? strchr(letters, *operand.text) : NULL;
  if (!letter)
    return (HgArmRegister){NO_REGISTER, 0};
  const guint size = sizes[letter - letters];
  if (hg_word_is(operand, "wzr") || hg_word_is(operand, "xzr"))
    return (HgArmRegister){NO_REGISTER, size};
  char *end = NULL;
  const guint64 number = g_ascii_strtoull(operand.text + 1, &end, 10);
  const gboolean is_whole = end == operand.text + operand.length || *end == '.' || *end == ',';
  if (!g_ascii_isdigit(operand.text[1]) || !is_whole || number >= V0)
    return (HgArmRegister){NO_REGISTER, 0};
  return (HgArmRegister){(guint)number + (letter - letters < 2 ? 0 : V0), size};
}

gboolean hg_arm_number(HgWord operand, gint64 *number) {
  if (!operand.length)
    return FALSE;
  const char *start = operand.text + (*operand.text == '#');
  char *end = NULL;
  *number = (gint64)g_ascii_strtoull(start, &end, 0);
  return end > start && end == operand.text + operand.length;
}

gboolean hg_arm_shifted_number(const HgArmLine *line, guint index, gint64 *number) {
  const HgWord shift = line->operands[index + 1];
  gint64 bits = 0;
  if (!hg_arm_number(line->operands[index], number))
    return FALSE;
  if (hg_arm_word_has(shift, "lsl") &&
      hg_arm_number(trim(shift.text + strlen("lsl"), shift.text + shift.length), &bits))
    *number = (gint64)((guint64)*number << bits % 64);
  return TRUE;
}

HgArmAddress hg_arm_address(HgWord operand) {
  HgArmAddress self = {0};
  const char *end = operand.length ? memchr(operand.text, ']', operand.length) : NULL;
  if (!end || *operand.text != '[')
    return self;
  const char *comma = memchr(operand.text, ',', operand.length);
  self.base = trim(operand.text + 1, comma ? comma : end);
  self.rest = trim(comma ? comma + 1 : end, end);
  self.is_plain = !comma || hg_arm_number(self.rest, &self.offset);
  self.updates_base = operand.text[operand.length - 1] == '!';
  return self;
}
