/* Parses a line, with a function for each way that it can start. */
#include "formats/hg-line-parser.h"

#include <glib/gi18n.h>

#include "formats/hg-pasted-text.h"

typedef struct {
  HgScanner *scanner;
  HgNames *names;
  HgLine *line;
} Parser;

static gboolean fail_at(HgScanner *scanner, const char *place, const GError *error) {
  scanner->at = place;
  return hg_scanner_fail(scanner, "%s", error->message);
}

static gboolean intern(const Parser *self, const char *place, HgWord word, HgName *name) {
  g_autoptr(GError) error = NULL;
  if (!hg_name_check(word.text, word.length, &error))
    return fail_at(self->scanner, place, error);
  *name = hg_names_intern(self->names, word.text, word.length);
  return TRUE;
}

static gboolean parse_quoted_name(const Parser *self, HgName *name) {
  HgScanner *scanner = self->scanner;
  const char *place = scanner->at - 1;
  g_autoptr(GString) text = g_string_new(NULL);
  for (; scanner->at < scanner->end && *scanner->at != '"'; scanner->at++) {
    if (*scanner->at == '\\' && scanner->at + 1 < scanner->end)
      scanner->at++;
    g_string_append_c(text, *scanner->at);
  }
  return hg_scanner_expect(scanner, "\"") &&
         intern(self, place, (HgWord){text->str, text->len}, name);
}

/* A word with any indexes after it, as in "kids[2]". */
static HgWord scan_indexed_word(HgScanner *scanner, const char *extra) {
  HgWord word = hg_scanner_word(scanner, extra);
  while (word.length && scanner->at < scanner->end && *scanner->at == '[') {
    const char *at = scanner->at + 1;
    while (at < scanner->end && (g_ascii_isalnum(*at) || *at == '_'))
      at++;
    if (at == scanner->at + 1 || at == scanner->end || *at != ']')
      break;
    scanner->at = at + 1;
    word.length = (gsize)(scanner->at - word.text);
  }
  return word;
}

/* An owner, in RQ and RL, may also start with a digit or hold a hyphen. */
static gboolean parse_name(const Parser *self, gboolean owner, HgName *name) {
  if (hg_scanner_accept(self->scanner, "\""))
    return parse_quoted_name(self, name);
  const HgWord word = scan_indexed_word(self->scanner, owner ? "-" : "");
  if (word.length && (owner || !g_ascii_isdigit(*word.text)))
    return intern(self, word.text, word, name);
  self->scanner->at = word.text;
  return hg_scanner_fail(self->scanner, _("expected a name"));
}

gboolean hg_name_is_plain(const char *name) {
  /* A trace has a million like "p12". */
  const char *end = name + 1;
  while (*name && *end >= '0' && *end <= '9')
    end++;
  if (g_ascii_isalpha(*name) && !*end)
    return TRUE;
  HgScanner scanner = hg_scanner_new(name, strlen(name));
  hg_scanner_next_line(&scanner);
  const HgWord word = scan_indexed_word(&scanner, "");
  return word.length == strlen(name) && !g_ascii_isdigit(*name) && !hg_word_is(word, "null");
}

gboolean hg_name_may_mean_null(const char *name) {
  const HgWord word = {name, strlen(name)};
  return hg_word_is(word, "nullptr") || hg_word_is(word, "nil") || hg_word_is(word, "none");
}

static gboolean accept_dot(HgScanner *scanner) {
  return hg_scanner_accept(scanner, ".") || hg_scanner_accept(scanner, "->");
}

static gboolean parse_place(const Parser *self, HgPlace *place) {
  *place = (HgPlace){0};
  if (!parse_name(self, FALSE, &place->name))
    return FALSE;
  if (!accept_dot(self->scanner))
    return TRUE;
  g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(HgName));
  do {
    if (!parse_name(self, FALSE, &place->field))
      return FALSE;
    g_array_append_val(fields, place->field);
  } while (accept_dot(self->scanner));
  place->field = hg_names_chain(self->names, &g_array_index(fields, HgName, 0), fields->len);
  return TRUE;
}

/* Multiplies the statement's size by a product such as "3 * 4". */
static gboolean parse_factors(const Parser *self) {
  HgStatement *statement = &self->line->statement;
  do {
    guint64 factor = 0;
    guint8 negative = FALSE;
    const char *place = self->scanner->at;
    if (!hg_scanner_expect_size(self->scanner, N_("expected a size in bytes"), &factor, &negative))
      return FALSE;
    if (!g_uint64_checked_mul(&statement->size, statement->size, factor)) {
      self->scanner->at = place;
      return hg_scanner_fail(self->scanner, _("expected a number that fits in 64 bits"));
    }
    statement->negative_size = statement->size && statement->negative_size != negative;
  } while (hg_scanner_accept(self->scanner, "*"));
  return TRUE;
}

