/* Writes the supplied headers, and keeps track of what a program has used. */
#include "follow/hg-supplies.h"

#include <glib/gi18n.h>

#include "child/hg-child.h"
#include "child/hg-preamble.h"
#include "follow/runtime/hg-stand-ins.h"

GResource *hg_follow_get_resource(void);

static const char *const functions[] = {HG_SUPPLIED_FUNCTIONS, NULL};

char *hg_supplies_write_headers(const HgToolchain *tools, GError **error) {
  g_autofree char *folder = hg_toolchain_make_folder(tools);
  g_auto(GStrv) names = hg_child_runtime_list(hg_follow_get_resource(), "supplied");
  for (char **name = names; *name; name++) {
    g_autofree char *resource = g_strconcat("supplied/", *name, NULL);
    g_autofree char *path = g_build_filename(folder, *name, NULL);
    g_autoptr(GBytes) text = hg_child_runtime(hg_follow_get_resource(), resource);
    if (!hg_toolchain_write(tools, path, g_bytes_get_data(text, NULL), g_bytes_get_size(text),
                            error))
      return NULL;
  }
  return g_steal_pointer(&folder);
}

static void add_once(GPtrArray *names, const char *name) {
  if (!g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
    g_ptr_array_add(names, g_strdup(name));
}

void hg_supplies_list_marked(const char *assembly, GPtrArray *names) {
  g_autoptr(GRegex) regex =
      g_regex_new("\\.ident\\s+\"" HG_SUPPLIED_MARK " ([^\"]+)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, assembly, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *name = g_match_info_fetch(match, 1);
    add_once(names, name);
  }
  if (strstr(assembly, "\"pause\"") && strstr(assembly, "system"))
    add_once(names, "system(\"pause\")");
  if (strstr(assembly, "\"cls\"") && strstr(assembly, "system"))
    add_once(names, "system(\"cls\")");
}

/* Microsoft's library has many of them with an underscore in front too. */
void hg_supplies_list_undefined(const char *complaints, GPtrArray *names) {
  g_autoptr(GRegex) regex =
      g_regex_new("undefined (?:reference to .|symbol: )(\\w+)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, complaints, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *name = g_match_info_fetch(match, 1);
    if (g_strv_contains(functions, name + (*name == '_')))
      add_once(names, name);
  }
}

void hg_supplies_note(const GPtrArray *names, HgProblems *problems) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < names->len; i++)
    g_string_append_printf(list, "%s%s", i ? ", " : "", (const char *)names->pdata[i]);
  if (names->len)
    hg_problems_note(problems, _("Heapgrid supplied what this system lacks: %s."), list->str);
}
