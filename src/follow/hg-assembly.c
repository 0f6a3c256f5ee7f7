/* Goes through assembly a line at a time, by its labels and its .loc directives. */
#include "follow/hg-assembly.h"

#include "arch/hg-arch.h"
#include "follow/hg-access-hooks.h"
#include "follow/hg-cxx-assembly.h"
#include "follow/hg-global-gaps.h"
#include "follow/runtime/hg-stand-ins.h"

#define LONGEST_HEADING 500

typedef struct {
  guint64 file;
  guint64 line;
  guint64 column;
} Place;

/* It starts as zeros with each function. */
typedef struct {
  guint places; /* so far */
  Place start;
  Place place;
  gboolean in_body;
  gboolean is_past_prologue;
  gboolean has_red_zones; /* or will have */
  gboolean is_in_heading;
  gboolean needs_hook;
  gboolean has_noted_arguments; /* or it is too late for that */
  gboolean has_landed;          /* the next instruction is where an exception lands */
  gboolean has_used_frame;      /* since the last hook */
  HgAccessHooks access_hooks;
} Function;

typedef struct {
  GString *out;
  GHashTable *own_names;
  GHashTable *globals;
  const HgCxxLabels *cxx;
  gboolean marks_prologues; /* as clang does; with GCC one ends at the second .loc */
  Function function;
  HgGlobalGaps gaps;
} Rewriter;

static const char *const precise_stand_ins[] = {HG_PRECISE_STAND_INS, NULL};
static const char *const other_stand_ins[] = {HG_OTHER_STAND_INS, NULL};
static const char *const built_in_stand_ins[] = {HG_BUILT_IN_STAND_INS, NULL};
static const char *const cxx_stand_ins[] = {HG_CXX_STAND_INS, NULL};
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

/* Empty if there is none. */
static HgWord label_on(HgScanner line) {
  const HgWord word = hg_scanner_word(&line, HG_IN_SYMBOLS);
  return word.text == line.start && *line.at == ':' ? word : (HgWord){line.start, 0};
}

static gboolean is_defined(const Rewriter *self, const char *name) {
  return g_hash_table_contains(self->own_names, name) || g_hash_table_contains(self->globals, name);
}

static Place read_place(HgScanner *line) {
  guint64 numbers[3] = {0};
  for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++) {
    hg_scanner_skip_spaces(line);
    hg_scan_digits(&line->at, line->end, 10, &numbers[i]);
  }
  return (Place){numbers[0], numbers[1], numbers[2]};
}

/* GCC puts there what it does to set up red zones and to take them down. */
static gboolean is_in_heading(const Function *function, Place place) {
  const Place start = function->start;
  if (!function->access_hooks.has_red_zones || place.file != start.file)
    return FALSE;
  if (function->in_body)
    return place.line == start.line && place.column == start.column;
  return place.line < start.line || (place.line == start.line && place.column < start.column &&
                                     start.column - place.column < LONGEST_HEADING);
}

static void take_place(Rewriter *self, HgScanner line) {
  Function *function = &self->function;
  const Place place = read_place(&line);
  function->is_in_heading = !self->marks_prologues && is_in_heading(function, place);
  if (function->is_in_heading)
    return;
  function->start = function->places++ ? function->start : place;
  function->is_past_prologue |=
      self->marks_prologues ? g_strstr_len(line.at, line.end - line.at, "prologue_end") != NULL
                            : function->places == 2;
  /* With a structure for an argument, clang ends its prologue before it sets up the red zones. */
  const gboolean starts_body = !function->in_body && function->is_past_prologue &&
                               function->has_red_zones == function->access_hooks.has_red_zones;
  function->in_body = function->in_body || starts_body;
  function->needs_hook = function->needs_hook || starts_body ||
                         place.line != function->place.line || place.file != function->place.file;
  function->place = place;
}

static gboolean has_stand_in(const Rewriter *self, const char *name) {
  return (g_strv_contains(precise_stand_ins, name) || g_strv_contains(other_stand_ins, name) ||
          g_strv_contains(built_in_stand_ins, name) || g_strv_contains(cxx_stand_ins, name)) &&
         !is_defined(self, name);
}

