/* The symbol table: a row for each block that a name holds, and one for a name that holds none. */
#pragma once

#include "machine/hg-machine.h"

typedef enum {
  HG_SYMBOL_LIVE,
  HG_SYMBOL_DANGLING,
  HG_SYMBOL_NULL,
  /* These are a recording's. */
  HG_SYMBOL_ELSEWHERE,
  HG_SYMBOL_UNSET,
  HG_SYMBOL_FRAME, /* a heading */
} HgSymbolState;

typedef enum {
  HG_SYMBOLS_BY_BYTES_OF_NAME,
  HG_SYMBOLS_BY_NAME,   /* as people read them */
  HG_SYMBOLS_NULL_LAST, /* otherwise by name */
  HG_SYMBOLS_BY_FRAME,  /* in a recording; the only order with headings */
  HG_SYMBOLS_BY_ADDRESS,
  HG_SYMBOLS_BY_SIZE,
} HgSymbolOrder;

typedef struct {
  HgName name;
  HgPointerId pointer;
} HgSymbolRow;

typedef struct {
  const char *name;
  HgSymbolState state;
  HgBlockId block;
  guint64 address; /* stale when dangling */
  guint64 size;    /* as requested */
} HgSymbol;

/* Replaces the contents of `rows`, an array of HgSymbolRow. Returns how many of them the order
 * ranks; the rest, which have no address or size, stay last even when it is reversed. */
guint hg_symbols_list(HgMachine *machine, HgSymbolOrder order, GArray *rows);

/* A row listed at another step reads as its name's first holding. */
HgSymbol hg_symbols_read(HgMachine *machine, HgSymbolRow row);

/* As in JSON: "live". */
const char *hg_symbol_state_name(HgSymbolState state);

char *hg_symbol_name_text(const HgSymbol *symbol);
/* The table's cells: an address, "null" or "dangling (12)"; and a size or a dash. */
char *hg_symbol_address_text(const HgSymbol *symbol, HgUnit unit);
char *hg_symbol_size_text(const HgSymbol *symbol, HgUnit unit);
