/* Finds the text that a step comes from. */
#include "document/hg-caption.h"

#include "explain/hg-explain.h"
#include "formats/hg-scanner.h"
#include "formats/hg-source-encoding.h"
#include "formats/hg-writer.h"

static void append_source_line(GString *text, const HgProgram *program, guint32 step) {
  const HgRecording *recording = program->recording;
  if (recording->is_command) {
    g_autofree char *call = hg_describe_call(program, step);
    g_string_append(text, call);
    return;
  }
  g_autoptr(GString) source = g_string_new(
      hg_recording_file(recording, hg_recording_step(recording, step)->file)->text->str);
  hg_source_decode(source);
  HgScanner line = hg_scanner_new(source->str, source->len);
  while (line.line < hg_recording_step(recording, step)->line && hg_scanner_next_line(&line)) {
  }
  g_autofree char *code = g_strndup(line.start, (gsize)(line.end - line.start));
  g_string_append(text, g_strstrip(code));
}

void hg_caption_append_step(GString *text, const HgProgram *program, guint32 step) {
  if (program->recording)
    append_source_line(text, program, step);
  else
    hg_write_statement_in(text, program->names, hg_program_statement(program, step - 1),
                          program->setup.unit);
}
