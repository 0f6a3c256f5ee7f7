/* Writes entries to this process's ring, under a lock. */
#include <errno.h>
#include <sched.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/single_threaded.h>

#include "hg-preload.h"

#define YIELDS_BEFORE_SLEEP 50
#define SLEEP_NANOSECONDS 50000
#define PATIENCE_MILLISECONDS 200
#define BELLS_A_LAP 4
#define PREFETCHED_WORDS 64

static HgChannel *channel;
static uint64_t *ring;
static uint64_t ring_words;
/* Up to here it may write without a look at Heapgrid. */
static uint64_t limit;
/* In a page that the kernel empties in any copy of the process. */
static bool *is_own_channel;
static _Alignas(64) int lock;
static __thread bool holds_lock;

/* A thread that finds it taken steps back, so the holder can make several calls while the ring is
 * in its processor's cache. A mutex hands the ring back and forth at each call. */
void hg_lock(void) {
  for (int tries = 0;
       !hg_is_copy && !__libc_single_threaded && __atomic_exchange_n(&lock, 1, __ATOMIC_ACQUIRE);
       tries++) {
    const int saved_errno = errno;
    if (tries < YIELDS_BEFORE_SLEEP)
      sched_yield();
    else
      syscall(SYS_nanosleep, &(struct timespec){.tv_nsec = SLEEP_NANOSECONDS}, NULL);
    errno = saved_errno;
  }
  holds_lock = true;
}

void hg_unlock(void) {
  holds_lock = false;
  __atomic_store_n(&lock, 0, __ATOMIC_RELEASE);
}

bool hg_holds_lock(void) {
  return holds_lock;
}

/* After an exec the process still has the one that it had. */
static HgChannel *find_channel(HgCalls *calls) {
  HgChannel *const end = calls->channels + calls->channel_count;
  for (HgChannel *each = calls->channels; each < end; each++) {
    if (__atomic_load_n(&each->process, __ATOMIC_ACQUIRE) == hg_process)
      return each;
  }
  for (HgChannel *each = calls->channels; each < end; each++) {
    if (__atomic_compare_exchange_n(&each->process, &(int32_t){0}, hg_process, false,
                                    __ATOMIC_ACQ_REL, __ATOMIC_RELAXED))
      return each;
  }
  return NULL;
}

bool hg_claim_channel(HgCalls *calls) {
  if (!is_own_channel && (is_own_channel = hg_reserve(1)))
    madvise(is_own_channel, 1, MADV_WIPEONFORK);
  channel = is_own_channel ? find_channel(calls) : NULL;
  if (!channel)
    return false;
  ring_words = calls->ring_words;
  ring = calls->rings + (size_t)(channel - calls->channels) * ring_words;
  limit = 0;
  lock = 0;
  *is_own_channel = true;
  return true;
}

bool hg_has_channel(void) {
  return *is_own_channel || hg_is_copy;
}

/* If Heapgrid has gone, the program goes on unrecorded. */
static bool wait_for_heapgrid(uint32_t rings) {
  hg_wait_for_bell(&channel->bell, rings, PATIENCE_MILLISECONDS);
  if (hg_calls->is_closed || (kill(hg_calls->recorder, 0) != 0 && errno == ESRCH))
    hg_calls = NULL;
  return hg_calls != NULL;
}

__attribute__((noinline)) static bool make_room(uint64_t end) {
  const int saved_errno = errno;
  uint32_t rings = 0;
  uint64_t room = 0;
  hg_ring_bell(&hg_calls->bell);
  do {
    rings = hg_count_rings(&channel->bell);
    room = __atomic_load_n(&channel->read, __ATOMIC_ACQUIRE) + ring_words;
  } while (room < end && wait_for_heapgrid(rings));
  limit = end + ring_words / BELLS_A_LAP < room ? end + ring_words / BELLS_A_LAP : room;
  errno = saved_errno;
  return room >= end;
}

void hg_note(HgEntryKind kind, uint32_t number, const uint64_t *words, uint16_t count) {
  if (!hg_calls)
    return;
  const uint64_t start = channel->written;
  const uint64_t end = start + 1 + count;
  const uint64_t mask = ring_words - 1;
  if (end > limit && !make_room(end))
    return;
  __builtin_prefetch(&ring[(start + PREFETCHED_WORDS) & mask], 1);
  ring[start & mask] = (HgEntryHead){{(uint16_t)kind, count, number}}.word;
  for (uint16_t i = 0; i < count; i++)
    ring[(start + 1 + i) & mask] = words[i];
  __atomic_store_n(&channel->written, end, __ATOMIC_RELEASE);
}

static bool wait_for_batch(void) {
  hg_ring_bell(&hg_calls->bell);
  for (;;) {
    const uint32_t rings = hg_count_rings(&channel->bell);
    if (__atomic_load_n(&channel->has_batch, __ATOMIC_ACQUIRE))
      return true;
    if (!wait_for_heapgrid(rings))
      return false;
  }
}

HgLiveBlock *hg_fetch_live_blocks(size_t *count) {
  hg_note(HG_ENTRY_SCAN, 0, NULL, 0);
  if (!hg_calls || !wait_for_batch() || channel->live_blocks == HG_NO_SCAN)
    return NULL;
  *count = channel->live_blocks;
  HgLiveBlock *blocks = hg_reserve((*count + 1) * sizeof *blocks);
  for (size_t taken = 0; blocks;) {
    memcpy(blocks + taken, ring, channel->batch_length * sizeof *blocks);
    taken += channel->batch_length;
    __atomic_store_n(&channel->has_batch, false, __ATOMIC_RELEASE);
    if (taken == *count)
      return blocks;
    if (!wait_for_batch())
      break;
  }
  return NULL;
}
