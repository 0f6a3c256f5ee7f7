/* The plan from a compile_commands.json, which has each source's options but no word of linking. */
#include <glib/gi18n.h>
#include <json-glib/json-glib.h>

#include "base/hg-error.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-text.h"
#include "project/hg-compiler-call.h"
#include "project/hg-plan.h"

/* NULL unless it is a string. */
static const char *string_of(JsonNode *node) {
  return node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_string(node) : NULL;
}

/* With the compiler's name; NULL if the entry has no command. */
static char **read_words(JsonObject *entry) {
  JsonNode *list = json_object_get_member(entry, "arguments");
  const char *command = string_of(json_object_get_member(entry, "command"));
  char **words = NULL;
  if (!list || !JSON_NODE_HOLDS_ARRAY(list))
    return command && g_shell_parse_argv(command, NULL, &words, NULL) ? words : NULL;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; i < json_array_get_length(json_node_get_array(list)); i++) {
    const char *word = string_of(json_array_get_element(json_node_get_array(list), i));
    g_strv_builder_add(builder, word ? word : "");
  }
  return g_strv_builder_end(builder);
}

/* An entry for a file outside the project is passed over: it was written on another machine. */
static gboolean take_entry(HgRecordRequest *self, JsonNode *node, const char *own_folder) {
  JsonObject *entry = JSON_NODE_HOLDS_OBJECT(node) ? json_node_get_object(node) : NULL;
  const char *file = entry ? string_of(json_object_get_member(entry, "file")) : NULL;
  g_auto(GStrv) words = file ? read_words(entry) : NULL;
  if (!words || !*words)
    return FALSE;
  const char *directory = string_of(json_object_get_member(entry, "directory"));
  g_autofree char *folder = hg_file_absolute_path(directory ? directory : ".", own_folder);
  g_autoptr(HgCompilerCall) call = hg_compiler_call_new(g_strdupv(words + 1), folder, self->folder);
  g_autofree char *name = hg_compiler_call_locate(call, file, self->folder);
  if (hg_path_is_source(name) && !g_path_is_absolute(name))
    hg_plan_add_file(self, name, HG_SOURCE_IF_NEEDED, call->options, NULL, NULL);
  return TRUE;
}

gboolean hg_plan_by_compile_commands(HgRecordRequest *self, const char *path, GError **error) {
  g_autoptr(GError) cause = NULL;
  g_autoptr(JsonParser) parser = json_parser_new_immutable();
  g_autoptr(GString) text = hg_file_read(path, NULL, &cause);
  g_autofree char *own_folder = g_path_get_dirname(path);
  if (!text || !hg_text_unwrap(text, &cause) ||
      !json_parser_load_from_data(parser, text->str, (gssize)text->len, &cause))
    return hg_fail(error, _("compile_commands.json cannot be read: %s"), cause->message);
  JsonNode *root = json_parser_get_root(parser);
  if (!root || !JSON_NODE_HOLDS_ARRAY(root))
    return hg_fail(error, _("compile_commands.json is not a list of commands"));
  for (guint i = 0; i < json_array_get_length(json_node_get_array(root)); i++) {
    if (!take_entry(self, json_array_get_element(json_node_get_array(root), i), own_folder))
      return hg_fail(error, _("entry %u of compile_commands.json lacks its file or its command"),
                     i + 1);
  }
  return TRUE;
}
