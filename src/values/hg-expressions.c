/* Reads the expressions of a line by recursive descent, and passes over all else. */
#include "values/hg-expressions.h"

#define LONGEST_LINE 1000
#define DEEPEST_NESTING 16

typedef struct {
  HgMoment moment; /* with the step whose values count */
  const GArray *variables;
  guint32 line_step;
  const char *line;
  const char *at;
  guint depth;
  GArray *found;
  GArray *reaches; /* NULL unless they are wanted */
} Parser;

char *hg_memory_source_line(const HgMemory *memory, guint32 file, guint32 line) {
  if (!memory->recording || !line)
    return g_strdup("");
  const char *at = hg_recording_file(memory->recording, file)->text->str;
  for (; line > 1 && *at; line--) {
    at += strcspn(at, "\n");
    at += *at == '\n';
  }
  return g_strndup(at, MIN(strcspn(at, "\n"), LONGEST_LINE));
}

char *hg_memory_line_text(const HgMemory *memory, guint32 step) {
  return hg_memory_source_line(memory, hg_memory_step(memory, step)->file,
                               hg_memory_step(memory, step)->line);
}

static gboolean is_name_character(char c) {
  return g_ascii_isalnum(c) || c == '_' || c == '$' || (guchar)c > G_MAXINT8;
}

static gboolean accept(Parser *self, const char *token) {
  self->at += strspn(self->at, " \t\r");
  const gboolean is_there = g_str_has_prefix(self->at, token);
  self->at += is_there ? strlen(token) : 0;
  return is_there;
}

static char *read_name(Parser *self) {
  accept(self, "");
  const char *start = self->at;
  while (is_name_character(*self->at))
    self->at++;
  return g_strndup(start, (gsize)(self->at - start));
}

/* The innermost one, which is the last. */
static HgDatum find_variable(const Parser *self, const char *name) {
  for (guint i = self->variables->len; i-- > 0;) {
    const guint32 object = g_array_index(self->variables, guint32, i);
    if (g_strcmp0(hg_memory_object(self->moment.memory, object)->name, name) == 0)
      return hg_datum_of(self->moment.memory, object);
  }
  return (HgDatum){0};
}

static HgDatum find_element(const Parser *self, HgDatum datum, gint64 index) {
  const HgMemory *memory = self->moment.memory;
  const HgDataType *type = hg_datum_type(memory, datum);
  if (type->kind == HG_DATA_ARRAY)
    return (guint64)index < hg_datum_count(memory, datum)
               ? hg_datum_part(memory, datum, (guint64)index)
               : (HgDatum){0};
  HgTarget target = hg_moment_follow(&self->moment, datum);
  const guint64 stride = type->stride
                             ? type->stride
                             : hg_datum_type(memory, hg_target_datum(memory, target, type))->size;
  target.offset += (guint64)index * stride;
  return hg_target_datum(memory, target, type);
}

/* In C++ a name may be a member of `this`, or stand for what a reference leads to. */
static HgDatum find_named(const Parser *self, const char *name) {
  const HgMemory *memory = self->moment.memory;
  HgDatum datum = find_variable(self, name);
  const HgDatum this = hg_memory_object(memory, datum.object)->frame || !*name
                           ? (HgDatum){0}
                           : find_variable(self, "this");
  const HgDatum member =
      this.object ? hg_datum_member(memory, find_element(self, this, 0), name) : (HgDatum){0};
  datum = member.object ? member : datum;
  const gboolean is_bound = hg_datum_type(memory, datum)->meaning == HG_MEANS_REFERENCE;
  const HgDatum referent = is_bound ? find_element(self, datum, 0) : (HgDatum){0};
  return referent.object && hg_memory_object(memory, referent.object)->died >= self->line_step
             ? referent
             : datum;
}

static gboolean read_sum(Parser *self, gint64 *value);
static HgDatum read_place(Parser *self, GString *text);

static guint32 column_of(const Parser *self, const char *at) {
  return (guint32)(at - self->line) + 1;
}

static void add_expression(const Parser *self, const char *text, HgDatum datum,
                           gboolean is_assigned) {
  const HgExpression expression = {g_strdup(text), datum, hg_moment_follow(&self->moment, datum),
                                   is_assigned, column_of(self, self->at)};
  g_array_append_val(self->found, expression);
}

static gboolean is_assignment_at(const char *at) {
  at += strspn(at, " \t");
  const gsize signs = strspn(at, "+-*/%&|^<>");
  return g_str_has_prefix(at, "++") || g_str_has_prefix(at, "--") ||
         (at[signs] == '=' && at[signs + 1] != '=' && (signs != 1 || !strchr("<>", *at)));
}

