/* Writes statements and set-up lines. */
#include "formats/hg-writer.h"

#include "formats/hg-line-parser.h"

/* GLib's own goes through its general insertion. */
static inline void append(GString *text, const char *piece, gsize length) {
  if (text->len + length >= text->allocated_len) {
    g_string_append_len(text, piece, (gssize)length);
    return;
  }
  memcpy(text->str + text->len, piece, length);
  text->str[text->len += length] = '\0';
}

static void write_name(GString *text, const char *name) {
  if (hg_name_is_plain(name)) {
    append(text, name, strlen(name));
    return;
  }
  g_string_append_c(text, '"');
  for (; *name; name++) {
    if (*name == '"' || *name == '\\')
      g_string_append_c(text, '\\');
    g_string_append_c(text, *name);
  }
  g_string_append_c(text, '"');
}

static void write_place(GString *text, const HgNames *names, HgPlace place) {
  write_name(text, hg_names_text(names, place.name));
  for (guint32 i = 0; place.field && i < hg_names_chain_length(names, place.field); i++)
    write_name(g_string_append_c(text, '.'),
               hg_names_text(names, hg_names_chain_field(names, place.field, i)));
}

static void write_number(GString *text, gboolean negative, guint64 value, HgUnit unit) {
  if (negative)
    g_string_append_c(text, '-');
  char buffer[HG_NUMBER_LENGTH];
  const char *digits = hg_format_in_unit(buffer, unit, value, hg_format_number);
  append(text, digits, strlen(digits));
}

void hg_write_statement(GString *text, const HgNames *names, const HgStatement *statement) {
  hg_write_statement_in(text, names, statement, 0);
}

void hg_write_statement_in(GString *text, const HgNames *names, const HgStatement *statement,
                           HgUnit unit) {
  /* T target, S source, N size, A address, P policy, I its initial if there is one. */
  static const char *const forms[] = {
      [HG_OP_MALLOC] = "T = malloc(N)", [HG_OP_MALLOC_AT] = "T = malloc(N) at A",
      [HG_OP_REQUEST] = "RQ T NI",      [HG_OP_REALLOC] = "realloc(T, N)",
      [HG_OP_FREE] = "free(T)",         [HG_OP_NULL] = "T = null",
      [HG_OP_ASSIGN] = "T = S",         [HG_OP_RELEASE] = "release(A, N)",
      [HG_OP_FREE_AT] = "free(A)",      [HG_OP_GC] = "gc()",
      [HG_OP_COMPACT] = "compact()",    [HG_OP_POLICY] = "policy P",
  };
  const HgPolicy policy = hg_statement_policy(statement);
  const gboolean redirected = statement->op == HG_OP_REALLOC && statement->source.name;
  for (const char *form = redirected ? "T = realloc(S, N)" : forms[statement->op]; *form; form++) {
    if (*form == 'T' || *form == 'S')
      write_place(text, names, *form == 'T' ? statement->target : statement->source);
    else if (*form == 'N')
      write_number(text, statement->negative_size, statement->size, unit);
    else if (*form == 'A')
      write_number(text, statement->negative_address, statement->address, unit);
    else if (*form == 'P')
      g_string_append(text, hg_policy_name(policy));
    else if (*form != 'I')
      g_string_append_c(text, *form);
    else if (policy != HG_POLICY_NONE)
      g_string_append_printf(text, " %c", g_ascii_toupper(*hg_policy_name(policy)));
  }
}

void hg_write_heap(GString *text, const HgSetup *setup) {
  const HgRegions *regions = &setup->regions;
  if (regions->count == 0) {
    g_autofree char *value = hg_shape_to_string(&setup->shape, setup->unit);
    g_string_append_printf(text, "heap %s\n", value);
    return;
  }
  g_string_append(text, regions->taken_whole ? "partitions" : "holes");
  for (guint32 i = 0; i < regions->count; i++)
    write_number(g_string_append_c(text, ' '), FALSE, hg_region_size(regions, i), setup->unit);
  g_string_append_c(text, '\n');
}

void hg_write_layout(GString *text, const HgLayout *layout) {
  g_autofree char *value = hg_layout_to_string(layout);
  g_string_append_printf(text, "layout %s\n", value);
}

void hg_write_collector(GString *text, HgCollecting collecting) {
  g_string_append_printf(text, "collector %s%s\n", hg_collector_name(collecting.kind),
                         collecting.is_automatic ? " auto" : "");
}

void hg_write_policy(GString *text, HgPolicy policy) {
  hg_write_statement(text, NULL, &(HgStatement){.op = HG_OP_POLICY, .policy = (gint8)policy});
  g_string_append_c(text, '\n');
}

void hg_write_setup(GString *text, const HgSetup *setup) {
  const HgLayout plain = hg_layout_preset(HG_PRESET_PLAIN);
  if (setup->classic != HG_POLICY_NONE)
    g_string_append_printf(text, "%d\n", setup->classic);
  hg_write_heap(text, setup);
  if (!hg_layout_equal(&setup->layout, &plain))
    hg_write_layout(text, &setup->layout);
  if (!hg_collecting_is_default(setup->collecting))
    hg_write_collector(text, setup->collecting);
  if (setup->rules != HG_RULES_PLAIN)
    g_string_append_printf(text, "rules %s\n", hg_rules_name(setup->rules));
  if (setup->forced > HG_POLICY_FIRST)
    hg_write_policy(text, setup->forced);
}

void hg_write_program(GString *text, const HgProgram *program) {
  hg_write_setup(text, &program->setup);
  for (guint32 i = 0; i < hg_program_length(program); i++) {
    hg_write_statement_in(text, program->names, hg_program_statement(program, i),
                          program->setup.unit);
    g_string_append_c(text, '\n');
  }
}

void hg_adopt_written_form(HgProgram *program) {
  g_return_if_fail(program->setup.forced == HG_POLICY_NONE);
  g_autoptr(GString) setup = g_string_new(NULL);
  const HgLayout plain = hg_layout_preset(HG_PRESET_PLAIN);
  guint32 line = 0;
  hg_write_setup(setup, &program->setup);
  for (const char *at = setup->str; *at; at++)
    line += *at == '\n';
  program->is_trace = FALSE;
  program->lines.heap = 1;
  program->lines.layout = hg_layout_equal(&program->setup.layout, &plain) ? 0 : 2;
  if (!hg_collecting_is_default(program->setup.collecting))
    program->lines.collector = MAX(program->lines.layout, 1) + 1;
  for (guint32 i = 0; i < hg_program_length(program); i++)
    g_array_index(program->statements, HgStatement, i).line = ++line;
}
