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
  HG_LINE_LAYOUT,
  HG_LINE_RULES,
  HG_LINE_STAT,
  HG_LINE_QUIT,
} HgLineKind;

typedef struct {
  HgLineKind kind;
  union {
    HgStatement statement;
    HgPolicy classic;
    HgShape shape;
    HgLayout layout;
    HgRules rules;
  };
} HgLine;

/* On failure the scanner holds the complaint, and `kind` says what the line seemed to be. */
gboolean hg_parse_line(HgScanner *scanner, HgNames *names, HgLine *line);

/* Whether a name can be written without quotes. */
gboolean hg_name_is_plain(const char *name);
