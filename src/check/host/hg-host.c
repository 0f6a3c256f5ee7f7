/* Makes a trace's calls on the user's allocator, and checks each. */
#include "hg-host.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

#include "hg-shared.h"

/* The allocator's own checker may take this long, and after that half of the run's time. */
#define CHECKER_ALLOWANCE (CLOCKS_PER_SEC / 4)

#define EARLIER_BLOCKS 12U

/* HG_INIT_RESULT, HG_INIT and the like are the interface's types and names. */
HG_INIT_RESULT HG_INIT(void *segment, size_t size) __attribute__((weak));
bool HG_CHECK(int line) __attribute__((weak));
void *HG_MALLOC(size_t size);
void HG_FREE(void *pointer);
void *HG_REALLOC(void *pointer, size_t size) __attribute__((weak));
void *HG_CALLOC(size_t count, size_t size) __attribute__((weak));

HgHostLog *HOST(log);

static _Noreturn void fail_at(HgTrialError error, uintptr_t address, uint32_t victim) {
  HOST(fail)((HgTrialFault){error, .victim = victim, .address = address});
}

static _Noreturn void fail_for_change(HgTrialError error, uint32_t victim, size_t offset) {
  HOST(fail)
  ((HgTrialFault){error, .victim = victim, .address = HOST(payloads)[victim].start + offset,
                  .offset = offset});
}

/* The net for a store that went unheard, as one in the C library does. */
static void check_payload(uint32_t block, size_t size, HgTrialError error) {
  const size_t offset = HOST(find_change)(block, 0, size);
  if (offset < size)
    fail_for_change(error, block, offset);
}

static void check_result(uintptr_t address, uint64_t size) {
  if (!address)
    HOST(fail)
  ((HgTrialFault){HG_TRIAL_NO_SPACE,
                  .cause = HOST(was_refused) ? HG_CAUSE_HEAP_FULL : HG_CAUSE_NONE});
  if (address % HG_ALIGNMENT)
    fail_at(HG_TRIAL_MISALIGNED, address, 0);
  if (!HOST(is_in_heap)(address, (size_t)size))
    fail_at(HG_TRIAL_OUTSIDE, address, 0);
  const uint32_t victim = HOST(find_payload)(address, (size_t)size);
  if (victim)
    fail_at(HG_TRIAL_OVERLAP, address, victim);
}

static void check_cleared(uintptr_t address, size_t size) {
  for (size_t offset = 0; offset < size; offset++) {
    if (*(const char *)HOST(pointer)(address + offset))
      HOST(fail)
    ((HgTrialFault){HG_TRIAL_NOT_CLEARED, .address = address + offset, .offset = offset});
  }
}

static void *reallocate_by_moving(HostPayload old, size_t size) {
  void *result = size ? HG_MALLOC(size) : NULL;
  if (result)
    memcpy(result, HOST(pointer)(old.start), old.size < size ? old.size : size);
  if (old.start && (result || !size))
    HG_FREE(HOST(pointer)(old.start));
  return result;
}

static void *call_allocator(const HgTrialCall *call, HostPayload old) {
  if (call->size > SIZE_MAX)
    return NULL;
  if (call->flags & HG_CALL_CLEARED)
    return HG_CALLOC(hg_calloc_count(call->size), (size_t)call->size / hg_calloc_count(call->size));
  if (call->op == HG_TRIAL_MALLOC)
    return HG_MALLOC((size_t)call->size);
  if (call->op == HG_TRIAL_REALLOC)
    return HG_REALLOC ? HG_REALLOC(HOST(pointer)(old.start), (size_t)call->size)
                      : reallocate_by_moving(old, (size_t)call->size);
  /* A block whose request was refused is not freed. Block 0 is the null pointer. */
  if (old.start || (HG_FREES_NULL && !call->block))
    HG_FREE(HOST(pointer)(old.start));
  return NULL;
}

static void check_stores(const HgTrialCall *call, HostPayload old, size_t kept) {
  const HgHostOrders *orders = &HOST(log)->orders;
  size_t offset = 0;
  if (HOST(payloads)[call->block].start != old.start) {
    if (orders->watched_copy && !HOST(saw_watched_copy)() && call->block == orders->watched_block)
      __real_memset(HOST(log)->frames, 0, sizeof HOST(log)->frames);
    check_payload(call->block, kept, HG_TRIAL_REALLOC_DATA);
  }
  uint32_t victim = HOST(find_damage)(&offset);
  if (!victim && orders->watched_offset < HOST(payloads)[orders->watched_block].size) {
    offset = (size_t)orders->watched_offset;
    victim = HOST(find_change)(orders->watched_block, offset, offset + 1) == offset
                 ? orders->watched_block
                 : 0;
  }
  if (victim)
    fail_for_change(victim == call->block ? HG_TRIAL_REALLOC_DATA : HG_TRIAL_CORRUPT, victim,
                    offset);
}

