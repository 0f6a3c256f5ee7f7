/* Takes entries out of a ring, and puts the live blocks into it when the scan asks for them. */
#include "capture/hg-channel-reader.h"

#define LONGEST_ENTRY (HG_STACK_FRAMES + 1)
#define LOOK_AHEAD_WORDS 64
#define BELLS_A_LAP 4

static void hand_over_batch(HgChannelReader *self) {
  HgChannel *channel = self->channel;
  const guint64 length = MIN(self->live_count - self->handed_over,
                             self->ring_words * sizeof *self->ring / sizeof(HgLiveBlock));
  memcpy(self->ring, self->live_blocks + self->handed_over, length * sizeof(HgLiveBlock));
  self->handed_over += length;
  if (self->handed_over == self->live_count)
    g_clear_pointer(&self->live_blocks, g_free);
  channel->batch_length = (guint32)length;
  __atomic_store_n(&channel->has_batch, TRUE, __ATOMIC_RELEASE);
  hg_ring_bell(&channel->bell);
}

static void begin_handing_over(HgChannelReader *self) {
  const gboolean is_wanted = hg_transcript_has_room(self->transcript);
  HgAddressTable *addresses =
      is_wanted ? hg_transcript_addresses(self->transcript) : &(HgAddressTable){0};
  g_free(self->live_blocks);
  self->live_blocks = hg_address_table_list(addresses);
  self->live_count = addresses->live_blocks;
  self->handed_over = 0;
  self->channel->live_blocks = is_wanted ? self->live_count : HG_NO_SCAN;
  hand_over_batch(self);
}

static void make_room(HgChannelReader *self) {
  if (self->channel->read == self->read)
    return;
  __atomic_store_n(&self->channel->read, self->read, __ATOMIC_RELEASE);
  hg_ring_bell(&self->channel->bell);
}

static gboolean is_about_process(HgEntryHead head) {
  return head.kind == HG_ENTRY_START || head.kind == HG_ENTRY_FORK || head.kind == HG_ENTRY_EXIT ||
         head.kind == HG_ENTRY_SIGNAL;
}

static void take_entry(HgChannelReader *self, HgEntryHead head) {
  const guint64 mask = self->ring_words - 1;
  guint64 words[LONGEST_ENTRY];
  for (guint i = 0; i < head.words; i++)
    words[i] = self->ring[(self->read + 1 + i) & mask];
  if (head.kind == HG_ENTRY_SCAN)
    begin_handing_over(self);
  else
    hg_transcript_take(self->transcript, head, words);
}

/* Each address is a cache miss in a large heap. This way the waits overlap. Returns the next entry.
 */
static guint64 look_ahead(const HgChannelReader *self, const HgMap *addresses, guint64 at,
                          guint64 end) {
  const guint64 mask = self->ring_words - 1;
  for (; at < end; at += 1U + (HgEntryHead){.word = self->ring[at & mask]}.words)
    hg_map_expect(addresses, self->ring[(at + 1) & mask]);
  return at;
}

gboolean hg_channel_reader_catch_up(HgChannelReader *self, HgEntryHead *head) {
  const guint64 mask = self->ring_words - 1;
  const guint64 written = MIN(__atomic_load_n(&self->channel->written, __ATOMIC_ACQUIRE),
                              self->read + self->ring_words);
  const HgMap *addresses =
      self->transcript ? &hg_transcript_addresses(self->transcript)->tenants : NULL;
  /* If it has written more, the scan has been given up. */
  if (self->read < written)
    g_clear_pointer(&self->live_blocks, g_free);
  if (self->live_blocks && !__atomic_load_n(&self->channel->has_batch, __ATOMIC_ACQUIRE))
    hand_over_batch(self);
  guint64 ahead = self->read;
  for (guint64 last_bell = self->read; self->read < written; hg_channel_reader_pass(self, *head)) {
    head->word = self->ring[self->read & mask];
    if (is_about_process(*head))
      return TRUE;
    if (!addresses || head->words > LONGEST_ENTRY)
      continue;
    ahead = look_ahead(self, addresses, ahead, MIN(self->read + LOOK_AHEAD_WORDS, written));
    take_entry(self, *head);
    if (self->read - last_bell >= self->ring_words / BELLS_A_LAP) {
      last_bell = self->read;
      make_room(self);
    }
  }
  make_room(self);
  return FALSE;
}

char *hg_channel_reader_command(const HgChannelReader *self) {
  guint64 words[HG_COMMAND_WORDS];
  char *text = (char *)words;
  for (guint i = 0; i < HG_COMMAND_WORDS; i++)
    words[i] = self->ring[(self->read + 1 + i) & (self->ring_words - 1)];
  for (gsize i = 0; i < sizeof words; i++)
    text[i] = (char)(text[i] ? text[i] : ' ');
  return g_strchomp(g_strndup(text, sizeof words));
}

void hg_channel_reader_pass(HgChannelReader *self, HgEntryHead head) {
  self->read += 1U + head.words;
}

void hg_channel_reader_release(HgChannelReader *self) {
  HgChannel *channel = self->channel;
  g_clear_pointer(&self->transcript, hg_transcript_free);
  g_free(self->live_blocks);
  *self = (HgChannelReader){0};
  channel->written = channel->read = channel->has_batch = 0;
  __atomic_store_n(&channel->process, 0, __ATOMIC_RELEASE);
}
