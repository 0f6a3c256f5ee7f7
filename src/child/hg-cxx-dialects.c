/* Tries C++17, and then only what the compiler's errors suggest, since each try takes seconds. */
#include "child/hg-cxx-dialects.h"

#include "base/hg-error.h"
#include "child/hg-c-code.h"
#include "child/hg-fragment.h"
#include "child/hg-preamble.h"

#define MARK(name) "__asm__(\".ident \\\"" HG_SUPPLIED_MARK " " name "\\\"\");"
#define UNKNOWN(name) "error: .*(" name "\\b.* (not|declared)|(unknown|undeclared).*\\b" name "\\b)"

/* For a file without includes: each header, and the names that call for it. */
static const char *const headers[][2] = {
    {"iostream", "cout cin cerr endl"},
    {"string", "string to_string stoi getline"},
    {"vector", "vector"},
    {"array", "array"},
    {"list", "list"},
    {"forward_list", "forward_list"},
    {"deque", "deque"},
    {"stack", "stack"},
    {"queue", "queue priority_queue"},
    {"map", "map multimap"},
    {"set", "set multiset"},
    {"unordered_map", "unordered_map"},
    {"unordered_set", "unordered_set"},
    {"memory", "unique_ptr shared_ptr weak_ptr make_unique make_shared"},
    {"utility", "pair make_pair move swap"},
    {"algorithm", "sort reverse find min max"},
};

static const struct {
  const char *complaint;
  const char *options;
  const char *declarations;
} remedies[] = {
    {UNKNOWN("ListNode"), "",
     MARK("ListNode") "struct ListNode { int val; ListNode *next; ListNode(int x = 0, ListNode "
                      "*n = nullptr) : val(x), next(n) {} };"},
    {UNKNOWN("TreeNode"), "",
     MARK("TreeNode") "struct TreeNode { int val; TreeNode *left, *right; TreeNode(int x = 0, "
                      "TreeNode *l = nullptr, TreeNode *r = nullptr) : val(x), left(l), right(r) "
                      "{} };"},
    /* Another library's headers include more of each other. */
    {"did you forget to|requires .*#include|is defined in header|not a member of .std|no \\w+ "
     "named .* namespace 'std'"
     "|undeclared identifier '(?!ListNode|TreeNode)|no template named",
     "-include bits/stdc++.h", ""},
    {"[Cc]\\+\\+2[0a]|no member named .(contains|starts_with|ends_with)|function prototype",
     "-std=gnu++20", ""},
    /* C++17 has taken `register` and throw(…) away, and added names such as size, data and byte. */
    {"C\\+\\+17 does not allow|reference to .* is ambiguous", "-std=gnu++14", ""},
    {"\\bgets\\b", "", "extern \"C\" char *gets(char *);"},
    {"-fpermissive", "-fpermissive", ""},
    {"-Wc\\+\\+11-narrowing|-Wnarrowing", "-Wno-narrowing", ""},
};

typedef struct {
  const HgToolchain *tools;
  const HgCompilation *compilation;
  guint remedies; /* a bit for each that is applied */
} Attempt;

static void add_headers(GString *out, const char *text) {
  g_autofree char *code = hg_c_keep_only_code(text);
  g_string_append(out, "#include <cassert>\n#include <climits>\n#include <cstddef>\n"
                       "#include <cstdio>\n#include <cstdlib>\n#include <cstring>\n");
  for (gsize i = 0; i < G_N_ELEMENTS(headers); i++) {
    g_auto(GStrv) names = g_strsplit(headers[i][1], " ", -1);
    gboolean is_needed = FALSE;
    for (char **name = names; *name; name++)
      is_needed = is_needed || hg_c_mentions(code, *name);
    if (is_needed)
      g_string_append_printf(out, "#include <%s>\n", headers[i][0]);
  }
  g_string_append(out, "using namespace std;\n");
}

static gboolean attempt(const Attempt *self, GString *messages, GError **error) {
  const HgSource *source = self->compilation->source;
  g_autoptr(GString) text = g_string_new("#line 1 \"<added by Heapgrid>\"\n");
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(self->tools);
  g_autofree char *name = g_path_get_basename(source->name);
  g_autofree char *folder = hg_toolchain_make_folder(self->tools);
  g_autofree char *copy = g_build_filename(folder, name, NULL);
  if (!hg_toolchain_has_option(self->tools, "-std="))
    g_strv_builder_add(command, "-std=gnu++17");
  g_strv_builder_addv(command, (const char **)self->compilation->options);
  if (self->compilation->needs_main || !hg_source_has_includes(source->text))
    add_headers(text, source->text);
  for (guint i = 0; i < G_N_ELEMENTS(remedies); i++) {
    if (!(self->remedies >> i & 1))
      continue;
    hg_toolchain_add_words(command, remedies[i].options);
    g_string_append_printf(text, "%s\n", remedies[i].declarations);
  }
  hg_source_append(text, source, self->compilation->needs_main);
  g_strv_builder_add_many(command, "-x", "c++", copy, NULL);
  return hg_toolchain_write(self->tools, copy, text->str, text->len, error) &&
         hg_toolchain_run(self->tools, command, messages, error);
}

static guint choose_remedies(const char *messages) {
  guint chosen = 0;
  for (guint i = 0; i < G_N_ELEMENTS(remedies); i++)
    chosen |= g_regex_match_simple(remedies[i].complaint, messages, G_REGEX_RAW, 0) ? 1U << i : 0;
  return chosen;
}

/* If nothing helps, the errors are those of the program as it was written. */
gboolean hg_compile_cxx_source(const HgToolchain *tools, const HgCompilation *compilation,
                               GString *messages, GError **error) {
  Attempt self = {tools, compilation, 0};
  g_autoptr(GError) first_error = NULL;
  if (attempt(&self, messages, &first_error))
    return TRUE;
  g_autoptr(GString) said = g_string_new(messages->str);
  while (g_error_matches(first_error, HG_ERROR, HG_ERROR_COMPILER) &&
         choose_remedies(said->str) & ~self.remedies) {
    self.remedies |= choose_remedies(said->str);
    if (attempt(&self, g_string_truncate(said, 0), NULL)) {
      g_string_assign(messages, said->str);
      return TRUE;
    }
  }
  g_propagate_error(error, g_steal_pointer(&first_error));
  return FALSE;
}
