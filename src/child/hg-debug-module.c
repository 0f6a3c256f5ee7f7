/* Sorts a module's symbols, units and functions by address, each when it is first needed. libdw
 * goes through them all for each address, and finds no unit without the .debug_aranges that clang
 * leaves out. */
#include "child/hg-debug-module.h"

#include <dwarf.h>

#include "child/hg-debug-file.h"

#define DEEPEST_NESTING 64

typedef struct {
  Dwarf_Addr start;
  Dwarf_Addr end;
  union {
    const char *name; /* of a symbol */
    Dwarf_Off die;    /* of a unit or a function */
  };
  int rank; /* of those with one start, the highest counts */
} Range;

struct HgDebugModule {
  Dwfl *session;
  Dwfl_Module *module;
  Dwarf *dwarf;
  Dwarf_Addr bias;
  GArray *symbols;       /* Range */
  GArray *units;         /* Range */
  GHashTable *functions; /* for a unit's offset, an array of Range */
};

HgDebugModule *hg_debug_module_open(const char *path) {
  static const Dwfl_Callbacks callbacks = {.find_debuginfo = hg_find_debug_file,
                                           .section_address = dwfl_offline_section_address};
  HgDebugModule *self = g_new0(HgDebugModule, 1);
  self->functions =
      g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, (GDestroyNotify)g_array_unref);
  self->session = dwfl_begin(&callbacks);
  if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
    self->module = dwfl_report_elf(self->session, "", path, -1, 0, true);
  dwfl_report_end(self->session, NULL, NULL);
  if (!self->module)
    g_clear_pointer(&self, hg_debug_module_free);
  return self;
}

void hg_debug_module_free(HgDebugModule *self) {
  g_clear_pointer(&self->symbols, g_array_unref);
  g_clear_pointer(&self->units, g_array_unref);
  g_hash_table_unref(self->functions);
  dwfl_end(self->session);
  g_free(self);
}

Dwfl_Module *hg_debug_module_dwfl(const HgDebugModule *self) {
  return self->module;
}

static int compare_ranges(gconstpointer a, gconstpointer b) {
  const Range *left = a;
  const Range *right = b;
  return left->start == right->start ? left->rank - right->rank
                                     : (left->start < right->start ? -1 : 1);
}

static const Range *find_range(const GArray *ranges, Dwarf_Addr address) {
  guint low = 0;
  for (guint high = ranges->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (g_array_index(ranges, Range, middle).start <= address)
      low = middle + 1;
    else
      high = middle;
  }
  const Range *range = low ? &g_array_index(ranges, Range, low - 1) : NULL;
  return range && address < range->end ? range : NULL;
}

/* Of a function's names, the one that its callers write: strdup, and not __GI___strdup. */
static int rank_symbol(const char *name, const GElf_Sym *symbol) {
  return 2 * (*name != '_') + (GELF_ST_BIND(symbol->st_info) != STB_LOCAL);
}

static GArray *list_symbols(Dwfl_Module *module) {
  GArray *ranges = g_array_new(FALSE, FALSE, sizeof(Range));
  const int count = dwfl_module_getsymtab(module);
  for (int i = 1; i < count; i++) {
    GElf_Sym symbol;
    GElf_Addr start = 0;
    const char *name = dwfl_module_getsym_info(module, i, &symbol, &start, NULL, NULL, NULL);
    if (name && symbol.st_size && GELF_ST_TYPE(symbol.st_info) == STT_FUNC)
      g_array_append_vals(
          ranges, &(Range){start, start + symbol.st_size, .name = name, rank_symbol(name, &symbol)},
          1);
  }
  g_array_sort(ranges, compare_ranges);
  return ranges;
}

const char *hg_debug_module_function(HgDebugModule *self, Dwarf_Addr address) {
  if (!self->symbols)
    self->symbols = list_symbols(self->module);
  const Range *range = find_range(self->symbols, address);
  return range ? range->name : NULL;
}

/* Code that the linker has dropped is said to lie at 0. */
static void add_ranges(GArray *ranges, Dwarf_Die *die) {
  Range range = {.die = dwarf_dieoffset(die)};
  Dwarf_Addr base = 0;
  for (ptrdiff_t at = 0; (at = dwarf_ranges(die, at, &base, &range.start, &range.end)) > 0;) {
    if (range.start && range.start < range.end)
      g_array_append_val(ranges, range);
  }
}

static gboolean find_unit(HgDebugModule *self, Dwarf_Addr address, Dwarf_Die *unit) {
  if (!self->units) {
    self->units = g_array_new(FALSE, FALSE, sizeof(Range));
    self->dwarf = dwfl_module_getdwarf(self->module, &self->bias);
    for (Dwarf_CU *each = NULL;
         self->dwarf && dwarf_get_units(self->dwarf, each, &each, NULL, NULL, unit, NULL) == 0;)
      add_ranges(self->units, unit);
    g_array_sort(self->units, compare_ranges);
  }
  const Range *range = find_range(self->units, address - self->bias);
  return range && dwarf_offdie(self->dwarf, range->die, unit);
}

