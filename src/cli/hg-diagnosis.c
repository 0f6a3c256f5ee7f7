/* Prints each finding with its line of source and the values on it. */
#include "cli/hg-diagnosis.h"

#include <glib/gi18n.h>
#include <stdio.h>

#include "child/hg-folder.h"
#include "explain/hg-explain-values.h"
#include "explain/hg-explain.h"
#include "formats/hg-source-encoding.h"
#include "values/hg-provenance.h"

#define LONGEST_LINE 200

typedef struct {
  const char *place;
  const char *problem;
  const char *value;
  const char *plain;
} Colors;

static Colors choose_colors(void) {
  const char *refusal = g_getenv("NO_COLOR");
  if (!g_log_writer_supports_color(fileno(stderr)) || (refusal && *refusal) ||
      g_strcmp0(g_getenv("TERM"), "dumb") == 0)
    return (Colors){"", "", "", ""};
  return (Colors){"\033[1m", "\033[1;31m", "\033[36m", "\033[0m"};
}

char *hg_path_from_here(const char *name, const char *folder) {
  if (!folder || g_path_is_absolute(name))
    return g_strdup(name);
  g_autofree char *here = realpath(".", NULL);
  g_autofree char *path = g_build_filename(folder, name, NULL);
  const char *below = here ? hg_path_below(path, here) : NULL;
  return g_strdup(below ? below : path);
}

/* Source must not be able to steer the terminal. */
static char *make_printable(const char *bytes) {
  g_autoptr(GString) text = g_string_new(bytes);
  GString *shown = g_string_new(NULL);
  hg_source_decode(text);
  const char *at = text->str;
  for (guint count = 0; *at && count < LONGEST_LINE; at = g_utf8_next_char(at), count++) {
    const gunichar c = g_utf8_get_char(at);
    g_string_append_unichar(shown, c != '\t' && g_unichar_iscntrl(c) ? ' ' : c);
  }
  return g_strchomp(g_string_free(g_string_append(shown, *at ? "…" : ""), FALSE));
}

static void print_finding(const HgProgram *program, const HgFinding *finding, const char *folder,
                          Colors colors, gboolean shows_line) {
  const HgPlaceRow place = hg_finding_place(program->recording, finding);
  g_autofree char *path =
      hg_path_from_here(hg_recording_file(program->recording, place.file)->name, folder);
  g_autofree char *message = hg_explain_finding(program, finding, NULL);
  fprintf(stderr, "%s%s:", colors.place, path);
  if (place.line)
    fprintf(stderr, "%u:", place.line);
  fprintf(stderr, "%s %s%s:%s %s\n", colors.plain, colors.problem, hg_finding_code(finding->kind),
          colors.plain, message);
  if (!place.line || !shows_line)
    return;
  const HgMoment moment = {hg_memory_of(program), finding->step};
  g_autofree char *bytes = hg_memory_source_line(moment.memory, place.file, place.line);
  g_autofree char *line = make_printable(bytes);
  const int margin = fprintf(stderr, "%5u", place.line);
  fprintf(stderr, " | %s\n", line);
  g_autoptr(GPtrArray) values =
      place.kind == HG_ROW_STEP ? hg_describe_line_values(&moment) : g_ptr_array_new();
  for (guint i = 0; i < values->len; i++)
    fprintf(stderr, "%*s |     %s%s%s\n", margin, "", colors.value, (const char *)values->pdata[i],
            colors.plain);
  g_autoptr(GPtrArray) calls =
      place.kind == HG_ROW_STEP ? hg_describe_calls(&moment) : g_ptr_array_new();
  for (guint i = 0; i < calls->len; i++)
    fprintf(stderr, "%*s | %s\n", margin, "", (const char *)calls->pdata[i]);
}

static void print_consequences(const HgProgram *program, const guint32 *leaders, guint32 leader,
                               const char *folder, Colors colors) {
  const HgRecording *recording = program->recording;
  guint count = 0;
  for (guint32 i = leader + 1; i < recording->findings->len; i++)
    count += leaders[i] == leader;
  if (!count)
    return;
  fprintf(stderr, ngettext("%u more follows from it", "%u more follow from it", count), count);
  fputs(":\n", stderr);
  for (guint32 i = leader + 1; i < recording->findings->len; i++) {
    if (leaders[i] == leader)
      print_finding(program, hg_recording_finding(recording, i), folder, colors, FALSE);
  }
  fputc('\n', stderr);
}

void hg_print_diagnosis(const HgProgram *program, const char *folder) {
  const HgRecording *recording = program->recording;
  const Colors colors = choose_colors();
  g_autofree guint32 *leaders = hg_find_leading_findings(program);
  for (guint32 i = 0; i < recording->findings->len; i++) {
    if (leaders[i] != i)
      continue;
    print_finding(program, hg_recording_finding(recording, i), folder, colors, TRUE);
    print_consequences(program, leaders, i, folder, colors);
  }
  g_autofree char *ending = hg_explain_ending(recording);
  g_autofree char *checks = recording->findings->len ? NULL : hg_explain_checks(recording);
  fprintf(stderr, "%s\n", ending);
  if (checks)
    fprintf(stderr, "%s\n", checks);
}
