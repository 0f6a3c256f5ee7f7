/* Hears of each store that the allocator makes, through the compiler's calls for a sanitizer and
 * the linker's wrappers. So a step costs by what it writes, however large the heap is. */
#include <string.h>

#include "hg-host.h"

#define MAX_STORES 65536
/* Larger ones are copies of payloads, which are no words of the allocator's own. */
#define LARGEST_WORD_STORE 32
#define LARGEST_LOGGED_AT_FAULT (1U << 20)

typedef struct {
  uintptr_t start;
  uintptr_t end;
} Store;

static Store stores[MAX_STORES];
static size_t store_count;
static uintptr_t watched;
static bool is_copied;

void HOST(watch)(uintptr_t address) {
  watched = address;
  is_copied = false;
}

bool HOST(saw_watched_copy)(void) {
  return is_copied;
}

/* A byte that was spoilt before it was copied is the fault of whoever spoilt it. */
static void note_watched_store(uintptr_t address, size_t size) {
  const HgHostOrders *orders = &HOST(log)->orders;
  if (orders->watched_copy && orders->watched_copy - address < size) {
    if (is_copied || *(const uint8_t *)HOST(pointer)(watched) ==
                         hg_fill_byte(orders->watched_block, orders->watched_offset))
      HOST(note_frames)();
    is_copied = true;
  } else if (watched - address < size && !is_copied) {
    HOST(note_frames)();
  }
}

void HOST(trace_store)(uintptr_t address, size_t size) {
  HgHostLog *log = HOST(log);
  if (log->step < log->orders.traced_from || log->step >= log->orders.traced_end)
    return;
  HgHostStore *store = &log->traced[log->traced_count++ % HG_HOST_TRACED];
  store->range = (HgHostRange){address, size};
  HOST(unwind)(store->frames, HG_HOST_TRACED_FRAMES);
}

void HOST(note_store)(uintptr_t address, size_t size) {
  if (!HOST(may_be_heap)(address))
    return;
  if (size)
    HOST(trace_store)(address, size);
  if (watched)
    note_watched_store(address, size);
  Store *last = &stores[store_count - (store_count > 0)];
  const bool touches = store_count && address <= last->end && address + size >= last->start;
  /* When the list is full, its last range takes in the rest. */
  if (touches || store_count == MAX_STORES)
    *last = (Store){address < last->start ? address : last->start,
                    address + size > last->end ? address + size : last->end};
  else
    stores[store_count++] = (Store){address, address + size};
}

/* The part of a payload that a store covers. */
static Store overlap_of(Store store, uint32_t block) {
  const HostPayload payload = HOST(payloads)[block];
  return (Store){store.start > payload.start ? store.start : payload.start,
                 store.end < payload.start + payload.size ? store.end
                                                          : payload.start + payload.size};
}

static uint32_t find_damage_in(Store store, size_t *offset) {
  for (uint32_t block = 0; (block = HOST(find_payload)(store.start, store.end - store.start));) {
    const Store part = overlap_of(store, block);
    const uint32_t earlier = find_damage_in((Store){store.start, part.start}, offset);
    const uintptr_t start = HOST(payloads)[block].start;
    if (earlier)
      return earlier;
    *offset = HOST(find_change)(block, part.start - start, part.end - start);
    if (*offset < part.end - start)
      return block;
    *offset = part.start - start;
    if (*offset >= HG_MAX_FILLED && block != hg_host_calls(HOST(log))[HOST(log)->step - 1].block)
      return block;
    store.start = part.end;
  }
  return 0;
}

uint32_t HOST(find_damage)(size_t *offset) {
  uint32_t block = 0;
  for (size_t i = 0; i < store_count && !block; i++)
    block = find_damage_in(stores[i], offset);
  return block;
}

static void log_words(Store store) {
  HgHostLog *log = HOST(log);
  HgWordRun *runs = hg_host_runs(log, log->orders.calls);
  HgWordRun *run = NULL;
  for (uintptr_t at = store.start & ~(uintptr_t)3;
       store.start < store.end && at < store.end && log->runs < HG_HOST_RUNS; at += 4) {
    const uint32_t value = *(const uint32_t *)HOST(pointer)(at);
    if (run && run->value == value)
      run->count++;
    else
      *(run = &runs[log->runs++]) = (HgWordRun){at, value, 1};
  }
}

