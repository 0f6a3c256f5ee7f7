/* Heapgrid's own recordings. */
#include <glib/gi18n.h>

#include "explain/hg-explain.h"
#include "formats/hg-format.h"
#include "formats/hg-recording-builder.h"
#include "formats/hg-row-text.h"

static gboolean recognize(HgScanner scanner) {
  return hg_scanner_next_line(&scanner) && hg_scanner_accept(&scanner, HG_RECORDING_MARK " ");
}

/* 0 if it is not one that can be read. */
static guint64 read_version(HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  guint64 version = 0;
  hg_scanner_next_line(scanner);
  hg_scanner_accept(scanner, HG_RECORDING_MARK " ");
  hg_scan_digits(&scanner->at, scanner->end, 10, &version);
  if (version >= 1 && version <= HG_RECORDING_VERSION)
    return version;
  hg_problems_add(reading->problems, 1, _("this recording needs a later version of Heapgrid"));
  return 0;
}

static void read_rows(HgRecordingBuilder *builder, HgReading *reading) {
  HgScanner *scanner = &reading->scanner;
  g_autoptr(GString) text = g_string_new(NULL);
  HgRow row;
  /* A last line without its end may have lost digits, so it does not count. */
  while (hg_reading_next_line(reading) && !reading->problems->count) {
    if (hg_scanner_at_end(scanner) ||
        (scanner->end == scanner->text_end &&
         !hg_scanner_accept(&(HgScanner){.at = scanner->at, .end = scanner->end}, "end ")))
      continue;
    if (hg_row_parse(scanner, &row, text) && !hg_recording_builder_take(builder, &row, text)) {
      scanner->at = scanner->start;
      hg_scanner_fail(scanner, _("this row does not agree with those before it"));
    }
    if (scanner->end == scanner->text_end)
      g_clear_pointer(&scanner->complaint, g_free);
  }
}

static void read_recording(HgReading *reading) {
  HgRecordingBuilder builder;
  hg_recording_builder_init(&builder, reading->program, (guint32)read_version(reading));
  read_rows(&builder, reading);
  hg_recording_builder_finish(&builder);
  if (builder.recording->files->len == 1 && !reading->problems->count)
    hg_problems_add(reading->problems, 0, _("the recording is cut short before its source"));
  hg_explain_shortcomings(builder.recording, reading->program->warnings);
}

const HgFormat hg_format_recording = {TRUE, recognize, read_recording};
