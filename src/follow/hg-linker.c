/* Runs the linker again for as long as its complaints can be met. */
#include "follow/hg-linker.h"

#include "base/hg-error.h"
#include "follow/hg-compiler.h"
#include "follow/hg-supplies.h"
#include "follow/runtime/hg-stand-ins.h"

static gboolean run_linker(const HgToolchain *tools, const GPtrArray *words, GString *messages,
                           GError **error) {
  g_autoptr(GStrvBuilder) command = hg_toolchain_command(tools);
  g_autofree char *program = g_build_filename(tools->scratch, HG_PROGRAM_NAME, NULL);
  for (guint i = 0; i < words->len; i++)
    g_strv_builder_add(command, words->pdata[i]);
  g_strv_builder_add_many(command, "-no-pie", "-pthread", "-lm", "-o", program, NULL);
  return hg_toolchain_run(tools, command, messages, error);
}

/* A course's Makefile names libraries that most of its programs never use. */
static gboolean drop_missing_libraries(GPtrArray *words, const char *complaints) {
  const guint count = words->len;
  for (guint i = words->len; i-- > 0;) {
    g_autofree char *name = g_regex_escape_string(words->pdata[i], -1);
    g_autofree char *pattern = g_strdup_printf("(cannot find|find library) %s(?![\\w-])", name);
    if (g_str_has_prefix(words->pdata[i], "-l") &&
        g_regex_match_simple(pattern, complaints, G_REGEX_RAW, 0))
      g_ptr_array_remove_index(words, i);
  }
  return words->len < count;
}

static gboolean supply_functions(GPtrArray *words, const char *complaints, GPtrArray *supplied) {
  const guint count = supplied->len;
  hg_supplies_list_undefined(complaints, supplied);
  for (guint i = count; i < supplied->len; i++) {
    const char *name = supplied->pdata[i];
    g_ptr_array_add(words, g_strdup_printf("-Wl,--defsym=%s=" HG_STAND_IN_PREFIX "%s", name,
                                           name + (*name == '_')));
  }
  return supplied->len > count;
}

gboolean hg_link(const HgToolchain *tools, const GPtrArray *inputs, const GPtrArray *libraries,
                 GPtrArray *supplied, GString *messages, GError **error) {
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < inputs->len + libraries->len; i++)
    g_ptr_array_add(
        words, g_strdup(i < inputs->len ? inputs->pdata[i] : libraries->pdata[i - inputs->len]));
  for (;;) {
    g_autoptr(GString) said = g_string_new(NULL);
    g_autoptr(GError) cause = NULL;
    const gboolean ok = run_linker(tools, words, said, &cause);
    if (g_error_matches(cause, HG_ERROR, HG_ERROR_COMPILER) &&
        (drop_missing_libraries(words, said->str) || supply_functions(words, said->str, supplied)))
      continue;
    g_string_append(messages, said->str);
    if (!ok)
      g_propagate_error(error, g_steal_pointer(&cause));
    return ok;
  }
}
