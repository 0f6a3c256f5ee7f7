/* Follows processes as they start, fork and end. */
#include "capture/hg-recorder.h"

#include <errno.h>
#include <signal.h>

#include "capture/hg-channel-reader.h"

#define RING_WORDS_ALONE (1U << 19)
#define RING_WORDS_WITH_CHILDREN (1U << 15)
#define PAUSE_MILLISECONDS 10
#define ROLL_CALL_MICROSECONDS 50000
#define SAVE_MICROSECONDS G_USEC_PER_SEC

struct HgRecorder {
  HgCalls *calls;
  const HgCaptureOptions *options;
  GPid command_process;
  char *command;
  char *last_command; /* NULL unless it has become another by exec */
  HgSymbolizer *symbolizer;
  GHashTable *forks; /* HgAddressTable by the fork's number, until its child starts */
  GHashTable *paths; /* those that have been written */
  guint32 rings;
  gint64 last_roll_call;
  gint64 last_save;
  HgChannelReader readers[HG_MAX_CHANNELS];
};

static guint32 count_channels(const HgCaptureOptions *options) {
  return options->with_children ? HG_MAX_CHANNELS : 1;
}

static guint32 count_ring_words(const HgCaptureOptions *options) {
  return options->with_children ? RING_WORDS_WITH_CHILDREN : RING_WORDS_ALONE;
}

gsize hg_calls_size(const HgCaptureOptions *options) {
  return sizeof(HgCalls) + sizeof(guint64) * count_channels(options) * count_ring_words(options);
}

void hg_calls_prepare(HgCalls *calls, const HgCaptureOptions *options) {
  calls->recorder = getpid();
  calls->records_children = options->with_children != FALSE;
  calls->process_namespace = hg_process_namespace();
  calls->channel_count = count_channels(options);
  calls->ring_words = count_ring_words(options);
}

static void free_addresses(gpointer table) {
  hg_address_table_clear(table);
  g_free(table);
}

HgRecorder *hg_recorder_new(HgCalls *calls, const HgCaptureOptions *options, GPid process,
                            char **command) {
  HgRecorder *self = g_new0(HgRecorder, 1);
  self->calls = calls;
  self->options = options;
  self->command_process = process;
  self->command = g_strjoinv(" ", command);
  self->symbolizer = hg_symbolizer_new();
  self->forks = g_hash_table_new_full(g_int_hash, g_int_equal, g_free, free_addresses);
  self->paths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->last_save = g_get_monotonic_time();
  return self;
}

void hg_recorder_free(HgRecorder *self) {
  for (guint i = 0; i < HG_MAX_CHANNELS; i++) {
    if (self->readers[i].channel)
      hg_channel_reader_release(&self->readers[i]);
  }
  g_hash_table_unref(self->forks);
  g_hash_table_unref(self->paths);
  hg_symbolizer_free(self->symbolizer);
  g_free(self->command);
  g_free(self->last_command);
  g_free(self);
}

static gboolean is_other(const HgRecorder *self, const HgChannelReader *reader) {
  return reader->channel && reader->process != self->command_process;
}

/* In a long run the number of a process may come again. */
static char *choose_path(const HgRecorder *self, GPid process) {
  char *path = g_strdup_printf("%s.%d", self->options->output, process);
  for (guint turn = 2; g_hash_table_contains(self->paths, path); turn++) {
    g_free(path);
    path = g_strdup_printf("%s.%d-%u", self->options->output, process, turn);
  }
  return path;
}

/* FALSE if it has to wait until the parent's channel has been read up to the fork. */
static gboolean start_program(HgRecorder *self, HgChannelReader *reader, guint32 fork) {
  HgAddressTable inherited = {0};
  HgAddressTable *at_fork = g_hash_table_lookup(self->forks, &fork);
  if (fork && !at_fork)
    return FALSE;
  if (at_fork) {
    inherited = *at_fork;
    *at_fork = (HgAddressTable){0};
    g_hash_table_remove(self->forks, &fork);
  }
  const gboolean is_child = is_other(self, reader);
  g_autofree char *command = is_child ? hg_channel_reader_command(reader) : g_strdup(self->command);
  g_autofree char *path =
      is_child ? choose_path(self, reader->process) : g_strdup(self->options->output);
  if (!is_child && reader->transcript) {
    g_free(self->last_command);
    self->last_command = hg_channel_reader_command(reader);
  }
  g_clear_pointer(&reader->transcript, hg_transcript_free);
  reader->transcript = hg_transcript_new(self->symbolizer, command, path, inherited);
  g_debug("process %d %s %s", reader->process, fork ? "is a fork of" : "runs", command);
  return TRUE;
}

static void note_fork(const HgRecorder *self, const HgChannelReader *reader, guint32 fork) {
  const HgAddressTable copy = hg_address_table_inherit(hg_transcript_addresses(reader->transcript));
  g_hash_table_insert(self->forks, g_memdup2(&fork, sizeof fork), g_memdup2(&copy, sizeof copy));
}

