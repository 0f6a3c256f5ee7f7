/* Reads the expressions of a line by recursive descent, and passes over all else. */
#include "values/hg-expressions.h"

#define LONGEST_LINE 1000
#define DEEPEST_NESTING 16

typedef struct {
  HgMoment moment; /* with the step whose values count */
  const GArray *variables;
  guint32 line_step;
  const char *at;
  guint depth;
  GArray *found;
} Parser;

char *hg_memory_line_text(const HgMemory *memory, guint32 step) {
  const HgMemoryStep *place = hg_memory_step(memory, step);
  if (!memory->recording || !place->line)
    return g_strdup("");
  const char *at = hg_recording_file(memory->recording, place->file)->text->str;
  for (guint32 line = 1; line < place->line && *at; line++) {
    at += strcspn(at, "\n");
    at += *at == '\n';
  }
  return g_strndup(at, MIN(strcspn(at, "\n"), LONGEST_LINE));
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

static gboolean read_sum(Parser *self, gint64 *value);
static HgDatum read_place(Parser *self, GString *text);

static void add_expression(const Parser *self, const char *text, HgDatum datum,
                           gboolean is_assigned) {
  const HgExpression expression = {g_strdup(text), datum, hg_moment_follow(&self->moment, datum),
                                   .is_assigned = is_assigned};
  g_array_append_val(self->found, expression);
}

static gboolean read_operand(Parser *self, gint64 *value) {
  const gint64 change = accept(self, "++") ? 1 : accept(self, "--") ? -1 : 0;
  if (g_ascii_isdigit(*self->at)) {
    g_autofree char *digits = read_name(self);
    *value = g_ascii_strtoll(digits, NULL, 0);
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

/* One of ".x", "->x" and "[i]"; no datum if there is none, or it leads nowhere. */
static HgDatum read_selector(Parser *self, HgDatum datum, GString *text) {
  gint64 index = 0;
  if (accept(self, "[")) {
    if (!read_sum(self, &index) || !accept(self, "]"))
      return (HgDatum){0};
    g_string_append_printf(text, "[%" G_GINT64_FORMAT "]", index);
    return find_element(self, datum, index);
  }
  const gboolean follows = accept(self, "->");
  if (!follows && !accept(self, "."))
    return (HgDatum){0};
  g_autofree char *name = read_name(self);
  g_string_append(g_string_append(text, follows ? "->" : "."), name);
  return hg_datum_member(self->moment.memory, follows ? find_element(self, datum, 0) : datum, name);
}

static HgDatum read_start(Parser *self, GString *text) {
  const HgMemory *memory = self->moment.memory;
  if (accept(self, "*")) {
    const HgDatum pointer = read_place(self, g_string_append_c(text, '*'));
    /* In a declaration the star follows nothing. */
    const gboolean is_new = hg_memory_object(memory, pointer.object)->born == self->line_step;
    return is_new ? (HgDatum){0} : find_element(self, pointer, 0);
  }
  if (accept(self, "(")) {
    const HgDatum inner = read_place(self, g_string_append_c(text, '('));
    g_string_append_c(text, ')');
    return accept(self, ")") && accept(self, "") &&
                   (strchr("[.", *self->at) || g_str_has_prefix(self->at, "->")) && *self->at
               ? inner
               : (HgDatum){0};
  }
  g_autofree char *name = read_name(self);
  g_string_append(text, name);
  return find_variable(self, name);
}

/* As far as it leads somewhere. */
static HgDatum read_place(Parser *self, GString *text) {
  HgDatum datum = ++self->depth < DEEPEST_NESTING ? read_start(self, text) : (HgDatum){0};
  while (datum.object) {
    const char *start = self->at;
    const gsize length = text->len;
    const HgDatum part = read_selector(self, datum, text);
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

static gboolean is_assignment_at(const char *at) {
  at += strspn(at, " \t");
  const gsize signs = strspn(at, "+-*/%&|^<>");
  return g_str_has_prefix(at, "++") || g_str_has_prefix(at, "--") ||
         (at[signs] == '=' && at[signs + 1] != '=' && (signs != 1 || !strchr("<>", *at)));
}

/* One that is set in the course of the line, as a loop's counter is, does not count. */
static gboolean needs_unset(const Parser *self, const char *start, HgDatum datum) {
  const HgMemory *memory = self->moment.memory;
  const char *next = self->at + strspn(self->at, " \t");
  /* In `*p++` it is the pointer that steps. */
  if (*start == '*' && (g_str_has_prefix(next, "++") || g_str_has_prefix(next, "--")))
    next += 2 + strspn(next + 2, " \t");
  if (self->moment.step == self->line_step || !hg_type_is_scalar(hg_datum_type(memory, datum)) ||
      hg_memory_object(memory, datum.object)->born == self->line_step ||
      (next[0] == '=' && next[1] != '=') ||
      hg_datum_read(memory, datum, self->moment.step).state != HG_SCALAR_UNSET)
    return FALSE;
  return hg_datum_read(memory, datum, self->line_step).state == HG_SCALAR_UNSET ||
         (is_assignment_at(next) && hg_memory_object(memory, datum.object)->block);
}

static void read_line(Parser *self, const char *line) {
  g_autoptr(GString) text = g_string_new(NULL);
  char last = '(';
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
    if (datum.object && last != '&' && !strstr(line, "sizeof"))
      g_array_index(self->found, HgExpression, self->found->len - 1).is_unset =
          needs_unset(self, at, datum);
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
