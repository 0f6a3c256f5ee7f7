/* Reads the DWARF of unoptimized code, in which every variable has one fixed place. */
#include "follow/hg-debug-info.h"

#include <dwarf.h>
#include <fcntl.h>
#include <gelf.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "arch/hg-arch.h"
#include "base/hg-error.h"
#include "follow/hg-cxx-assembly.h"
#include "follow/hg-cxx-functions.h"
#include "follow/hg-cxx-types.h"
#include "follow/hg-name-clashes.h"
#include "follow/hg-thread-locals.h"
#include "follow/runtime/hg-site.h"
#include "follow/runtime/hg-stand-ins.h"

typedef struct {
  HgCFunction function;
  Dwarf_Die unit;
  const char *description; /* of the variables between red zones */
  gboolean has_labels;
} Function;

/* A function of the C++ library whose result tells what it allocates. */
typedef struct {
  HgLogRange code;
  HgCType type;
} Allocator;

struct HgDebugInfo {
  int file;
  Dwarf *dwarf;
  GPtrArray *functions;
  GArray *globals;
  GArray *allocators; /* Allocator */
  gboolean has_cxx;
  GHashTable *function_names; /* by address */
  GArray *thread_locals;      /* those that are yet to be described */
};

static size_t read_expression(Dwarf_Die *die, guint name, Dwarf_Op **operations) {
  Dwarf_Attribute attribute;
  size_t count = 0;
  return dwarf_getlocation(dwarf_attr(die, name, &attribute), operations, &count) == 0 ? count : 0;
}

static guint32 line_of(Dwarf_Die *die) {
  int line = 0;
  return dwarf_decl_line(die, &line) == 0 ? (guint32)line : 0;
}

static void add_local(Function *function, Dwarf_Die *die, HgCVariable variable,
                      gboolean has_simple_place) {
  HgCFramePlace place = {0};
  variable.is_indirect = variable.size == 0 && hg_c_type_is_array(variable.type);
  if (!variable.is_indirect && !dwarf_hasattr(die, DW_AT_location) &&
      !dwarf_hasattr(die, DW_AT_const_value) && !dwarf_hasattr(die, DW_AT_declaration)) {
    place.offset = HG_UNUSED_LOCAL_ADDRESS;
  } else if (!variable.is_indirect || has_simple_place) {
    if (!hg_c_variable_place(die, function->function.frame_base, function->description, &place))
      return;
  }
  if ((function->function.is_cxx || hg_arch.passes_by_address) && !variable.is_indirect) {
    variable.argument = place.anchor != HG_ANCHOR_RED_ZONES
                            ? hg_c_variable_argument(die, function->function.frame_base)
                            : 0;
    variable.is_by_address = variable.argument || hg_c_variable_is_by_address(die);
  }
  variable.anchor = place.anchor;
  variable.place = place.offset;
  variable.line = dwarf_tag(die) == DW_TAG_formal_parameter ? 0 : line_of(die);
  g_array_append_val(function->function.variables, variable);
}

static gboolean is_from_library(Dwarf_Die *die) {
  return !dwarf_hasattr_integrate(die, DW_AT_decl_file) ||
         hg_path_is_system_header(dwarf_decl_file(die));
}

