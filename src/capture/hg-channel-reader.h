/* Heapgrid's end of a channel. */
#pragma once

#include "capture/hg-transcript.h"

/* All zero while the channel is free. */
typedef struct {
  HgChannel *channel;
  guint64 *ring;
  guint32 ring_words;
  GPid process;
  HgTranscript *transcript; /* NULL before the first program starts */
  guint64 read;
  HgLiveBlock *live_blocks; /* while the scan is being handed them */
  guint64 live_count;
  guint64 handed_over;
} HgChannelReader;

/* Gives the transcript the entries that are there, up to one that is about the process itself: a
 * start, a fork or an ending. Returns TRUE with that one's head, which stays next. */
gboolean hg_channel_reader_catch_up(HgChannelReader *self, HgEntryHead *head);
/* Of the start that is next. */
char *hg_channel_reader_command(const HgChannelReader *self);
void hg_channel_reader_pass(HgChannelReader *self, HgEntryHead head);
/* Frees the transcript, and leaves the channel to another process. */
void hg_channel_reader_release(HgChannelReader *self);
