/* Notes calls and their stacks in the shared memory. */
#include <dlfcn.h>
#include <execinfo.h>
#include <link.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hg-preload.h"
#include "hg-shared.h"

#define SLOTS ((size_t)2 * HG_MAX_NOTED_STACKS)
#define OWN_FRAMES 4

typedef struct {
  uint64_t hash;
  uint32_t stack;
} Slot;

HgCalls *hg_calls;
__thread volatile bool hg_is_busy;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static Slot *slots;
static const struct link_map *modules[HG_MAX_MODULES];
static uint64_t generation;
static int (*unwind)(void **addresses, int most);

void hg_lock(void) {
  if (!hg_is_copy)
    pthread_mutex_lock(&mutex);
}

void hg_unlock(void) {
  if (!hg_is_copy)
    pthread_mutex_unlock(&mutex);
}

static void note_fork(void) {
  if (hg_calls)
    hg_calls->has_children = true;
}

static void leave_to_parent(void) {
  hg_calls = NULL;
}

/* A program that only takes malloc's address has a symbol for it too, but an undefined one. */
static bool has_own_malloc(void) {
  Dl_info found = {0};
  Dl_info library = {0};
  const ElfW(Sym) *symbol = NULL;
  return dladdr1(dlsym(RTLD_DEFAULT, "malloc"), &found, (void **)&symbol, RTLD_DL_SYMENT) &&
         dladdr(&mutex, &library) && found.dli_fbase != library.dli_fbase && symbol &&
         symbol->st_shndx != SHN_UNDEF;
}

/* After an exec the recording starts again, as the heap does. */
void hg_attach(void) {
  HgCalls *calls = hg_attach_shared(getenv(HG_CALLS_VARIABLE), mmap);
  if (!calls)
    return;
  if (calls->recorder != getppid())
    calls->has_children = true;
  if (calls->recorder != getppid() || !(slots = hg_reserve(SLOTS * sizeof *slots))) {
    munmap(calls, sizeof *calls);
    return;
  }
  calls->is_full = calls->was_scanned = calls->call_count = calls->stack_count =
      calls->module_count = 0;
  __atomic_add_fetch(&calls->attached, 1, __ATOMIC_RELEASE);
  hg_calls = calls;
  pthread_atfork(note_fork, NULL, leave_to_parent);
}

/* libunwind remembers the frames that it has seen, which makes it many times faster than the C
 * library. It is kept private, so that exceptions do not come to use it. */
__attribute__((constructor)) static void load_unwinder(void) {
  hg_start();
  if (!hg_calls)
    return;
  hg_is_busy = true;
  hg_calls->has_own_malloc = has_own_malloc();
  void *library = dlopen("libunwind.so.8", RTLD_NOW | RTLD_LOCAL);
  int (*found)(void **, int) =
      library ? (int (*)(void **, int))dlsym(library, "unw_backtrace") : NULL;
  void *first = NULL;
  found = found ? found : backtrace;
  found(&first, 1);
  unwind = found;
  dlerror();
  hg_stop_being_busy();
}

void hg_note_call(const void *address, const void *former, size_t size, uint32_t stack) {
  HgCalls *calls = hg_calls;
  if (!calls)
    return;
  calls->is_full = calls->call_count == HG_MAX_RECORDED_CALLS;
  if (calls->is_full)
    return;
  calls->calls[calls->call_count] =
      (HgCallEntry){(uintptr_t)address, (uintptr_t)former, size, stack, false};
  __atomic_store_n(&calls->call_count, calls->call_count + 1, __ATOMIC_RELEASE);
}

static void write_path(char *path, size_t room, const char *name) {
  memset(path, 0, room);
  if (!*name) {
    (void)!readlink("/proc/self/exe", path, room - 1);
    return;
  }
  if (*name != '/' && getcwd(path, room / 2))
    path[strlen(path)] = '/';
  strncat(path, name, room - strlen(path) - 1);
}

static HgCallFrame locate(void *address) {
  struct dl_find_object found;
  if (_dl_find_object(address, &found) != 0)
    return (HgCallFrame){0};
  uint32_t number = hg_calls->module_count;
  while (number && modules[number] != found.dlfo_link_map)
    number--;
  if (!number && hg_calls->module_count + 1 < HG_MAX_MODULES) {
    number = ++hg_calls->module_count;
    modules[number] = found.dlfo_link_map;
    write_path(hg_calls->modules[number], sizeof *hg_calls->modules, found.dlfo_link_map->l_name);
  }
  return (HgCallFrame){number, (uint32_t)((uintptr_t)address - found.dlfo_link_map->l_addr)};
}

uint32_t hg_number_stack(void *const *addresses, int count) {
  uint64_t hash = generation;
  for (int i = 0; i < count; i++)
    hash = ((hash ^ hash >> 29) + (uintptr_t)addresses[i]) * UINT64_C(0x9e3779b97f4a7c15);
  size_t at = (hash >> 32) % SLOTS;
  while (slots[at].stack && slots[at].hash != hash)
    at = (at + 1) % SLOTS;
  if (slots[at].stack || !hg_calls || hg_calls->stack_count + 1 == HG_MAX_NOTED_STACKS)
    return slots[at].stack;
  slots[at] = (Slot){hash, ++hg_calls->stack_count};
  for (int i = 0; i < HG_STACK_FRAMES; i++)
    hg_calls->stacks[slots[at].stack][i] = i < count ? locate(addresses[i]) : (HgCallFrame){0};
  return slots[at].stack;
}

uint32_t hg_take_stack(void *caller) {
  void *addresses[OWN_FRAMES + HG_STACK_FRAMES];
  const int count = unwind ? unwind(addresses, OWN_FRAMES + HG_STACK_FRAMES) : 0;
  int first = 0;
  while (first < count && addresses[first] != caller)
    first++;
  hg_lock();
  if (first == count)
    return hg_number_stack(&caller, 1);
  return hg_number_stack(addresses + first,
                         count - first < HG_STACK_FRAMES ? count - first : HG_STACK_FRAMES);
}

/* Another library may come to lie where one was. */
void hg_forget_addresses(void) {
  hg_is_busy = true;
  hg_lock();
  generation += UINT64_C(1) << 50;
  memset(modules, 0, sizeof modules);
  hg_unlock();
  hg_stop_being_busy();
}
