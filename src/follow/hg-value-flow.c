/* Without optimization a value stays in registers only within its statement. So a short walk from
 * each load finds the instruction that uses it or stores it. */
#include "follow/hg-value-flow.h"

#include "arch/hg-arch.h"

#define LONGEST_WALK 400
#define MOST_SPILLS 4

typedef struct {
  GArray *lines;
  guint32 next_channel;
} Flow;

typedef struct {
  HgRegisters registers;
  HgRegisters newest; /* the last that it went to; the others are mostly just left behind */
  HgWord spills[MOST_SPILLS];
  guint spill_count;
  gboolean is_changed;
  gboolean may_be_address; /* it was at most added to */
  gboolean has_passed_call;
  HgUse use;
  HgAccessSite *store; /* where it ends, */
  guint32 channel;     /* or else the channel by which it leaves the function */
} Value;

static HgAssemblyLine *line_at(const Flow *self, guint index) {
  return &g_array_index(self->lines, HgAssemblyLine, index);
}

static gboolean is_spilled_at(const Value *value, HgWord operand) {
  for (guint i = 0; i < value->spill_count; i++) {
    if (value->spills[i].length == operand.length &&
        memcmp(value->spills[i].text, operand.text, operand.length) == 0)
      return TRUE;
  }
  return FALSE;
}

/* The first use tells what the program meant. */
static void note_use(Value *value, HgUse use) {
  value->use = value->use ? value->use : use;
}

static void note_action(Value *value, HgAction action) {
  if (action == HG_ACTION_MOVE)
    return;
  note_use(value, action == HG_ACTION_PACK ? HG_USE_PACKED : HG_USE_COMPUTED);
  value->is_changed = TRUE;
  value->may_be_address = value->may_be_address && action == HG_ACTION_ADD;
}

/* The channel of the first of these registers, which are all for arguments or all for results. */
static guint32 channel_of(guint32 first, HgRegisters registers) {
  const HgRegisters all = first == HG_FIRST_RESULT_CHANNEL ? hg_arch.results : hg_arch.arguments;
  return first + (guint32)__builtin_popcountll(all & ((registers & -registers) - 1));
}

/* Each of these returns whether the walk goes on. */

static gboolean pass_call(Value *value, HgCallee callee) {
  const HgRegisters passed = value->registers & value->newest & hg_arch.arguments;
  /* Such a call is mostly jumped over, and the compiler keeps nothing where it would be lost. */
  if (callee == HG_CALLEE_CHECKER)
    return TRUE;
  value->registers &= hg_arch.kept_by_calls;
  const gboolean is_kept = value->registers || value->spill_count;
  if (passed && !is_kept)
    note_use(value, callee == HG_CALLEE_KNOWN ? HG_USE_COMPUTED : HG_USE_COPIED);
  if (passed && !is_kept && callee == HG_CALLEE_OWN && !value->has_passed_call)
    value->channel = channel_of(HG_FIRST_ARGUMENT_CHANNEL, passed);
  value->has_passed_call = value->has_passed_call || callee == HG_CALLEE_OWN;
  return is_kept;
}

static gboolean pass_return(Value *value) {
  const HgRegisters returned = value->registers & value->newest & hg_arch.results;
  if (returned)
    note_use(value, HG_USE_COPIED);
  if (returned)
    value->channel = channel_of(HG_FIRST_RESULT_CHANNEL, returned);
  return FALSE;
}

static gboolean pass_store(Value *value, HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  if (instruction->memory == HG_MEMORY_SPILL && !instruction->pushes) {
    value->spills[MIN(value->spill_count, MOST_SPILLS - 1)] = instruction->operand;
    value->spill_count = MIN(value->spill_count + 1, MOST_SPILLS);
    return TRUE;
  }
  note_use(value, instruction->memory == HG_MEMORY_COMPUTED && !instruction->pushes
                      ? HG_USE_COPIED_TO_ELEMENT
                      : HG_USE_COPIED);
  value->store = instruction->pushes ? &line->push_site : &line->site;
  return FALSE;
}

/* With the value as one of the instruction's inputs. */
static gboolean feed(Value *value, HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  note_action(value, instruction->action);
  value->registers |= instruction->writes;
  value->newest = instruction->writes;
  if (instruction->stores || instruction->pushes)
    return pass_store(value, line);
  return instruction->action != HG_ACTION_COMPARE;
}

