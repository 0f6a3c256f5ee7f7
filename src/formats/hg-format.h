/* What a format's reader provides. hg-reader.c lists them. */
#pragma once

#include "formats/hg-reader.h"

typedef struct {
  HgScanner scanner;
  HgProgram *program;
  HgProblems *problems;
  HgProgress *progress;
  guint32 double_frees;
} HgReading;

/* How often something odd came up, for one warning at the end. */
typedef struct {
  guint32 count;
  guint32 first_line;
} HgTally;

typedef struct {
  gboolean is_trace;
  /* The scanner stands before the first line. */
  gboolean (*recognize)(HgScanner scanner);
  void (*read)(HgReading *reading);
} HgFormat;

extern const HgFormat hg_format_packed;
extern const HgFormat hg_format_recording;
extern const HgFormat hg_format_valgrind;
extern const HgFormat hg_format_mtrace;
extern const HgFormat hg_format_ltrace;
extern const HgFormat hg_format_course_trace;
extern const HgFormat hg_format_program;

/* Moves to the next line that is within the limit, after filing the last one's complaint. FALSE at
 * the end, when cancelled, or after too many bad lines. */
gboolean hg_reading_next_line(HgReading *self);

/* Adds the name "p" + id, which must be new. */
HgName hg_reading_new_name(HgReading *self, guint64 id);
void hg_reading_add(HgReading *self, HgOp op, HgName name, guint64 size);
void hg_reading_warn(HgReading *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Counts the current line. */
void hg_reading_tally(const HgReading *self, HgTally *tally);
/* The current line frees what `earlier_line` had freed. */
void hg_reading_note_double_free(HgReading *self, guint32 earlier_line);
