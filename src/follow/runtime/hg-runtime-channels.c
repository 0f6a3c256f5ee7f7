/* Carries the states of a value that is not wholly set from its load to its store, while it is in a
 * register. Values that are set, as nearly all are, need no carrying. */
#include <string.h>

#include "hg-runtime.h"

#define MOST_CARRIED 16
/* A value whose store does not come, as when a result is ignored, is dropped after so many
 * accesses. */
#define LONGEST_WAIT 64

typedef struct {
  unsigned channel;
  bool has_arrived; /* in the function that is to store it */
  State states[LARGEST_ACCESS];
} Carried;

static __thread Carried carried[MOST_CARRIED];
static __thread unsigned count;
static __thread unsigned accesses_left;

static void drop(Carried *value) {
  *value = carried[--count];
  if (count == 0)
    RUNTIME(watches_all) &= ~(unsigned)WATCH_CHANNELS;
}

static Carried *find(unsigned channel, bool has_arrived) {
  for (unsigned i = 0; i < count; i++) {
    if (carried[i].channel == channel && carried[i].has_arrived == has_arrived)
      return &carried[i];
  }
  return NULL;
}

void RUNTIME(send_states)(HgAccessSite site, const State *states) {
  const bool is_local = site.to_channel >= HG_FIRST_LOCAL_CHANNEL;
  Carried *value = find(site.to_channel, is_local);
  /* A sum has several sources, and one that is set does not mend another. */
  if (value && (states || !site.is_changed))
    drop(value);
  if (!states || !site.to_channel || count == MOST_CARRIED)
    return;
  value = &carried[count++];
  value->channel = site.to_channel;
  value->has_arrived = is_local;
  memset(value->states, site.is_changed ? STATE_SPOILED : STATE_SET, sizeof value->states);
  if (!site.is_changed)
    memcpy(value->states, states, site.size);
  accesses_left = LONGEST_WAIT;
  RUNTIME(watches_all) |= WATCH_CHANNELS;
}

const State *RUNTIME(receive_states)(HgAccessSite site) {
  static __thread Carried received;
  Carried *value = find(site.from_channel, true);
  if (!value)
    return NULL;
  received = *value;
  drop(value);
  return received.states;
}

void RUNTIME(deliver_states)(unsigned first_channel, unsigned end_channel) {
  for (unsigned i = count; i-- > 0;) {
    if (carried[i].channel >= HG_FIRST_LOCAL_CHANNEL)
      continue;
    if (carried[i].has_arrived || carried[i].channel < first_channel ||
        carried[i].channel >= end_channel)
      drop(&carried[i]);
    else
      carried[i].has_arrived = true;
  }
}

void RUNTIME(age_channels)(void) {
  if (count && --accesses_left == 0) {
    count = 0;
    RUNTIME(watches_all) &= ~(unsigned)WATCH_CHANNELS;
  }
}
