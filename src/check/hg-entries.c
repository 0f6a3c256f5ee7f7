/* Tells an allocator's functions by their names and their parameters. */
#include "check/hg-entries.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "child/hg-c-code.h"

/* Courses that want messages pass the caller's file and line too. */
#define PLACE "(sn|ns)?$"

static const struct {
  const char *name;
  const char *not_name;
  const char *shape;
  const char *option;
  const char *word;
} kinds[HG_N_ENTRIES] = {
    {"alloc", "re_?alloc|calloc|dealloc|init|free", "^n" PLACE, "--malloc", "malloc"},
    {"free|dealloc|release", "^is|print|add|insert|remove", "^[ps]" PLACE, "--free", "free"},
    {"re_?alloc", "^$", "^[ps]n" PLACE, "--realloc", "realloc"},
    {"calloc", "^$", "^nn" PLACE, "", "calloc"},
    {"init|^setup", "test", "^(|n|nn|[ps]n)$", "--init", "init"},
};

static gboolean matches(const char *pattern, const char *text) {
  return g_regex_match_simple(pattern, text, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

static gboolean has_shape_of(const HgSignature *function, HgEntryKind kind) {
  g_autofree char *shape = hg_signature_shape(function);
  return matches(kinds[kind].shape, shape);
}

/* Courses define a malloc that does nothing, so that the real one cannot be used. */
static gboolean is_stub(const HgSignature *function) {
  return matches("^\\{\\s*return\\s+(NULL|0)\\s*;\\s*\\}$", function->body);
}

static gboolean may_be(const HgSignature *function, HgEntryKind kind) {
  return matches(kinds[kind].name, function->name) &&
         !matches(kinds[kind].not_name, function->name) && has_shape_of(function, kind) &&
         (kind != HG_ENTRY_MALLOC || !is_stub(function)) &&
         (kind == HG_ENTRY_FREE || kind == HG_ENTRY_INIT || hg_signature_returns_bytes(function));
}

/* Narrows the candidates down to those that pass a test, unless none does. */
typedef gboolean (*Test)(const HgSignature *function, gconstpointer data);
static void prefer(GPtrArray *candidates, Test test, gconstpointer data) {
  guint passing = 0;
  for (guint i = 0; i < candidates->len; i++)
    passing += test(candidates->pdata[i], data) != FALSE;
  for (guint i = candidates->len; passing && i-- > 0;) {
    if (!test(candidates->pdata[i], data))
      g_ptr_array_remove_index(candidates, i);
  }
}

static gboolean is_public(const HgSignature *function, G_GNUC_UNUSED gconstpointer data) {
  return !hg_signature_is_static(function);
}

static gboolean is_named(const HgSignature *function, gconstpointer pattern) {
  return matches(pattern, function->name);
}

/* One of each name. */
static GPtrArray *list_candidates(const GPtrArray *functions, HgEntryKind kind) {
  GPtrArray *candidates = g_ptr_array_new();
  for (guint i = 0; i < functions->len; i++) {
    const HgSignature *each = functions->pdata[i];
    if (may_be(each, kind) && !hg_signatures_find(candidates, each->name))
      g_ptr_array_add(candidates, functions->pdata[i]);
  }
  return candidates;
}

/* ff_free goes with ff_malloc, bfree with balloc, and freeHeap with allocHeap. */
static char *partner_pattern(const HgSignature *malloc, HgEntryKind kind) {
  g_autoptr(GRegex) regex = g_regex_new("m?alloc(ate)?", G_REGEX_CASELESS, 0, NULL);
  g_autofree char *word = g_strdup_printf("m?(%s)(ate)?", kinds[kind].name);
  g_autofree char *name = g_regex_replace_literal(regex, malloc->name, -1, 0, word, 0, NULL);
  return g_strconcat("^", name, "$", NULL);
}

static gboolean has_partner(const HgSignature *malloc, gconstpointer frees) {
  g_autofree char *pattern = partner_pattern(malloc, HG_ENTRY_FREE);
  for (guint i = 0; i < ((const GPtrArray *)frees)->len; i++) {
    if (is_named(((const GPtrArray *)frees)->pdata[i], pattern))
      return TRUE;
  }
  return FALSE;
}

static gboolean is_called_by(const HgSignature *caller, const HgSignature *callee,
                             const GPtrArray *functions, GHashTable *seen) {
  if (!g_hash_table_add(seen, caller->name))
    return FALSE;
  for (guint i = 0; i < functions->len; i++) {
    const HgSignature *each = functions->pdata[i];
    if (hg_c_mentions(caller->body, each->name) &&
        (each == callee || is_called_by(each, callee, functions, seen)))
      return TRUE;
  }
  return FALSE;
}

/* An allocator may start itself: from a constructor, or at the first request. */
static void drop_inits_that_it_calls(GPtrArray *inits, const HgSignature *malloc,
                                     const GPtrArray *functions) {
  for (guint i = inits->len; i-- > 0;) {
    const HgSignature *init = inits->pdata[i];
    gboolean is_called = strstr(init->result, "constructor") || hg_signature_is_static(init);
    for (guint k = 0; k < functions->len && !is_called; k++) {
      const HgSignature *each = functions->pdata[k];
      g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
      is_called = (each == malloc || strstr(each->result, "constructor") ||
                   (each != init && may_be(each, HG_ENTRY_INIT))) &&
                  is_called_by(each, init, functions, seen);
    }
    if (is_called)
      g_ptr_array_remove_index(inits, i);
  }
}

static gboolean is_beside(const HgSignature *function, gconstpointer other) {
  return function->source == ((const HgSignature *)other)->source;
}

static GPtrArray *narrow_down(const HgEntries *self, const GPtrArray *functions, HgEntryKind kind) {
  const HgSignature *malloc = self->of[HG_ENTRY_MALLOC];
  GPtrArray *candidates = list_candidates(functions, kind);
  prefer(candidates, is_public, NULL);
  if (!malloc) {
    g_autoptr(GPtrArray) frees = list_candidates(functions, HG_ENTRY_FREE);
    prefer(candidates, is_named, "^malloc$");
    prefer(candidates, has_partner, frees);
    prefer(candidates, is_named, "malloc");
    return candidates;
  }
  g_autofree char *partner = partner_pattern(malloc, kind);
  if (kind == HG_ENTRY_INIT)
    drop_inits_that_it_calls(candidates, malloc, functions);
  prefer(candidates, is_named, partner);
  prefer(candidates, is_beside, malloc);
  /* A stray helper is no realloc, and a test's setup is no initialization. */
  for (guint i = candidates->len; kind != HG_ENTRY_FREE && i-- > 0;) {
    if (!is_named(candidates->pdata[i], partner) &&
        (kind != HG_ENTRY_INIT || !is_beside(candidates->pdata[i], malloc)))
      g_ptr_array_remove_index(candidates, i);
  }
  return candidates;
}

static gboolean fail_for_several(const GPtrArray *candidates, HgEntryKind kind, GError **error) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < candidates->len; i++)
    g_string_append_printf(names, "%s%s", i ? ", " : "",
                           ((const HgSignature *)candidates->pdata[i])->name);
  return hg_fail(error,
                 _("more than one function could be its %s: %s. Choose one with %s, or under "
                   "Options in the window"),
                 kinds[kind].word, names->str, kinds[kind].option);
}