static void copy_with_stand_ins(const Rewriter *self, HgScanner line) {
  const char *copied = line.start;
  while (line.at < line.end) {
    const HgWord word = hg_scanner_word(&line, ".");
    const gboolean is_register = word.text > line.start && word.text[-1] == '%';
    g_autofree char *name = is_register ? NULL : g_strndup(word.text, word.length);
    if (name && word.length > 2 && has_stand_in(self, name)) {
      g_string_append(g_string_append_len(self->out, copied, word.text - copied),
                      HG_STAND_IN_PREFIX);
      copied = word.text;
    }
    line.at += word.length == 0 && line.at < line.end;
  }
  g_string_append_c(g_string_append_len(self->out, copied, line.end - copied), '\n');
}

static void copy(const Rewriter *self, HgScanner line) {
  g_string_append_c(g_string_append_len(self->out, line.start, line.end - line.start), '\n');
}

static char *name_callee(const HgInstruction *call) {
  return g_strndup(call->operand.text, MIN(strcspn(call->operand.text, "@"), call->operand.length));
}

static HgCallee classify_callee(const Rewriter *self, const HgInstruction *call) {
  g_autofree char *name = name_callee(call);
  if (g_hash_table_contains(self->cxx->templates, name))
    return HG_CALLEE_TEMPLATE;
  if (call->is_indirect || is_defined(self, name))
    return HG_CALLEE_OWN;
  if (g_str_has_prefix(name, "__ubsan_") ||
      (g_str_has_prefix(name, "__asan_") && !g_str_has_prefix(name, "__asan_mem")))
    return HG_CALLEE_CHECKER;
  return g_str_has_prefix(name, "__asan_") || has_stand_in(self, name) ||
                 g_strv_contains(harmless_functions, name)
             ? HG_CALLEE_KNOWN
             : HG_CALLEE_LIBRARY;
}

static void describe_call(const Rewriter *self, HgAssemblyLine *line) {
  g_autofree char *name = name_callee(&line->instruction);
  line->callee = classify_callee(self, &line->instruction);
  line->has_known_site =
      line->callee == HG_CALLEE_LIBRARY && hg_cxx_describe_call(name, &line->library_site);
  line->callee = line->has_known_site ? HG_CALLEE_KNOWN : line->callee;
  line->check = hg_cxx_choose_check(name);
  if (line->is_in_template && line->check < HG_CHECK_VECTOR_HAS_ANY)
    line->check = HG_CHECK_NOTHING;
}

static gboolean may_write_unseen(const HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  if (instruction->action != HG_ACTION_CALL)
    return instruction->stores && !instruction->size;
  g_autofree char *name = name_callee(instruction);
  return instruction->is_indirect || line->callee == HG_CALLEE_LIBRARY || line->has_known_site ||
         (line->callee == HG_CALLEE_KNOWN &&
          (g_strv_contains(other_stand_ins, name) || g_strv_contains(cxx_stand_ins, name)));
}

/* The library's frames have no hooks to take their red zones away after an exception. And it may
 * well index past an array of its own, but for the one in a std::array. */
static gboolean is_unwanted_check(const Function *function, const HgAssemblyLine *line) {
  const HgWord name = function->access_hooks.function;
  return line->is_in_template && (hg_instruction_marks_red_zone(&line->instruction) ||
                                  (line->callee == HG_CALLEE_CHECKER &&
                                   !(g_str_has_prefix(line->instruction.operand.text, "__ubsan") &&
                                     g_strstr_len(name.text, (gssize)name.length, "array"))));
}