static void add_variable(HgDebugInfo *self, Function *function, Dwarf_Die *die, Dwarf_Die scope) {
  const char *name = dwarf_diename(die);
  const gboolean is_cxx = hg_die_is_cxx(die);
  if (name && dwarf_hasattr_integrate(die, DW_AT_artificial))
    name = dwarf_tag(die) == DW_TAG_formal_parameter ? hg_cxx_name_artificial(name) : NULL;
  if (!name || (is_cxx && (g_str_has_prefix(name, "__") || (!function && is_from_library(die)))))
    return;
  Dwarf_Op *place = NULL;
  const size_t count = read_expression(die, DW_AT_location, &place);
  const HgCType type = hg_c_type_of(*die);
  HgCVariable variable = {name, type, hg_c_type_size(type),
                          .may_hold_address = hg_c_type_may_hold_address(type), .scope = scope};
  const guint atom = count ? place->atom : 0;
  variable.is_thread_local = count == 2 && (place[1].atom == DW_OP_form_tls_address ||
                                            place[1].atom == DW_OP_GNU_push_tls_address);
  variable.place = count ? (gint64)place->number : 0;
  variable.is_thread_local |= hg_thread_locals_take(self->thread_locals, die, &variable.place);
  if (atom == DW_OP_addr || variable.is_thread_local) {
    g_array_append_val(self->globals, variable);
  } else if (function) {
    add_local(function, die, variable,
              count == 2 && atom == DW_OP_fbreg && place[1].atom == DW_OP_deref);
  }
}

/* Pairs of a function's address and that of its description. */
static const char *find_description(const HgDebugInfo *self, guint64 function) {
  Elf *elf = dwarf_getelf(self->dwarf);
  GElf_Shdr header;
  size_t names = 0;
  elf_getshdrstrndx(elf, &names);
  for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
    if (!gelf_getshdr(section, &header) ||
        g_strcmp0(elf_strptr(elf, names, header.sh_name), HG_FRAMES_SECTION) != 0)
      continue;
    const Elf_Data *data = elf_getdata(section, NULL);
    guint64 pair[2];
    for (size_t at = 0; data && at + sizeof pair <= data->d_size; at += sizeof pair) {
      memcpy(pair, (const char *)data->d_buf + at, sizeof pair);
      if (pair[0] == function)
        return hg_debug_info_text_at(self, pair[1]);
    }
  }
  return "";
}

/* By its first line, as when its assembly got the hooks. */
static gboolean starts_in_library(Dwarf_Die *unit, guint64 start) {
  Dwarf_Line *row = dwarf_getsrc_die(unit, start);
  return !row || hg_path_is_system_header(dwarf_linesrc(row, NULL, NULL));
}

/* A lambda's function may lie within its class, and that within another function. */
static gboolean may_define_more(Dwarf_Die *die, const Function *function) {
  const int tag = dwarf_tag(die);
  return tag == DW_TAG_namespace || ((tag == DW_TAG_structure_type || tag == DW_TAG_class_type) &&
                                     hg_die_is_cxx(die) && (function || !is_from_library(die)));
}

static Function *add_function(HgDebugInfo *self, Dwarf_Die *unit, Dwarf_Die *die) {
  Dwarf_Addr start = 0;
  Dwarf_Addr end = 0;
  if (dwarf_lowpc(die, &start) != 0 || dwarf_highpc(die, &end) != 0 || !dwarf_diename(die) ||
      !start)
    return NULL;
  if (hg_die_is_cxx(die) && starts_in_library(unit, start)) {
    const Allocator allocator = {{start, end - start}, hg_c_type_pointee(hg_c_type_of(*die))};
    if (g_str_equal(dwarf_diename(die), "allocate"))
      g_array_append_val(self->allocators, allocator);
    return NULL;
  }
  Function *function = g_new(Function, 1);
  *function = (Function){{g_strdup(dwarf_diename(die)), start, end, line_of(die),
                          hg_c_type_of(*die), hg_c_frame_base(die),
                          .variables = g_array_new(FALSE, FALSE, sizeof(HgCVariable))},
                         *unit,
                         find_description(self, start),
                         FALSE};
  if (hg_die_is_cxx(die))
    hg_cxx_describe_function(&function->function, die);
  /* GCC gives a lambda no line of its own. */
  int first_line = 0;
  if (!function->function.line && dwarf_lineno(dwarf_getsrc_die(unit, start), &first_line) == 0)
    function->function.line = (guint32)first_line;
  self->has_cxx |= function->function.is_cxx;
  g_ptr_array_add(self->functions, function);
  return function;
}

static void read_children(HgDebugInfo *self, Dwarf_Die *unit, Function *function,
                          Dwarf_Die *parent);

