/* Finds where each global's data end in assembly, and lists the globals for the runtime. */
#include "follow/hg-global-gaps.h"

#include "follow/runtime/hg-site.h"

#define LIST_GLOBAL "\t.pushsection " HG_GLOBALS_SECTION ",\"a\"\n\t.quad %.*s, %s\n\t.popsection\n"

static gboolean is_among(HgWord word, const char *const *choices) {
  while (*choices && !hg_word_is(word, *choices))
    choices++;
  return *choices != NULL;
}

static void end_object(HgGlobalGaps *self, GString *out) {
  g_autofree char *size =
      g_strdup_printf(".Lend.%.*s - %.*s", (int)self->object.length, self->object.text,
                      (int)self->object.length, self->object.text);
  g_string_append_printf(out, ".Lend.%.*s:\n\t.zero %d\n" LIST_GLOBAL, (int)self->object.length,
                         self->object.text, HG_GLOBAL_GAP, (int)self->object.length,
                         self->object.text, size);
  self->is_in_object = FALSE;
}

/* ".comm name,size,alignment" leaves its place to the linker. */
static gboolean widen_common(HgScanner line, GString *out) {
  const HgWord name = hg_scanner_word(&line, ".");
  const HgWord size = hg_scanner_accept(&line, ",") ? hg_scanner_word(&line, "") : (HgWord){0};
  if (!name.length || !size.length)
    return FALSE;
  g_autofree char *bytes = g_strndup(size.text, size.length);
  g_string_append_printf(out, "\t.comm %.*s,%s+%d%.*s\n" LIST_GLOBAL, (int)name.length, name.text,
                         bytes, HG_GLOBAL_GAP, (int)(line.end - line.at), line.at, (int)name.length,
                         name.text, bytes);
  return TRUE;
}

gboolean hg_global_gaps_take(HgGlobalGaps *self, HgScanner line, HgWord label, GString *out) {
  static const char *const data[] = {".byte", ".value", ".short",  ".long",  ".quad", ".octa",
                                     ".zero", ".ascii", ".string", ".asciz", NULL};
  static const char *const sections[] = {".data", ".bss", ".rodata", NULL};
  if (!hg_scanner_accept(&(HgScanner){.at = line.at, .end = line.end}, ".") && !label.length)
    return FALSE;
  const HgWord directive = hg_scanner_word(&line, ".");
  if (self->is_in_object && !is_among(directive, data))
    end_object(self, out);
  if (label.length)
    self->is_in_object = self->is_in_data && *label.text != '.' &&
                         label.length == self->object.length &&
                         memcmp(label.text, self->object.text, label.length) == 0;
  else if (hg_word_is(directive, ".type"))
    self->object = hg_scanner_word(&line, ".");
  else if (hg_word_is(directive, ".section"))
    self->is_in_data = is_among(hg_scanner_word(&line, "."), sections);
  else if (hg_word_is(directive, ".text") || is_among(directive, sections))
    self->is_in_data = is_among(directive, sections);
  return hg_word_is(directive, ".comm") && widen_common(line, out);
}