static gboolean take_choice(HgEntries *self, const GPtrArray *functions, HgEntryKind kind,
                            const char *name, GError **error) {
  self->of[kind] = hg_signatures_find(functions, name);
  if (!self->of[kind])
    return hg_fail(error, _("it defines no function called %s"), name);
  return has_shape_of(self->of[kind], kind) ||
         hg_fail(error, _("%s does not have the parameters of a %s"), name, kinds[kind].word);
}

static gboolean find_entry(HgEntries *self, const GPtrArray *functions, HgEntryKind kind,
                           GError **error) {
  g_autoptr(GPtrArray) candidates = narrow_down(self, functions, kind);
  if (candidates->len > 1 && kind != HG_ENTRY_CALLOC)
    return fail_for_several(candidates, kind, error);
  self->of[kind] = candidates->len ? candidates->pdata[0] : NULL;
  if (self->of[kind] || kind > HG_ENTRY_FREE)
    return TRUE;
  if (!self->of[HG_ENTRY_MALLOC])
    return hg_fail(error, _("this is no allocator: no function in it looks like a malloc. If one "
                            "is, name it with --malloc"));
  return hg_fail(error,
                 _("%s looks like a malloc, but no function looks like its free. If one is, name "
                   "it with --free"),
                 self->of[HG_ENTRY_MALLOC]->name);
}

/* In the text of the call, `segment` and `size` are the host's to give. */
static gboolean write_init_call(HgEntries *self, GError **error) {
  const HgSignature *init = self->of[HG_ENTRY_INIT];
  g_autofree char *shape = hg_signature_shape(init);
  const char *arguments = *shape ? "size" : "";
  self->init_takes_size = *shape != '\0';
  self->init_takes_segment = *shape && *shape != 'n';
  if (g_str_equal(shape, "nn"))
    return hg_fail(error,
                   _("it is not plain what to pass to %s. Give the call with --init, or under "
                     "Options in the window"),
                   init->name);
  self->init_call =
      g_strdup_printf("%s(%s)", init->name, self->init_takes_segment ? "segment, size" : arguments);
  return TRUE;
}

/* If it is one call of a function, that function's result tells whether it failed. */
static gboolean take_init_call(HgEntries *self, const GPtrArray *functions, const char *call,
                               GError **error) {
  if (matches("^\\s*\\w*\\s*$", call))
    return hg_fail(error, _("the initialization has to be a call, with its parentheses: %s(…)"),
                   call);
  g_autofree char *name = g_strstrip(g_strndup(call, strcspn(call, "(")));
  if (matches("^[^(]*(\\((?:[^()]|(?1))*\\))\\s*$", call))
    self->of[HG_ENTRY_INIT] = hg_signatures_find(functions, name);
  self->init_call = g_strdup(call);
  self->is_init_chosen = TRUE;
  return TRUE;
}

