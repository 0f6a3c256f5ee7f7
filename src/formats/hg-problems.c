/* Collects and prints a file's problems. */
#include "formats/hg-problems.h"

#include <glib/gi18n.h>

/* Characters shown on either side of the caret. */
#define CONTEXT 80

void hg_problems_clear(HgProblems *self) {
  for (guint i = 0; i < self->count; i++) {
    g_free(self->items[i].message);
    g_free(self->items[i].excerpt);
  }
  self->count = self->omitted = 0;
  self->is_c = FALSE;
  g_clear_pointer(&self->diagnostics, g_array_unref);
  g_clear_pointer(&self->offers, g_ptr_array_unref);
  if (self->notes)
    g_string_free(g_steal_pointer(&self->notes), TRUE);
}

void hg_problems_note(HgProblems *self, const char *format, ...) {
  va_list args;
  va_start(args, format);
  self->notes = self->notes ? g_string_append_c(self->notes, ' ') : g_string_new(NULL);
  g_string_append_vprintf(self->notes, format, args);
  va_end(args);
}

void hg_problems_offer_file(HgProblems *self, const char *name) {
  if (!self->offers)
    self->offers = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(self->offers, g_strdup(name));
}

static void clear_diagnostic(gpointer diagnostic) {
  g_free(((HgDiagnostic *)diagnostic)->file);
  g_free(((HgDiagnostic *)diagnostic)->message);
}

void hg_problems_add_diagnostic(HgProblems *self, const HgDiagnostic *diagnostic) {
  const HgDiagnostic copy = {diagnostic->is_error, g_strdup(diagnostic->file), diagnostic->line,
                             g_strdup(diagnostic->message)};
  if (!self->diagnostics) {
    self->diagnostics = g_array_new(FALSE, FALSE, sizeof(HgDiagnostic));
    g_array_set_clear_func(self->diagnostics, clear_diagnostic);
  }
  g_array_append_val(self->diagnostics, copy);
}

const HgDiagnostic *hg_problems_diagnostic(const HgProblems *self, guint index) {
  return self->diagnostics && index < self->diagnostics->len
             ? &g_array_index(self->diagnostics, HgDiagnostic, index)
             : NULL;
}

guint hg_problems_count_diagnostics(const HgProblems *self, gboolean errors) {
  guint count = 0;
  for (guint i = 0; hg_problems_diagnostic(self, i); i++)
    count += hg_problems_diagnostic(self, i)->is_error == errors;
  return count;
}

char *hg_problems_tally_diagnostics(const HgProblems *self) {
  const guint errors = hg_problems_count_diagnostics(self, TRUE);
  const guint warnings = hg_problems_count_diagnostics(self, FALSE);
  g_autofree char *first = g_strdup_printf(ngettext("%u error", "%u errors", errors), errors);
  g_autofree char *second =
      g_strdup_printf(ngettext("%u warning", "%u warnings", warnings), warnings);
  if (errors && warnings)
    return g_strdup_printf(_("%s and %s"), first, second);
  return errors || warnings ? g_strdup(errors ? first : second) : NULL;
}

void hg_problems_blame_c(HgProblems *self) {
  hg_problems_clear(self);
  hg_problems_add(self, 0,
                  _("this is C, which has to be run: use “heapgrid-cli record -o OUT FILE.c”, or "
                    "open it in the window and press Run"));
  self->is_c = TRUE;
}

void hg_problems_add(HgProblems *self, guint32 line, const char *message) {
  if (self->count == HG_MAX_PROBLEMS)
    self->omitted++;
  else
    self->items[self->count++] = (HgProblem){line, 1, g_strdup(message), NULL};
}

static char *make_excerpt(const HgScanner *scanner, glong before) {
  const gboolean clipped = before > CONTEXT;
  GString *line = g_string_new(clipped ? "  …" : "  ");
  g_autoptr(GString) caret = g_string_new(clipped ? "   " : "  ");
  const char *at = g_utf8_offset_to_pointer(scanner->at, -MIN(before, CONTEXT));
  for (guint after = 0; at < scanner->end && after < CONTEXT; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    g_string_append_unichar(line, g_unichar_iscntrl(c) && c != '\t' ? 0xFFFD : c);
    if (at >= scanner->at)
      after++;
    else if (c == '\t')
      g_string_append_c(caret, '\t');
    else if (!g_unichar_iszerowidth(c))
      g_string_append(caret, g_unichar_iswide(c) ? "  " : " ");
  }
  g_string_append_printf(line, "%s\n%s^", at < scanner->end ? "…" : "", caret->str);
  return g_string_free(line, FALSE);
}

void hg_problems_take(HgProblems *self, HgScanner *scanner) {
  g_autofree char *message = g_steal_pointer(&scanner->complaint);
  hg_problems_add(self, scanner->line, message);
  if (self->omitted)
    return;
  const glong before = g_utf8_strlen(scanner->start, scanner->at - scanner->start);
  self->items[self->count - 1].column = (guint32)before + 1;
  self->items[self->count - 1].excerpt = make_excerpt(scanner, before);
}

char *hg_problem_headline(const HgProblem *self, const char *file) {
  if (self->line == 0)
    return g_strdup_printf("%s: %s", file, self->message);
  return g_strdup_printf("%s:%u:%u: %s", file, self->line, self->column, self->message);
}

char *hg_problems_report(const HgProblems *self, const char *file) {
  GString *report = g_string_new(NULL);
  for (guint i = 0; i < self->count; i++) {
    g_autofree char *headline = hg_problem_headline(&self->items[i], file);
    g_string_append_printf(report, "%s\n", headline);
    if (self->items[i].excerpt)
      g_string_append_printf(report, "%s\n", self->items[i].excerpt);
  }
  if (self->omitted >= HG_MAX_OMITTED_PROBLEMS) {
    g_string_append_printf(report, "%s\n", _("… and thousands more bad lines"));
  } else if (self->omitted) {
    g_string_append_printf(
        report, ngettext("… and %u more bad line", "… and %u more bad lines", self->omitted),
        self->omitted);
    g_string_append_c(report, '\n');
  }
  return g_string_free(report, FALSE);
}

char *hg_problems_caution(const HgProblems *self) {
  g_autofree char *tally =
      hg_problems_diagnostic(self, 0) ? hg_problems_tally_diagnostics(self) : NULL;
  /* Translators: %s is like "2 warnings". */
  return tally
             ? g_strdup_printf(_("But the compiler reports %s, and that may be a bug too."), tally)
             : NULL;
}
