/* Lists, sorts and reads the symbol table's rows. */
#include "history/hg-symbols.h"

#include <glib/gi18n.h>

#include "replay/hg-replay-recording.h"

/* GTK would read an empty label out as "GtkLabel". */
#define BLANK " "
#define DIGIT_BITS 11
#define DIGITS (1U << DIGIT_BITS)

typedef struct {
  guint64 key;
  HgSymbolRow row;
} Keyed;

const char *hg_symbol_state_name(HgSymbolState state) {
  static const char *const names[] = {"live", "dangling", "null", "elsewhere", "unset", "frame"};
  return names[state];
}

/* Ids are reused, so the record has to be checked against the ring that it claims to be on. */
static gboolean is_holding(const HgPointers *pointers, HgSymbolRow row) {
  if (!row.pointer || row.pointer >= pointers->pointers.length)
    return FALSE;
  const HgPointer *pointer = hg_pointer(pointers, row.pointer);
  return pointer->owner == row.name && !pointer->field && pointer->siblings.next != row.pointer &&
         hg_pointer(pointers, pointer->siblings.next)->siblings.prev == row.pointer;
}

static void add_recorded_details(HgSymbol *symbol, const HgRow *row) {
  if (row->kind == HG_ROW_ENTER)
    symbol->state = HG_SYMBOL_FRAME;
  else if (row->kind == HG_ROW_POINT && symbol->state != HG_SYMBOL_NULL)
    symbol->address += row->variable.offset;
  else if (row->kind == HG_ROW_POINT ||
           (row->kind == HG_ROW_HOLD && row->variable.holding != HG_HOLDS_NULL))
    symbol->state = row->kind == HG_ROW_HOLD && row->variable.holding == HG_HOLDS_NOTHING_YET
                        ? HG_SYMBOL_UNSET
                        : HG_SYMBOL_ELSEWHERE;
}

HgSymbol hg_symbols_read(HgMachine *machine, HgSymbolRow row) {
  const HgPointers *pointers = hg_machine_pointers(machine);
  const HgPointerId id =
      is_holding(pointers, row) ? row.pointer : hg_variable(pointers, row.name)->holdings;
  const HgValue value = hg_pointers_value(pointers, id);
  HgSymbol symbol = {hg_names_text(hg_machine_program(machine)->names, row.name),
                     id ? HG_SYMBOL_DANGLING : HG_SYMBOL_NULL, value.block, value.stale_address, 0};
  if (value.block) {
    symbol.state = HG_SYMBOL_LIVE;
    symbol.address = hg_heap_pointer(pointers->heap, value.block);
    symbol.size = hg_heap_block(pointers->heap, value.block)->requested;
  }
  if (hg_machine_last_row_of(machine, row.name))
    add_recorded_details(&symbol, hg_machine_last_row_of(machine, row.name));
  return symbol;
}

static const HgBlock *block_of(const HgPointers *pointers, const HgSymbolRow *row) {
  return hg_heap_block(pointers->heap, hg_pointer(pointers, row->pointer)->target);
}

static int compare_starts(gconstpointer a, gconstpointer b, gpointer pointers) {
  const guint64 left = block_of(pointers, a)->start;
  const guint64 right = block_of(pointers, b)->start;
  return (left > right) - (left < right);
}

static int compare_name_bytes(gconstpointer a, gconstpointer b, gpointer names) {
  return strcmp(hg_names_text(names, *(const HgName *)a), hg_names_text(names, *(const HgName *)b));
}

static HgName *names_in_byte_order(const HgNames *names) {
  const guint32 count = hg_names_count(names);
  HgName *order = g_new(HgName, count);
  for (guint32 i = 0; i < count; i++)
    order[i] = i + 1;
  g_qsort_with_data(order, (int)count, sizeof *order, compare_name_bytes, (gpointer)names);
  return order;
}

/* A stable radix sort: comparing a million rows would stall the window. Rows without a block go
 * last; returns the number of the others. */
static guint sort_by_block(const HgPointers *pointers, GArray *rows, gboolean by_size) {
  g_autofree Keyed *buffer = g_new(Keyed, 2 * (gsize)rows->len);
  Keyed *from = buffer;
  Keyed *to = buffer + rows->len;
  guint64 highest = 0;
  guint ranked = 0;
  for (guint i = 0; i < rows->len; i++) {
    from[i].row = g_array_index(rows, HgSymbolRow, i);
    const HgBlock *block = block_of(pointers, &from[i].row);
    const guint64 key = by_size ? block->requested : block->start;
    from[i].key = block->size ? key : G_MAXUINT64;
    highest = MAX(highest, key);
    ranked += block->size > 0;
  }
  for (guint shift = 0; (highest + 1) >> shift; shift += DIGIT_BITS) {
    guint32 starts[DIGITS + 1] = {0};
    for (guint i = 0; i < rows->len; i++)
      starts[(from[i].key >> shift) % DIGITS + 1]++;
    for (guint digit = 1; digit < DIGITS; digit++)
      starts[digit] += starts[digit - 1];
    for (guint i = 0; i < rows->len; i++)
      to[starts[(from[i].key >> shift) % DIGITS]++] = from[i];
    Keyed *sorted = to;
    to = from;
    from = sorted;
  }
  for (guint i = 0; i < rows->len; i++)
    g_array_index(rows, HgSymbolRow, i) = from[i].row;
  return ranked;
}

