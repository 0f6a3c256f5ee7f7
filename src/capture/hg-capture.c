/* Runs any program with the preloaded library, and writes its calls as a recording. */
#include <errno.h>
#include <glib/gi18n.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/hg-error.h"
#include "base/hg-map.h"
#include "capture/hg-capture.h"
#include "capture/hg-executable.h"
#include "capture/hg-symbolizer.h"
#include "child/hg-child.h"
#include "child/hg-shared-memory.h"
#include "formats/hg-row-text.h"
#include "replay/hg-recording.h"

GResource *hg_capture_get_resource(void);

#define LOOK_AHEAD 16
#define PAUSE_MICROSECONDS 5000
/* Set beside a block's number in the table of addresses. */
#define FREED (G_GUINT64_CONSTANT(1) << 32)

typedef struct {
  const HgCalls *calls;
  HgSymbolizer *symbolizer;
  GString *out;
  HgMap addresses;
  guint32 blocks;
  guint32 written;  /* calls */
  guint32 attached; /* which of the child's programs they are from */
  char *command;
  int has_ended;
} Writer;

static void write_row(const Writer *self, HgRow row) {
  hg_row_write(self->out, &row, NULL, 0);
}

static void write_free(const Writer *self, const HgCallEntry *call, guint64 former) {
  if (former & FREED) {
    write_row(self, hg_symbolizer_step(self->symbolizer, call->stack, self->out));
    write_row(self,
              (HgRow){.fault = {HG_ROW_FAULT, .block = (guint32)former, .access = HG_FAULT_FREE}});
  } else if (former) {
    write_row(self, (HgRow){.call = {HG_ROW_FREE, .old_block = (guint32)former}});
  }
}

static void write_call(Writer *self, const HgCallEntry *call) {
  guint64 former = 0;
  if (call->former) {
    guint64 *entry = hg_map_at(&self->addresses, call->former);
    former = *entry;
    *entry |= former ? FREED : 0;
  }
  if (!call->address) {
    write_free(self, call, former);
    return;
  }
  const guint32 site = hg_symbolizer_site(self->symbolizer, call->stack, self->out);
  former = former & FREED || !call->size ? 0 : former;
  *hg_map_at(&self->addresses, call->address) = ++self->blocks;
  write_row(self,
            (HgRow){.call = {former ? HG_ROW_REALLOC : HG_ROW_MALLOC, .new_block = self->blocks,
                             .site = site, .old_block = (guint32)former,
                             .size = MIN(call->size, HG_MAX_HEAP_SIZE)}});
}

static HgRow ending_of(const HgCalls *calls, const HgChildResult *result) {
  if (calls->is_full)
    return (HgRow){.end = {HG_ROW_END, .how = HG_ENDED_UNRECORDED, .value = HG_MAX_RECORDED_CALLS}};
  return (HgRow){.end = {HG_ROW_END, .how = result->ending, .value = result->value}};
}

static gboolean is_crash(const HgChildResult *result) {
  const guint signal = result->ending == HG_ENDED_BY_SIGNAL ? result->value : 0;
  return signal == SIGSEGV || signal == SIGBUS || signal == SIGFPE || signal == SIGILL ||
         signal == SIGABRT || signal == SIGTRAP;
}

static void clear_writer(Writer *self) {
  g_clear_pointer(&self->symbolizer, hg_symbolizer_free);
  hg_map_clear(&self->addresses);
  self->addresses = (HgMap){0};
  if (self->out)
    g_string_free(g_steal_pointer(&self->out), TRUE);
  self->blocks = self->written = 0;
}

/* What is read while an exec empties the memory is thrown away on the next turn. */
static void catch_up(Writer *self) {
  const HgCalls *calls = self->calls;
  const guint32 attached = __atomic_load_n(&calls->attached, __ATOMIC_ACQUIRE);
  if (!self->out || attached != self->attached) {
    clear_writer(self);
    self->attached = attached;
    self->symbolizer = hg_symbolizer_new(calls);
    self->out = hg_rows_begin(HG_RECORDING_VERSION);
    hg_row_write(self->out, &(HgRow){.kind = HG_ROW_COMMAND}, self->command, strlen(self->command));
  }
  const guint32 noted = __atomic_load_n(&calls->call_count, __ATOMIC_ACQUIRE);
  const guint32 count = MIN(noted, HG_MAX_RECORDED_CALLS);
  for (; self->written < count; self->written++) {
    const HgCallEntry *coming = &calls->calls[MIN(self->written + LOOK_AHEAD, count - 1)];
    const HgCallEntry call = calls->calls[self->written];
    hg_map_expect(&self->addresses, coming->address ? coming->address : coming->former);
    write_call(self, &call);
  }
}

