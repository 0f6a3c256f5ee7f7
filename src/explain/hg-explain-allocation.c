/* Reads the size that a line asked malloc for, to see whether it is one of the usual mistakes. */
#include <glib/gi18n.h>

#include "explain/hg-explain-misuse.h"

#define ARGUMENTS "\\b(?:malloc|calloc|realloc)\\s*(\\((?:[^()]++|(?1))*\\))"
#define SIZEOF "\\bsizeof\\s*(\\((?:[^()]++|(?1))*\\)|[\\w*>.-]+)"

static const struct {
  const char *name;
  guint64 size;
} plain_types[] = {{"char", 1},      {"short", 2},        {"int", 4},
                   {"float", 4},     {"long", 8},         {"long int", 8},
                   {"short int", 2}, {"unsigned int", 4}, {"double", 8}};

static guint64 size_of_plain_type(const char *name) {
  for (gsize i = 0; i < G_N_ELEMENTS(plain_types); i++) {
    if (g_strcmp0(plain_types[i].name, name) == 0)
      return plain_types[i].size;
  }
  return 0;
}

const char *hg_account_count(const Account *self, guint64 count, const HgDataType *element) {
  if (size_of_plain_type(element->name))
    /* Translators: a number and a type, as in "2 ints". */
    return keep(self, g_strdup_printf(ngettext("%s %s", "%s %ss", hg_plural(count)),
                                      HG_COUNT(count), element->name));
  return keep(self, g_strdup_printf(ngettext("%s element", "%s elements", hg_plural(count)),
                                    HG_COUNT(count)));
}

/* Group 0 is all that matches. NULL if nothing does. */
static const char *search(const Account *self, const char *pattern, const char *text, int group) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return regex && text && g_regex_match(regex, text, 0, &match)
             ? keep(self, g_match_info_fetch(match, group))
             : NULL;
}

/* What sizeof was applied to. */
typedef struct {
  guint64 size; /* 0 if it is not known */
  gboolean is_pointer;
} Operand;

static Operand operand_of_type(const HgDataType *type) {
  return (Operand){type->size, type->kind == HG_DATA_POINTER};
}

static Operand find_operand(const Account *self, const char *text) {
  g_autoptr(GArray) expressions =
      hg_expressions_of_line(&(HgMoment){self->memory, self->object->born});
  const gboolean has_brackets = *text == '(';
  g_autofree char *name =
      g_strstrip(g_strndup(text + has_brackets, strlen(text) - 2UL * (gsize)has_brackets));
  if (g_str_has_suffix(name, "*"))
    return (Operand){HG_WORD_SIZE, TRUE};
  for (guint i = 0; i < expressions->len; i++) {
    if (g_str_equal(hg_expression(expressions, i)->text, name))
      return operand_of_type(hg_datum_type(self->memory, hg_expression(expressions, i)->datum));
  }
  for (guint32 i = 1; i < self->memory->types->len; i++) {
    if (g_strcmp0(hg_memory_type(self->memory, i)->name, name) == 0)
      return operand_of_type(hg_memory_type(self->memory, i));
  }
  /* A variable that the line declares may come to be only after a fault in it. */
  g_autofree char *escaped = g_regex_escape_string(name, -1);
  g_autofree char *declaration = g_strdup_printf("\\w\\s*\\*\\s*%s\\s*=", escaped);
  g_autofree char *line = hg_memory_line_text(self->memory, self->object->born);
  const gboolean is_declared = search(self, declaration, line, 0) != NULL;
  return (Operand){is_declared ? HG_WORD_SIZE : size_of_plain_type(name), is_declared};
}

static gboolean say_wrong_sizeof(const Account *self, const char *arguments,
                                 const HgDataType *element) {
  const char *whole = search(self, SIZEOF, arguments, 0);
  const Operand operand = find_operand(self, search(self, SIZEOF, arguments, 1));
  const gboolean is_alone =
      operand.is_pointer && self->object->size == HG_WORD_SIZE && element->kind != HG_DATA_POINTER;
  if (!operand.size || (operand.size >= element->size && !is_alone) ||
      strstr(strstr(arguments, whole) + strlen(whole), "sizeof"))
    return FALSE;
  const char *line = hg_account_subject(self, self->object->born);
  if (operand.size >= element->size)
    hg_say(self->text,
           _("%s asked for %s, the 8 bytes of a pointer, not the size of what it "
             "points to."),
           line, whole);
  else if (operand.is_pointer)
    /* Translators: the third is a type. */
    hg_say(self->text, _("%s asked for %s, the 8 bytes of a pointer; one %s takes %s."), line,
           whole, element->name, HG_COUNT(element->size));
  else
    hg_say(self->text, _("%s counted in %s, which is %s; one %s takes %s."), line, whole,
           HG_BYTES(operand.size), element->name, HG_COUNT(element->size));
  return TRUE;
}

