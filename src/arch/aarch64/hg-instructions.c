/* Tells what an arm64 instruction does from its mnemonic and its operands. Only loads and stores
 * touch memory there. Any instruction that is not known is taken to compute its first operand. */
#include "arch/aarch64/hg-instructions.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

static gboolean is_among(const HgArmLine *line, const char *const *mnemonics) {
  return g_strv_contains(mnemonics, line->mnemonic);
}

static HgRegisters registers_in(HgWord operand) {
  const guint number = hg_arm_register(operand).number;
  return number == NO_REGISTER ? 0 : HG_REGISTER(number);
}

static HgRegisters registers_among(const HgArmLine *line, guint first, guint end) {
  HgRegisters registers = 0;
  for (guint i = first; i < end; i++)
    registers |= registers_in(line->operands[i]);
  return registers;
}

static HgMemoryKind classify(const HgArmLine *line, const HgArmAddress *address,
                             HgKnownValue base) {
  const gboolean is_fixed = address->is_plain || hg_arm_word_has(address->rest, ":lo12:");
  if (hg_arm_word_has(line->comment, "Spill") || hg_arm_word_has(line->comment, "Reload"))
    return HG_MEMORY_SPILL;
  if (hg_arm_word_has(address->rest, ":got") || hg_arm_word_has(address->rest, ":tp") ||
      (is_fixed && base.kind == HG_VALUE_SYMBOL && *base.symbol.text == '.'))
    return HG_MEMORY_UNWATCHED;
  if (is_fixed && (base.kind == HG_VALUE_SYMBOL || !address->is_plain))
    return HG_MEMORY_GLOBAL;
  /* In a lower register it may be an address that the program has taken. */
  return is_fixed && base.kind == HG_VALUE_IN_FRAME && hg_arm_register(address->base).number >= X19
             ? HG_MEMORY_FRAME
             : HG_MEMORY_COMPUTED;
}

static guint size_moved(const HgArmLine *line) {
  if (g_str_has_suffix(line->mnemonic, "b"))
    return 1;
  if (g_str_has_suffix(line->mnemonic, "h"))
    return 2;
  return g_str_has_suffix(line->mnemonic, "sw") ? 4 : hg_arm_register(line->operands[0]).size;
}

/* `index` is that of the operand in memory. */
static HgInstruction decode_access(const HgDecoder *decoder, const HgArmLine *line, guint index) {
  const HgArmAddress address = hg_arm_address(line->operands[index]);
  const HgKnownValue base = hg_arm_value_of(decoder, address.base);
  const HgKnownValue stored = hg_arm_value_of(decoder, line->operands[0]);
  const gboolean loads = *line->mnemonic == 'l';
  const gboolean updates_base = address.updates_base || index + 1 < line->count;
  const HgRegisters moved = registers_among(line, 0, index);
  if (hg_arm_word_has(line->comment, SAVED_NOTE))
    return (HgInstruction){HG_ACTION_MOVE, .writes = loads ? moved : 0,
                           .drops_frame =
                               loads && (updates_base || moved & HG_REGISTER(FRAME_POINTER))};
  /* An exclusive store has its status first. */
  const gboolean has_status = !loads && strchr(line->mnemonic, 'x');
  HgInstruction self = {
      HG_ACTION_MOVE,
      .reads = loads ? 0 : moved,
      .writes = (loads ? moved : 0) | (updates_base ? registers_in(address.base) : 0),
      .address = registers_in(address.base) | registers_in(address.rest),
      .memory = classify(line, &address, base),
      .operand = line->operands[index],
      .size = has_status ? 0 : size_moved(line) * index,
      .loads = loads,
      .stores = !loads,
      .names_symbol = hg_arm_word_has(address.rest, ":"),
      .displacement = base.kind == HG_VALUE_SUM ? base.number + (guint64)address.offset : 0,
      .constant = loads ? (HgWord){0} : stored.symbol,
      .number = !loads && stored.kind == HG_VALUE_NUMBER ? stored.number : 0};
  self.memory = self.size ? self.memory : HG_MEMORY_UNWATCHED;
  /* GCC knows how its variables are aligned, and loads a small structure as one word. */
  self.may_overhang =
      loads && index == 1 &&
      (address.is_plain && (base.kind == HG_VALUE_IN_FRAME || base.kind == HG_VALUE_SYMBOL));
  return self;
}

static gboolean only_narrows(const HgArmLine *line) {
  gint64 mask = 0;
  return hg_arm_is(line, "and") && hg_arm_number(line->operands[2], &mask) &&
         (mask == G_MAXUINT8 || mask == G_MAXUINT16 || mask == G_MAXUINT32);
}