/* Writing takes about as long as the calls do, so it goes on beside them. */
static gpointer follow(gpointer writer) {
  Writer *self = writer;
  while (!g_atomic_int_get(&self->has_ended)) {
    catch_up(self);
    g_usleep(PAUSE_MICROSECONDS);
  }
  return NULL;
}

static void write_unchecked(const Writer *self) {
  const HgCalls *calls = self->calls;
  const gboolean unchecked[HG_N_UNCHECKED] = {
      [HG_UNCHECKED_LEAKS] = !calls->was_scanned && !calls->is_full,
      [HG_UNCHECKED_CHILDREN] = calls->has_children != 0,
      [HG_UNCHECKED_OWN_MALLOC] = calls->has_own_malloc != 0};
  for (HgUnchecked part = 0; part < HG_N_UNCHECKED; part++) {
    if (unchecked[part])
      write_row(self, (HgRow){.unchecked = {HG_ROW_UNCHECKED, .part = part}});
  }
}

static GString *finish(Writer *self, const HgChildResult *result) {
  catch_up(self);
  g_debug("%u calls from %u stacks in %u modules, after %u programs; leaks were %s", self->written,
          self->calls->stack_count, self->calls->module_count, self->attached,
          self->calls->was_scanned ? "looked for" : "not looked for");
  write_row(self, (HgRow){.place = {HG_ROW_STEP, .file = 1}});
  if (result->outputs[0]->len)
    hg_row_write(self->out, &(HgRow){.kind = HG_ROW_PRINT}, result->outputs[0]->str,
                 result->outputs[0]->len);
  if (is_crash(result))
    write_row(self, (HgRow){.crash = {HG_ROW_CRASH, .signal = result->value}});
  for (guint32 i = 0, block = 0; self->calls->was_scanned && i < self->written; i++) {
    const HgCallEntry *call = &self->calls->calls[i];
    block += call->address != 0;
    if (call->address && call->is_lost && call->size)
      write_row(self, (HgRow){.loss = {HG_ROW_LOSE, .block = block, .way = HG_LOST_SOMEWHERE}});
  }
  write_unchecked(self);
  write_row(self, ending_of(self->calls, result));
  return g_steal_pointer(&self->out);
}

/* The program reaches the library through this process, so none is ever left on a disk. */
static char **make_environment(int library, const HgSharedMemory *memory) {
  g_autofree char *library_path = hg_path_of_open_file(library);
  g_autofree char *preloads = g_strjoin(" ", library_path, g_getenv("LD_PRELOAD"), NULL);
  return g_environ_setenv(g_environ_setenv(g_get_environ(), "LD_PRELOAD", preloads, TRUE),
                          HG_CALLS_VARIABLE, memory->locator, TRUE);
}

static GString *run(const HgRecordRequest *request, char **environment, HgCalls *calls,
                    HgProgress *progress, GError **error) {
  calls->recorder = getpid();
  g_autoptr(HgChild) child = hg_child_start(
      &(HgChildOptions){request->arguments, .folder = request->folder, .environment = environment,
                        .input = request->input,
                        .output = request->terminal ? HG_OUTPUT_TERMINAL : HG_OUTPUT_INHERITED,
                        .stop_signal = SIGTERM, .is_stopping = &calls->is_ending,
                        request->terminal},
      error);
  g_autofree char *command = g_strjoinv(" ", request->arguments);
  Writer writer = {calls, .command = command};
  GThread *follower = g_thread_new("writer", follow, &writer);
  const HgChildResult *result = child ? hg_child_wait(child, progress) : NULL;
  g_atomic_int_set(&writer.has_ended, TRUE);
  g_thread_join(follower);
  if (result && !calls->attached)
    hg_fail(error,
            _("“%s” ran, but did not load the recording library: it is not a dynamically linked "
              "64-bit program, or /proc is not there"),
            request->arguments[0]);
  GString *recording = result && calls->attached ? finish(&writer, result) : NULL;
  clear_writer(&writer);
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

GString *hg_capture_command(const HgRecordRequest *request, HgProgress *progress, GError **error) {
  g_auto(HgSharedMemory) memory = {0};
  const int library = hg_executable_check(request->arguments[0], request->folder, error) &&
                              hg_shared_memory_open(&memory, sizeof(HgCalls), error)
                          ? open_library(error)
                          : -1;
  if (library < 0)
    return NULL;
  g_auto(GStrv) environment = make_environment(library, &memory);
  GString *recording = run(request, environment, memory.bytes, progress, error);
  close(library);
  return recording;
}
