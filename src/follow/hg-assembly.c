/* Goes through assembly a line at a time, by its labels and its .loc directives. */
#include "follow/hg-assembly.h"

#include "arch/hg-arch.h"
#include "follow/runtime/hg-stand-ins.h"
#include "formats/hg-scanner.h"

typedef struct {
  GString *out;
  GHashTable *defined;
  const GRegex *uses_frame;
  const GRegex *drops_frame;
  gboolean marks_prologues; /* as clang does; with GCC one ends at the second .loc */
  guint places;             /* in this function so far */
  gboolean in_body;
  guint64 place; /* file and line */
  gboolean needs_hook;
  gboolean has_used_frame; /* since the last hook */
  gboolean in_inline_assembly;
} Rewriter;

static const char *const precise_stand_ins[] = {HG_PRECISE_STAND_INS, NULL};
static const char *const other_stand_ins[] = {HG_OTHER_STAND_INS, NULL};

static const char *const harmless_functions[] = {HG_HARMLESS_FUNCTIONS, NULL};

static void add_no_builtin(GStrvBuilder *options, const char *const *names) {
  for (; *names; names++) {
    g_autofree char *option = g_strconcat("-fno-builtin-", *names, NULL);
    g_strv_builder_add(options, option);
  }
}

/* Not for all functions: without its header, sqrt has the right type only as a built-in. */
void hg_assembly_keep_calls(GStrvBuilder *options) {
  add_no_builtin(options, precise_stand_ins);
  add_no_builtin(options, other_stand_ins);
}

static char *label_on(HgScanner line) {
  const HgWord word = hg_scanner_word(&line, ".");
  return word.length && word.text == line.start && *line.at == ':'
             ? g_strndup(word.text, word.length)
             : NULL;
}

void hg_assembly_list_names(const char *assembly, GHashTable *names) {
  for (HgScanner line = hg_scanner_new(assembly, strlen(assembly)); hg_scanner_next_line(&line);) {
    char *label = *line.start == '.' ? NULL : label_on(line);
    if (!label && hg_scanner_accept(&line, ".comm")) {
      const HgWord word = hg_scanner_word(&line, ".");
      label = g_strndup(word.text, word.length);
    }
    if (label)
      g_hash_table_add(names, label);
  }
}

static void take_place(Rewriter *self, HgScanner line) {
  guint64 numbers[2] = {0, 0};
  for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
    hg_scanner_skip_spaces(&line);
    hg_scan_digits(&line.at, line.end, 10, &numbers[i]);
  }
  const gboolean starts_body =
      self->marks_prologues ? g_strstr_len(line.at, line.end - line.at, "prologue_end") != NULL
                            : ++self->places == 2;
  const guint64 place = numbers[1] ? numbers[0] << 32 | numbers[1] : 0;
  self->in_body = self->in_body || starts_body;
  self->needs_hook = self->needs_hook || starts_body || place != self->place;
  self->place = place;
}

static gboolean has_stand_in(const Rewriter *self, const char *name) {
  return (g_strv_contains(precise_stand_ins, name) || g_strv_contains(other_stand_ins, name)) &&
         !g_hash_table_contains(self->defined, name);
}

static void copy_with_stand_ins(const Rewriter *self, HgScanner line) {
  const char *copied = line.start;
  while (line.at < line.end) {
    const HgWord word = hg_scanner_word(&line, ".");
    g_autofree char *name = g_strndup(word.text, word.length);
    if (has_stand_in(self, name)) {
      g_string_append(g_string_append_len(self->out, copied, word.text - copied),
                      HG_STAND_IN_PREFIX);
      copied = word.text;
    }
    line.at += word.length == 0 && line.at < line.end;
  }
  g_string_append_c(g_string_append_len(self->out, copied, line.end - copied), '\n');
}