static gboolean follows_ampersand(const Parser *self, const char *start) {
  while (start > self->line && strchr(" (", start[-1]))
    start--;
  return start > self->line + 1 && start[-1] == '&' && start[-2] != '&';
}

/* It takes the reach's texts, and adds to them the members that follow, as in "a[3].key". */
static void add_reach(const Parser *self, HgReach reach, const char *start) {
  const HgMemory *memory = self->moment.memory;
  const HgDataType *type = hg_datum_type(memory, reach.base);
  const gboolean is_array = type->kind == HG_DATA_ARRAY;
  Parser ahead = *self;
  while (accept(&ahead, ".")) {
    char **text = reach.closing ? &reach.closing : &reach.opening;
    g_autofree char *former = *text;
    g_autofree char *name = read_name(&ahead);
    *text = g_strconcat(former, ".", name, NULL);
  }
  /* In `*p++` it is the pointer that steps. */
  if (*start == '*' && !accept(&ahead, "++"))
    accept(&ahead, "--");
  reach.start =
      is_array
          ? (HgScalar){HG_SCALAR_SET,
                       hg_memory_object(memory, reach.base.object)->address + reach.base.offset, 0}
          : hg_datum_read(memory, reach.base, self->moment.step);
  reach.stride = is_array ? hg_memory_type(memory, type->element)->size : type->stride;
  reach.is_assigned = is_assignment_at(ahead.at);
  reach.is_read = !reach.is_assigned && *ahead.at != '[' && !follows_ampersand(self, start);
  reach.column = column_of(self, start);
  reach.end_column = column_of(self, ahead.at);
  g_array_append_val(self->reaches, reach);
}

static gboolean wants_reach(const Parser *self, HgDatum base) {
  const HgDataType *type = hg_datum_type(self->moment.memory, base);
  return self->reaches && base.object &&
         (type->kind == HG_DATA_POINTER || type->kind == HG_DATA_ARRAY || type->meaning);
}

/* To just past the bracket that closes one that is open. */
static const char *skip_brackets(const char *at) {
  for (int depth = 1; *at && depth; at++)
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
  return at;
}

/* Up to and with the bracket that ends it, even if its value cannot be told. */
static HgReach read_index(Parser *self, const char *bracket) {
  const char *start = self->at;
  const guint count = self->found->len;
  HgReach reach = {0};
  reach.is_index_known = read_sum(self, &reach.index) && accept(self, bracket);
  self->at = skip_brackets(start);
  g_autofree char *text = g_strstrip(g_strndup(start, (gsize)MAX(self->at - start - 1, 0)));
  if (self->found->len > count &&
      g_str_equal(hg_expression(self->found, self->found->len - 1)->text, text))
    reach.counter = hg_expression(self->found, self->found->len - 1)->datum;
  return reach;
}

static gboolean read_operand(Parser *self, gint64 *value) {
  const gint64 change = accept(self, "++") ? 1 : accept(self, "--") ? -1 : 0;
  if (g_ascii_isdigit(*self->at) || (*self->at == '-' && g_ascii_isdigit(self->at[1]))) {
    const gint64 sign = accept(self, "-") ? -1 : 1;
    g_autofree char *digits = read_name(self);
    *value = sign * g_ascii_strtoll(digits, NULL, 0);
    return TRUE;
  }
  if (self->at[0] == '\'' && self->at[1] && self->at[2] == '\'') {
    *value = (guchar)self->at[1];
    self->at += strlen("'a'");
    return TRUE;
  }
  if (accept(self, "("))
    return read_sum(self, value) && accept(self, ")");
  g_autoptr(GString) text = g_string_new(NULL);
  const HgDatum datum = read_place(self, text);
  const HgScalar scalar = hg_datum_read(self->moment.memory, datum, self->moment.step);
  const gboolean changes_later = accept(self, "++") || accept(self, "--");
  if (datum.object)
    add_expression(self, text->str, datum, change || changes_later);
  *value = (gint64)(scalar.bits + (guint64)change);
  return scalar.state == HG_SCALAR_SET;
}

static gboolean read_product(Parser *self, gint64 *value) {
  gboolean ok = read_operand(self, value);
  while (ok && (accept(self, "*") || accept(self, "/") || accept(self, "%"))) {
    const char sign = self->at[-1];
    gint64 other = 0;
    ok = read_operand(self, &other) && (sign == '*' || other > 0);
    if (ok && sign == '*')
      *value = (gint64)((guint64)*value * (guint64)other);
    else if (ok)
      *value = sign == '/' ? *value / other : *value % other;
  }
  return ok;
}

