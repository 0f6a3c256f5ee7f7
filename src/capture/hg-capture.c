/* Runs any program with the preloaded library, and waits for it and for its children. */
#include <errno.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "capture/hg-executable.h"
#include "capture/hg-recorder.h"
#include "child/hg-shared-memory.h"

GResource *hg_capture_get_resource(void);

/* Most children that outlast the command do so only by a moment. */
#define LINGERING_MICROSECONDS 500000
#define GRACE_MICROSECONDS (10 * G_TIME_SPAN_SECOND)

typedef struct {
  HgRecorder *recorder;
  const HgCaptureOptions *options;
  GPid process;
  int has_ended;
} Capture;

/* A daemon becomes this process's child, and would otherwise stay as a zombie. The command itself
 * is left for hg_child_wait(). Returns whether any child remains. */
static gboolean reap_orphans(const Capture *self) {
  for (;;) {
    siginfo_t info = {0};
    if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) != 0)
      return FALSE;
    if (!info.si_pid || info.si_pid == self->process)
      return TRUE;
    waitpid(info.si_pid, NULL, 0);
  }
}

static gpointer serve_while_it_runs(gpointer data) {
  const Capture *self = data;
  while (!g_atomic_int_get(&self->has_ended)) {
    hg_recorder_serve(self->recorder);
    if (self->options->with_children)
      reap_orphans(self);
  }
  return NULL;
}

static void wait_for_children(Capture *self, HgProgress *progress) {
  const HgCaptureOptions *options = self->options;
  gint64 time_to_tell = g_get_monotonic_time() + LINGERING_MICROSECONDS;
  self->process = 0;
  while (!hg_progress_cancelled(progress) &&
         (reap_orphans(self) || hg_recorder_signal_others(self->recorder, 0))) {
    hg_recorder_serve(self->recorder);
    if (options->on_lingering && g_get_monotonic_time() > time_to_tell) {
      time_to_tell = G_MAXINT64;
      options->on_lingering(options->data);
    }
  }
  const gint64 deadline = g_get_monotonic_time() + GRACE_MICROSECONDS;
  hg_recorder_signal_others(self->recorder, SIGTERM);
  while (hg_recorder_signal_others(self->recorder, 0) && g_get_monotonic_time() < deadline) {
    hg_recorder_serve(self->recorder);
    reap_orphans(self);
  }
}

/* The program reaches the library through this process, so none is ever left on a disk. */
static char **make_environment(int library, const HgSharedMemory *memory) {
  g_autofree char *library_path = hg_path_of_open_file(library);
  g_autofree char *preloads = g_strjoin(" ", library_path, g_getenv("LD_PRELOAD"), NULL);
  return g_environ_setenv(g_environ_setenv(g_get_environ(), "LD_PRELOAD", preloads, TRUE),
                          HG_CALLS_VARIABLE, memory->locator, TRUE);
}

static GString *run(const HgRecordRequest *request, const HgCaptureOptions *options,
                    char **environment, HgCalls *calls, HgProgress *progress, GError **error) {
  hg_calls_prepare(calls, options);
  if (options->with_children)
    prctl(PR_SET_CHILD_SUBREAPER, 1);
  g_autoptr(HgChild) child = hg_child_start(
      &(HgChildOptions){request->arguments, .folder = request->folder, .environment = environment,
                        .input = request->input,
                        .output = request->terminal ? HG_OUTPUT_TERMINAL : HG_OUTPUT_INHERITED,
                        .stop_signal = SIGTERM, .is_stopping = &calls->is_ending,
                        request->terminal},
      error);
  if (!child)
    return NULL;
  g_autoptr(HgRecorder) recorder =
      hg_recorder_new(calls, options, hg_child_process(child), request->arguments);
  Capture capture = {recorder, options, .process = hg_child_process(child)};
  GThread *server = g_thread_new("recorder", serve_while_it_runs, &capture);
  const HgChildResult *result = hg_child_wait(child, progress);
  g_atomic_int_set(&capture.has_ended, TRUE);
  hg_ring_bell(&calls->bell);
  g_thread_join(server);
  if (options->with_children)
    wait_for_children(&capture, progress);
  GString *recording = hg_recorder_finish(recorder, result);
  if (!recording)
    hg_fail(error,
            _("“%s” ran, but did not load the recording library: it is not a dynamically linked "
              "64-bit program, or /proc is not there"),
            request->arguments[0]);
  return recording;
}

/* A file in memory; -1 on failure. */
static int open_library(GError **error) {
  g_autoptr(GBytes) code = hg_child_runtime(hg_capture_get_resource(), "preload.so");
  const gsize size = g_bytes_get_size(code);
  const int file = memfd_create("heapgrid-preload", MFD_CLOEXEC);
  if (file >= 0 && ftruncate(file, (off_t)size) == 0 &&
      write(file, g_bytes_get_data(code, NULL), size) == (gssize)size)
    return file;
  if (errno == EFBIG)
    hg_fail(error, _("the recording library is a file of %s, which “ulimit -f” forbids"),
            HG_BYTES(size));
  else
    hg_fail(error, _("this system allows no memory to be shared with the program: %s"),
            g_strerror(errno));
  if (file >= 0)
    close(file);
  return -1;
}

GString *hg_capture_command(const HgRecordRequest *request, const HgCaptureOptions *options,
                            HgProgress *progress, GError **error) {
  g_auto(HgSharedMemory) memory = {0};
  const int library = hg_executable_check(request->arguments[0], request->folder, error) &&
                              hg_shared_memory_open(&memory, hg_calls_size(options), error)
                          ? open_library(error)
                          : -1;
  if (library < 0)
    return NULL;
  g_auto(GStrv) environment = make_environment(library, &memory);
  GString *recording = run(request, options, environment, memory.bytes, progress, error);
  close(library);
  return recording;
}
