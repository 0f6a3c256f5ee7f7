/* The grammar of one line of a program. */
#pragma once

#include "formats/hg-scanner.h"
#include "machine/hg-program.h"

typedef enum {
  HG_LINE_UNKNOWN, /* not even its beginning made sense */
  HG_LINE_BLANK,
  HG_LINE_STATEMENT,
  HG_LINE_CLASSIC_HEADER,
  HG_LINE_HEAP,
  HG_LINE_HOLES,
  HG_LINE_PARTITIONS,
  HG_LINE_LAYOUT,
  HG_LINE_RULES,
  HG_LINE_COLLECTOR,
  HG_LINE_STAT,
  HG_LINE_QUIT,
} HgLineKind;

typedef struct {
  HgLineKind kind;
  union {
    HgStatement statement;
    HgPolicy classic;
    HgShape shape;
    HgScanner sizes; /* stands before a list that hg_parse_size_list() will accept */
    HgLayout layout;
    HgRules rules;
    HgCollecting collecting;
  };
} HgLine;

/* Reads as far as a semicolon; call it again unless the scanner is then at its end. On failure the
 * scanner holds the complaint, and `kind` says what the line seemed to be. */
gboolean hg_parse_line(HgScanner *scanner, HgNames *names, HgLine *line);

/* Appends the guint64 sizes of "300 KB, 600 KB and 350 KB". They add up to at most 2^48. */
gboolean hg_parse_size_list(HgScanner *scanner, GArray *sizes);

/* Whether a name means null in a program that has no such name of its own. */
gboolean hg_name_may_mean_null(const char *name);

/* Whether a name can be written without quotes. */
gboolean hg_name_is_plain(const char *name);