static gboolean may_write_unseen(const Rewriter *self, HgScanner operand) {
  const HgWord word = hg_scanner_word(&operand, ".");
  g_autofree char *name = g_strndup(word.text, word.length);
  return !g_hash_table_contains(self->defined, name) && !g_strv_contains(precise_stand_ins, name) &&
         !g_strv_contains(harmless_functions, name) && !g_str_has_prefix(name, "__asan_load") &&
         !g_str_has_prefix(name, "__asan_store") && !g_str_has_prefix(name, "__tsan_");
}

static gboolean is_among(HgWord word, const char *const *choices) {
  while (*choices && !hg_word_is(word, *choices))
    choices++;
  return *choices != NULL;
}

static gboolean matches(const GRegex *regex, HgScanner line) {
  return g_regex_match_full(regex, line.at, line.end - line.at, 0, 0, NULL, NULL);
}

static void take_instruction(Rewriter *self, HgScanner line) {
  const gboolean uses_frame = matches(self->uses_frame, line);
  /* The hook at the return comes too late for what the last line did to the locals. */
  self->needs_hook = self->needs_hook || (self->has_used_frame && matches(self->drops_frame, line));
  const HgWord mnemonic = hg_scanner_word(&line, "");
  const gboolean returns = is_among(mnemonic, hg_arch.return_mnemonics);
  const gboolean calls = is_among(mnemonic, hg_arch.call_mnemonics);
  const gboolean unseen = calls && may_write_unseen(self, line);
  if (self->in_body && self->needs_hook && self->place && !returns) {
    g_string_append(self->out, hg_arch.line_hook);
    self->needs_hook = self->has_used_frame = FALSE;
  }
  self->has_used_frame = self->has_used_frame || uses_frame;
  if (returns && self->in_body)
    g_string_append(self->out, hg_arch.return_hook);
  g_string_append(self->out, unseen ? hg_arch.mark_unseen : "");
  copy_with_stand_ins(self, line);
  g_string_append(self->out, unseen ? hg_arch.mark_unseen : "");
}

/* Other labels mark places for the debugger, and nothing jumps to them. */
static gboolean is_jump_target(const Rewriter *self, const char *label) {
  return self->marks_prologues ? g_str_has_prefix(label, ".LBB")
                               : g_str_has_prefix(label, ".L") && g_ascii_isdigit(label[2]);
}

static void take_line(Rewriter *self, HgScanner line) {
  g_autofree char *label = label_on(line);
  HgScanner rest = line;
  if (hg_scanner_accept(&rest, hg_arch.inline_assembly_start))
    self->in_inline_assembly = TRUE;
  else if (hg_scanner_accept(&rest, hg_arch.inline_assembly_end))
    self->in_inline_assembly = FALSE;
  if (label && !g_str_has_prefix(label, ".L") && !self->in_inline_assembly)
    *self = (Rewriter){self->out, self->defined, self->uses_frame, self->drops_frame,
                       .marks_prologues = self->marks_prologues};
  else if (label)
    self->needs_hook = self->needs_hook || is_jump_target(self, label);
  else if (hg_scanner_accept(&rest, ".loc") && g_ascii_isspace(*rest.at))
    take_place(self, rest);

  hg_scanner_skip_spaces(&line);
  if (!label && g_ascii_isalpha(*line.at) && !self->in_inline_assembly)
    take_instruction(self, line);
  else if (hg_scanner_accept(&line, ".quad"))
    copy_with_stand_ins(self, line);
  else
    g_string_append_c(g_string_append_len(self->out, line.start, line.end - line.start), '\n');
}

GString *hg_assembly_add_hooks(const char *assembly, GHashTable *defined) {
  g_autoptr(GRegex) uses_frame = g_regex_new(hg_arch.uses_frame, G_REGEX_RAW, 0, NULL);
  g_autoptr(GRegex) drops_frame = g_regex_new(hg_arch.drops_frame, G_REGEX_RAW, 0, NULL);
  Rewriter self = {g_string_new(NULL), defined, uses_frame, drops_frame,
                   .marks_prologues = strstr(assembly, " prologue_end") != NULL};
  for (HgScanner line = hg_scanner_new(assembly, strlen(assembly)); hg_scanner_next_line(&line);)
    take_line(&self, line);
  return self.out;
}