static gboolean read_sum(Parser *self, gint64 *value) {
  gboolean ok = ++self->depth < DEEPEST_NESTING && read_product(self, value);
  while (ok && (accept(self, "+") || accept(self, "-"))) {
    const gboolean adds = self->at[-1] == '+';
    gint64 other = 0;
    ok = read_product(self, &other);
    *value = (gint64)((guint64)*value + (adds ? (guint64)other : -(guint64)other));
  }
  self->depth--;
  return ok;
}

static HgDatum read_subscript(Parser *self, HgDatum datum, const char *start, GString *text) {
  HgReach reach = read_index(self, "]");
  if (wants_reach(self, datum)) {
    reach.base = datum;
    reach.base_text = g_strdup(text->str);
    reach.opening = g_strconcat(text->str, "[", NULL);
    reach.closing = g_strdup("]");
    add_reach(self, reach, start);
  }
  g_string_append_printf(text, "[%" G_GINT64_FORMAT "]", reach.index);
  return reach.is_index_known ? find_element(self, datum, reach.index) : (HgDatum){0};
}

/* One of ".x", "->x" and "[i]"; no datum if there is none, or it leads nowhere. */
static HgDatum read_selector(Parser *self, HgDatum datum, const char *start, GString *text) {
  if (accept(self, "["))
    return read_subscript(self, datum, start, text);
  const gboolean follows = accept(self, "->");
  if (!follows && !accept(self, "."))
    return (HgDatum){0};
  const gsize length = text->len;
  g_autofree char *name = read_name(self);
  g_string_append(g_string_append(text, follows ? "->" : "."), name);
  if (follows && wants_reach(self, datum))
    add_reach(
        self,
        (HgReach){datum, g_strndup(text->str, length), g_strdup(text->str), .is_index_known = TRUE},
        start);
  return hg_datum_member(self->moment.memory, follows ? find_element(self, datum, 0) : datum, name);
}

/* After a star: "(p + i)". No datum if that is not what follows. */
static HgDatum read_offset_pointer(Parser *self, GString *text) {
  const char *start = self->at - 1;
  const gsize star = text->len - 1;
  g_autoptr(GString) base = g_string_new(NULL);
  const HgDatum pointer = accept(self, "(") ? read_place(self, base) : (HgDatum){0};
  if (!pointer.object || !(accept(self, "+") || *self->at == ')'))
    return (HgDatum){0};
  const gboolean has_index = self->at[-1] == '+';
  HgReach reach =
      has_index ? read_index(self, ")") : (HgReach){.is_index_known = accept(self, ")")};
  g_string_append_printf(text, has_index ? "(%s + " : "(%s)", base->str);
  if (wants_reach(self, pointer)) {
    reach.base = pointer;
    reach.base_text = g_strdup(base->str);
    reach.opening = g_strdup(text->str + star);
    reach.closing = has_index ? g_strdup(")") : NULL;
    add_reach(self, reach, start);
  }
  if (has_index)
    g_string_append_printf(text, "%" G_GINT64_FORMAT ")", reach.index);
  return reach.is_index_known ? find_element(self, pointer, reach.index) : (HgDatum){0};
}

static HgDatum read_after_star(Parser *self, GString *text) {
  const char *after = self->at;
  const gsize length = g_string_append_c(text, '*')->len;
  const HgDatum element = read_offset_pointer(self, text);
  if (element.object)
    return element;
  self->at = after;
  const HgDatum pointer = read_place(self, g_string_truncate(text, length));
  if (wants_reach(self, pointer))
    add_reach(self,
              (HgReach){pointer, g_strdup(text->str + length), g_strdup(text->str + length - 1),
                        .is_index_known = TRUE},
              after - 1);
  /* In a declaration the star follows nothing. */
  const gboolean is_new =
      hg_memory_object(self->moment.memory, pointer.object)->born == self->line_step;
  return is_new ? (HgDatum){0} : find_element(self, pointer, 0);
}

static HgDatum read_start(Parser *self, GString *text) {
  if (accept(self, "*"))
    return read_after_star(self, text);
  if (accept(self, "(")) {
    g_autoptr(GString) inner_text = g_string_new(NULL);
    const HgDatum inner = read_place(self, inner_text);
    g_string_append_printf(text, "(%s)", inner_text->str);
    return accept(self, ")") && accept(self, "") &&
                   (strchr("[.", *self->at) || g_str_has_prefix(self->at, "->")) && *self->at
               ? inner
               : (HgDatum){0};
  }
  g_autofree char *name = read_name(self);
  g_string_append(text, name);
  return find_named(self, name);
}

