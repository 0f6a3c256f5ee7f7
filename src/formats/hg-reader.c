/* Chooses a format, and serves its reader. */
#include <glib/gi18n.h>

#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-format.h"
#include "formats/hg-text.h"

#define MAX_DOUBLE_FREES_NAMED 5

/* The first that recognizes a text reads it; the last takes anything. */
static const HgFormat *const formats[] = {
    &hg_format_packed,       &hg_format_recording, &hg_format_valgrind, &hg_format_mtrace,
    &hg_format_course_trace, &hg_format_ltrace,    &hg_format_program};

gboolean hg_reading_next_line(HgReading *self) {
  HgScanner *scanner = &self->scanner;
  if (scanner->complaint)
    hg_problems_take(self->problems, scanner);
  while (self->problems->omitted < HG_MAX_OMITTED_PROBLEMS && hg_scanner_next_line(scanner)) {
    if (scanner->line % 4096 == 0 && hg_progress_cancelled(self->progress))
      return FALSE;
    if ((gsize)(scanner->end - scanner->start) <= HG_MAX_LINE_LENGTH)
      return TRUE;
    hg_problems_add(self->problems, scanner->line,
                    _("the line is longer than the limit of 64 KiB"));
  }
  return FALSE;
}

HgName hg_reading_new_name(HgReading *self, guint64 id) {
  char buffer[HG_NUMBER_LENGTH];
  char *name = buffer + (hg_format_number(buffer, id) - buffer);
  *--name = 'p';
  return hg_names_append(self->program->names, name, (gsize)(buffer + sizeof buffer - 1 - name));
}

void hg_reading_add(HgReading *self, HgOp op, HgName name, guint64 size) {
  GArray *statements = self->program->statements;
  g_array_set_size(statements, statements->len + 1);
  g_array_index(statements, HgStatement, statements->len - 1) = (HgStatement){
      .size = size, .target.name = name, .line = self->scanner.line, .op = (guint8)op};
}

void hg_reading_warn(HgReading *self, const char *format, ...) {
  va_list args;
  va_start(args, format);
  g_ptr_array_add(self->program->warnings, g_strdup_vprintf(format, args));
  va_end(args);
}

void hg_reading_tally(const HgReading *self, HgTally *tally) {
  if (tally->count++ == 0)
    tally->first_line = self->scanner.line;
}

void hg_reading_note_double_free(HgReading *self, guint32 earlier_line) {
  if (++self->double_frees <= MAX_DOUBLE_FREES_NAMED)
    hg_reading_warn(self, _("line %u is a double free: line %u had freed that block"),
                    self->scanner.line, earlier_line);
}

static void count_further_double_frees(HgReading *self) {
  const guint32 more = MAX(self->double_frees, MAX_DOUBLE_FREES_NAMED) - MAX_DOUBLE_FREES_NAMED;
  if (more)
    hg_reading_warn(self, ngettext("%u more double free", "%u more double frees", more), more);
}

HgProgram *hg_read_program(const GString *text, const HgOverrides *overrides, HgProblems *problems,
                           HgProgress *progress) {
  g_autoptr(HgProgram) program = hg_program_new();
  HgReading reading = {hg_scanner_new(text->str, text->len), program, problems, progress, 0};
  const HgFormat *const *format = formats;
  while (!(*format)->recognize(reading.scanner))
    format++;
  if ((*format)->is_trace) {
    program->is_trace = TRUE;
    program->setup.rules = HG_RULES_TRACE;
    program->setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  }
  (*format)->read(&reading);
  count_further_double_frees(&reading);
  if (problems->count && !program->recording && hg_text_looks_like_c(text->str, text->len))
    hg_problems_blame_c(problems);
  if (problems->count || hg_progress_cancelled(progress))
    return NULL;

  g_autoptr(GError) error = NULL;
  if (hg_setup_finish(&program->setup, overrides, &error)) {
    char *misalignment = hg_layout_misalignment(&program->setup.layout);
    if (misalignment)
      g_ptr_array_add(program->warnings, misalignment);
    hg_program_choose_unit(program, reading.scanner.largest_unit);
    return g_steal_pointer(&program);
  }
  const gboolean file_alone =
      !overrides->has_shape && !overrides->has_layout && !overrides->has_collecting;
  hg_problems_add(
      problems,
      file_alone ? MAX(MAX(program->lines.heap, program->lines.layout), program->lines.collector)
                 : 0,
      error->message);
  return NULL;
}

static GString *read_with(gboolean (*decode)(GString *text, GError **error), const char *path,
                          HgProblems *problems) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GString) text = hg_file_read(path, NULL, &error);
  if (text && decode(text, &error))
    return g_steal_pointer(&text);
  hg_problems_add(problems, 0, error->message);
  return NULL;
}

GString *hg_read_file(const char *path, HgProblems *problems) {
  return read_with(hg_text_decode, path, problems);
}

GString *hg_read_source(const char *path, HgProblems *problems) {
  return read_with(hg_text_unwrap, path, problems);
}