static void take_instruction(Rewriter *self, const HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  Function *function = &self->function;
  const gboolean returns = instruction->action == HG_ACTION_RETURN;
  const gboolean unseen = may_write_unseen(line);
  if (function->has_landed)
    hg_access_hooks_land(self->out);
  function->needs_hook |= function->has_landed;
  function->has_landed = FALSE;
  if (is_unwanted_check(function, line))
    return;
  /* The hook at the return comes too late for what the last line did to the locals. */
  function->needs_hook |= function->has_used_frame && instruction->drops_frame;
  if (function->in_body && function->needs_hook && function->place.line && !returns &&
      !(function->is_in_heading && !instruction->drops_frame)) {
    g_string_append(self->out, hg_arch.line_hook);
    function->needs_hook = function->has_used_frame = FALSE;
  }
  function->has_used_frame |=
      instruction->memory || instruction->address || instruction->action == HG_ACTION_CALL;
  if (returns && function->in_body)
    g_string_append(self->out, hg_arch.return_hook);
  hg_access_hooks_before(&function->access_hooks, line, function->in_body, self->out);
  g_string_append(self->out, unseen ? hg_arch.mark_unseen : "");
  if (instruction->action == HG_ACTION_CALL || instruction->names_symbol)
    copy_with_stand_ins(self, line->text);
  else
    copy(self, line->text);
  g_string_append(self->out, unseen ? hg_arch.mark_unseen : "");
  hg_access_hooks_after(&function->access_hooks, line, function->in_body, self->out);
}

/* Other labels mark places for the debugger, and nothing jumps to them. */
static gboolean is_jump_target(const Rewriter *self, const char *label) {
  return self->marks_prologues ? g_str_has_prefix(label, ".LBB")
                               : g_str_has_prefix(label, ".L") && g_ascii_isdigit(label[2]);
}

static gboolean is_among(GHashTable *set, HgWord label) {
  g_autofree char *name = g_hash_table_size(set) ? g_strndup(label.text, label.length) : NULL;
  return name && g_hash_table_contains(set, name);
}

static void take_label(Rewriter *self, HgWord label) {
  self->function.needs_hook |= is_jump_target(self, label.text);
  self->function.has_landed |= is_among(self->cxx->landing_pads, label);
}

static gboolean has_red_zones(const HgAssemblyLine *label, const HgAssemblyLine *end) {
  for (const HgAssemblyLine *line = label + 1; line < end && !line->starts_function; line++) {
    if (hg_instruction_starts_red_zones(&line->instruction))
      return TRUE;
  }
  return FALSE;
}

/* clang keeps the address of an object that is passed by value only in its register, and says so.
 */
static gboolean is_argument_note(const HgAssemblyLine *line) {
  HgScanner rest = line->text;
  return hg_scanner_accept(&rest, "#DEBUG_VALUE") &&
         g_strstr_len(rest.at, rest.end - rest.at, "+0]");
}

static void take_line(Rewriter *self, const HgAssemblyLine *line, const HgAssemblyLine *end) {
  HgScanner rest = line->text;
  if (!line->is_inline_assembly &&
      hg_global_gaps_take(&self->gaps, line->text, line->label, self->out))
    return;
  if (line->starts_function)
    self->function = (Function){.has_red_zones = has_red_zones(line, end),
                                .access_hooks = {.function = line->label}};
  else if (line->label.length)
    take_label(self, line->label);
  else if (!line->is_in_template && hg_scanner_accept(&rest, ".loc") && g_ascii_isspace(*rest.at))
    take_place(self, rest);

  if (!line->is_in_template && !self->function.has_noted_arguments && is_argument_note(line)) {
    hg_access_hooks_note_arguments(self->out);
    self->function.has_noted_arguments = TRUE;
  }
  self->function.has_noted_arguments |= line->instruction.action != HG_ACTION_NONE;
  if (line->instruction.action)
    take_instruction(self, line);
  else if (hg_scanner_accept(&rest, ".quad"))
    copy_with_stand_ins(self, line->text);
  else
    copy(self, line->text);
  if (self->function.in_body && hg_scanner_accept(&rest, "#NO_APP"))
    g_string_append(self->out, hg_arch.mark_unseen);
}

static void find_jump_targets(const Rewriter *self, GArray *lines) {
  g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  HgAssemblyLine *first = &g_array_index(lines, HgAssemblyLine, 0);
  /* Backwards, since only jumps forward are followed. */
  for (HgAssemblyLine *line = first + lines->len; line-- > first;) {
    const HgWord operand = line->instruction.operand;
    if (line->label.length && is_jump_target(self, line->label.text))
      g_hash_table_insert(targets, g_strndup(line->label.text, line->label.length), line);
    if (line->instruction.action != HG_ACTION_JUMP)
      continue;
    g_autofree char *label = g_strndup(operand.text, operand.length);
    const HgAssemblyLine *target = g_hash_table_lookup(targets, label);
    line->jump_target = target ? (guint)(target - first) : 0;
  }
}

