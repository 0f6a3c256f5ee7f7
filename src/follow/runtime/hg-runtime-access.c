/* Checks what the program's own instructions read and write, and what it hands to a library. */
#include <string.h>

#include "hg-runtime.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define WORD sizeof(uint64_t)
#define LONGEST_STRIDE 256
#define OVERRUN_PATIENCE 256
/* As in readv and recvmsg, a library may write where its argument's pointers lead. */
#define POINTER_LEVELS 2
#define WORDS_SEARCHED 32
#define ARGUMENTS_ON_STACK 6
#define DESCRIBED_ARGUMENTS 4

extern const char _start[];
extern const char etext[];

/* A loop that has written past its array, and would go on into the other variables and the return
 * address. */
static __thread struct {
  uintptr_t pc;
  char *address;
  unsigned accesses_left;
  size_t saved_size;
  char saved[LARGEST_ACCESS];
} overrun;

void RUNTIME(undo_overrun)(void) {
  if (overrun.saved_size)
    memcpy(overrun.address, overrun.saved, overrun.saved_size);
  overrun.saved_size = 0;
  if (overrun.accesses_left && --overrun.accesses_left == 0)
    RUNTIME(watches_all) &= ~(unsigned)WATCH_OVERRUN;
}

static bool continues_overrun(const Call *call, const char *address) {
  return overrun.accesses_left && call->pc == overrun.pc &&
         (uintptr_t)address - (uintptr_t)overrun.address + LONGEST_STRIDE <= 2UL * LONGEST_STRIDE;
}

static void note_overrun(const Call *call, char *address, size_t size_to_undo) {
  overrun.pc = call->pc;
  overrun.address = address;
  overrun.accesses_left = OVERRUN_PATIENCE;
  /* At the end of the stack this crashes, as the write itself would. */
  memcpy(overrun.saved, address, size_to_undo);
  overrun.saved_size = size_to_undo;
  RUNTIME(watches_all) |= WATCH_OVERRUN;
}

static void load_dangling(const Call *call, const char *address, HgAccessSite site,
                          const State *states) {
  if (site.use >= HG_USE_COMPUTED)
    memcpy(&RUNTIME(dangling_pointer), address, WORD);
  if (site.use == HG_USE_FOLLOWED)
    RUNTIME(log_fault)(call, HG_LOG_DEAD_READ, RUNTIME(dangling_pointer), 0);
  RUNTIME(send_states)(site, site.is_changed ? NULL : states);
}

static void load(const Call *call, const char *address, HgAccessSite site) {
  const State *before = states_of(address);
  bool was_written_unseen = false;
  bool has_unset = false;
  bool is_set = true;
  for (size_t i = 0; i < site.size; i++)
    was_written_unseen |= before[i] == STATE_UNSET_FILL && (unsigned char)address[i] != FILL;
  const State *states = RUNTIME(settle_states)(address, site.size);
  for (size_t i = 0; i < site.size; i++) {
    has_unset |= is_unset(states[i]);
    is_set &= states[i] == STATE_SET;
  }
  /* The other bytes of such a number just happen to equal the fill. */
  if (was_written_unseen)
    RUNTIME(set_states)(address, site.size, STATE_SET);
  else if (has_unset)
    RUNTIME(log_unset)(call, site.use, address, site.size);
  if (site.size == WORD && *states == STATE_DANGLING)
    load_dangling(call, address, site, states);
  else
    RUNTIME(send_states)(site, is_set || was_written_unseen ? NULL : states);
  if (is_set && site.size == WORD && RUNTIME(dangling_pointer) &&
      memcmp(address, &RUNTIME(dangling_pointer), WORD) == 0)
    RUNTIME(dangling_pointer) = NULL;
}

/* No hook sees a frame of the library end, so nothing in one may count as unset. */
static void store(const Call *call, const char *address, HgAccessSite site) {
  const State *states = site.from_channel ? RUNTIME(receive_states)(site) : NULL;
  if (states && (site.is_in_frame || !RUNTIME(is_in_library_frame)(call, address)))
    RUNTIME(copy_states)(address, states, site.size);
  else
    RUNTIME(set_states)(address, site.size, STATE_SET);
  if (!site.is_in_frame)
    RUNTIME(note_write)(address, site.size);
}

static bool is_inside(const Call *call, char *address, HgAccessSite site) {
  const HgLogFault fault = site.stores ? HG_LOG_BAD_WRITE : HG_LOG_BAD_READ;
  if (site.stores && continues_overrun(call, address)) {
    note_overrun(call, address, site.size);
    return false;
  }
  const Extent extent = RUNTIME(check_bounds)(call, address, site.size, fault);
  if (extent.inside < site.size && site.stores && !extent.is_dead &&
      !in_region(ARENA_REGION, address))
    note_overrun(call, address, 0);
  if (extent.inside == site.size && !site.is_in_frame && !site.is_in_library)
    RUNTIME(log_access)(call, fault, address, site.size);
  return extent.inside == site.size;
}