static HgAction action_of(const HgArmLine *line) {
  if (is_among(line, NAMES("mov", "fmov", "sxtw", "sxth", "sxtb", "uxtw", "uxth", "uxtb")) ||
      only_narrows(line))
    return hg_arm_word_has(line->operands[0], "[") ? HG_ACTION_PACK : HG_ACTION_MOVE;
  if (is_among(line, NAMES("add", "adds", "sub", "subs", "madd", "smaddl", "umaddl")))
    return HG_ACTION_ADD;
  if (is_among(line, NAMES("and", "orr", "lsl", "lsr", "asr", "ror", "bfi", "bfxil", "ubfx",
                           "ubfiz", "sbfx", "sbfiz", "movk", "ins", "dup", "umov")))
    return HG_ACTION_PACK;
  if (is_among(line, NAMES("cmp", "cmn", "tst", "ccmp", "ccmn", "fcmp", "fcmpe", "fccmp", "cbz",
                           "cbnz", "tbz", "tbnz")))
    return HG_ACTION_COMPARE;
  return HG_ACTION_COMPUTE;
}

static void note_stack_change(const HgArmLine *line, HgInstruction *self) {
  if (hg_arm_word_has(line->comment, FRAME_NOTE)) {
    char *rest = NULL;
    self->frame_bytes = g_ascii_strtoull(line->comment.text + strlen(FRAME_NOTE), &rest, 10);
    self->frame_link = (HgWord){rest, (gsize)(line->comment.text + line->comment.length - rest)};
  }
  self->aligns_frame = hg_arm_is(line, "and");
  self->drops_frame = hg_arm_is(line, "add") || self->reads == HG_REGISTER(FRAME_POINTER);
}

static HgInstruction decode_operation(const HgArmLine *line) {
  const HgAction action = action_of(line);
  const gboolean writes = action != HG_ACTION_COMPARE;
  const gboolean updates =
      is_among(line, NAMES("bfi", "bfxil", "movk")) || hg_arm_word_has(line->operands[0], "[");
  HgInstruction self = {action, .reads = registers_among(line, writes && !updates, line->count),
                        .writes = writes ? registers_in(line->operands[0]) : 0,
                        .names_symbol = hg_arm_is(line, "adrp") ||
                                        hg_arm_word_has(line->operands[2], ":lo12:")};
  /* Its second operand is a symbol, even if that looks like a register. */
  self.reads = hg_arm_is(line, "adrp") ? 0 : self.reads;
  if (self.writes == HG_REGISTER(SP))
    note_stack_change(line, &self);
  else if (hg_arm_is(line, "mov") && *line->operands[0].text == 'x' && self.writes && self.reads &&
           self.reads <= HG_REGISTER(RESULT_ADDRESS))
    self.kept_argument = line->operands[0];
  return self;
}

static HgInstruction decode_line(const HgDecoder *decoder, const HgArmLine *line) {
  const HgWord first = line->operands[0];
  if (is_among(line, NAMES("bl", "blr"))) {
    const gboolean is_indirect = hg_arm_is(line, "blr");
    /* The result is also the next call's first argument, unless something else is put there. */
    return (HgInstruction){HG_ACTION_CALL, .writes = HG_REGISTER(0),
                           .address = is_indirect ? registers_in(first) : 0, .operand = first,
                           .is_indirect = is_indirect};
  }
  if (hg_arm_is(line, "ret"))
    return (HgInstruction){.action = HG_ACTION_RETURN};
  if (is_among(line, NAMES("b", "br")))
    return (HgInstruction){HG_ACTION_JUMP, .operand = first};
  for (guint i = 1; i < line->count; i++) {
    if (*line->operands[i].text == '[' &&
        (g_str_has_prefix(line->mnemonic, "ld") || g_str_has_prefix(line->mnemonic, "st")))
      return decode_access(decoder, line, i);
  }
  /* A branch on the flags, or an instruction that leaves all registers alone. */
  if (line->count < 2 || hg_arm_is(line, "prfm"))
    return (HgInstruction){.action = HG_ACTION_COMPARE};
  return decode_operation(line);
}

HgInstruction hg_arm_decode(HgDecoder *decoder, HgScanner text) {
  const HgArmLine line = hg_arm_split(text);
  const HgInstruction self = decode_line(decoder, &line);
  hg_arm_note_values(decoder, &line, &self);
  return self;
}
