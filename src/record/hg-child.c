/* Starts, watches and ends child processes. They write to files in memory rather than to pipes, so
 * they never wait for us, and the tracer can tell how far their output has come. */
#include "record/hg-child.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/hg-error.h"

#define POLL_MILLISECONDS 10
#define MAX_TOOL_SECONDS 60

struct HgChild {
  GPid pid;
  int outputs[2];
  gboolean passes_through;
  gboolean shares_group;
  guint most_seconds; /* by the clock; 0 for no limit */
  HgLog *log;
  HgChildResult result;
};

static void isolate(gpointer seconds) {
  const rlim_t limit = *(const guint *)seconds;
  setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setrlimit(RLIMIT_CPU, &(struct rlimit){limit, limit + 1});
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static void tie_to_parent(gpointer child) {
  if (!((const HgChild *)child)->shares_group)
    setsid();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

GResource *hg_tracer_get_resource(void);

GBytes *hg_child_runtime(const char *name) {
  g_autofree char *path = g_strconcat("/org/heapgrid/Heapgrid/", name, NULL);
  return g_resource_lookup_data(hg_tracer_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
}

char **hg_child_runtime_list(const char *folder) {
  g_autofree char *path = g_strconcat("/org/heapgrid/Heapgrid/", folder, NULL);
  return g_resource_enumerate_children(hg_tracer_get_resource(), path, G_RESOURCE_LOOKUP_FLAGS_NONE,
                                       NULL);
}

static HgChild *new_child(void) {
  HgChild *self = g_new0(HgChild, 1);
  for (gsize i = 0; i < 2; i++) {
    self->outputs[i] = memfd_create("output", MFD_CLOEXEC);
    self->result.outputs[i] = g_string_new(NULL);
  }
  return self;
}

void hg_child_free(HgChild *self) {
  for (gsize i = 0; i < 2; i++) {
    close(self->outputs[i]);
    g_string_free(self->result.outputs[i], TRUE);
  }
  if (self->log)
    munmap(self->log, sizeof *self->log);
  g_free(self);
}

/* Returns FALSE once there is too much. */
static gboolean collect_output(HgChild *self) {
  FILE *const streams[] = {stdout, stderr};
  char buffer[16384];
  for (gsize i = 0; i < 2; i++) {
    GString *output = self->result.outputs[i];
    for (gssize count = 0;
         (count = pread(self->outputs[i], buffer, sizeof buffer, (off_t)output->len)) > 0;) {
      if (self->result.outputs[0]->len + self->result.outputs[1]->len >= HG_MAX_OUTPUT)
        return FALSE;
      g_string_append_len(output, buffer, count);
      if (self->passes_through && fwrite(buffer, 1, (gsize)count, streams[i]))
        fflush(streams[i]);
    }
  }
  return TRUE;
}

/* It is left unreaped, so that its group's number cannot go to another. */
static gboolean has_ended(GPid pid) {
  siginfo_t info = {0};
  return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid;
}

static HgEnding watch(HgChild *self, HgProgress *progress) {
  const gint64 deadline = g_get_monotonic_time() + self->most_seconds * G_TIME_SPAN_SECOND;
  struct pollfd end = {(int)syscall(SYS_pidfd_open, self->pid, 0), POLLIN, 0};
  HgEnding ending = HG_ENDED_BY_EXIT;
  for (gboolean ended = FALSE; !ended && ending == HG_ENDED_BY_EXIT;) {
    poll(&end, 1, POLL_MILLISECONDS);
    ended = has_ended(self->pid);
    if (!collect_output(self))
      ending = HG_ENDED_AT_OUTPUT_LIMIT;
    else if (!ended && hg_progress_cancelled(progress))
      ending = HG_ENDED_BY_USER;
    else if (!ended && self->most_seconds && g_get_monotonic_time() > deadline)
      ending = HG_ENDED_AT_TIME_LIMIT;
  }
  if (end.fd >= 0)
    close(end.fd);
  return ending;
}

const HgChildResult *hg_child_wait(HgChild *self, HgProgress *progress) {
  HgChildResult *result = &self->result;
  int status = 0;
  result->ending = watch(self, progress);
  kill(self->shares_group ? self->pid : -self->pid, SIGKILL);
  while (waitpid(self->pid, &status, 0) < 0 && errno == EINTR) {
  }
  if (result->ending == HG_ENDED_BY_EXIT)
    result->status = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  if (result->ending == HG_ENDED_BY_EXIT && WIFSIGNALED(status))
    result->ending = result->status == SIGXCPU ? HG_ENDED_AT_TIME_LIMIT : HG_ENDED_BY_SIGNAL;
  if (self->log) {
    result->entries = self->log->entries;
    result->count = MIN(self->log->count, HG_LOG_CAPACITY);
  }
  return result;
}

gboolean hg_child_run_tool(char **command, const char *folder, const char *scratch,
                           HgProgress *progress, GString *messages, GError **error) {
  g_autoptr(HgChild) self = new_child();
  /* Its errors are found by their English form. */
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LANGUAGE", "C", TRUE);
  environment = g_environ_setenv(environment, "TMPDIR", scratch, TRUE);
  self->most_seconds = MAX_TOOL_SECONDS;
  if (!g_spawn_async_with_fds(
          folder, command, environment, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, isolate,
          &self->most_seconds, &self->pid, -1, self->outputs[0], self->outputs[0], error))
    return FALSE;
  const HgChildResult *result = hg_child_wait(self, progress);
  g_string_append(messages, result->outputs[0]->str);
  if (result->ending == HG_ENDED_BY_EXIT && result->status == 0)
    return TRUE;
  return hg_fail(error, "%s",
                 result->ending == HG_ENDED_BY_USER ? _("it was stopped before it ran")
                                                    : _("the program does not compile"));
}

static int open_log(HgChild *self) {
  const int file = memfd_create("log", MFD_CLOEXEC);
  void *memory = ftruncate(file, sizeof(HgLog)) == 0
                     ? mmap(NULL, sizeof(HgLog), PROT_READ, MAP_SHARED, file, 0)
                     : MAP_FAILED;
  self->log = memory == MAP_FAILED ? NULL : memory;
  return file;
}

static int open_input(const char *text) {
  const int file = text ? memfd_create("input", MFD_CLOEXEC) : -1;
  return file >= 0 && pwrite(file, text, strlen(text), 0) < 0 ? -1 : file;
}

HgChild *hg_child_start(const char *program, const HgRecordRequest *request, GError **error) {
  g_autoptr(HgChild) self = new_child();
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add_many(builder, program, "./program", NULL);
  if (request->arguments)
    g_strv_builder_addv(builder, (const char **)request->arguments);
  g_auto(GStrv) command = g_strv_builder_end(builder);
  self->passes_through = !request->input;
  /* Someone at a terminal may take their time to type. */
  self->most_seconds = self->passes_through && isatty(STDIN_FILENO) ? 0 : HG_MAX_WAIT_SECONDS;

  const int log = open_log(self);
  const int input = open_input(request->input);
  const GSpawnFlags flags = G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_FILE_AND_ARGV_ZERO |
                            (self->passes_through ? G_SPAWN_CHILD_INHERITS_STDIN : 0);
  const gboolean started =
      self->log
          ? g_spawn_async_with_pipes_and_fds(
                request->folder, (const char *const *)command, NULL, flags, isolate,
                &(guint){HG_MAX_RUN_SECONDS}, input, self->outputs[0], self->outputs[1], &log,
                &(const int){HG_LOG_DESCRIPTOR}, 1, &self->pid, NULL, NULL, NULL, error)
          : hg_fail(error, _("this system allows no memory to be shared with the program: %s"),
                    g_strerror(errno));
  close(log);
  if (input >= 0)
    close(input);
  return started ? g_steal_pointer(&self) : NULL;
}

HgChild *hg_child_start_host(int program, int log, GError **error) {
  g_autoptr(HgChild) self = new_child();
  g_autofree char *path = g_strdup_printf("/proc/self/fd/%d", HG_LOG_DESCRIPTOR + 1);
  self->most_seconds = HG_MAX_WAIT_SECONDS;
  return g_spawn_async_with_pipes_and_fds(
             NULL, (const char *[]){path, "allocator", NULL}, NULL,
             G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_FILE_AND_ARGV_ZERO | G_SPAWN_STDIN_FROM_DEV_NULL,
             isolate, &(guint){HG_MAX_RUN_SECONDS}, -1, self->outputs[0], self->outputs[1],
             (const int[]){log, program}, (const int[]){HG_LOG_DESCRIPTOR, HG_LOG_DESCRIPTOR + 1},
             2, &self->pid, NULL, NULL, NULL, error)
             ? g_steal_pointer(&self)
             : NULL;
}

HgChild *hg_child_start_command(const HgRecordRequest *request, char **environment,
                                GError **error) {
  g_autoptr(HgChild) self = new_child();
  self->shares_group = !request->input;
  const GSpawnFlags streams = self->shares_group
                                  ? G_SPAWN_CHILD_INHERITS_STDIN | G_SPAWN_LEAVE_DESCRIPTORS_OPEN
                                  : G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL;
  return g_spawn_async(request->folder, request->arguments, environment,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | streams, tie_to_parent,
                       self, &self->pid, error)
             ? g_steal_pointer(&self)
             : NULL;
}