/* With a line of 0 unless it is a .loc. */
static Place place_on(const HgAssemblyLine *line) {
  HgScanner rest = line->text;
  return hg_scanner_accept(&rest, ".loc") && g_ascii_isspace(*rest.at) ? read_place(&rest)
                                                                       : (Place){0};
}

/* g++ gives parts of some statements the place of their function's closing brace. Those are known
 * by running on into an earlier line. */
static void blank_stray_places(GArray *lines) {
  Place end = {0};
  gboolean seeks_end = FALSE;
  gboolean runs_on = FALSE;
  for (guint i = lines->len; i-- > 0;) {
    HgAssemblyLine *line = &g_array_index(lines, HgAssemblyLine, i);
    const Place place = line->is_in_template ? (Place){0} : place_on(line);
    const HgAction action = line->instruction.action;
    seeks_end = seeks_end || action == HG_ACTION_RETURN;
    runs_on =
        runs_on && action != HG_ACTION_JUMP && action != HG_ACTION_RETURN && !line->starts_function;
    if (!place.line)
      continue;
    end = seeks_end ? place : end;
    seeks_end = FALSE;
    if (place.file != end.file || place.line != end.line || place.column != end.column)
      runs_on = place.line < end.line;
    else if (runs_on)
      line->text.at = line->text.end = line->text.start;
  }
}

static GArray *read_lines(const Rewriter *self, const char *assembly) {
  GArray *lines = g_array_new(FALSE, FALSE, sizeof(HgAssemblyLine));
  HgDecoder decoder = {0};
  gboolean is_inline = FALSE;
  gboolean is_in_template = FALSE;
  for (HgScanner text = hg_scanner_new(assembly, strlen(assembly)); hg_scanner_next_line(&text);) {
    HgScanner rest = text;
    is_inline = is_inline || hg_scanner_accept(&rest, "#APP");
    HgAssemblyLine line = {text, label_on(text), .is_inline_assembly = is_inline};
    line.starts_function = line.label.length && !g_str_has_prefix(text.start, ".L") && !is_inline;
    is_in_template =
        line.starts_function ? is_among(self->cxx->templates, line.label) : is_in_template;
    line.is_in_template = is_in_template;
    decoder = line.starts_function ? (HgDecoder){0} : decoder;
    hg_scanner_skip_spaces(&rest);
    if (!line.label.length && g_ascii_isalpha(*rest.at) && !is_inline)
      line.instruction = hg_arch.decode(&decoder, rest);
    /* With clang such a load is always the program's own, through a pointer to a wider type. */
    line.instruction.may_overhang &= !self->marks_prologues;
    if (line.instruction.action == HG_ACTION_CALL)
      describe_call(self, &line);
    is_inline = is_inline && !hg_scanner_accept(&rest, "#NO_APP");
    g_array_append_val(lines, line);
  }
  return lines;
}

GString *hg_assembly_add_hooks(const char *assembly, GHashTable *own_names, GHashTable *globals,
                               gboolean is_cxx) {
  g_auto(HgCxxLabels) cxx = hg_cxx_labels_new(is_cxx ? assembly : NULL);
  Rewriter self = {g_string_new(NULL), own_names, globals, &cxx,
                   .marks_prologues = strstr(assembly, " prologue_end") != NULL};
  g_autoptr(GArray) lines = read_lines(&self, assembly);
  if (is_cxx && !self.marks_prologues)
    blank_stray_places(lines);
  find_jump_targets(&self, lines);
  hg_value_flow_trace(lines);
  for (guint i = 0; i < lines->len; i++)
    take_line(&self, &g_array_index(lines, HgAssemblyLine, i),
              &g_array_index(lines, HgAssemblyLine, lines->len));
  return self.out;
}