static gboolean parse_size(const Parser *self) {
  self->line->statement.size = 1;
  return parse_factors(self);
}

static gboolean parse_address(const Parser *self) {
  HgStatement *statement = &self->line->statement;
  return hg_scanner_expect_size(self->scanner, N_("expected an address"), &statement->address,
                                &statement->negative_address);
}

static gboolean parse_owner(const Parser *self) {
  return parse_name(self, TRUE, &self->line->statement.target.name);
}

/* "free(x)", "free(0x1018)", or as books have it, "Free A". */
static gboolean parse_free(const Parser *self) {
  HgScanner *scanner = self->scanner;
  if (!hg_scanner_accept(scanner, "("))
    return parse_owner(self);
  if (!hg_scanner_at_end(scanner) && (g_ascii_isdigit(*scanner->at) || *scanner->at == '-')) {
    self->line->statement.op = HG_OP_FREE_AT;
    return parse_address(self) && hg_scanner_expect(scanner, ")");
  }
  return parse_place(self, &self->line->statement.target) && hg_scanner_expect(scanner, ")");
}

static gboolean parse_realloc_of(const Parser *self, HgPlace *place) {
  return hg_scanner_expect(self->scanner, "(") && parse_place(self, place) &&
         hg_scanner_expect(self->scanner, ",") && parse_size(self) &&
         hg_scanner_expect(self->scanner, ")");
}

static gboolean parse_realloc(const Parser *self) {
  return parse_realloc_of(self, &self->line->statement.target);
}

/* "release(20, 10)", or as books have it, "Release A". */
static gboolean parse_release(const Parser *self) {
  if (!hg_scanner_accept(self->scanner, "(")) {
    self->line->statement.op = HG_OP_FREE;
    return parse_owner(self);
  }
  return parse_address(self) && hg_scanner_expect(self->scanner, ",") && parse_size(self) &&
         hg_scanner_expect(self->scanner, ")");
}

static gboolean parse_no_arguments(const Parser *self) {
  return !hg_scanner_accept(self->scanner, "(") || hg_scanner_expect(self->scanner, ")");
}

static gboolean parse_policy(const Parser *self) {
  const HgWord word = hg_scanner_word(self->scanner, "-");
  const HgPolicy policy = hg_policy_from_word(word.text, word.length);
  self->line->statement.policy = (gint8)policy;
  if (policy != HG_POLICY_NONE) {
    hg_scanner_keyword(self->scanner, "fit");
    return TRUE;
  }
  self->scanner->at = word.text;
  return hg_scanner_fail(self->scanner,
                         _("expected a policy: first, best, worst or next, or F, B, W or N"));
}

static gboolean parse_request(const Parser *self) {
  if (!parse_owner(self))
    return FALSE;
  hg_scanner_accept(self->scanner, ",");
  if (!parse_size(self))
    return FALSE;
  hg_scanner_accept(self->scanner, ",");
  return hg_scanner_at_end(self->scanner) || *self->scanner->at == ';' || parse_policy(self);
}

/* "Request A: 200K", "Allocate A 200 bytes". */
static gboolean parse_request_in_words(const Parser *self) {
  HgScanner *scanner = self->scanner;
  hg_scanner_skip_spaces(scanner);
  HgScanner ahead = *scanner;
  const gboolean starts_with_size =
      hg_scan_size(&ahead.at, ahead.end, &(guint64){0}, &(HgUnit){0}) == HG_SCAN_OK;
  hg_scanner_keyword(&ahead, "bytes");
  if (starts_with_size && (hg_scanner_at_end(&ahead) || *ahead.at == ';'))
    return hg_scanner_fail(scanner, _("expected a name before the size, as in Request A: 200K"));
  if (!parse_owner(self))
    return FALSE;
  (void)(hg_scanner_accept(scanner, ":") || hg_scanner_accept(scanner, ",") ||
         hg_scanner_accept(scanner, "="));
  if (!parse_size(self))
    return FALSE;
  hg_scanner_keyword(scanner, "bytes");
  return TRUE;
}

static char *take_rest(HgScanner *scanner, const char **place) {
  hg_scanner_skip_spaces(scanner);
  *place = scanner->at;
  while (!hg_scanner_at_end(scanner) && *scanner->at != ';')
    scanner->at++;
  return g_strchomp(g_strndup(*place, (gsize)(scanner->at - *place)));
}

static gboolean parse_shape(const Parser *self) {
  const char *place = NULL;
  g_autofree char *text = take_rest(self->scanner, &place);
  g_autoptr(GError) error = NULL;
  if (!hg_shape_parse(text, &self->line->shape, &error))
    return fail_at(self->scanner, place, error);
  /* Once more, for its unit. */
  hg_scan_size(&place, self->scanner->at, &(guint64){0}, &self->scanner->largest_unit);
  return TRUE;
}