static void move_null_last(GArray *rows) {
  g_autoptr(GArray) null = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  guint kept = 0;
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbolRow row = g_array_index(rows, HgSymbolRow, i);
    if (row.pointer)
      g_array_index(rows, HgSymbolRow, kept++) = row;
    else
      g_array_append_val(null, row);
  }
  g_array_append_vals(g_array_set_size(rows, kept), null->data, null->len);
}

static int compare_frames(gconstpointer a, gconstpointer b, gpointer recording) {
  const HgName left = ((const HgSymbolRow *)a)->name;
  const HgName right = ((const HgSymbolRow *)b)->name;
  const guint32 depths[] = {hg_recording_label(recording, left)->depth,
                            hg_recording_label(recording, right)->depth};
  return depths[0] != depths[1] ? (depths[0] > depths[1]) - (depths[0] < depths[1])
                                : (left > right) - (left < right);
}

static void arrange_frames(const HgRecording *recording, HgSymbolOrder order, GArray *rows) {
  guint kept = 0;
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbolRow row = g_array_index(rows, HgSymbolRow, i);
    if (order == HG_SYMBOLS_BY_FRAME ||
        hg_recording_label(recording, row.name)->kind != HG_LABEL_FRAME)
      g_array_index(rows, HgSymbolRow, kept++) = row;
  }
  g_array_set_size(rows, kept);
  if (order == HG_SYMBOLS_BY_FRAME)
    g_array_sort_with_data(rows, compare_frames, (gpointer)recording);
}

guint hg_symbols_list(HgMachine *machine, HgSymbolOrder order, GArray *rows) {
  HgNames *names = hg_machine_program(machine)->names;
  HgPointers *pointers = hg_machine_pointers(machine);
  const guint32 count = hg_names_count(names);
  g_autofree HgName *by_bytes =
      order == HG_SYMBOLS_BY_BYTES_OF_NAME ? names_in_byte_order(names) : NULL;
  const HgName *sorted = by_bytes ? by_bytes : hg_names_in_reading_order(names);

  g_array_set_size(rows, count + pointers->pointers.length);
  HgSymbolRow *const start = &g_array_index(rows, HgSymbolRow, 0);
  HgSymbolRow *row = start;
  for (guint32 i = 0; i < count; i++) {
    const HgVariable *variable = hg_variable(pointers, sorted[i]);
    HgSymbolRow *const first = row;
    if (variable->declared && !variable->holdings)
      *row++ = (HgSymbolRow){sorted[i], HG_NONE};
    for (HgPointerId id = variable->holdings; id;
         id = hg_next_sibling(pointers, variable->holdings, id))
      *row++ = (HgSymbolRow){sorted[i], id};
    if (row - first > 1)
      g_qsort_with_data(first, (int)(row - first), sizeof *row, compare_starts, pointers);
  }
  g_array_set_size(rows, (guint)(row - start));
  if (hg_machine_program(machine)->recording)
    arrange_frames(hg_machine_program(machine)->recording, order, rows);
  if (order == HG_SYMBOLS_NULL_LAST)
    move_null_last(rows);
  if (rows->len && (order == HG_SYMBOLS_BY_ADDRESS || order == HG_SYMBOLS_BY_SIZE))
    return sort_by_block(pointers, rows, order == HG_SYMBOLS_BY_SIZE);
  return rows->len;
}

char *hg_symbol_name_text(const HgSymbol *symbol) {
  if (symbol->state != HG_SYMBOL_FRAME)
    return g_strdup(symbol->name);
  return *symbol->name ? g_strconcat(symbol->name, "()", NULL) : g_strdup(_("Globals"));
}

char *hg_symbol_address_text(const HgSymbol *symbol, HgUnit unit) {
  if (symbol->state == HG_SYMBOL_FRAME)
    return g_strdup(BLANK);
  if (symbol->state > HG_SYMBOL_NULL)
    /* Translators: where a pointer leads. Keep them short. */
    return g_strdup(symbol->state == HG_SYMBOL_UNSET ? _("not set") : _("not heap"));
  if (symbol->state == HG_SYMBOL_DANGLING)
    /* Translators: a pointer to a block that has been freed; %s is the old address. */
    return g_strdup_printf(_("dangling (%s)"), HG_ADDRESS(unit, symbol->address));
  return g_strdup(symbol->state == HG_SYMBOL_NULL ? "null" : HG_ADDRESS(unit, symbol->address));
}

char *hg_symbol_size_text(const HgSymbol *symbol, HgUnit unit) {
  if (symbol->state == HG_SYMBOL_FRAME)
    return g_strdup(BLANK);
  return g_strdup(symbol->state == HG_SYMBOL_LIVE ? HG_AMOUNT(unit, symbol->size) : "–");
}