static gboolean may_scale(const char *code) {
  return strstr(code, "sizeof") || strstr(code, "<<") ||
         g_regex_match_simple("[\\w)]\\s*\\*=?\\s*[\\w(]", code, G_REGEX_RAW, 0);
}

/* Whether the elements' size may have gone into a variable or a macro that the call names. */
static gboolean is_scaled_elsewhere(const Account *self, const char *arguments) {
  const HgMoment moment = {self->memory, self->object->born};
  const HgRecording *recording = self->program->recording;
  const char *macro = search(self, "\\b[A-Z_][A-Z_0-9]*\\b", arguments, 0);
  g_autofree char *definition = g_strdup_printf("#\\s*define\\s+%s\\b.*", macro ? macro : "");
  const char *source =
      hg_recording_file(recording, hg_recording_step(recording, moment.step)->file)->text->str;
  const char *body = macro ? search(self, definition, source, 0) : "";
  gboolean is_scaled = !body || may_scale(body);
  g_autoptr(GArray) expressions = hg_expressions_of_line(&moment);
  for (guint i = 0; i < expressions->len && !is_scaled; i++) {
    const HgExpression *size = hg_expression(expressions, i);
    const HgDataKind kind = hg_datum_type(self->memory, size->datum)->kind;
    g_autofree char *line =
        hg_memory_line_text(self->memory, hg_datum_provenance(&moment, size->datum).step);
    is_scaled = (kind == HG_DATA_SIGNED || kind == HG_DATA_UNSIGNED) &&
                strstr(arguments, size->text) && may_scale(line);
  }
  return is_scaled;
}

static gboolean say_bytes_for_elements(const Account *self, const char *call, const char *arguments,
                                       const HgDataType *element) {
  const guint64 size = self->object->size;
  if (element->size < 2 || !size || g_str_has_prefix(call, "calloc") || may_scale(arguments) ||
      (size % element->size == 0 && is_scaled_elsewhere(self, arguments)))
    return FALSE;
  hg_say(self->text, _("%s asked for %s, which hold %s. For %s, multiply by sizeof(%s)."),
         hg_account_subject(self, self->object->born), HG_BYTES(size),
         hg_account_count(self, size / element->size, element), HG_COUNT(size), element->name);
  return TRUE;
}

gboolean hg_say_wrong_size(const Account *self) {
  const HgDataType *type = hg_memory_type(self->memory, self->object->type);
  const HgDataType *element =
      type->kind == HG_DATA_ARRAY ? hg_memory_type(self->memory, type->element) : type;
  g_autofree char *line = hg_memory_line_text(self->memory, self->object->born);
  const char *call = search(self, ARGUMENTS, line, 0);
  const char *arguments = search(self, ARGUMENTS, line, 1);
  /* A block that is first seen at a late finding was not allocated in that step. */
  const guint32 last_followed = self->program->recording->last_followed_step;
  const char *single = search(self, "\\bnew\\s+[\\w ]+?\\s*\\([^()]+\\)", line, 0);
  if (single && self->object->maker == HG_MADE_BY_NEW && hg_type_is_scalar(element) &&
      element->kind != HG_DATA_LIBRARY) {
    hg_say(self->text,
           _("%s has %s, which makes one %s with that value. An array needs square brackets."),
           hg_account_subject(self, self->object->born), single, element->name);
    return TRUE;
  }
  if (!arguments || !element->name || (last_followed && self->object->born >= last_followed))
    return FALSE;
  return search(self, SIZEOF, arguments, 0)
             ? say_wrong_sizeof(self, arguments, element)
             : say_bytes_for_elements(self, call, arguments, element);
}