static gboolean parse_layout(const Parser *self) {
  const char *place = NULL;
  g_autofree char *text = take_rest(self->scanner, &place);
  g_autoptr(GError) error = NULL;
  return hg_layout_parse(text, &self->line->layout, &error) || fail_at(self->scanner, place, error);
}

static gboolean parse_collector(const Parser *self) {
  const char *place = NULL;
  g_autofree char *text = take_rest(self->scanner, &place);
  g_autoptr(GError) error = NULL;
  return hg_collecting_parse(text, &self->line->collecting, &error) ||
         fail_at(self->scanner, place, error);
}

gboolean hg_parse_size_list(HgScanner *scanner, GArray *sizes) {
  guint64 total = 0;
  do {
    guint64 size = 0;
    hg_scanner_keyword(scanner, "and");
    hg_scanner_skip_spaces(scanner);
    const char *place = scanner->at;
    if (!hg_scanner_expect_size(scanner, N_("expected sizes, such as 100K 500K 200K"), &size, NULL))
      return FALSE;
    if (size == 0 || size > HG_MAX_HEAP_SIZE - total) {
      scanner->at = place;
      return hg_scanner_fail(scanner, "%s",
                             size ? _("expected sizes that add up to at most 2^48 bytes")
                                  : _("expected a size of at least 1 byte"));
    }
    total += size;
    g_array_append_val(sizes, size);
    (void)(hg_scanner_keyword(scanner, "bytes") || hg_scanner_keyword(scanner, "b"));
    hg_scanner_accept(scanner, ",");
  } while (!hg_scanner_at_end(scanner) && *scanner->at != ';');
  return TRUE;
}

static gboolean parse_regions(const Parser *self) {
  g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(guint64));
  hg_scanner_accept(self->scanner, ":");
  self->line->sizes = *self->scanner;
  return hg_parse_size_list(self->scanner, sizes);
}

static gboolean parse_rules(const Parser *self) {
  for (HgRules rules = HG_RULES_C; rules < HG_N_RULES; rules++) {
    self->line->rules = rules;
    if (hg_scanner_keyword(self->scanner, hg_rules_name(rules)))
      return TRUE;
  }
  return hg_scanner_fail(self->scanner, _("expected c, strict or trace"));
}

static gboolean parse_stat(const Parser *self) {
  if (hg_scanner_accept(self->scanner, "-"))
    return hg_scanner_keyword(self->scanner, "v") || hg_scanner_expect(self->scanner, "v");
  return hg_scanner_keyword(self->scanner, "v") || parse_no_arguments(self);
}

static const struct {
  const char *spellings[4];
  gboolean (*parse)(const Parser *self);
  HgLineKind kind;
  HgOp op;
} commands[] = {
    {{"free"}, parse_free, HG_LINE_STATEMENT, HG_OP_FREE},
    {{"realloc"}, parse_realloc, HG_LINE_STATEMENT, HG_OP_REALLOC},
    {{"rq", "a"}, parse_request, HG_LINE_STATEMENT, HG_OP_REQUEST},
    {{"request", "allocate"}, parse_request_in_words, HG_LINE_STATEMENT, HG_OP_MALLOC},
    {{"rl", "f", "return"}, parse_owner, HG_LINE_STATEMENT, HG_OP_FREE},
    {{"release"}, parse_release, HG_LINE_STATEMENT, HG_OP_RELEASE},
    {{"gc"}, parse_no_arguments, HG_LINE_STATEMENT, HG_OP_GC},
    {{"compact", "c", "cmp"}, parse_no_arguments, HG_LINE_STATEMENT, HG_OP_COMPACT},
    {{"policy"}, parse_policy, HG_LINE_STATEMENT, HG_OP_POLICY},
    {{"heap", "size", "allocator"}, parse_shape, .kind = HG_LINE_HEAP},
    {{"holes"}, parse_regions, .kind = HG_LINE_HOLES},
    {{"partitions"}, parse_regions, .kind = HG_LINE_PARTITIONS},
    {{"layout"}, parse_layout, .kind = HG_LINE_LAYOUT},
    {{"rules"}, parse_rules, .kind = HG_LINE_RULES},
    {{"collector"}, parse_collector, .kind = HG_LINE_COLLECTOR},
    {{"stat", "status", "s"}, parse_stat, .kind = HG_LINE_STAT},
    {{"x", "e", "quit", "exit"}, parse_no_arguments, .kind = HG_LINE_QUIT},
};