static gboolean pass(Value *value, HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  if (instruction->address & value->registers) {
    value->use = value->may_be_address ? HG_USE_FOLLOWED : value->use;
    return FALSE;
  }
  if (instruction->action == HG_ACTION_CALL)
    return pass_call(value, line->callee);
  if (instruction->action == HG_ACTION_RETURN)
    return pass_return(value);
  if (instruction->reads & value->registers ||
      (instruction->loads && is_spilled_at(value, instruction->operand)))
    return feed(value, line);
  value->registers &= ~instruction->writes;
  return value->registers || value->spill_count;
}

/* It passes over branches, which is one of the ways that the program can go. */
static void walk(const Flow *self, Value *value, guint index) {
  for (guint steps = 0; ++index < self->lines->len && steps < LONGEST_WALK; steps++) {
    HgAssemblyLine *line = line_at(self, index);
    if (line->starts_function || line->is_inline_assembly)
      return;
    if (line->instruction.action == HG_ACTION_JUMP && line->jump_target <= index)
      return;
    if (line->instruction.action == HG_ACTION_JUMP)
      index = line->jump_target;
    else if (line->instruction.action && !pass(value, line))
      return;
  }
}

static guint32 open_channel(Flow *self, HgAccessSite *store) {
  if (!store->from_channel)
    store->from_channel = (guint8)(HG_FIRST_LOCAL_CHANNEL +
                                   self->next_channel++ % (HG_N_CHANNELS - HG_FIRST_LOCAL_CHANNEL));
  return store->from_channel >= HG_FIRST_LOCAL_CHANNEL ? store->from_channel : HG_NO_CHANNEL;
}

static void trace_load(Flow *self, guint index) {
  HgAssemblyLine *line = line_at(self, index);
  Value value = {.may_be_address = TRUE};
  if (line->instruction.action == HG_ACTION_CALL)
    value.use = HG_USE_FOLLOWED;
  else if (feed(&value, line))
    walk(self, &value, index);
  /* Changing one bit-field reads and writes its neighbours too. */
  const gboolean carries = value.use != HG_USE_PACKED;
  line->site.use = value.use & 7U;
  line->site.may_overhang &= value.use < HG_USE_COMPUTED;
  line->site.is_changed = value.is_changed != FALSE;
  /* The library copies whatever it is given, and its frames have no hooks. */
  if (line->is_in_template && value.use < HG_USE_COMPUTED)
    line->site.use = HG_USE_NONE;
  if (carries && (!line->is_in_template || (value.store && value.store->size)))
    line->site.to_channel = (guint8)(value.store ? open_channel(self, value.store) : value.channel);
}

/* The registers that come from another function: its arguments or its result. */
static void trace_incoming(const Flow *self, guint index, HgRegisters registers, guint32 first) {
  for (; registers; registers &= registers - 1) {
    Value value = {.registers = registers & -registers};
    walk(self, &value, index);
    if (value.store && !value.is_changed && !value.has_passed_call && !value.store->from_channel)
      value.store->from_channel = (guint8)channel_of(first, registers);
  }
}

static void describe_access(HgAssemblyLine *line) {
  const HgInstruction *instruction = &line->instruction;
  if (line->is_in_template && (instruction->memory != HG_MEMORY_COMPUTED || instruction->pushes))
    return;
  if (instruction->pushes)
    line->push_site = (HgAccessSite){.size = sizeof(gpointer), .stores = 1, .is_in_frame = 1};
  if (instruction->memory > HG_MEMORY_SPILL)
    line->site = (HgAccessSite){.size = instruction->size & 63U,
                                .loads = instruction->loads != FALSE,
                                .stores = instruction->stores != FALSE,
                                .is_in_frame = instruction->memory == HG_MEMORY_FRAME,
                                .is_in_library = line->is_in_template != FALSE,
                                .may_overhang = instruction->may_overhang != FALSE};
}

void hg_value_flow_trace(GArray *lines) {
  Flow self = {lines, 0};
  for (guint i = 0; i < lines->len; i++)
    describe_access(line_at(&self, i));
  for (guint i = 0; i < lines->len; i++) {
    const HgAssemblyLine *line = line_at(&self, i);
    if (line->site.loads)
      trace_load(&self, i);
    if (line->is_in_template)
      continue;
    if (line->starts_function)
      trace_incoming(&self, i, hg_arch.arguments, HG_FIRST_ARGUMENT_CHANNEL);
    if (line->instruction.action == HG_ACTION_CALL && line->callee == HG_CALLEE_OWN &&
        !line->instruction.is_indirect)
      trace_incoming(&self, i, hg_arch.results, HG_FIRST_RESULT_CHANNEL);
  }
}
