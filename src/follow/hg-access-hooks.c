/* Chooses the hooks for an instruction.
 *
 * The compiler's address sanitizer lays out a frame's arrays between red zones, in an area that
 * starts with three words: a mark, a description of the variables, and the function. */
#include "follow/hg-access-hooks.h"

#include "arch/hg-arch.h"

#define AREA_MARK 1102416563
#define RETIRED_AREA_MARK 1172321806
#define AREA_HEADER_WORDS 3
#define LARGEST_MAP_OFFSET (1 << 24)

static HgWord word_of(const char *text) {
  return (HgWord){text, strlen(text)};
}

static void add_hook(GString *out, const char *hook, guint32 number) {
  hg_arch.append_hook(out, hook, word_of(hg_arch.top_of_stack), number);
}

static void add_access(GString *out, HgWord operand, HgAccessSite site) {
  static const char *const quick_hooks[] = {
      [1] = "access1", [2] = "access2", [4] = "access4", [8] = "access8"};
  static const char *const library_loads[] = {
      [1] = "library_load1", [2] = "library_load2", [4] = "library_load4", [8] = "library_load8"};
  const char *const *hooks = site.is_in_library && !site.stores ? library_loads : quick_hooks;
  const char *hook = site.size < G_N_ELEMENTS(quick_hooks) ? hooks[site.size] : NULL;
  if (site.size)
    hg_arch.append_hook(out, hook ? hook : "access", operand, site.number);
}

gboolean hg_instruction_starts_red_zones(const HgInstruction *instruction) {
  return instruction->stores && instruction->memory != HG_MEMORY_SPILL &&
         instruction->number == AREA_MARK;
}

gboolean hg_instruction_marks_red_zone(const HgInstruction *instruction) {
  return instruction->stores && instruction->displacement - HG_RED_ZONE_MAP < LARGEST_MAP_OFFSET;
}

void hg_access_hooks_note_arguments(GString *out) {
  add_hook(out, "arguments", 0);
}

void hg_access_hooks_land(GString *out) {
  add_hook(out, "land", 0);
}

/* Whether it is the compiler's own writing, to the area's first words or to the map of red zones.
 */
static gboolean take_bookkeeping(HgAccessHooks *self, const HgInstruction *instruction,
                                 gboolean in_body, GString *out) {
  if (!in_body && hg_instruction_starts_red_zones(instruction)) {
    hg_arch.append_hook(out, "guard", instruction->operand, 0);
    self->has_red_zones = self->awaits_description = TRUE;
    self->header_words = AREA_HEADER_WORDS;
  }
  if (self->awaits_description && instruction->constant.length &&
      *instruction->constant.text == '.') {
    g_string_append_printf(
        out, "\t.pushsection " HG_FRAMES_SECTION ",\"a\"\n\t.quad %.*s, %.*s\n\t.popsection\n",
        (int)self->function.length, self->function.text, (int)instruction->constant.length,
        instruction->constant.text);
    self->awaits_description = FALSE;
  }
  if (!instruction->stores || !self->has_red_zones || instruction->memory == HG_MEMORY_SPILL)
    return FALSE;
  if (self->header_words)
    return self->header_words-- > 0;
  return instruction->number == RETIRED_AREA_MARK || hg_instruction_marks_red_zone(instruction);
}

static void add_library_call(const HgAccessHooks *self, const HgInstruction *call, GString *out) {
  HgLibrarySite site = {.has_target = call->is_indirect && !call->loads,
                        .has_pointer = call->is_indirect && call->loads,
                        .may_return_object =
                            (self->written & ~self->used_up & hg_arch.result_address) != 0};
  /* A register further on that is not written holds what some earlier line left there. */
  for (guint i = 0;
       i < hg_arch.argument_count && self->written & HG_REGISTER(hg_arch.argument_order[i]); i++) {
    if (!(self->used_up & HG_REGISTER(hg_arch.argument_order[i])))
      site.arguments = (i + 1) & 15U;
  }
  if (call->is_indirect)
    hg_arch.append_hook(out, "library_call", call->operand, site.number);
  else if (site.arguments || site.may_return_object || g_str_has_prefix(call->operand.text, "_Z"))
    add_hook(out, "library_call", site.number);
}

static gboolean makes_frame(const HgAccessHooks *self, const HgInstruction *instruction,
                            gboolean in_body) {
  return !in_body && !self->has_frame && instruction->frame_bytes;
}

void hg_access_hooks_before(HgAccessHooks *self, const HgAssemblyLine *line, gboolean in_body,
                            GString *out) {
  const HgInstruction *instruction = &line->instruction;
  const HgRangeSite range = {.unit = instruction->size & 15U,
                             .repeats = instruction->repeats != FALSE};
  if (!line->is_in_template && take_bookkeeping(self, instruction, in_body, out))
    return;
  if (line->check)
    add_hook(out, "container", line->check);
  add_access(out, instruction->operand, line->site);
  if (in_body)
    add_access(out, word_of(hg_arch.next_on_stack), line->push_site);
  if (instruction->action == HG_ACTION_COPY_RANGE)
    add_hook(out, "copy_range", range.number);
  else if (instruction->action == HG_ACTION_FILL_RANGE)
    add_hook(out, "fill_range", range.number);
  else if (instruction->action == HG_ACTION_RETURN && self->has_frame)
    add_hook(out, "leave", 0);
  else if (line->has_known_site)
    add_hook(out, "library_call", line->library_site.number);
  else if (instruction->action == HG_ACTION_CALL &&
           (instruction->is_indirect || line->callee == HG_CALLEE_LIBRARY))
    add_library_call(self, instruction, out);
}

void hg_access_hooks_after(HgAccessHooks *self, const HgAssemblyLine *line, gboolean in_body,
                           GString *out) {
  const HgInstruction *instruction = &line->instruction;
  if (line->check == HG_CHECK_VECTOR_INDEX || line->check == HG_CHECK_DEQUE_INDEX)
    hg_arch.append_hook(out, "element", word_of(hg_arch.result), 0);
  if (!line->is_in_template && makes_frame(self, instruction, in_body)) {
    hg_arch.append_hook(out, "enter", instruction->frame_link,
                        (guint32)MIN(instruction->frame_bytes, G_MAXINT32));
    self->has_frame = TRUE;
  }
  if (!in_body && self->has_frame && instruction->aligns_frame)
    add_hook(out, "align", 0);
  if (!in_body && self->has_frame && instruction->kept_argument.length)
    hg_arch.append_hook(out, "kept_argument", instruction->kept_argument,
                        (guint32)__builtin_ctzll(instruction->writes));
  if (instruction->action == HG_ACTION_CALL && line->callee != HG_CALLEE_CHECKER)
    self->written = 0;
  self->written |= instruction->writes;
  if (instruction->memory != HG_MEMORY_SPILL)
    self->used_up |= (instruction->reads | instruction->address) & hg_arch.scratch_arguments;
  self->used_up &= ~instruction->writes;
}