/* As far as it leads somewhere. */
static HgDatum read_place(Parser *self, GString *text) {
  const char *first = self->at;
  HgDatum datum = ++self->depth < DEEPEST_NESTING ? read_start(self, text) : (HgDatum){0};
  while (datum.object) {
    const char *start = self->at;
    const gsize length = text->len;
    const HgDatum part = read_selector(self, datum, first, text);
    if (!part.object) {
      self->at = start;
      g_string_truncate(text, length);
      break;
    }
    datum = part;
  }
  self->depth--;
  return datum;
}

/* Past a comment, a literal, a word, a member or a character. */
static const char *skip_token(const char *at) {
  if (g_str_has_prefix(at, "//"))
    return at + strlen(at);
  if (g_str_has_prefix(at, "/*"))
    return strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : at + strlen(at);
  if (*at == '"' || *at == '\'') {
    const char quote = *at++;
    while (*at && *at != quote)
      at += at[0] == '\\' && at[1] ? 2 : 1;
    return at + (*at != '\0');
  }
  const gboolean is_word = is_name_character(*at) || *at == '.' || g_str_has_prefix(at, "->");
  at += g_str_has_prefix(at, "->") ? 2 : 1;
  while (is_word && is_name_character(*at))
    at++;
  return at;
}

static void read_line(Parser *self, const char *line) {
  g_autoptr(GString) text = g_string_new(NULL);
  char last = '(';
  self->line = line;
  for (const char *at = line + strspn(line, " \t"); *at; at += strspn(at, " \t")) {
    const gboolean multiplies = *at == '*' && (is_name_character(last) || last == ']') &&
                                !g_str_equal(text->str, "return") &&
                                !g_str_equal(text->str, "else");
    const guint count = self->found->len;
    self->at = at;
    const HgDatum datum = multiplies ? (HgDatum){0} : read_place(self, g_string_truncate(text, 0));
    const gboolean follows_step = at - line >= 2 && strchr("+-", at[-1]) && at[-1] == at[-2];
    if (datum.object)
      add_expression(self, text->str, datum, follows_step || is_assignment_at(self->at));
    else
      g_array_set_size(self->found, count);
    at = datum.object ? self->at : skip_token(at);
    last = at[-1];
  }
}

static void clear_expression(gpointer expression) {
  g_free(((HgExpression *)expression)->text);
}

static GArray *list_scope(const HgMoment *moment) {
  GArray *variables = hg_memory_list_variables(moment->memory, 0, moment->step);
  g_autoptr(GArray) locals =
      hg_memory_list_variables(moment->memory, hg_moment_top_frame(moment), moment->step);
  return g_array_append_vals(variables, locals->data,
                             hg_moment_top_frame(moment) ? locals->len : 0);
}

static Parser parser_new(const HgMoment *moment, const GArray *variables) {
  const Parser self = {*moment, variables, moment->step,
                       .found = g_array_new(FALSE, FALSE, sizeof(HgExpression))};
  g_array_set_clear_func(self.found, clear_expression);
  return self;
}

GArray *hg_expressions_of_line(const HgMoment *moment) {
  g_autofree char *line = hg_memory_line_text(moment->memory, moment->step);
  g_autoptr(GArray) variables = list_scope(moment);
  Parser self = parser_new(moment, variables);
  self.moment.step = MAX(moment->step, 1) - 1;
  read_line(&self, line);
  self.moment.step = moment->step;
  read_line(&self, line);
  return self.found;
}

static void clear_reach(gpointer data) {
  HgReach *reach = data;
  g_free(reach->base_text);
  g_free(reach->opening);
  g_free(reach->closing);
}

GArray *hg_reaches_of_line(const HgMoment *moment) {
  g_autofree char *line = hg_memory_line_text(moment->memory, moment->step);
  g_autoptr(GArray) variables = list_scope(moment);
  Parser self = parser_new(moment, variables);
  self.reaches = g_array_new(FALSE, FALSE, sizeof(HgReach));
  g_array_set_clear_func(self.reaches, clear_reach);
  read_line(&self, line);
  g_array_unref(self.found);
  return self.reaches;
}

char *hg_reach_to_string(const HgReach *self, gint64 index) {
  return self->closing
             ? g_strdup_printf("%s%" G_GINT64_FORMAT "%s", self->opening, index, self->closing)
             : g_strdup(self->opening);
}

GArray *hg_expressions_in_scope(const HgMoment *moment) {
  g_autoptr(GArray) variables = list_scope(moment);
  const Parser self = parser_new(moment, variables);
  for (guint i = variables->len; i-- > 0;) {
    const guint32 object = g_array_index(variables, guint32, i);
    add_expression(&self, hg_memory_object(moment->memory, object)->name,
                   hg_datum_of(moment->memory, object), FALSE);
  }
  return self.found;
}
