/* Writes the call of a hook in arm64 assembly. No instruction in one changes the flags. */
#include "arch/aarch64/hg-instructions.h"

/* What a call keeps on the stack: x0, x1 and the link register. */
#define KEPT_BYTES 32
#define LARGEST_IMMEDIATE 4095

static void set_x1(GString *out, guint32 number) {
  g_string_append_printf(out, "\tmov w1, %u\n", number & G_MAXUINT16);
  if (number > G_MAXUINT16)
    g_string_append_printf(out, "\tmovk w1, %u, lsl 16\n", number >> 16);
}

static void add_to_x0(GString *out, gint64 amount) {
  const char *operation = amount < 0 ? "sub" : "add";
  const guint32 size = (guint32)ABS(amount);
  if (size > LARGEST_IMMEDIATE) {
    set_x1(out, size);
    g_string_append_printf(out, "\t%s x0, x0, x1\n", operation);
  } else if (size) {
    g_string_append_printf(out, "\t%s x0, x0, %u\n", operation, size);
  }
}

void hg_arm_append_hook(GString *out, const char *hook, HgWord operand, guint32 number) {
  const HgArmAddress address = hg_arm_address(operand);
  const HgWord base = address.base.length ? address.base : operand;
  g_string_append(out, "\tstp x0, x1, [sp, -" G_STRINGIFY(KEPT_BYTES) "]!\n\tstr x30, [sp, 16]\n");
  if (address.is_plain || !address.base.length)
    g_string_append_printf(out, "\tmov x0, %.*s\n", (int)base.length, base.text);
  else
    g_string_append_printf(out, "\tadd x0, %.*s, %.*s\n", (int)base.length, base.text,
                           (int)address.rest.length, address.rest.text);
  add_to_x0(out,
            (address.is_plain ? address.offset : 0) + (hg_word_is(base, "sp") ? KEPT_BYTES : 0));
  set_x1(out, number);
  g_string_append_printf(out, "\tbl __heapgrid_%s\n\tldr x30, [sp, 16]\n\tldp x0, x1, [sp], %d\n",
                         hook, KEPT_BYTES);
}
