/* Follows constants, symbols and addresses in the frame through arm64's registers. No instruction
 * there is wide enough for a whole one, so each is built in several steps. */
#include "arch/aarch64/hg-instructions.h"

/* Only the sanitizer's marks and its map are worth following through a spill. */
#define SMALLEST_SPILLED (1U << 30)
#define PIECE_MASK 0xffff

HgKnownValue hg_arm_value_of(const HgDecoder *decoder, HgWord operand) {
  const guint number = hg_arm_register(operand).number;
  gint64 constant = 0;
  if (hg_arm_number(operand, &constant))
    return (HgKnownValue){HG_VALUE_NUMBER, .number = (guint64)constant};
  if (number == SP || number == FRAME_POINTER)
    return (HgKnownValue){.kind = HG_VALUE_IN_FRAME};
  return number < SP ? decoder->values[number] : (HgKnownValue){0};
}

static HgKnownValue add(const HgDecoder *decoder, const HgArmLine *line) {
  HgKnownValue first = hg_arm_value_of(decoder, line->operands[1]);
  const HgKnownValue second = hg_arm_value_of(decoder, line->operands[2]);
  gint64 amount = 0;
  if (hg_arm_word_has(line->operands[2], ":lo12:"))
    return first;
  if (hg_arm_shifted_number(line, 2, &amount)) {
    first.number += (guint64)(hg_arm_is(line, "sub") ? -amount : amount);
    return first;
  }
  if (!hg_arm_is(line, "add") || (first.kind != HG_VALUE_NUMBER && second.kind != HG_VALUE_NUMBER))
    return (HgKnownValue){0};
  const gboolean is_whole = first.kind == HG_VALUE_NUMBER || first.kind == HG_VALUE_SUM;
  return (HgKnownValue){HG_VALUE_SUM,
                        .number = (is_whole ? first.number : 0) +
                                  (second.kind == HG_VALUE_NUMBER ? second.number : 0)};
}

static HgKnownValue replace_piece(const HgDecoder *decoder, const HgArmLine *line) {
  HgKnownValue value = hg_arm_value_of(decoder, line->operands[0]);
  HgArmLine mask = *line;
  gint64 piece = 0;
  gint64 bits = 0;
  mask.operands[1] = (HgWord){G_STRINGIFY(PIECE_MASK), strlen(G_STRINGIFY(PIECE_MASK))};
  if (!hg_arm_shifted_number(line, 1, &piece) || !hg_arm_shifted_number(&mask, 1, &bits))
    return (HgKnownValue){0};
  value.number = (value.number & ~(guint64)bits) | (guint64)piece;
  return value;
}

/* The one for that operand, or else a free one. NULL if there is neither. */
static HgKnownValue *find_spill(HgDecoder *decoder, HgWord operand, gboolean may_add) {
  for (gsize i = 0; i < G_N_ELEMENTS(decoder->spills); i++) {
    HgWord *own = &decoder->spills[i].operand;
    if (!own->length && may_add)
      *own = operand;
    if (own->length == operand.length && memcmp(own->text, operand.text, operand.length) == 0)
      return &decoder->spills[i].value;
  }
  return NULL;
}

static HgKnownValue compute(HgDecoder *decoder, const HgArmLine *line,
                            const HgInstruction *instruction) {
  if (instruction->memory == HG_MEMORY_SPILL) {
    const HgKnownValue *spilled = find_spill(decoder, instruction->operand, FALSE);
    return spilled ? *spilled : (HgKnownValue){0};
  }
  if (hg_arm_is(line, "mov"))
    return hg_arm_value_of(decoder, line->operands[1]);
  if (hg_arm_is(line, "movk"))
    return replace_piece(decoder, line);
  if (hg_arm_is(line, "adrp"))
    return (HgKnownValue){HG_VALUE_SYMBOL, .symbol = line->operands[1]};
  return hg_arm_is(line, "add") || hg_arm_is(line, "sub") ? add(decoder, line) : (HgKnownValue){0};
}

void hg_arm_note_values(HgDecoder *decoder, const HgArmLine *line,
                        const HgInstruction *instruction) {
  if (instruction->memory == HG_MEMORY_SPILL && instruction->stores) {
    const HgKnownValue value = hg_arm_value_of(decoder, line->operands[0]);
    HgKnownValue *spilled =
        find_spill(decoder, instruction->operand,
                   value.number >= SMALLEST_SPILLED || hg_arm_word_has(value.symbol, "asan"));
    if (spilled)
      *spilled = value;
  }
  const HgKnownValue result = compute(decoder, line, instruction);
  const guint target = hg_arm_register(line->operands[0]).number;
  const gboolean calls = instruction->action == HG_ACTION_CALL;
  const HgRegisters changed = calls ? ~KEPT_BY_CALLS : instruction->writes;
  for (guint i = 0; i < SP; i++) {
    if (changed & HG_REGISTER(i))
      decoder->values[i] = i == target && !calls ? result : (HgKnownValue){0};
  }
}
