/* Names a datum in the terms of a line's expressions. */
#include "base/hg-number.h"
#include "values/hg-expressions.h"

static gboolean holds(const HgMemory *memory, HgDatum outer, HgDatum inner) {
  return hg_datum_covers(memory, outer, inner.object, inner.offset) &&
         hg_datum_size(memory, outer) >= hg_datum_size(memory, inner);
}

/* `*n` with the path ".key" reads as "n->key". */
static char *join_path(const char *start, const HgMemory *memory, HgDatum outer, HgDatum inner) {
  g_autoptr(GString) path = g_string_new(NULL);
  hg_datum_append_path(memory, outer, inner, path);
  if (*start != '*' || !path->len)
    return g_strconcat(start, path->str, NULL);
  if (*path->str == '.' && start[1] != '*')
    return g_strconcat(start + 1, "->", path->str + 1, NULL);
  return *path->str == '.' ? g_strconcat("(", start + 1, ")->", path->str + 1, NULL)
                           : g_strconcat("(", start, ")", path->str, NULL);
}

static char *name_through(const HgExpression *pointer, const HgMemory *memory, HgDatum datum) {
  const HgDataType *type = hg_datum_type(memory, pointer->datum);
  HgTarget target = pointer->target;
  const HgDatum first = hg_target_datum(memory, target, type);
  const guint64 stride = MAX(hg_datum_type(memory, first)->size, 1);
  if (target.object != datum.object || datum.offset < target.offset)
    return NULL;
  if (hg_datum_type(memory, datum)->kind == HG_DATA_ARRAY && holds(memory, datum, first) &&
      !hg_datum_equals(datum, first))
    return datum.offset == target.offset ? g_strconcat(pointer->text, "[]", NULL) : NULL;
  const guint64 index = (datum.offset - target.offset) / stride;
  target.offset += index * stride;
  const HgDatum element = hg_target_datum(memory, target, type);
  const gboolean is_indexed =
      hg_datum_type(memory, hg_datum_of(memory, datum.object))->element == element.type;
  g_autofree char *start = index || is_indexed
                               ? g_strdup_printf(*pointer->text == '*' ? "(%s)[%s]" : "%s[%s]",
                                                 pointer->text, HG_NUMBER(index))
                               : g_strconcat("*", pointer->text, NULL);
  return holds(memory, element, datum) ? join_path(start, memory, element, datum) : NULL;
}

char *hg_expressions_name(const GArray *expressions, const HgMemory *memory, HgDatum datum) {
  enum {
    ASSIGNED,
    NAMED,
    POINTED_TO
  };
  for (int way = ASSIGNED; way <= POINTED_TO; way++) {
    for (guint i = 0; i < expressions->len; i++) {
      const HgExpression *expression = hg_expression(expressions, i);
      char *name = way == POINTED_TO ? name_through(expression, memory, datum) : NULL;
      if (name)
        return name;
      if ((expression->is_assigned || way == NAMED) && holds(memory, expression->datum, datum))
        return join_path(expression->text, memory, expression->datum, datum);
    }
  }
  return NULL;
}
