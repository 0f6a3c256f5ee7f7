/* Starts, watches and ends child processes. They write to files in memory rather than to pipes, so
 * they never wait for us, and the runtime can tell how far their output has come. */
#include "child/hg-child.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "child/hg-emulator.h"
#include "child/hg-pty.h"
#include "replay/hg-recording.h"

#define POLL_MILLISECONDS 10
/* For a child to heed the signal that asks it to stop. */
#define GRACE_SECONDS 3
/* What a child that has ended by itself may have written since the last look. */
#define MAX_FINAL_OUTPUT ((gsize)16 * HG_MAX_OUTPUT)

struct HgChild {
  GPid pid;
  HgChildOptions options; /* once it has started, its texts no longer count */
  int outputs[2];
  int emulated_file; /* or -1 */
  HgChildResult result;
  HgPty *pty; /* or NULL */
  gboolean has_told_of_waiting;
};

/* Runs in the child, before its program. */
static void prepare(gpointer data) {
  const HgChildOptions *options = data;
  struct rlimit limit;
  if (options->output != HG_OUTPUT_INHERITED)
    setsid();
  if (options->output == HG_OUTPUT_TERMINAL)
    ioctl(STDIN_FILENO, TIOCSCTTY, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (!options->compute_seconds || getrlimit(RLIMIT_CPU, &limit) != 0)
    return;
  setrlimit(RLIMIT_CPU,
            &(struct rlimit){options->compute_seconds,
                             MIN(options->compute_seconds + GRACE_SECONDS, limit.rlim_max)});
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

GBytes *hg_child_runtime(GResource *resource, const char *name) {
  g_autofree char *path = g_strconcat("/org/heapgrid/Heapgrid/", name, NULL);
  return g_resource_lookup_data(resource, path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

char **hg_child_runtime_list(GResource *resource, const char *folder) {
  g_autofree char *path = g_strconcat("/org/heapgrid/Heapgrid/", folder, NULL);
  return g_resource_enumerate_children(resource, path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

GPid hg_child_process(const HgChild *self) {
  return self->pid;
}

void hg_child_free(HgChild *self) {
  for (gsize i = 0; i < 2; i++) {
    if (self->outputs[i] >= 0)
      close(self->outputs[i]);
    g_string_free(self->result.outputs[i], TRUE);
  }
  if (self->emulated_file >= 0)
    close(self->emulated_file);
  g_array_unref(self->result.typed);
  g_clear_pointer(&self->pty, hg_pty_free);
  g_free(self);
}

/* Returns FALSE once there is more than `most`. */
static gboolean collect_output(HgChild *self, gsize most) {
  FILE *const streams[] = {stdout, stderr};
  char buffer[16384];
  if (self->options.output == HG_OUTPUT_TERMINAL) {
    hg_pty_relay(self->pty, self->result.outputs[0]);
    return TRUE;
  }
  for (gsize i = 0; i < 2; i++) {
    GString *output = self->result.outputs[i];
    for (gssize count = 0;
         (count = pread(self->outputs[i], buffer, sizeof buffer, (off_t)output->len)) > 0;) {
      if (self->result.outputs[0]->len + self->result.outputs[1]->len >= most)
        return FALSE;
      g_string_append_len(output, buffer, count);
      if (self->pty)
        hg_terminal_show(self->options.terminal, buffer, (gsize)count);
      if (self->options.output == HG_OUTPUT_ECHOED && fwrite(buffer, 1, (gsize)count, streams[i]))
        fflush(streams[i]);
    }
  }
  return TRUE;
}

/* Waits a moment for that. It is left unreaped, so that its group's number cannot go to another. */
static gboolean has_ended(const HgChild *self, int process_file) {
  siginfo_t info = {0};
  const int terminal =
      self->pty && self->options.output == HG_OUTPUT_TERMINAL ? self->pty->master : -1;
  poll((struct pollfd[]){{process_file, POLLIN, 0}, {terminal, POLLIN, 0}}, 2, POLL_MILLISECONDS);
  return waitid(P_PID, (id_t)self->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

/* A child that only lacks a processor is not waiting, so a busy machine ends none sooner. */
static gboolean is_waiting(GPid pid) {
  g_autofree char *path = g_strdup_printf("/proc/%d/stat", pid);
  g_autofree char *status = NULL;
  const char *name_end =
      g_file_get_contents(path, &status, NULL, NULL) ? strrchr(status, ')') : NULL;
  return !name_end || !g_str_has_prefix(name_end, ") R");
}

/* Of a child that is waiting. Where the kernel does not tell what for, it may well be input. */
static gboolean may_be_reading(GPid pid) {
  g_autofree char *path = g_strdup_printf("/proc/%d/syscall", pid);
  g_autofree char *text = NULL;
  if (!g_file_get_contents(path, &text, NULL, NULL))
    return TRUE;
  const gint64 call = g_ascii_strtoll(text, NULL, 10);
#ifdef SYS_poll
  if (call == SYS_poll || call == SYS_select)
    return TRUE;
#endif
  return g_ascii_isdigit(*text) &&
         (call == SYS_read || call == SYS_readv || call == SYS_ppoll || call == SYS_pselect6);
}

static void serve_keys(HgChild *self) {
  const HgChildOptions *options = &self->options;
  HgChildResult *result = &self->result;
  if (hg_pty_has_unread_input(self->pty))
    return;
  const gboolean waits = is_waiting(self->pid);
  const gboolean reads = waits && may_be_reading(self->pid);
  if (!reads && (hg_terminal_is_replaying(options->terminal) ||
                 !(waits || hg_pty_wants_single_keys(self->pty))))
    return;
  /* So that the prompt comes before the answer. */
  collect_output(self, HG_MAX_OUTPUT);
  HgTyped typed = {.output_lengths = {result->outputs[0]->len, result->outputs[1]->len},
                   .clock = __atomic_load_n(options->clock, __ATOMIC_ACQUIRE)};
  typed.keys = hg_pty_hand_over(self->pty, &typed.is_echoed);
  if (typed.keys) {
    g_array_append_val(result->typed, typed);
    self->has_told_of_waiting = FALSE;
  } else if (reads && !self->has_told_of_waiting) {
    self->has_told_of_waiting = TRUE;
    options->on_waiting(
        &(HgChildResult){
            {result->outputs[0], result->outputs[1]}, result->typed, HG_ENDED_NOT_YET, 0, TRUE},
        options->data);
  }
}

/* Returns why the child has to be stopped; HG_ENDED_BY_EXIT if it has ended by itself. */
static HgEnding watch(HgChild *self, int process_file, HgProgress *progress) {
  const gint64 most_waited = self->options.wait_seconds * G_TIME_SPAN_SECOND;
  gint64 waited = 0;
  for (gint64 before = g_get_monotonic_time(); !has_ended(self, process_file);) {
    const gint64 now = g_get_monotonic_time();
    waited += most_waited && is_waiting(self->pid) ? now - before : 0;
    before = now;
    if (!collect_output(self, HG_MAX_OUTPUT))
      return HG_ENDED_AT_OUTPUT_LIMIT;
    if (self->pty && self->options.output != HG_OUTPUT_TERMINAL)
      serve_keys(self);
    if (hg_progress_cancelled(progress))
      return HG_ENDED_BY_USER;
    if (waited > most_waited)
      return HG_ENDED_AT_WAIT_LIMIT;
  }
  return HG_ENDED_BY_EXIT;
}

static void ask_to_stop(const HgChild *self, int process_file) {
  const gint64 deadline = g_get_monotonic_time() + GRACE_SECONDS * G_TIME_SPAN_SECOND;
  const gint64 last_deadline = deadline + G_TIME_SPAN_MINUTE;
  kill(self->pid, self->options.stop_signal);
  while (!has_ended(self, process_file) &&
         g_get_monotonic_time() < (__atomic_load_n(self->options.is_stopping, __ATOMIC_RELAXED)
                                       ? last_deadline
                                       : deadline)) {
  }
}

/* The kernel sends SIGXCPU at the limit, and SIGKILL if that is not heeded. */
static gboolean ran_out_of_time(const HgChild *self, int signal, const struct rusage *usage) {
  const double seconds = (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
                         (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
  return self->options.compute_seconds &&
         (signal == SIGXCPU ||
          (signal == SIGKILL && seconds > 0.9 * self->options.compute_seconds));
}

static void conclude(HgChild *self, HgEnding reason, int status, const struct rusage *usage) {
  HgChildResult *result = &self->result;
  if (WIFEXITED(status)) {
    result->ending = HG_ENDED_BY_EXIT;
    result->value = (guint)WEXITSTATUS(status);
  } else if (reason != HG_ENDED_BY_EXIT) {
    result->ending = reason;
    result->value = reason == HG_ENDED_AT_OUTPUT_LIMIT ? HG_MAX_OUTPUT
                    : reason == HG_ENDED_AT_WAIT_LIMIT ? self->options.wait_seconds
                                                       : 0;
  } else if (ran_out_of_time(self, WTERMSIG(status), usage)) {
    result->ending = HG_ENDED_AT_TIME_LIMIT;
    result->value = self->options.compute_seconds;
  } else {
    result->ending = HG_ENDED_BY_SIGNAL;
    result->value = (guint)WTERMSIG(status);
  }
}

const HgChildResult *hg_child_wait(HgChild *self, HgProgress *progress) {
  const int process_file = (int)syscall(SYS_pidfd_open, self->pid, 0);
  const HgEnding reason = watch(self, process_file, progress);
  self->result.was_waiting =
      reason == HG_ENDED_AT_WAIT_LIMIT || (reason == HG_ENDED_BY_USER && is_waiting(self->pid));
  if (reason != HG_ENDED_BY_EXIT && self->options.stop_signal)
    ask_to_stop(self, process_file);
  if (process_file >= 0)
    close(process_file);
  kill(self->options.output == HG_OUTPUT_INHERITED ? self->pid : -self->pid, SIGKILL);
  int status = 0;
  struct rusage usage = {0};
  while (wait4(self->pid, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  conclude(self, reason, status, &usage);
  g_debug("process %d ended in way %d, with the value %u", self->pid, self->result.ending,
          self->result.value);
  collect_output(self, WIFEXITED(status) ? MAX_FINAL_OUTPUT : HG_MAX_OUTPUT);
  return &self->result;
}

/* -1 on failure. */
static int open_in_memory(const char *text) {
  const int file = memfd_create("heapgrid", MFD_CLOEXEC);
  if (file < 0 || pwrite(file, text, strlen(text), 0) == (gssize)strlen(text))
    return file;
  close(file);
  return -1;
}

static gboolean spawn(HgChild *self, int input, GError **error) {
  static const GSpawnFlags output_flags[] = {
      [HG_OUTPUT_DISCARDED] = G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
      [HG_OUTPUT_INHERITED] = G_SPAWN_LEAVE_DESCRIPTORS_OPEN};
  const HgChildOptions *options = &self->options;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add_many(builder, *options->command,
                          options->name ? options->name : *options->command, NULL);
  g_strv_builder_addv(builder, (const char **)options->command + 1);
  g_auto(GStrv) words = g_strv_builder_end(builder);
  g_auto(GStrv) environment = g_strdupv((char **)options->environment);
  self->emulated_file = hg_emulate_if_needed(options->folder, &words, &environment);
  g_autofree char *command = g_strjoinv(" ", (char **)options->command);
  g_debug("starting %s", command);
  const gboolean keeps_output = !output_flags[options->output];
  const gboolean is_terminal = options->output == HG_OUTPUT_TERMINAL;
  const int out = is_terminal ? input : self->outputs[0];
  const int err = is_terminal ? input : self->outputs[options->output != HG_OUTPUT_MERGED];
  return g_spawn_async_with_fds(
      options->folder, words, environment,
      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_FILE_AND_ARGV_ZERO |
          (input >= 0 ? 0 : G_SPAWN_CHILD_INHERITS_STDIN) | output_flags[options->output],
      prepare, &self->options, &self->pid, input, keeps_output ? out : -1, keeps_output ? err : -1,
      error);
}

static void clear_typed(gpointer typed) {
  g_free(((HgTyped *)typed)->keys);
}

HgChild *hg_child_start(const HgChildOptions *options, GError **error) {
  g_autoptr(HgChild) self = g_new(HgChild, 1);
  *self = (HgChild){.options = *options,
                    .emulated_file = -1,
                    .outputs = {open_in_memory(""), open_in_memory("")},
                    .result.outputs = {g_string_new(NULL), g_string_new(NULL)}};
  self->result.typed = g_array_new(FALSE, FALSE, sizeof(HgTyped));
  g_array_set_clear_func(self->result.typed, clear_typed);
  self->pty = options->terminal ? hg_pty_new(options->terminal, error) : NULL;
  if (options->terminal && !self->pty)
    return NULL;
  struct rlimit users_limit;
  if (getrlimit(RLIMIT_CPU, &users_limit) == 0)
    self->options.compute_seconds = (guint)MIN(options->compute_seconds, users_limit.rlim_cur);
  const int input = options->input ? open_in_memory(options->input) : -1;
  const gboolean has_streams =
      self->outputs[0] >= 0 && self->outputs[1] >= 0 && (input >= 0 || !options->input);
  const gboolean started =
      has_streams ? spawn(self, self->pty ? self->pty->slave : input, error)
                  : hg_fail(error, _("the program's input and output could not be set up: %s"),
                            g_strerror(errno));
  if (input >= 0)
    close(input);
  return started ? g_steal_pointer(&self) : NULL;
}