static gboolean parse_command(const Parser *self, HgWord word) {
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    for (gsize k = 0; k < G_N_ELEMENTS(commands[i].spellings) && commands[i].spellings[k]; k++) {
      if (!hg_word_is(word, commands[i].spellings[k]))
        continue;
      self->line->kind = commands[i].kind;
      self->line->statement.op = (guint8)commands[i].op;
      return commands[i].parse(self);
    }
  }
  self->scanner->at = word.text;
  if (hg_word_is(word, "malloc"))
    return hg_scanner_fail(self->scanner, _("expected a name for the block, as in p = malloc(5)"));
  return hg_scanner_fail(self->scanner,
                         _("expected a statement, such as x = malloc(5), free(x) or RQ P1 100 F"));
}

static gboolean parse_malloc(const Parser *self, gboolean is_array) {
  if (!hg_scanner_expect(self->scanner, "(") || !parse_size(self) ||
      (is_array && !(hg_scanner_expect(self->scanner, ",") && parse_factors(self))) ||
      !hg_scanner_expect(self->scanner, ")"))
    return FALSE;
  const gboolean at = hg_scanner_keyword(self->scanner, "at");
  self->line->statement.op = at ? HG_OP_MALLOC_AT : HG_OP_MALLOC;
  return !at || parse_address(self);
}

static gboolean parse_assigned_realloc(const Parser *self) {
  HgStatement *statement = &self->line->statement;
  statement->op = HG_OP_REALLOC;
  if (!parse_realloc_of(self, &statement->source))
    return FALSE;
  if (memcmp(&statement->source, &statement->target, sizeof(HgPlace)) == 0)
    statement->source = (HgPlace){0};
  return TRUE;
}

static gboolean parse_assignment(const Parser *self) {
  HgScanner *scanner = self->scanner;
  HgStatement *statement = &self->line->statement;
  if (!parse_place(self, &statement->target))
    return FALSE;
  if (statement->target.field && hg_scanner_at_end(scanner))
    return hg_scanner_fail(scanner, _("expected “=”; to make A point to B, write A.next = B"));
  if (!hg_scanner_expect(scanner, "="))
    return FALSE;
  self->line->kind = HG_LINE_STATEMENT;

  const HgWord word = scan_indexed_word(scanner, "");
  HgScanner ahead = *scanner;
  const gboolean call = hg_scanner_accept(&ahead, "(");
  if (call && (hg_word_is(word, "malloc") || hg_word_is(word, "newmemory") ||
               hg_word_is(word, "alloc") || hg_word_is(word, "calloc")))
    return parse_malloc(self, hg_word_is(word, "calloc"));
  if (call && hg_word_is(word, "realloc"))
    return parse_assigned_realloc(self);
  if (!call && hg_word_is(word, "null") && !accept_dot(&ahead)) {
    statement->op = HG_OP_NULL;
    return TRUE;
  }
  scanner->at = word.text;
  statement->op = HG_OP_ASSIGN;
  const gboolean name_follows =
      word.length ? !g_ascii_isdigit(*word.text) : word.text < scanner->end && *word.text == '"';
  if (call || !name_follows)
    return hg_scanner_fail(scanner, _("expected malloc(SIZE), newmemory(SIZE), null or a name"));
  return parse_place(self, &statement->source);
}

static gboolean parse_classic_header(const Parser *self, HgWord word) {
  if (hg_scanner_at_end(self->scanner))
    self->line->kind = HG_LINE_CLASSIC_HEADER;
  self->line->classic = hg_policy_from_word(word.text, word.length);
  if (self->line->classic != HG_POLICY_NONE)
    return TRUE;
  self->scanner->at = word.text;
  return hg_scanner_fail(self->scanner, _("expected a statement, or a policy id from 0 to 3"));
}

static gboolean parse_code(const Parser *self) {
  HgScanner *scanner = self->scanner;
  const HgWord word = scan_indexed_word(scanner, "");
  if (word.length && g_ascii_isdigit(*word.text))
    return parse_classic_header(self, word);
  HgScanner ahead = *scanner;
  const gboolean assignment =
      word.length ? hg_scanner_accept(&ahead, "=") || accept_dot(&ahead) : *word.text == '"';
  if (!assignment)
    return parse_command(self, word);
  scanner->at = word.text;
  return parse_assignment(self);
}

gboolean hg_parse_line(HgScanner *scanner, HgNames *names, HgLine *line) {
  const Parser parser = {scanner, names, line};
  line->kind = HG_LINE_UNKNOWN;
  line->statement = (HgStatement){.line = scanner->line, .policy = HG_POLICY_NONE};
  hg_skip_terminal_noise(scanner);
  hg_skip_returned(scanner);
  if (hg_scanner_at_end(scanner) || *scanner->at == ';')
    line->kind = HG_LINE_BLANK;
  else if (!parse_code(&parser))
    return FALSE;
  hg_skip_returned(scanner);
  if (!hg_scanner_accept(scanner, ";"))
    return hg_scanner_expect_end(scanner);
  while (hg_scanner_accept(scanner, ";")) {
  }
  return TRUE;
}
