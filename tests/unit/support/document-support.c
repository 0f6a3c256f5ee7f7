/* Opens documents from text, and checks their lines. */
#include "document-support.h"

#include "support.h"

HgDocument *open_document(const char *text, const HgOverrides *overrides) {
  g_autoptr(GString) string = g_string_new(text);
  HgDocument *document = hg_document_open(string, read_program(text, overrides), NULL);
  g_assert_nonnull(document);
  return document;
}

static void assert_lines_follow_text(HgDocument *document) {
  g_auto(GStrv) lines = g_strsplit(hg_document_text(document)->str, "\n", -1);
  guint32 count = g_strv_length(lines);
  if (count > 0 && !*lines[count - 1])
    count--;
  g_assert_cmpuint(hg_document_count_lines(document), ==, count);
  for (guint32 i = 0; i < count; i++) {
    /* Scattered, and ending in the middle, to move the document's bookmark both ways. */
    const guint32 index = (i * 7 + count / 2) % count;
    const HgWord line = hg_document_line(document, index + 1);
    g_autofree char *text = g_strndup(line.text, line.length);
    g_assert_cmpstr(text, ==, lines[index]);
  }
}

void assert_document_follows_text(HgDocument *document) {
  assert_lines_follow_text(document);
  if (hg_document_problems(document)->count > 0)
    return;
  g_autoptr(HgProgram) fresh = read_program(hg_document_text(document)->str, NULL);
  const HgProgram *program = hg_document_program(document);
  g_assert_cmpuint(hg_program_length(program), ==, hg_program_length(fresh));
  for (guint32 i = 0; i < hg_program_length(fresh); i++)
    g_assert_cmpuint(hg_program_statement(program, i)->line, ==,
                     hg_program_statement(fresh, i)->line);
  assert_as_fresh_run(document_machine(document), fresh, HG_POLICY_NONE);
}
