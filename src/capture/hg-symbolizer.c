/* Asks a module for the places at an address, and makes their names readable. */
#include "capture/hg-symbolizer.h"

#include <dlfcn.h>
#include <unistd.h>

#include "child/hg-debug-module.h"
#include "formats/hg-file.h"
#include "formats/hg-sites.h"
#include "machine/hg-names.h"

/* Each takes an open file, and `make` may run thousands of programs. */
#define MOST_OPEN_MODULES 200

struct HgModule {
  char *path;
  char *name;
  gboolean is_runtime;
  gboolean is_own;
  HgDebugModule *debug;  /* NULL while it is closed, and if it cannot be read */
  GHashTable *by_offset; /* arrays of frames */
};

struct HgSymbolizer {
  GHashTable *modules; /* by path and stamp */
  GQueue open_modules;
  GHashTable *frames; /* by their text */
  GStringChunk *texts;
  GPtrArray *nowhere;
  char *(*demangle)(const char *name, char *buffer, size_t *length, int *status);
};

static void free_module(gpointer data) {
  HgModule *module = data;
  g_clear_pointer(&module->debug, hg_debug_module_free);
  g_hash_table_unref(module->by_offset);
  g_free(module->path);
  g_free(module->name);
  g_free(module);
}

/* Copies the texts. */
static HgNamedFrame *intern(HgSymbolizer *self, HgNamedFrame frame) {
  g_autofree char *key = g_strdup_printf("%u %s\n%s", frame.line, frame.file, frame.function);
  HgNamedFrame *known = g_hash_table_lookup(self->frames, key);
  if (known)
    return known;
  frame.function = g_string_chunk_insert(self->texts, frame.function);
  frame.file = g_string_chunk_insert_const(self->texts, frame.file);
  frame.number = g_hash_table_size(self->frames) + 1;
  known = g_memdup2(&frame, sizeof frame);
  g_hash_table_insert(self->frames, g_steal_pointer(&key), known);
  return known;
}

HgSymbolizer *hg_symbolizer_new(void) {
  HgSymbolizer *self = g_new0(HgSymbolizer, 1);
  self->modules = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_module);
  self->frames = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  self->texts = g_string_chunk_new(1 << 16);
  self->nowhere = g_ptr_array_new();
  g_ptr_array_add(self->nowhere, intern(self, (HgNamedFrame){"", "?", .is_wrapper = TRUE}));
  return self;
}

void hg_symbolizer_free(HgSymbolizer *self) {
  g_queue_clear(&self->open_modules);
  g_hash_table_unref(self->modules);
  g_hash_table_unref(self->frames);
  g_string_chunk_free(self->texts);
  g_ptr_array_unref(self->nowhere);
  g_free(self);
}

const HgNamedFrame *hg_symbolizer_further_frames(HgSymbolizer *self) {
  return intern(self, (HgNamedFrame){"", "…", .is_wrapper = TRUE});
}

static HgDebugModule *open_module(HgSymbolizer *self, HgModule *module) {
  if (module->debug || !(module->debug = hg_debug_module_open(module->path)))
    return module->debug;
  g_queue_push_tail(&self->open_modules, module);
  if (self->open_modules.length > MOST_OPEN_MODULES) {
    HgModule *oldest = g_queue_pop_head(&self->open_modules);
    g_clear_pointer(&oldest->debug, hg_debug_module_free);
  }
  return module->debug;
}

HgModule *hg_symbolizer_module(HgSymbolizer *self, const char *path) {
  g_autofree char *stamp = hg_file_stamp(path);
  g_autofree char *key = g_strconcat(path, "\n", stamp, NULL);
  HgModule *module = g_hash_table_lookup(self->modules, key);
  if (module)
    return module;
  g_autofree char *own_files = g_strdup_printf("/proc/%d/fd/", getpid());
  module = g_new0(HgModule, 1);
  module->path = g_strdup(path);
  module->name = g_path_get_basename(path);
  module->is_runtime = hg_module_is_runtime(module->name);
  module->is_own = g_str_has_prefix(path, own_files);
  module->by_offset =
      g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
  g_hash_table_insert(self->modules, g_steal_pointer(&key), module);
  /* Now, before the program deletes it. */
  open_module(self, module);
  return module;
}

/* A program with such names has the C++ library, which knows how to read them. */
static char *make_readable(HgSymbolizer *self, const char *symbol) {
  g_autofree char *name = symbol ? g_strndup(symbol, strcspn(symbol, "@")) : g_strdup("");
  if (!g_str_has_prefix(name, "_Z"))
    return g_steal_pointer(&name);
  void *library = self->demangle ? NULL : dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_LOCAL);
  if (library)
    *(void **)&self->demangle = dlsym(library, "__cxa_demangle");
  char *text = self->demangle ? self->demangle(name, NULL, NULL, &(int){0}) : NULL;
  return text ? text : g_steal_pointer(&name);
}

static gboolean is_system_header(const char *file) {
  return file && (g_str_has_prefix(file, "/usr/include/") || strstr(file, "/include/c++/"));
}

static HgNamedFrame *name_place(HgSymbolizer *self, const HgModule *module, guint64 offset,
                                HgCodePlace place) {
  g_autofree char *function = make_readable(self, place.function);
  g_autofree char *file =
      place.file ? g_path_get_basename(place.file)
                 : g_strdup_printf("%s+0x%" G_GINT64_MODIFIER "x", module->name, offset);
  const gboolean is_runtime = module->is_runtime || strcmp(function, "_start") == 0;
  const gboolean is_wrapper =
      is_runtime || is_system_header(place.file) || hg_function_is_wrapper(function);
  g_debug("%s+0x%" G_GINT64_MODIFIER "x is %s (%s:%u)%s", module->name, offset, function, file,
          place.line, is_wrapper ? ", a wrapper" : "");
  /* No more of it is ever read. */
  function[MIN(strlen(function), HG_MAX_NAME_LENGTH)] = '\0';
  return intern(self,
                (HgNamedFrame){function, file, place.line, is_wrapper, .is_runtime = is_runtime});
}

/* The C library's lines would say little, and take longer to load than most programs run. */
static GPtrArray *name_frames(HgSymbolizer *self, HgModule *module, guint64 offset) {
  GPtrArray *frames = g_ptr_array_new();
  if (module->is_own)
    return frames;
  HgDebugModule *debug = open_module(self, module);
  const Dwarf_Addr call = offset - 1;
  if (!debug || module->is_runtime) {
    const HgCodePlace place = {.function = debug ? hg_debug_module_function(debug, call) : NULL};
    g_ptr_array_add(frames, name_place(self, module, offset, place));
    return frames;
  }
  g_autoptr(GArray) places = hg_debug_module_places(debug, call);
  for (guint i = 0; i < places->len; i++)
    g_ptr_array_add(frames,
                    name_place(self, module, offset, g_array_index(places, HgCodePlace, i)));
  return frames;
}

const GPtrArray *hg_symbolizer_frames(HgSymbolizer *self, HgModule *module, guint64 offset) {
  if (!module)
    return self->nowhere;
  GPtrArray *frames = g_hash_table_lookup(module->by_offset, &offset);
  if (!frames)
    g_hash_table_insert(module->by_offset, g_memdup2(&offset, sizeof offset),
                        frames = name_frames(self, module, offset));
  return frames;
}
