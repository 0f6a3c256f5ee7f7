/* Reads an exercise's lists, and writes them as statements. */
#include "formats/hg-exercise.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "formats/hg-line-parser.h"
#include "formats/hg-reader.h"
#include "formats/hg-text.h"
#include "formats/hg-writer.h"

static gboolean read_list(const char *title, const char *typed, GArray *sizes, HgUnit *unit,
                          GError **error) {
  g_autoptr(GString) text = g_string_new(typed);
  hg_text_normalize(text);
  g_strdelimit(text->str, "\n;", ' ');
  HgScanner scanner = hg_scanner_new(text->str, text->len);
  hg_scanner_next_line(&scanner);
  const gboolean ok = hg_parse_size_list(&scanner, sizes);
  g_autofree char *complaint = scanner.complaint;
  *unit = MAX(*unit, scanner.largest_unit);
  return ok || hg_fail(error, "%s: %s", title, complaint);
}

static void add_requests(HgProgram *program, const GArray *sizes) {
  for (guint i = 0; i < sizes->len; i++) {
    g_autofree char *name = g_strconcat("P", HG_NUMBER(i + 1), NULL);
    const HgStatement statement = {.size = g_array_index(sizes, guint64, i),
                                   .target.name =
                                       hg_names_append(program->names, name, strlen(name)),
                                   .op = HG_OP_MALLOC};
    g_array_append_val(program->statements, statement);
  }
}

GString *hg_exercise_write(gboolean partitions, const char *sizes, const char *requests,
                           const HgOverrides *heap, GError **error) {
  g_autoptr(GArray) regions = g_array_new(FALSE, FALSE, sizeof(guint64));
  g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(guint64));
  HgUnit unit = 0;
  if (!read_list(_("Sizes"), sizes, regions, &unit, error) ||
      (requests[strspn(requests, " ")] &&
       !read_list(_("Requests"), requests, wanted, &unit, error)))
    return NULL;
  g_autoptr(HgProgram) program = hg_program_new();
  program->setup.layout = heap->layout;
  program->setup.collecting = heap->collecting;
  hg_program_divide(program, &g_array_index(regions, guint64, 0), regions->len, partitions);
  add_requests(program, wanted);
  hg_program_choose_unit(program, unit);
  g_autoptr(GString) text = g_string_new(NULL);
  hg_write_program(text, program);

  g_auto(HgProblems) problems = {0};
  g_autoptr(HgProgram) check = hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL);
  return check || hg_fail(error, "%s", problems.items[0].message) ? g_steal_pointer(&text) : NULL;
}
