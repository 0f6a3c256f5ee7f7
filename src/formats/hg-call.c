/* The table of allocation functions, for hg-call.h. */
#include "formats/hg-call.h"

#define WHOLE(name) name, sizeof(name) - 1, FALSE
#define PREFIX(name) name, sizeof(name) - 1, TRUE

static const struct {
  const char *name;
  gsize length;
  gboolean is_prefix;
  HgCallKind kind;
  guint size_index;
  gboolean is_array; /* the argument before the size is a count */
} functions[] = {
    {WHOLE("malloc"), HG_CALL_MALLOC, 0, FALSE},
    {WHOLE("free"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("realloc"), HG_CALL_REALLOC, 1, FALSE},
    {WHOLE("calloc"), HG_CALL_MALLOC, 1, TRUE},
    {PREFIX("_Znw"), HG_CALL_MALLOC, 0, FALSE},
    {PREFIX("_Zna"), HG_CALL_MALLOC, 0, FALSE},
    {PREFIX("_Zdl"), HG_CALL_FREE, 0, FALSE},
    {PREFIX("_Zda"), HG_CALL_FREE, 0, FALSE},
    {PREFIX("operator new"), HG_CALL_MALLOC, 0, FALSE},
    {PREFIX("operator delete"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("__builtin_new"), HG_CALL_MALLOC, 0, FALSE},
    {WHOLE("__builtin_vec_new"), HG_CALL_MALLOC, 0, FALSE},
    {WHOLE("__builtin_delete"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("__builtin_vec_delete"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("reallocarray"), HG_CALL_REALLOC, 2, TRUE},
    {WHOLE("reallocf"), HG_CALL_REALLOC, 1, FALSE},
    {WHOLE("valloc"), HG_CALL_MALLOC, 0, FALSE},
    {WHOLE("pvalloc"), HG_CALL_MALLOC, 0, FALSE},
    {WHOLE("memalign"), HG_CALL_MALLOC, 1, FALSE},
    {WHOLE("aligned_alloc"), HG_CALL_ALIGNED, 1, FALSE},
    {WHOLE("posix_memalign"), HG_CALL_THROUGH_POINTER, 2, FALSE},
    {WHOLE("cfree"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("free_sized"), HG_CALL_FREE, 0, FALSE},
    {WHOLE("free_aligned_sized"), HG_CALL_FREE, 0, FALSE},
};

static gboolean is_named(gsize row, HgWord name) {
  const gsize length = functions[row].length;
  return (functions[row].is_prefix ? name.length >= length : name.length == length) &&
         memcmp(name.text, functions[row].name, length) == 0;
}

HgCall hg_call_new(HgWord name, const HgArguments *arguments) {
  gsize row = 0;
  while (row < G_N_ELEMENTS(functions) && !is_named(row, name))
    row++;
  if (row == G_N_ELEMENTS(functions) || arguments->count == 0)
    return (HgCall){0};

  HgCall call = {.kind = functions[row].kind};
  if (call.kind == HG_CALL_FREE || call.kind == HG_CALL_REALLOC)
    call.old_address = arguments->values[0];
  if (call.kind == HG_CALL_FREE)
    return call;
  /* Some logs leave out posix_memalign's first argument. */
  const guint index = MIN(functions[row].size_index, arguments->count - 1);
  const guint64 count = functions[row].is_array && index ? arguments->values[index - 1] : 1;
  return g_uint64_checked_mul(&call.size, count, arguments->values[index]) ? call : (HgCall){0};
}