static void take_step(const HgTrialCall *call, HgTrialStep *step) {
  static uint64_t requested;
  HgHostLog *log = HOST(log);
  const HostPayload old = HOST(payloads)[call->block];
  const HostPayload watched = HOST(payloads)[log->orders.watched_block];
  if (log->orders.watched_offset < watched.size) {
    HOST(watch)(watched.start + (size_t)log->orders.watched_offset);
    __real_memset(log->frames, 0, sizeof log->frames);
  }
  if (call->op == HG_TRIAL_FREE)
    check_payload(call->block, old.size, HG_TRIAL_CORRUPT);
  HOST(was_refused) = false;
  if (call->flags & HG_CALL_SCARCE)
    HOST(make_scarce)();
  const uintptr_t result = (uintptr_t)call_allocator(call, old);
  HOST(hear_static_heap)();
  if (!result && call->flags & HG_CALL_MAY_FAIL) {
    check_stores(call, old, 0);
    return;
  }
  HOST(remove_payload)(call->block);
  if (call->size)
    check_result(result, call->size);
  if (call->flags & HG_CALL_CLEARED)
    check_cleared(result, (size_t)call->size);
  const size_t kept = old.size < call->size ? old.size : (size_t)call->size;
  HOST(payloads)[call->block] = (HostPayload){result, (size_t)call->size};
  HOST(add_payload)(call->block);
  HOST(note_payload)(result, (size_t)call->size);
  step->payload = call->size ? result : 0;
  step->has_returned = true;
  HOST(fill)(call->block, kept);
  check_stores(call, old, kept);
  requested += call->size - old.size;
  log->peak_requested = requested > log->peak_requested ? requested : log->peak_requested;
}

static bool is_checker_due(clock_t spent) {
  const HgHostLog *log = HOST(log);
  if (log->orders.checked_from)
    return log->step >= log->orders.checked_from;
  return log->step == log->orders.calls || spent < CHECKER_ALLOWANCE + clock() / 2 - spent / 2;
}

/* A checker that returns nothing can say no only by exiting or aborting. */
static void consult_checker(void) {
  static clock_t spent;
  if (!HG_CHECK || !is_checker_due(spent))
    return;
  const clock_t start = clock();
  HOST(is_in_checker) = true;
  if (!HG_CHECK(0) && HG_CHECK_ANSWERS)
    fail_at(HG_TRIAL_CHECKER, 0, 0);
  HOST(is_in_checker) = false;
  HOST(log)->unchecked_from = HOST(log)->step + 1;
  spent += clock() - start;
}

/* Before the allocator's own constructors. The program's argument says where the log is. */
__attribute__((constructor(101))) static void set_up(int argc, char **argv) {
  HOST(log) = hg_attach_shared(argv[argc - 1], __real_mmap);
  if (!HOST(log) || !HOST(open_heap)())
    _exit(1);
  HOST(open_payloads)();
  HOST(guard)();
}

static void initialize(void) {
  if (HG_INIT &&
      HG_INIT_FAILED(HG_INIT(HOST(pointer)((uintptr_t)HOST(log)->base), HOST(init_size)())))
    fail_at(HG_TRIAL_INIT, 0, 0);
}

/* Leaves holes of several sizes behind, for the allocator's variables to remember. */
static void use_and_restart(void) {
  void *blocks[EARLIER_BLOCKS];
  for (size_t i = 0; i < EARLIER_BLOCKS; i++)
    blocks[i] = HG_MALLOC(i % 2 ? 24 : 16U << i / 2);
  for (size_t i = 0; i < EARLIER_BLOCKS; i += 2) {
    if (blocks[i])
      HG_FREE(blocks[i]);
  }
  HOST(empty_heap)();
  initialize();
}

int main(void) {
  HgHostLog *log = HOST(log);
  const uint32_t calls = log->orders.calls;
  initialize();
  if (calls && hg_host_calls(log)->flags & HG_CALL_RESTARTED)
    use_and_restart();
  for (uint32_t step = 1; step <= calls; step++) {
    HOST(log_step)();
    HOST(begin_step)(step);
    take_step(&hg_host_calls(log)[step - 1], &hg_host_steps(log, calls)[step]);
    consult_checker();
  }
  for (uint32_t block = 1; block <= calls; block++)
    check_payload(block, HOST(payloads)[block].size, HG_TRIAL_CORRUPT);
  HOST(log_step)();
  log->is_complete = true;
  _exit(0);
}