void RUNTIME(on_access)(char *address, HgAccessSite site, const HgHookRegisters *registers) {
  const Call call = {NULL, registers->pc, registers->stack_pointer - (site.is_in_frame ? WORD : 0)};
  RUNTIME(undo_overrun)();
  RUNTIME(age_channels)();
  const size_t inside = site.may_overhang && !in_region(ARENA_REGION, address)
                            ? RUNTIME(measure)(&call, address, site.size).inside
                            : 0;
  site.size = inside ? inside & 63U : site.size;
  const bool is_checked = states_of(address) && is_inside(&call, address, site);
  if (site.loads && is_checked)
    load(&call, address, site);
  else if (site.loads)
    RUNTIME(send_states)(site, NULL);
  if (site.stores && is_checked)
    store(&call, address, site);
  else if (site.stores)
    RUNTIME(receive_states)(site);
}

void RUNTIME(on_fill_range)(const char *top, HgRangeSite site, const HgHookRegisters *registers) {
  const HgRangeOperands range = hg_range_operands(registers);
  RUNTIME(check_write)
  (&(Call){NULL, registers->pc, top}, range.to, site.unit * (site.repeats ? range.count : 1));
}

void RUNTIME(on_copy_range)(const char *top, HgRangeSite site, const HgHookRegisters *registers) {
  const HgRangeOperands range = hg_range_operands(registers);
  RUNTIME(check_copy)
  (&(Call){NULL, registers->pc, top}, range.to, range.from,
   site.unit * (site.repeats ? range.count : 1));
}

/* From where it points to the end of that object. */
static void trust_pointer(const Call *call, const char *pointer, unsigned levels) {
  State *states = states_of(pointer);
  if (!states)
    return;
  const size_t searched = RUNTIME(measure)(call, pointer, WORDS_SEARCHED * WORD).inside;
  for (size_t i = 0; levels && (uintptr_t)pointer % WORD == 0 && i + WORD <= searched; i += WORD) {
    const char *further = NULL;
    if (states[i] == STATE_SET)
      trust_pointer(call, *(const char **)memcpy(&further, pointer + i, WORD), levels - 1);
  }
  if (in_region(STACK_REGION, pointer)) {
    memset(states, STATE_SET, RUNTIME(measure_guarded)(call, pointer));
  } else if (searched && in_region(ARENA_REGION, pointer)) {
    Block *block = RUNTIME(block_at)(pointer);
    const size_t offset = (size_t)(pointer - block->start);
    if (offset < block->set_from)
      memset(states, STATE_SET, block->set_from - offset);
    block->set_from = offset < block->set_from ? offset : block->set_from;
  } else {
    memset(states, STATE_SET, searched);
  }
}

static void check_objects(const Call *call, HgLibrarySite site, char *const *arguments) {
  for (unsigned i = 0; i < DESCRIBED_ARGUMENTS; i++) {
    if (site.written >> i & 1)
      RUNTIME(check_write)(call, arguments[i], site.object_size);
    else if (site.read >> i & 1)
      RUNTIME(check_bounds)(call, arguments[i], site.object_size, HG_LOG_BAD_READ);
  }
  if (site.reads_text && states_of(arguments[1]))
    RUNTIME(check_text)(&(Call){"<<", call->pc, call->stack_pointer}, arguments[1], PTRDIFF_MAX);
}

/* There is no telling what a function without a stand-in writes, so all that it can reach counts as
 * set. That may hide a bug, but never invents one. */
void RUNTIME(on_library_call)(const char *target, HgLibrarySite site,
                              const HgHookRegisters *registers) {
  const Call call = {NULL, registers->pc, registers->stack_pointer};
  if (site.has_pointer)
    memcpy(&target, target, WORD);
  if ((site.has_target || site.has_pointer) && target > _start && target < etext)
    return;
  RUNTIME(library_caller) = (Caller){registers->frame_pointer, registers->pc};
  char *const with_result[DESCRIBED_ARGUMENTS] = {hg_result_address(registers),
                                                  *hg_arguments_beside_result(registers)};
  check_objects(&call, site, site.returns_object ? with_result : registers->arguments);
  if (site.may_return_object)
    trust_pointer(&call, hg_result_address(registers), 0);
  for (unsigned i = 0; i < site.arguments; i++)
    trust_pointer(&call, registers->arguments[i], POINTER_LEVELS);
  for (size_t i = 0; site.arguments == HG_ARGUMENT_REGISTERS && i < ARGUMENTS_ON_STACK; i++) {
    const char *pointer = NULL;
    memcpy(&pointer, registers->stack_pointer + i * WORD, WORD);
    trust_pointer(&call, pointer, 0);
  }
}
