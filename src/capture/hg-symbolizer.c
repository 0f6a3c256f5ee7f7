/* Asks libdw for the functions and lines at an address, those that were inlined too. */
#include "capture/hg-symbolizer.h"

#include <dlfcn.h>
#include <dwarf.h>

#include "child/hg-debug-module.h"
#include "formats/hg-row-text.h"
#include "formats/hg-sites.h"
#include "replay/hg-recording.h"

typedef struct {
  char *function;
  char *file;
  guint32 line;
  gboolean is_wrapper;
} Place;

struct HgSymbolizer {
  const HgCalls *calls;
  Dwfl *sessions[HG_MAX_MODULES];
  Dwfl_Module *modules[HG_MAX_MODULES];
  GHashTable *places;  /* by frame */
  GHashTable *numbers; /* of files and sites, by their text */
  guint32 files;
  guint32 sites;
  guint32 site_of_stack[HG_MAX_NOTED_STACKS];
  char *(*demangle)(const char *name, char *buffer, size_t *length, int *status);
};

static void free_place(gpointer data) {
  Place *place = data;
  g_free(place->function);
  g_free(place->file);
  g_free(place);
}

HgSymbolizer *hg_symbolizer_new(const HgCalls *calls) {
  HgSymbolizer *self = g_new0(HgSymbolizer, 1);
  self->calls = calls;
  self->places = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, free_place);
  self->numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  /* The first is the command itself. */
  self->files = 1;
  return self;
}

void hg_symbolizer_free(HgSymbolizer *self) {
  for (gsize i = 0; i < HG_MAX_MODULES; i++)
    dwfl_end(self->sessions[i]);
  g_hash_table_unref(self->places);
  g_hash_table_unref(self->numbers);
  g_free(self);
}

static Dwfl_Module *open_module(HgSymbolizer *self, guint32 number, const char *path) {
  if (!self->sessions[number] && g_file_test(path, G_FILE_TEST_IS_REGULAR))
    self->modules[number] = hg_debug_module_open(path, &self->sessions[number]);
  return self->modules[number];
}

/* A program with such names has the C++ library, which knows how to read them. */
static char *readable(HgSymbolizer *self, const char *name) {
  if (!name || !g_str_has_prefix(name, "_Z"))
    return g_strdup(name ? name : "");
  void *library = self->demangle ? NULL : dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_LOCAL);
  if (library)
    *(void **)&self->demangle = dlsym(library, "__cxa_demangle");
  char *text = self->demangle ? self->demangle(name, NULL, NULL, &(int){0}) : NULL;
  return text ? text : g_strdup(name);
}

static const char *name_of(Dwarf_Die *die) {
  Dwarf_Attribute attribute;
  const char *name = dwarf_formstring(dwarf_attr_integrate(die, DW_AT_linkage_name, &attribute));
  return name ? name : dwarf_diename(die);
}

static gboolean is_system_header(const char *file) {
  return file && (g_str_has_prefix(file, "/usr/include/") || strstr(file, "/include/c++/"));
}

/* Goes outward through inlined wrappers. Returns the name of the inlined function that it stops in.
 */
static char *leave_inlined_wrappers(HgSymbolizer *self, Dwfl_Module *module, Dwarf_Addr address,
                                    const char **file, int *line) {
  g_autofree Dwarf_Die *scopes = NULL;
  Dwarf_Files *files = NULL;
  const int count = hg_debug_module_scopes(module, address, &scopes, &files);
  for (int i = 0; i < count; i++) {
    if (dwarf_tag(&scopes[i]) != DW_TAG_inlined_subroutine)
      continue;
    g_autofree char *name = readable(self, name_of(&scopes[i]));
    if (!hg_function_is_wrapper(name) && !is_system_header(*file))
      return g_steal_pointer(&name);
    *file = hg_debug_call_place(&scopes[i], files, line);
  }
  return NULL;
}

static Place *find_place(HgSymbolizer *self, HgCallFrame frame) {
  g_autofree char *path =
      g_strndup(self->calls->modules[frame.module], sizeof *self->calls->modules);
  g_autofree char *module_name = g_path_get_basename(path);
  Dwfl_Module *module = open_module(self, frame.module, path);
  const Dwarf_Addr address = frame.offset - 1U;
  int line = 0;
  const char *file = module ? hg_debug_module_line(module, address, &line) : NULL;
  Place *place = g_new0(Place, 1);
  place->function = file ? leave_inlined_wrappers(self, module, address, &file, &line) : NULL;
  if (!place->function)
    place->function = readable(self, module ? dwfl_module_addrname(module, address) : NULL);
  place->file =
      file ? g_path_get_basename(file) : g_strdup_printf("%s+0x%x", module_name, frame.offset);
  place->line = file ? (guint32)MAX(line, 0) : 0;
  place->is_wrapper = hg_function_is_wrapper(place->function) ||
                      hg_module_is_runtime(module_name) || is_system_header(file);
  g_debug("%s+0x%x is %s (%s:%u)%s", module_name, frame.offset, place->function, place->file,
          place->line, place->is_wrapper ? ", a wrapper" : "");
  return place;
}

static const Place *place_of(HgSymbolizer *self, HgCallFrame frame) {
  const guint64 key = (guint64)frame.offset * HG_MAX_MODULES + frame.module;
  Place *place = g_hash_table_lookup(self->places, &key);
  if (!place)
    g_hash_table_insert(self->places, g_memdup2(&key, sizeof key), place = find_place(self, frame));
  return place;
}

static const Place *choose_place(HgSymbolizer *self, guint32 stack) {
  static const Place unknown = {"", "?", 0, FALSE};
  const HgCallFrame *frames = self->calls->stacks[stack];
  const Place *innermost = &unknown;
  for (guint i = 0; i < HG_STACK_FRAMES && frames[i].module && frames[i].module < HG_MAX_MODULES;
       i++) {
    const Place *place = place_of(self, frames[i]);
    if (!place->is_wrapper)
      return place;
    innermost = i ? innermost : place;
  }
  return innermost;
}

/* Takes the key. Writes the row if it is new. */
static guint32 declare(HgSymbolizer *self, char *key, guint32 *count, HgRow row, const char *text,
                       GString *out) {
  const guint32 *known = g_hash_table_lookup(self->numbers, key);
  if (known) {
    g_free(key);
    return *known;
  }
  ++*count;
  g_hash_table_insert(self->numbers, key, g_memdup2(count, sizeof *count));
  hg_row_write(out, &row, text, strlen(text));
  return *count;
}

HgRow hg_symbolizer_step(HgSymbolizer *self, guint32 stack, GString *out) {
  const Place *place = choose_place(self, stack % HG_MAX_NOTED_STACKS);
  const guint32 file = declare(self, g_strconcat("file ", place->file, NULL), &self->files,
                               (HgRow){.kind = HG_ROW_FILE}, place->file, out);
  return (HgRow){.place = {HG_ROW_STEP, .file = file, .line = place->line}};
}

guint32 hg_symbolizer_site(HgSymbolizer *self, guint32 stack, GString *out) {
  guint32 *site = &self->site_of_stack[stack % HG_MAX_NOTED_STACKS];
  if (*site)
    return *site;
  HgRow row = hg_symbolizer_step(self, stack, out);
  const char *function = choose_place(self, stack % HG_MAX_NOTED_STACKS)->function;
  row.kind = HG_ROW_SITE;
  return *site = declare(self,
                         g_strdup_printf("site %u %u %s", row.place.file, row.place.line, function),
                         &self->sites, row, function, out);
}
