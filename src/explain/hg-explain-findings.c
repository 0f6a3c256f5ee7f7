/* What went wrong in a recorded run, in words. */
#include <glib/gi18n.h>
#include <signal.h>

#include "explain/hg-explain-private.h"

#define NULL_PAGE 4096

char *hg_run_place_to_string(const HgRun *run, guint32 file, guint32 line,
                             gboolean starts_sentence) {
  if (line == 0)
    return g_strdup(starts_sentence ? _("The program") : _("an earlier call"));
  if (run->files->len > 2)
    return g_strdup_printf("%s:%u", hg_run_file(run, file)->name, line);
  return g_strdup_printf(starts_sentence ? _("Line %u") : _("line %u"), line);
}

static char *place_of_step(const HgRun *run, guint32 step, gboolean starts_sentence) {
  return hg_run_place_to_string(run, hg_run_step(run, step)->file, hg_run_step(run, step)->line,
                                starts_sentence);
}

char *hg_run_site_to_string(const HgRun *run, guint32 site) {
  if (run->is_command)
    return hg_site_to_string(hg_run_site(run, site));
  return run->files->len > 2
             ? g_strdup_printf("%s:%u", hg_run_site(run, site)->file, hg_run_site(run, site)->line)
             : g_strdup_printf(_("line %u"), hg_run_site(run, site)->line);
}

static char *place_of_allocation(const HgRun *run, guint32 block) {
  return hg_run_site_to_string(run, hg_run_block(run, block)->site);
}

const char *hg_finding_title(HgFindingKind kind) {
  static const char *const titles[] = {N_("Leak"),           N_("Double free"), N_("Bad free"),
                                       N_("Use after free"), N_("Overflow"),    N_("Crash"),
                                       N_("No end")};
  return _(titles[kind]);
}

typedef struct {
  const HgRun *run;
  const HgFinding *finding;
  const HgRow *row;
  char *line; /* to start a sentence */
  const char *name;
} Case;

static char *explain_leak(const Case *self) {
  g_autofree char *site = place_of_allocation(self->run, self->row->block);
  /* Translators: "2 blocks (32 bytes) allocated at line 4"; it ends the next five sentences. */
  g_autofree char *lost =
      g_strdup_printf(ngettext("%u block (%s) allocated at %s", "%u blocks (%s) allocated at %s",
                               self->finding->blocks),
                      self->finding->blocks, HG_BYTES(self->finding->bytes), site);
  switch ((HgLoss)self->row->variety) {
  case HG_LOST_OVERWRITTEN:
    /* Translators: here and below, the first %s is like "Line 11", and the second is a variable. */
    return g_strdup_printf(_("%s overwrites %s, the only pointer to %s."), self->line, self->name,
                           lost);
  case HG_LOST_WITH_HOLDER:
    return g_strdup_printf(_("%s frees %s, which held the only pointer to %s."), self->line,
                           self->row->label ? self->name : _("a block"), lost);
  case HG_LOST_WITH_SCOPE:
    return g_strdup_printf(_("%s ends the scope of %s, the only pointer to %s."), self->line,
                           self->name, lost);
  case HG_LOST_UNSTORED:
    return g_strdup_printf(_("%s keeps no pointer to %s."), self->line, lost);
  default:
    return g_strdup_printf(_("By the end, nothing points to %s."), lost);
  }
}

static char *explain_use_of_freed(const Case *self) {
  g_autofree char *freeing =
      place_of_step(self->run, hg_run_block(self->run, self->row->block)->freed_step, FALSE);
  if (self->row->variety == HG_FAULT_FREE)
    return g_strdup_printf(_("%s frees %s again: %s had freed that block."), self->line, self->name,
                           freeing);
  if (self->row->variety == HG_FAULT_REALLOC)
    return g_strdup_printf(_("%s re-allocates %s, but %s had freed that block."), self->line,
                           self->name, freeing);
  return g_strdup_printf(self->row->variety == HG_FAULT_READ
                             ? _("%s reads %s through %s, but %s had freed that block.")
                             : _("%s writes %s through %s, but %s had freed that block."),
                         self->line, HG_BYTES(self->row->size), self->name, freeing);
}

static char *explain_bad_free(const Case *self) {
  if (!self->row->block)
    return g_strdup_printf(_("%s frees an address outside the heap, which malloc did not return."),
                           self->line);
  g_autofree char *site = place_of_allocation(self->run, self->row->block);
  g_autofree char *offset = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)self->row->offset);
  return g_strdup_printf(_("%s frees a pointer to offset %s of the block allocated at %s. Only the "
                           "address that malloc returned can be freed."),
                         self->line, offset, site);
}

static char *explain_overflow(const Case *self) {
  if (!self->row->block)
    return g_strdup_printf(_("%s reaches through a pointer to where no block is."), self->line);
  g_autofree char *site = place_of_allocation(self->run, self->row->block);
  g_autofree char *offset = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)self->row->offset);
  return g_strdup_printf(
      self->row->variety == HG_FAULT_READ
          ? _("%s reads %s at offset %s through %s, but the block allocated at %s has only %s.")
          : _("%s writes %s at offset %s through %s, but the block allocated at %s has only %s."),
      self->line, HG_BYTES(self->row->size), offset, self->name, site,
      HG_BYTES(hg_run_block(self->run, self->row->block)->size));
}

static char *explain_crash(const Case *self) {
  const int signal = (int)self->row->variety;
  if (signal == SIGSEGV && self->row->offset && self->row->offset <= NULL_PAGE)
    return g_strdup_printf(_("%s crashes: it follows a null pointer."), self->line);
  if (signal == SIGSEGV || signal == SIGBUS)
    return g_strdup_printf(
        _("%s crashes: it touches memory that is not the program's. A pointer may "
          "never have been set, or the recursion may have no end."),
        self->line);
  if (signal == SIGABRT)
    return g_strdup_printf(_("%s aborts the program, as a failed assert does."), self->line);
  return g_strdup_printf(_("%s crashes: %s."), self->line, g_strsignal(signal));
}

static char *explain_endless(const Case *self) {
  return hg_explain_stop(self->run);
}

char *hg_explain_finding(const HgProgram *program, const HgFinding *finding) {
  static char *(*const explainers[])(const Case *) = {
      explain_leak,     explain_use_of_freed, explain_bad_free, explain_use_of_freed,
      explain_overflow, explain_crash,        explain_endless};
  const HgRow *row = hg_run_row(program->run, finding->row);
  const char *label = hg_names_text(program->names, row->label);
  g_autofree char *line = place_of_step(program->run, finding->step, TRUE);
  GString *text = g_string_new(NULL);
  g_autofree char *sentence = explainers[finding->kind](&(Case){
      program->run, finding, row, line, row->label ? label + (*label == '.') : _("a pointer")});
  hg_say(text, "%s", sentence);
  if (finding->times > 1 && hg_finding_line(program->run, finding))
    hg_say(text,
           finding->kind == HG_FINDING_LEAK ? _("That is the sum of %s times.")
                                            : _("That happens %s times."),
           HG_COUNT(finding->times));
  return g_string_free(text, FALSE);
}