static void read_function(HgDebugInfo *self, Dwarf_Die *unit, Dwarf_Die *die) {
  Function *function = add_function(self, unit, die);
  /* GCC has the statics and lambdas of a constructor in an entry that has no code. */
  if (function || (!dwarf_hasattr(die, DW_AT_low_pc) && !dwarf_hasattr(die, DW_AT_declaration)))
    read_children(self, unit, function, die);
}

static void read_children(HgDebugInfo *self, Dwarf_Die *unit, Function *function,
                          Dwarf_Die *parent) {
  const Dwarf_Die scope = dwarf_tag(parent) == DW_TAG_lexical_block ? *parent : (Dwarf_Die){0};
  Dwarf_Die die;
  for (int status = dwarf_child(parent, &die); status == 0; status = dwarf_siblingof(&die, &die)) {
    const int tag = dwarf_tag(&die);
    if (tag == DW_TAG_variable || tag == DW_TAG_formal_parameter)
      add_variable(self, function, &die, scope);
    else if (tag == DW_TAG_subprogram)
      read_function(self, unit, &die);
    else if (may_define_more(&die, function))
      read_children(self, unit, NULL, &die);
    else if (tag == DW_TAG_label && function)
      function->has_labels = TRUE;
    else if (tag == DW_TAG_lexical_block || tag == DW_TAG_GNU_formal_parameter_pack)
      read_children(self, unit, function, &die);
  }
}

static void free_function(gpointer function) {
  g_array_unref(((Function *)function)->function.variables);
  g_free(((Function *)function)->function.name);
  g_free(function);
}

static int compare_places(gconstpointer a, gconstpointer b) {
  const gint64 left = ((const HgCVariable *)a)->place;
  const gint64 right = ((const HgCVariable *)b)->place;
  return (left > right) - (left < right);
}

static void read_symbols(HgDebugInfo *self) {
  Elf *elf = dwarf_getelf(self->dwarf);
  GElf_Shdr header;
  GElf_Sym symbol;
  for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
    const gboolean has_symbols = gelf_getshdr(section, &header) &&
                                 (header.sh_type == SHT_SYMTAB || header.sh_type == SHT_DYNSYM);
    Elf_Data *symbols = has_symbols ? elf_getdata(section, NULL) : NULL;
    for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
      const char *name = elf_strptr(elf, header.sh_link, symbol.st_name);
      if (GELF_ST_TYPE(symbol.st_info) == STT_TLS && symbol.st_shndx != SHN_UNDEF && name)
        g_array_append_vals(self->thread_locals, &(HgThreadLocal){name, symbol.st_value}, 1);
      if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || !symbol.st_value || !name)
        continue;
      name += g_str_has_prefix(name, HG_OWN_PREFIX) ? strlen(HG_OWN_PREFIX) : 0;
      name += g_str_has_prefix(name, HG_STAND_IN_PREFIX) ? strlen(HG_STAND_IN_PREFIX) : 0;
      /* A stand-in has further names of the runtime's own, which the user never wrote. */
      if (!g_str_has_prefix(name, "__") &&
          !g_hash_table_contains(self->function_names, &symbol.st_value))
        g_hash_table_insert(self->function_names,
                            g_memdup2(&symbol.st_value, sizeof symbol.st_value),
                            g_strndup(name, strcspn(name, "@")));
    }
  }
}

/* Each file that uses a template or an inline function describes its statics. */
static void drop_repeated_globals(GArray *globals) {
  for (guint i = globals->len; i-- > 1;) {
    const HgCVariable *global = &g_array_index(globals, HgCVariable, i);
    if (global->place == global[-1].place && global->size == global[-1].size &&
        g_str_equal(global->name, global[-1].name))
      g_array_remove_index(globals, i);
  }
}