void HOST(log_words)(uintptr_t start, uintptr_t end) {
  log_words((Store){start, end});
}

static void log_outside_payloads(Store store) {
  for (uint32_t block = 0; (block = HOST(find_payload)(store.start, store.end - store.start));) {
    const Store part = overlap_of(store, block);
    log_outside_payloads((Store){store.start, part.start});
    store.start = part.end;
  }
  log_words(store);
}

void HOST(log_step)(void) {
  HgHostLog *log = HOST(log);
  const uint32_t error = log->fault.error;
  const bool shows_damage = error == HG_TRIAL_CORRUPT || error == HG_TRIAL_REALLOC_DATA;
  HOST(hear_static_heap)();
  for (size_t i = 0; i < store_count; i++) {
    const size_t size = stores[i].end - stores[i].start;
    if (shows_damage && size <= LARGEST_WORD_STORE)
      log_words(stores[i]);
    else if (!error || size <= LARGEST_LOGGED_AT_FAULT)
      log_outside_payloads(stores[i]);
  }
  if (shows_damage)
    log_words((Store){(uintptr_t)log->fault.address, (uintptr_t)log->fault.address + 1});
  store_count = 0;
  HOST(log_globals)();
  HgTrialStep *step = &hg_host_steps(log, log->orders.calls)[log->step];
  step->words_end = log->runs;
  HOST(describe_heap)(step);
}

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define HEAR_STORES_OF(size)                                                                       \
  void __asan_store##size##_noabort(uintptr_t address) {                                           \
    HOST(log)->has_narrow_words |= (size) == 4 && HOST(may_be_heap)(address);                      \
    HOST(note_store)(address, size);                                                               \
  }
HEAR_STORES_OF(1)
HEAR_STORES_OF(2)
HEAR_STORES_OF(4)
HEAR_STORES_OF(8)
HEAR_STORES_OF(16)

void __asan_storeN_noabort(uintptr_t address, size_t size) {
  HOST(note_store)(address, size);
}

void __asan_handle_no_return(void) {
}

void __asan_init(void) __attribute__((alias("__asan_handle_no_return")));
void __asan_version_mismatch_check_v8(void) __attribute__((alias("__asan_handle_no_return")));

void *__real_memmove(void *to, const void *from, size_t size);

void *__wrap_memmove(void *to, const void *from, size_t size) {
  HOST(note_store)((uintptr_t)to, size);
  return __real_memmove(to, from, size);
}

void *__wrap_memset(void *to, int byte, size_t size) {
  HOST(note_store)((uintptr_t)to, size);
  return __real_memset(to, byte, size);
}

void __wrap_bzero(void *to, size_t size) {
  __wrap_memset(to, 0, size);
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define ANOTHER_MEMMOVE(name)                                                                      \
  void *name(void *to, const void *from, size_t size) __attribute__((weak, alias("__wrap_"         \
                                                                                 "memmove")))
#define ANOTHER_MEMSET(name)                                                                       \
  void *name(void *to, int byte, size_t size) __attribute__((weak, alias("__wrap_memset")))
ANOTHER_MEMMOVE(__wrap_memcpy);
ANOTHER_MEMMOVE(__asan_memcpy);
ANOTHER_MEMMOVE(__asan_memmove);
ANOTHER_MEMMOVE(mem_memcpy);
ANOTHER_MEMMOVE(mm_memcpy);
ANOTHER_MEMSET(__asan_memset);
ANOTHER_MEMSET(mem_memset);
ANOTHER_MEMSET(mm_memset);
/* NOLINTEND(bugprone-macro-parentheses) */

__attribute__((weak)) uint64_t mem_read(const void *from, size_t size) {
  uint64_t value = 0;
  __real_memcpy(&value, from, size);
  return value;
}

__attribute__((weak)) void mem_write(void *to, uint64_t value, size_t size) {
  __wrap_memmove(to, &value, size);
}
