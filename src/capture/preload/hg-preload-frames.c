/* Looks each return address up once: its module, and the way to its caller. Threads read the table
 * without the lock, so an entry never moves and an outgrown table is never unmapped. */
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <string.h>

#include "hg-preload.h"

#define FIRST_SLOTS 4096

typedef struct {
  uintptr_t base;
  union {
    char text[HG_MODULE_PATH_WORDS * sizeof(uint64_t)];
    uint64_t words[HG_MODULE_PATH_WORDS];
  } path;
} Module;

HgFrameTable *hg_frame_table;
static size_t frame_count;
static Module *modules;
static uint32_t module_count;
/* Of those that are known to be loaded still. */
static const struct link_map *links[HG_MAX_MODULES];

static bool make_table(size_t slots) {
  HgFrameTable *table = hg_reserve(sizeof *table + slots * sizeof *table->slots);
  if (!table)
    return false;
  table->mask = slots - 1;
  for (size_t i = 0; hg_frame_table && i <= hg_frame_table->mask; i++)
    if (hg_frame_table->slots[i].return_address)
      *hg_frame_slot(table, hg_frame_table->slots[i].return_address) = hg_frame_table->slots[i];
  __atomic_store_n(&hg_frame_table, table, __ATOMIC_RELEASE);
  return true;
}

bool hg_start_frames(void) {
  return modules ||
         (make_table(FIRST_SLOTS) && (modules = hg_reserve(HG_MAX_MODULES * sizeof *modules)));
}

/* The loader has kept the folder of a library with a relative name, which may not be the present
 * one.
 */
static void write_path(char *path, size_t room, struct link_map *link) {
  static char folder[PATH_MAX];
  const char *name = link->l_name;
  memset(path, 0, room);
  if (!*name) {
    (void)!readlink("/proc/self/exe", path, room - 1);
    return;
  }
  if (*name != '/' && strchr(name, '/') && dlinfo(link, RTLD_DI_ORIGIN, folder) == 0) {
    strncat(path, folder, room - 1);
    name = strrchr(name, '/');
  }
  strncat(path, name, room - strlen(path) - 1);
}

static void note_module(uint32_t number) {
  hg_note(HG_ENTRY_MODULE, number, modules[number].path.words, HG_MODULE_PATH_WORDS);
}

void hg_note_all_modules(void) {
  for (uint32_t number = 1; number <= module_count; number++)
    note_module(number);
}

/* One that is opened again in the same place keeps its number. 0 if there are too many. */
static uint32_t number_module(struct link_map *link) {
  uint32_t number = module_count;
  while (number && links[number] != link)
    number--;
  if (number || module_count + 1 == HG_MAX_MODULES)
    return number;
  Module *fresh = &modules[module_count + 1];
  fresh->base = link->l_addr;
  write_path(fresh->path.text, sizeof fresh->path.text, link);
  for (number = 1; modules[number].base != fresh->base ||
                   strcmp(modules[number].path.text, fresh->path.text) != 0;)
    number++;
  links[number] = link;
  if (number > module_count)
    note_module(module_count = number);
  return number;
}

static void remember(uintptr_t return_address, HgFrameRule rule) {
  const size_t slots = hg_frame_table->mask + 1;
  /* A collision costs a mispredicted branch in every walk, so the table is kept sparse. */
  if (frame_count >= slots / 8 && !make_table(2 * slots))
    return;
  HgKnownFrame *slot = hg_frame_slot(hg_frame_table, return_address);
  frame_count += !slot->return_address;
  __atomic_store_n(&slot->return_address, return_address, __ATOMIC_RELAXED);
  __atomic_store_n(&slot->rule.word, rule.word, __ATOMIC_RELEASE);
}

HgFrameRule hg_learn_frame(uintptr_t return_address) {
  const int saved_errno = errno;
  const bool had_lock = hg_holds_lock();
  struct dl_find_object found;
  /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
  const bool is_in_module = _dl_find_object((void *)(return_address - 1), &found) == 0;
  HgFrameRule rule = hg_read_frame_rule(is_in_module ? found.dlfo_eh_frame : NULL, return_address);
  if (!had_lock)
    hg_lock();
  rule.module = (is_in_module ? number_module(found.dlfo_link_map) : 0) % HG_MAX_MODULES;
  remember(return_address, rule);
  if (!had_lock)
    hg_unlock();
  errno = saved_errno;
  return rule;
}

HgLocation hg_locate(uintptr_t return_address) {
  const uint16_t module = hg_rule_for(return_address).module;
  const uint64_t offset = module ? return_address - modules[module].base : 0;
  return (HgLocation){{offset & ((UINT64_C(1) << 48) - 1), module}};
}

void hg_forget_frames(void) {
  memset(links, 0, (module_count + 1) * sizeof(void *));
  for (size_t i = 0; i <= hg_frame_table->mask; i++) {
    if (hg_frame_table->slots[i].rule.word)
      __atomic_store_n(&hg_frame_table->slots[i].rule.word, 0, __ATOMIC_RELAXED);
  }
}