HgDebugInfo *hg_debug_info_open(const char *program, GError **error) {
  g_autoptr(HgDebugInfo) self = g_new0(HgDebugInfo, 1);
  self->functions = g_ptr_array_new_with_free_func(free_function);
  self->globals = g_array_new(FALSE, FALSE, sizeof(HgCVariable));
  self->function_names = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, g_free);
  self->allocators = g_array_new(FALSE, FALSE, sizeof(Allocator));
  self->file = open(program, O_RDONLY | O_CLOEXEC);
  self->dwarf = dwarf_begin(self->file, DWARF_C_READ);
  if (!self->dwarf) {
    hg_fail(error, _("the compiler wrote no debugging information that can be read: %s"),
            dwarf_errmsg(-1));
    return NULL;
  }
  g_autoptr(GArray) thread_locals = g_array_new(FALSE, FALSE, sizeof(HgThreadLocal));
  self->thread_locals = thread_locals;
  read_symbols(self);
  Dwarf_Die unit;
  for (Dwarf_CU *at = NULL; dwarf_get_units(self->dwarf, at, &at, NULL, NULL, &unit, NULL) == 0;)
    read_children(self, &unit, NULL, &unit);
  self->thread_locals = NULL;
  g_array_sort(self->globals, compare_places);
  drop_repeated_globals(self->globals);
  return g_steal_pointer(&self);
}

void hg_debug_info_free(HgDebugInfo *self) {
  g_ptr_array_unref(self->functions);
  g_array_unref(self->globals);
  g_array_unref(self->allocators);
  g_hash_table_unref(self->function_names);
  dwarf_end(self->dwarf);
  close(self->file);
  g_free(self);
}

const GArray *hg_debug_info_globals(const HgDebugInfo *self) {
  return self->globals;
}

/* Two that have one name on one line cannot be told apart between red zones. */
static gboolean has_twin(const GArray *variables, const HgCVariable *variable) {
  for (guint i = 0; i < variables->len; i++) {
    const HgCVariable *other = &g_array_index(variables, HgCVariable, i);
    if (other != variable && other->line == variable->line &&
        g_str_equal(other->name, variable->name))
      return TRUE;
  }
  return FALSE;
}

/* A structure that is returned may have been built in the result's own place, which lasts longer.
 */
static gboolean may_be_result(const HgCFunction *function, const HgCVariable *variable) {
  return function->result.addr == variable->type.addr && !hg_c_type_is_scalar(variable->type);
}

/* Its call may count as code outside the block. */
static gboolean may_have_destructor(const HgCFunction *function, const HgCVariable *variable) {
  HgCType type = variable->type;
  while (hg_c_type_is_array(type))
    type = hg_c_type_element(type);
  return function->is_cxx && (!hg_c_type_is_scalar(type) || variable->is_by_address);
}

static int compare_scopes(gconstpointer a, gconstpointer b) {
  const guint64 left = ((const HgLogScope *)a)->function_start;
  const guint64 right = ((const HgLogScope *)b)->function_start;
  return (left > right) - (left < right);
}

GArray *hg_debug_info_list_scopes(const HgDebugInfo *self) {
  GArray *scopes = g_array_new(FALSE, FALSE, sizeof(HgLogScope));
  for (guint i = 0; i < self->functions->len; i++) {
    Function *function = self->functions->pdata[i];
    const GArray *variables = function->function.variables;
    /* A goto may leave a block's code without leaving the block. */
    for (guint k = 0; k < variables->len && !function->has_labels; k++) {
      HgCVariable *variable = &g_array_index(variables, HgCVariable, k);
      HgLogScope scope = {function->function.start, function->function.end,
                          .anchor = variable->anchor, variable->place, variable->size};
      if (!variable->scope.addr || !variable->size || variable->place == HG_UNUSED_LOCAL_ADDRESS ||
          has_twin(variables, variable) || may_be_result(&function->function, variable) ||
          may_have_destructor(&function->function, variable))
        continue;
      hg_c_scope_range(&function->unit, &variable->scope, &scope.start, &scope.end);
      g_array_append_val(scopes, scope);
    }
  }
  g_array_sort(scopes, compare_scopes);
  return scopes;
}