static HgFileStream *write_recording(const HgRecorder *self, const HgChannelReader *reader,
                                     const HgFarewell *farewell) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  HgFileStream *stream = hg_transcript_end(reader->transcript, farewell, warnings);
  hg_file_stream_finish(stream, &error);
  if (stream->path)
    g_hash_table_add(self->paths, g_strdup(stream->path));
  if (self->options->on_written)
    self->options->on_written(stream->path, warnings, error, self->options->data);
  return stream;
}

/* One that vanishes before it allocates has most likely become a program that is not recorded. */
static void end_child(const HgRecorder *self, HgChannelReader *reader, HgEnding how, guint value) {
  if (reader->transcript && hg_transcript_has_allocated(reader->transcript))
    write_recording(self, reader, &(HgFarewell){how, .value = value});
  else if (how == HG_ENDED_UNSEEN)
    self->calls->has_unrecorded_children = TRUE;
  hg_channel_reader_release(reader);
}

/* FALSE if it has to wait. */
static gboolean catch_up(HgRecorder *self, HgChannelReader *reader) {
  for (HgEntryHead head; hg_channel_reader_catch_up(reader, &head);
       hg_channel_reader_pass(reader, head)) {
    if (head.kind == HG_ENTRY_START) {
      if (!start_program(self, reader, head.number))
        return FALSE;
    } else if (head.kind == HG_ENTRY_FORK) {
      if (reader->transcript)
        note_fork(self, reader, head.number);
    } else if (is_other(self, reader)) {
      end_child(self, reader, head.kind == HG_ENTRY_EXIT ? HG_ENDED_BY_EXIT : HG_ENDED_BY_SIGNAL,
                head.number);
      break;
    }
  }
  return TRUE;
}

/* FALSE if the channel is free. */
static gboolean connect_reader(HgRecorder *self, guint index) {
  HgChannel *channel = &self->calls->channels[index];
  const GPid process = __atomic_load_n(&channel->process, __ATOMIC_ACQUIRE);
  const guint32 words = count_ring_words(self->options);
  if (process > 1 && !self->readers[index].channel)
    self->readers[index] = (HgChannelReader){channel, self->calls->rings + (gsize)index * words,
                                             words, .process = process};
  return self->readers[index].channel != NULL;
}

static gboolean has_vanished(const HgRecorder *self, const HgChannelReader *reader) {
  return is_other(self, reader) && kill(reader->process, 0) != 0 && errno == ESRCH;
}

/* Returns whether a process has to wait for its parent's channel. */
static gboolean serve_all(HgRecorder *self, gboolean calls_roll, gboolean saves) {
  gboolean has_waiting = FALSE;
  for (guint i = 0; i < count_channels(self->options); i++) {
    HgChannelReader *reader = &self->readers[i];
    if (!connect_reader(self, i))
      continue;
    /* Asked first, so that all that it wrote is read. */
    const gboolean is_gone = calls_roll && has_vanished(self, reader);
    if (!catch_up(self, reader))
      has_waiting = TRUE;
    else if (is_gone && reader->channel)
      end_child(self, reader, HG_ENDED_UNSEEN, 0);
    else if (saves && reader->transcript)
      hg_transcript_save(reader->transcript);
  }
  return has_waiting;
}

void hg_recorder_serve(HgRecorder *self) {
  hg_wait_for_bell(&self->calls->bell, self->rings, PAUSE_MILLISECONDS);
  self->rings = hg_count_rings(&self->calls->bell);
  const gint64 now = g_get_monotonic_time();
  const gboolean calls_roll = now - self->last_roll_call >= ROLL_CALL_MICROSECONDS;
  const gboolean saves = now - self->last_save >= SAVE_MICROSECONDS;
  self->last_roll_call = calls_roll ? now : self->last_roll_call;
  self->last_save = saves ? now : self->last_save;
  if (serve_all(self, calls_roll, saves))
    serve_all(self, FALSE, FALSE);
}

guint hg_recorder_signal_others(const HgRecorder *self, int signal) {
  guint count = 0;
  for (guint i = 0; i < HG_MAX_CHANNELS; i++)
    count += is_other(self, &self->readers[i]) && kill(self->readers[i].process, signal) == 0;
  return count;
}

GString *hg_recorder_finish(HgRecorder *self, const HgChildResult *result) {
  /* Each turn gets at least one generation of forks further. */
  for (guint turn = 0; serve_all(self, TRUE, FALSE) && turn < HG_MAX_CHANNELS;)
    turn++;
  self->calls->is_closed = TRUE;
  const HgChannelReader *command = NULL;
  for (guint i = 0; i < HG_MAX_CHANNELS; i++) {
    if (is_other(self, &self->readers[i]))
      end_child(self, &self->readers[i], HG_ENDED_BY_USER, 0);
    else if (self->readers[i].transcript)
      command = &self->readers[i];
  }
  if (!command)
    return NULL;
  const HgFarewell farewell = {result->ending,
                               result->value,
                               result->outputs[0],
                               self->calls->has_unrecorded_children != 0,
                               g_hash_table_size(self->paths),
                               self->last_command};
  HgFileStream *stream = write_recording(self, command, &farewell);
  return stream->path ? g_string_new(NULL) : g_steal_pointer(&stream->bytes);
}