/* A function may lie within a namespace, a class or another function. */
static void add_functions(GArray *ranges, Dwarf_Die *unit) {
  Dwarf_Die path[DEEPEST_NESTING];
  for (int depth = dwarf_child(unit, path) == 0 ? 0 : -1; depth >= 0;) {
    const int tag = dwarf_tag(&path[depth]);
    if (tag == DW_TAG_subprogram)
      add_ranges(ranges, &path[depth]);
    if (tag != DW_TAG_inlined_subroutine && depth + 1 < DEEPEST_NESTING &&
        dwarf_child(&path[depth], &path[depth + 1]) == 0) {
      depth++;
      continue;
    }
    while (depth >= 0 && dwarf_siblingof(&path[depth], &path[depth]) != 0)
      depth--;
  }
}

static gboolean find_function(HgDebugModule *self, Dwarf_Die *unit, Dwarf_Addr pc,
                              Dwarf_Die *function) {
  const guint64 key = dwarf_dieoffset(unit);
  GArray *ranges = g_hash_table_lookup(self->functions, &key);
  if (!ranges) {
    ranges = g_array_new(FALSE, FALSE, sizeof(Range));
    add_functions(ranges, unit);
    g_array_sort(ranges, compare_ranges);
    g_hash_table_insert(self->functions, g_memdup2(&key, sizeof key), ranges);
  }
  const Range *range = find_range(ranges, pc);
  return range && dwarf_offdie(self->dwarf, range->die, function);
}

/* Goes to the block or the inlined function within a scope that has the address. */
static gboolean enter_scope(Dwarf_Die *scope, Dwarf_Addr pc) {
  for (int status = dwarf_child(scope, scope); status == 0;
       status = dwarf_siblingof(scope, scope)) {
    if (dwarf_haspc(scope, pc) > 0)
      return TRUE;
  }
  return FALSE;
}

static guint32 number_at(Dwarf_Die *die, guint name) {
  Dwarf_Attribute attribute;
  Dwarf_Word value = 0;
  return dwarf_formudata(dwarf_attr(die, name, &attribute), &value) == 0 ? (guint32)value : 0;
}

static const char *name_of(Dwarf_Die *function) {
  Dwarf_Attribute attribute;
  const char *name =
      dwarf_formstring(dwarf_attr_integrate(function, DW_AT_linkage_name, &attribute));
  return name ? name : dwarf_diename(function);
}

/* Each inlined function gives the line of the place that is first so far, and goes before it. */
static void add_inlined(GArray *places, Dwarf_Die *unit, Dwarf_Die scope, Dwarf_Addr pc) {
  Dwarf_Files *files = NULL;
  while ((files || dwarf_getsrcfiles(unit, &files, NULL) == 0) && enter_scope(&scope, pc)) {
    if (dwarf_tag(&scope) != DW_TAG_inlined_subroutine)
      continue;
    HgCodePlace *caller = &g_array_index(places, HgCodePlace, 0);
    const HgCodePlace inlined = {name_of(&scope), caller->file, caller->line};
    caller->file = dwarf_filesrc(files, number_at(&scope, DW_AT_call_file), NULL, NULL);
    caller->line = number_at(&scope, DW_AT_call_line);
    g_array_prepend_val(places, inlined);
  }
}

GArray *hg_debug_module_places(HgDebugModule *self, Dwarf_Addr address) {
  GArray *places = g_array_new(FALSE, FALSE, sizeof(HgCodePlace));
  HgCodePlace place = {.function = hg_debug_module_function(self, address)};
  Dwarf_Die unit;
  Dwarf_Die function;
  int line = 0;
  Dwarf_Line *row =
      find_unit(self, address, &unit) ? dwarf_getsrc_die(&unit, address - self->bias) : NULL;
  if (!row || dwarf_lineno(row, &line) != 0)
    return g_array_append_val(places, place);
  const gboolean has_function = find_function(self, &unit, address - self->bias, &function);
  /* A symbol may be that of a piece, as "grow.part.0". But only it has a local C++ function's
   * types. */
  if (has_function && name_of(&function) &&
      !(place.function && g_str_has_prefix(place.function, "_Z") &&
        !g_str_has_prefix(name_of(&function), "_Z")))
    place.function = name_of(&function);
  place.file = dwarf_linesrc(row, NULL, NULL);
  place.line = (guint32)MAX(line, 0);
  g_array_append_val(places, place);
  if (has_function)
    add_inlined(places, &unit, function, address - self->bias);
  return places;
}