static int compare_ranges(gconstpointer a, gconstpointer b) {
  const guint64 left = ((const HgLogRange *)a)->start;
  const guint64 right = ((const HgLogRange *)b)->start;
  return (left > right) - (left < right);
}

GArray *hg_debug_info_list_own_code(const HgDebugInfo *self) {
  GArray *ranges = g_array_new(FALSE, FALSE, sizeof(HgLogRange));
  for (guint i = 0; self->has_cxx && i < self->functions->len; i++) {
    const HgCFunction *function = self->functions->pdata[i];
    g_array_append_vals(ranges, &(HgLogRange){function->start, function->end - function->start}, 1);
  }
  g_array_sort(ranges, compare_ranges);
  return ranges;
}

HgCType hg_debug_info_allocated_type(const HgDebugInfo *self, guint64 pc) {
  for (guint i = 0; i < self->allocators->len; i++) {
    const Allocator *allocator = &g_array_index(self->allocators, Allocator, i);
    if (pc - allocator->code.start < allocator->code.size)
      return allocator->type;
  }
  return (HgCType){0};
}

guint64 hg_debug_info_thread_locals_size(const HgDebugInfo *self) {
  guint64 size = 0;
  for (guint i = 0; i < self->globals->len; i++) {
    const HgCVariable *variable = &g_array_index(self->globals, HgCVariable, i);
    size = MAX(size, variable->is_thread_local ? (guint64)variable->place + variable->size : 0);
  }
  return size;
}

static gboolean find_constant_part(const HgDebugInfo *self, guint64 address, GElf_Phdr *part) {
  for (int i = 0; gelf_getphdr(dwarf_getelf(self->dwarf), i, part); i++) {
    if (part->p_type == PT_LOAD && !(part->p_flags & PF_W) &&
        address - part->p_vaddr < part->p_filesz)
      return TRUE;
  }
  return FALSE;
}

gboolean hg_debug_info_is_constant(const HgDebugInfo *self, guint64 address) {
  return find_constant_part(self, address, &(GElf_Phdr){0});
}

GBytes *hg_debug_info_constants_at(const HgDebugInfo *self, guint64 address) {
  GElf_Phdr part;
  size_t size = 0;
  const char *file = elf_rawfile(dwarf_getelf(self->dwarf), &size);
  if (!file || !find_constant_part(self, address, &part) || part.p_offset + part.p_filesz > size)
    return g_bytes_new_static("", 0);
  return g_bytes_new_static(file + part.p_offset + (address - part.p_vaddr),
                            part.p_filesz - (address - part.p_vaddr));
}

const char *hg_debug_info_text_at(const HgDebugInfo *self, guint64 address) {
  g_autoptr(GBytes) constants = hg_debug_info_constants_at(self, address);
  gsize size = 0;
  const char *text = g_bytes_get_data(constants, &size);
  return size && memchr(text, '\0', size) ? text : "";
}

const char *hg_debug_info_function_at(const HgDebugInfo *self, guint64 address) {
  return g_hash_table_lookup(self->function_names, &address);
}

HgCPlace hg_debug_info_place(HgDebugInfo *self, guint64 pc) {
  for (guint i = 0; i < self->functions->len; i++) {
    Function *function = self->functions->pdata[i];
    Dwarf_Line *row = pc > function->function.start && pc <= function->function.end
                          ? dwarf_getsrc_die(&function->unit, pc - 1)
                          : NULL;
    int line = 0;
    int column = 0;
    if (row && dwarf_lineno(row, &line) == 0 && dwarf_linecol(row, &column) == 0 && line > 0)
      return (HgCPlace){&function->function, dwarf_linesrc(row, NULL, NULL), (guint32)line,
                        (guint32)column};
  }
  return (HgCPlace){0};
}

gboolean hg_c_variable_is_in_scope(HgCVariable *self, guint64 pc) {
  return !self->scope.addr || dwarf_haspc(&self->scope, pc - 1) == 1;
}
