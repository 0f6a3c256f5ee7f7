/* heapgrid-cli rows. */
#include <glib/gi18n.h>

#include "cli/hg-cli.h"
#include "formats/hg-reader.h"
#include "formats/hg-row-text.h"
#include "formats/hg-unpacker.h"

#define BUFFER_SIZE 65536

static void print_and_empty(GString *text) {
  fwrite(text->str, 1, text->len, stdout);
  g_string_truncate(text, 0);
}

static void print_unpacked(const GString *bytes, GError **error) {
  g_autoptr(HgUnpacker) unpacker = hg_unpacker_new(bytes, error);
  g_autoptr(GString) out = hg_rows_begin(HG_RECORDING_VERSION);
  g_autoptr(GString) text = g_string_new(NULL);
  if (!unpacker)
    return;
  for (HgRow row; !ferror(stdout) && hg_unpacker_next(unpacker, &row, text, error);) {
    hg_row_write(out, &row, hg_row_has_text(&row) ? text->str : NULL, text->len);
    if (out->len >= BUFFER_SIZE)
      print_and_empty(out);
  }
  print_and_empty(out);
}

HgExit hg_cli_rows(GOptionContext *context, char ***args) {
  if (!hg_cli_parse(context, (const GOptionEntry[]){G_OPTION_ENTRY_NULL}, args, 1, 1))
    return HG_EXIT_USAGE;
  g_auto(HgProblems) problems = {0};
  g_autoptr(GError) error = NULL;
  g_autofree char *name = hg_cli_display_name((*args)[1]);
  g_autoptr(GString) bytes = hg_read_file((*args)[1], &problems);
  if (!bytes)
    return hg_cli_fail("%s: %s", name, problems.items[0].message);
  if (!g_str_has_prefix(bytes->str, HG_RECORDING_MARK " "))
    return hg_cli_fail("%s: %s", name,
                       _("this is not a recording; “heapgrid-cli record” makes one"));
  if (hg_is_packed_recording(bytes->str, bytes->len))
    print_unpacked(bytes, &error);
  else
    print_and_empty(bytes);
  return error ? hg_cli_fail("%s: %s", name, error->message) : HG_EXIT_OK;
}
