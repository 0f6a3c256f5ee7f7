/* Respells arm64 assembly so that hooks can be added to it a line at a time. It still does the
 * same.
 *
 * A prologue saves registers in the midst of the new frame, which therefore cannot be filled
 * afterwards. So each function first moves the stack pointer over its whole frame and back. */
#include "arch/aarch64/hg-instructions.h"

#define MOST_SAVES 24
#define LOWEST_SINGLE_OFFSET (-256)

typedef struct {
  guint64 size;
  guint64 link_depth; /* from the top of the frame down to the frame pointer; 0 without one */
  HgArmLine saves[MOST_SAVES];
  guint save_count;
} Prologue;

static gboolean is_instruction(HgScanner line) {
  const HgWord word = hg_scanner_word(&line, ".$");
  return word.length && word.text > line.start && g_ascii_isalpha(*word.text);
}

static gboolean are_equal(HgWord a, HgWord b) {
  return a.length == b.length && (!a.length || memcmp(a.text, b.text, a.length) == 0);
}

/* Of a load or a store. */
static HgWord memory_of(const HgArmLine *line) {
  return line->operands[hg_arm_word_has(line->operands[1], "[") ? 1 : 2];
}

static gboolean take_save(Prologue *self, const HgArmLine *line) {
  const HgArmAddress address = hg_arm_address(memory_of(line));
  const HgArmRegister saved = hg_arm_register(line->operands[0]);
  if (!hg_word_is(address.base, "sp") || saved.number == NO_REGISTER ||
      saved.size != sizeof(guint64) ||
      !(HG_REGISTER(saved.number) & (KEPT_BY_CALLS | HG_REGISTER(FRAME_POINTER))) ||
      self->save_count == MOST_SAVES)
    return FALSE;
  self->size -= address.updates_base ? (guint64)address.offset : 0;
  self->saves[self->save_count++] = *line;
  return TRUE;
}

/* FALSE once the prologue is over. */
static gboolean take_instruction(Prologue *self, HgDecoder *decoder, HgScanner text) {
  const HgArmLine line = hg_arm_split(text);
  const guint target = hg_arm_register(line.operands[0]).number;
  HgKnownValue amount = hg_arm_value_of(decoder, line.operands[2]);
  gint64 number = 0;
  amount.number = hg_arm_shifted_number(&line, 2, &number) ? (guint64)number : amount.number;
  hg_arm_decode(decoder, text);
  if (hg_arm_is(&line, "stp") || hg_arm_is(&line, "str"))
    return take_save(self, &line);
  /* clang goes by way of another register if it is to align the frame. */
  if (hg_arm_is(&line, "sub") && amount.kind == HG_VALUE_NUMBER &&
      (hg_word_is(line.operands[1], "sp") || are_equal(line.operands[0], line.operands[1]))) {
    self->size += amount.number;
    return TRUE;
  }
  if (target == FRAME_POINTER)
    self->link_depth = self->size - amount.number;
  /* GCC builds a large size in a register. */
  return target == FRAME_POINTER ||
         (g_str_has_prefix(line.mnemonic, "mov") && hg_arm_number(line.operands[1], &number));
}

static void read_prologue(Prologue *self, HgScanner line) {
  HgDecoder decoder = {0};
  self->size = self->link_depth = self->save_count = 0;
  /* A .loc comes before the body. */
  for (HgScanner rest = line; !hg_scanner_accept(&rest, ".loc") &&
                              (!is_instruction(line) || take_instruction(self, &decoder, line)) &&
                              hg_scanner_next_line(&line);)
    rest = line;
}

/* x16 is free at the start of a function. */
static void announce_frame(const Prologue *self, GString *out) {
  const guint size = (guint)MIN(self->size, G_MAXINT32 - 15);
  if (self->link_depth)
    g_string_append_printf(out,
                           "\tmov x16, %u\n\tmovk x16, %u, lsl 16\n"
                           "\tsub sp, sp, x16 " FRAME_NOTE "%u[sp, %u]\n\tadd sp, sp, x16\n",
                           size & G_MAXUINT16, size >> 16, size,
                           size - (guint)MIN(self->link_depth, size));
}

static gboolean saves_or_restores(const Prologue *self, const HgArmLine *line) {
  const HgWord memory = memory_of(line);
  const gboolean is_popped = line->count && !hg_arm_word_has(line->operands[line->count - 1], "[");
  for (guint i = 0; i < self->save_count && hg_word_is(hg_arm_address(memory).base, "sp"); i++) {
    if (are_equal(self->saves[i].operands[0], line->operands[0]) &&
        (is_popped || are_equal(memory_of(&self->saves[i]), memory)))
      return TRUE;
  }
  return FALSE;
}