gboolean hg_entries_find(HgEntries *self, const GPtrArray *functions, const HgEntryChoices *choices,
                         GError **error) {
  *self = (HgEntries){0};
  for (HgEntryKind kind = 0; kind < HG_ENTRY_INIT; kind++) {
    if (!(choices->of[kind] ? take_choice(self, functions, kind, choices->of[kind], error)
                            : find_entry(self, functions, kind, error)))
      return FALSE;
  }
  g_assert(self->of[HG_ENTRY_MALLOC]);
  self->lab = g_str_equal(self->of[HG_ENTRY_MALLOC]->name, "malloc") ? HG_LAB_PLAIN : HG_LAB_OTHER;
  if (choices->of[HG_ENTRY_INIT])
    return take_init_call(self, functions, choices->of[HG_ENTRY_INIT], error);
  return find_entry(self, functions, HG_ENTRY_INIT, error) &&
         (!self->of[HG_ENTRY_INIT] || write_init_call(self, error));
}

void hg_entries_clear(HgEntries *self) {
  g_clear_pointer(&self->init_call, g_free);
}

static const char *place_arguments(const HgSignature *function) {
  g_autofree char *shape = hg_signature_shape(function);
  if (strlen(shape) > 2 && g_str_has_suffix(shape, "sn"))
    return ", (char *)\"trace\", 0";
  return strlen(shape) > 2 && g_str_has_suffix(shape, "ns") ? ", 0, (char *)\"trace\"" : "";
}

static void write_init_adapter(const HgEntries *self, GString *text) {
  const char *result = self->of[HG_ENTRY_INIT] ? self->of[HG_ENTRY_INIT]->result : "";
  const char *verdict = ", 1";
  if (!strchr(result, '*') && matches("\\b_?bool\\b", result))
    verdict = "";
  else if (!strchr(result, '*') && hg_c_mentions(result, "int"))
    verdict = " >= 0";
  g_string_append_printf(text,
                         "_Bool hg_entry_init(void *segment, __SIZE_TYPE__ size) {\n"
                         "#line 1 \"%s\"\nreturn (%s\n)%s; }\n",
                         self->is_init_chosen ? "--init" : "/usr/heapgrid", self->init_call,
                         verdict);
}

void hg_entries_write_adapters(const HgEntries *self, guint source, GString *text) {
  static const char *const adapters[HG_ENTRY_INIT][3] = {
      {"void *hg_entry_malloc(__SIZE_TYPE__ n)", "return", "n"},
      {"void hg_entry_free(void *p)", "", "p"},
      {"void *hg_entry_realloc(void *p, __SIZE_TYPE__ n)", "return", "p, n"},
      {"void *hg_entry_calloc(__SIZE_TYPE__ k, __SIZE_TYPE__ n)", "return", "k, n"}};
  if (self->lab < HG_LAB_PLAIN)
    return;
  /* Lines under /usr are left out of a fault's callers. */
  g_string_append(text, "\n\n#line 1 \"/usr/heapgrid\"\n");
  for (HgEntryKind kind = 0; kind < HG_ENTRY_INIT; kind++) {
    const HgSignature *entry = self->of[kind];
    if (entry && entry->source == source)
      g_string_append_printf(text, "%s { %s (%s)(%s%s); }\n", adapters[kind][0], adapters[kind][1],
                             entry->name, adapters[kind][2], place_arguments(entry));
  }
  if (self->init_call &&
      self->of[self->of[HG_ENTRY_INIT] ? HG_ENTRY_INIT : HG_ENTRY_MALLOC]->source == source)
    write_init_adapter(self, text);
}

gboolean hg_has_some_entry(const GPtrArray *functions) {
  for (guint i = 0; i < functions->len; i++) {
    if (may_be(functions->pdata[i], HG_ENTRY_MALLOC) || may_be(functions->pdata[i], HG_ENTRY_FREE))
      return TRUE;
  }
  return FALSE;
}

gboolean hg_text_is_renamed_allocator(const char *text) {
  if (!matches("alloc\\w*\\s*\\([^;(){}]*\\)\\s*\\{", text))
    return FALSE;
  g_autoptr(GPtrArray) functions = hg_signatures_new();
  hg_signatures_add(functions, text, 0);
  g_autoptr(GPtrArray) mallocs = list_candidates(functions, HG_ENTRY_MALLOC);
  g_autoptr(GPtrArray) frees = list_candidates(functions, HG_ENTRY_FREE);
  /* A program's xmalloc and xfree merely pass their calls on. */
  for (guint i = 0; i < functions->len; i++) {
    const HgSignature *each = functions->pdata[i];
    if (!g_str_equal(each->name, "main") &&
        g_regex_match_simple("\\b(malloc|calloc|free)\\s*\\(|\\bnew\\s+\\w+\\s*[[(;]", each->body,
                             G_REGEX_RAW, 0))
      return FALSE;
  }
  /* One with a pool of its own is a program still. */
  prefer(mallocs, is_named, "malloc");
  return mallocs->len && frees->len &&
         (is_named(mallocs->pdata[0], "malloc") || !hg_signatures_find(functions, "main"));
}
