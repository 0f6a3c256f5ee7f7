/* Tells setters by their bodies, and follows a variable back through its function. */
#include "check/hg-blame-source.h"

#include "child/hg-c-code.h"

#define MOST_SETTER_STATEMENTS 4

static gboolean matches(const char *pattern, const char *text) {
  return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

static gboolean is_setter(const HgSubject *subject, const HgFrame *frame) {
  const HgSignature *function = hg_signatures_find(subject->functions, frame->function);
  if (!function)
    return g_str_has_suffix(frame->file, ".h");
  guint statements = 0;
  for (const char *at = function->body; (at = strchr(at, ';')); at++)
    statements++;
  return statements <= MOST_SETTER_STATEMENTS && !matches("\\b(if|for|while)\\b", function->body) &&
         !matches("alloc$|free$", function->name);
}

const HgFrame *hg_skip_setters(const HgSubject *subject, const GArray *frames) {
  for (guint i = 0; i < frames->len; i++) {
    const HgFrame *frame = &g_array_index(frames, HgFrame, i);
    if (i + 1 == frames->len || !is_setter(subject, frame))
      return frame;
  }
  return NULL;
}

guint32 hg_line_of_copy_length(const HgSubject *subject, const HgFrame *copy) {
  const HgSignature *function = hg_signatures_find(subject->functions, copy->function);
  g_autofree char *code =
      function ? hg_c_keep_only_code(hg_source_at(subject->files.sources, function->source)->text)
               : NULL;
  g_auto(GStrv) lines = code ? g_strsplit(code, "\n", -1) : NULL;
  g_autoptr(GRegex) regex =
      g_regex_new("mem(?:cpy|move)\\s*\\(.*,\\s*([A-Za-z_]\\w*)\\s*\\)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!lines || copy->line > g_strv_length(lines) ||
      !g_regex_match(regex, lines[copy->line - 1], 0, &match))
    return copy->line;
  g_autofree char *length = g_match_info_fetch(match, 1);
  g_autofree char *assignment = g_strdup_printf("\\b%s\\s*=[^=]", length);
  guint32 first = copy->line;
  for (guint32 line = copy->line - 1; line > 0 && !hg_c_mentions(lines[line - 1], copy->function);
       line--)
    first = matches(assignment, lines[line - 1]) ? line : first;
  return first;
}