/* Each of the two values has its own way to go, and may be set or not. */
static gboolean split_pair(const HgArmLine *line, GString *out) {
  const HgArmAddress address = hg_arm_address(line->operands[2]);
  const gboolean extends = hg_arm_is(line, "ldpsw");
  if (!(extends || hg_arm_is(line, "ldp") || hg_arm_is(line, "stp")) || line->count != 3 ||
      !address.is_plain || address.updates_base || address.offset < LOWEST_SINGLE_OFFSET)
    return FALSE;
  const HgArmRegister first = hg_arm_register(line->operands[0]);
  const guint size = extends ? sizeof(gint32) : first.size;
  /* The base is overwritten last. */
  const guint start =
      *line->mnemonic == 'l' && first.number == hg_arm_register(address.base).number;
  for (guint k = 0; k < 2; k++) {
    const HgWord moved = line->operands[k ^ start];
    g_string_append_printf(out, "\t%.2sr%s %.*s, [%.*s, #%d] %.*s\n", line->mnemonic,
                           extends ? "sw" : "", (int)moved.length, moved.text,
                           (int)address.base.length, address.base.text,
                           (int)address.offset + (int)((k ^ start) * size),
                           (int)line->comment.length, line->comment.text);
  }
  return TRUE;
}

/* A branch on one bit reaches only 32 KiB, which hooks soon fill. */
static gboolean lengthen_branch(const HgArmLine *line, GString *out) {
  const HgWord *operands = line->operands;
  if (!hg_arm_is(line, "tbz") && !hg_arm_is(line, "tbnz"))
    return FALSE;
  g_string_append_printf(out, "\t%s %.*s, %.*s, .+8; b %.*s\n",
                         hg_arm_is(line, "tbz") ? "tbnz" : "tbz", (int)operands[0].length,
                         operands[0].text, (int)operands[1].length, operands[1].text,
                         (int)operands[2].length, operands[2].text);
  return TRUE;
}

static gboolean respell_instruction(const Prologue *prologue, HgScanner text, GString *out) {
  const HgArmLine line = hg_arm_split(text);
  if (!saves_or_restores(prologue, &line))
    return split_pair(&line, out) || lengthen_branch(&line, out);
  g_string_append(g_string_append_len(out, text.start, text.end - text.start), " " SAVED_NOTE "\n");
  return TRUE;
}

/* As on other processors. */
static gboolean respell_directive(HgScanner line, GString *out) {
  static const char *const spellings[][2] = {{".xword", "\t.quad"},
                                             {".word", "\t.long"},
                                             {".hword", "\t.short"},
                                             {".global", "\t.globl"},
                                             {"//APP", "#APP"},
                                             {"//NO_APP", "#NO_APP"},
                                             {"//DEBUG_VALUE", "#DEBUG_VALUE"}};
  const HgWord word = hg_scanner_word(&line, "./");
  for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
    if (hg_word_is(word, spellings[i][0])) {
      g_string_append_printf(out, "%s%.*s\n", spellings[i][1], (int)(line.end - line.at), line.at);
      return TRUE;
    }
  }
  return FALSE;
}

char *hg_arm_respell(const char *assembly) {
  GString *out = g_string_sized_new(strlen(assembly));
  Prologue prologue = {0};
  gboolean is_inline = FALSE;
  gboolean is_at_start = FALSE;
  for (HgScanner line = hg_scanner_new(assembly, strlen(assembly)); hg_scanner_next_line(&line);) {
    HgScanner rest = line;
    is_at_start = is_at_start || (!is_inline && hg_scanner_accept(&rest, ".cfi_startproc"));
    if (hg_scanner_accept(&rest, "#") || hg_scanner_accept(&rest, "//"))
      is_inline =
          hg_scanner_accept(&rest, "APP") || (is_inline && !hg_scanner_accept(&rest, "NO_APP"));
    const gboolean is_code = !is_inline && is_instruction(line);
    if (is_code && is_at_start) {
      read_prologue(&prologue, line);
      announce_frame(&prologue, out);
      is_at_start = FALSE;
    }
    if (!(is_code ? respell_instruction(&prologue, line, out) : respell_directive(line, out)))
      g_string_append_c(g_string_append_len(out, line.start, line.end - line.start), '\n');
  }
  return g_string_free(out, FALSE);
}
