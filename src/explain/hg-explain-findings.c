/* A finding in words: leaks, and bad accesses where the recording has no more of them than their
 * blocks. */
#include <glib/gi18n.h>
#include <signal.h>

#include "explain/hg-explain-misuse.h"

#define NULL_PAGE 4096
#define LONGEST_SITE 80
#define MOST_OWNERS_NAMED 6

char *hg_recording_place_to_string(const HgRecording *recording, guint32 file, guint32 line,
                                   gboolean starts_sentence) {
  if (line == 0)
    return g_strdup(starts_sentence ? _("The program") : _("an earlier call"));
  if (recording->files->len > 2)
    return g_strdup_printf("%s:%u", hg_recording_file(recording, file)->name, line);
  return g_strdup_printf(starts_sentence ? _("Line %u") : _("line %u"), line);
}

static char *place_of_step(const HgRecording *recording, guint32 step, gboolean starts_sentence) {
  return hg_recording_place_to_string(recording, hg_recording_step(recording, step)->file,
                                      hg_recording_step(recording, step)->line, starts_sentence);
}

char *hg_recording_site_to_string(const HgRecording *recording, guint32 site) {
  if (recording->is_command)
    return hg_site_abridge(hg_recording_site(recording, site), LONGEST_SITE);
  return recording->files->len > 2
             ? g_strdup_printf("%s:%u", hg_recording_site(recording, site)->file,
                               hg_recording_site(recording, site)->line)
             : g_strdup_printf(_("line %u"), hg_recording_site(recording, site)->line);
}

static char *place_of_allocation(const HgRecording *recording, guint32 block) {
  return hg_recording_site_to_string(recording, hg_recording_block(recording, block)->site);
}

typedef struct {
  const HgRecording *recording;
  const HgFinding *finding;
  const HgRow *row;
  char *line; /* to start a sentence */
  const char *name;
  const HgProgram *program;
} Case;

/* What one step loses of one site's blocks, in one way. */
typedef struct {
  guint32 blocks;
  guint64 bytes;
  GPtrArray *owners; /* the names of the pointers, each once */
} Loss;

static const char *label_text(const HgProgram *program, HgName label) {
  const char *text = hg_names_text(program->names, label);
  return label ? text + (*text == '.') : _("a pointer");
}

gboolean hg_losses_are_alike(const HgRecording *recording, const HgRow *one, const HgRow *other) {
  if (one->kind != HG_ROW_LOSE || other->kind != HG_ROW_LOSE)
    return FALSE;
  const HgRecordedBlock *first = hg_recording_block(recording, one->loss.block);
  const HgRecordedBlock *second = hg_recording_block(recording, other->loss.block);
  return one->loss.way == other->loss.way && first->site == second->site &&
         first->stack == second->stack;
}

static int compare_names(gconstpointer a, gconstpointer b) {
  return (*(const HgName *)a > *(const HgName *)b) - (*(const HgName *)a < *(const HgName *)b);
}

/* The owners come in the order in which the program first used them. */
static Loss gather_loss(const Case *self) {
  Loss loss = {.owners = g_ptr_array_new()};
  g_autoptr(GArray) labels = g_array_new(FALSE, FALSE, sizeof(HgName));
  g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint32 i = self->finding->row;
       i < hg_recording_step_end(self->recording, self->finding->step); i++) {
    const HgRow *row = hg_recording_row(self->recording, i);
    if (!hg_losses_are_alike(self->recording, self->row, row))
      continue;
    loss.blocks += 1 + row->loss.further_blocks;
    loss.bytes += hg_recording_block(self->recording, row->loss.block)->size;
    g_array_append_val(labels, row->loss.label);
  }
  g_array_sort(labels, compare_names);
  for (guint i = 0; i < labels->len; i++) {
    char *name = (char *)label_text(self->program, g_array_index(labels, HgName, i));
    if (g_hash_table_add(named, name))
      g_ptr_array_add(loss.owners, name);
  }
  return loss;
}

/* "red, green and blue". */
static char *list_owners(const GPtrArray *owners) {
  if (owners->len == 1)
    return g_strdup(owners->pdata[0]);
  const guint leading = MIN(owners->len, MOST_OWNERS_NAMED) - 1;
  const guint rest = owners->len - leading;
  g_autoptr(GString) list = g_string_new(owners->pdata[0]);
  for (guint i = 1; i < leading; i++)
    g_string_append_printf(list, ", %s", (const char *)owners->pdata[i]);
  if (rest > 1)
    /* Translators: "a, b, c and 5 more". */
    return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", rest), list->str, rest);
  /* Translators: it ends a list of names, as in "red, green and blue". */
  return g_strdup_printf(_("%s and %s"), list->str, (const char *)owners->pdata[leading]);
}

static char *describe_lost(const Case *self, guint32 blocks, guint64 bytes) {
  g_autofree char *site = place_of_allocation(self->recording, self->row->loss.block);
  /* Translators: "2 blocks (32 bytes) allocated at line 4"; it ends the sentences on leaks. */
  return g_strdup_printf(
      ngettext("%u block (%s) allocated at %s", "%u blocks (%s) allocated at %s", blocks), blocks,
      HG_BYTES(bytes), site);
}

static char *explain_loss(const Case *self, const Loss *loss) {
  g_autofree char *lost = describe_lost(self, loss->blocks, loss->bytes);
  g_autofree char *owners = list_owners(loss->owners);
  const guint count = loss->owners->len;
  const gboolean shrinks =
      hg_program_statement(self->program, self->finding->step - 1)->op == HG_OP_REALLOC;
  const HgLoss way = self->row->loss.way;
  if (way == HG_LOST_OVERWRITTEN)
    /* Translators: here and below, the first %s is like "Line 11", and the second has variables. */
    return g_strdup_printf(ngettext("%s overwrites %s, the only pointer to %s.",
                                    "%s overwrites %s, the only pointers to %s.", count),
                           self->line, owners, lost);
  if (way == HG_LOST_WITH_SCOPE)
    return g_strdup_printf(ngettext("%s ends the scope of %s, the only pointer to %s.",
                                    "%s ends the scope of %s, the only pointers to %s.", count),
                           self->line, owners, lost);
  if (way == HG_LOST_WITH_MEMBER)
    return g_strdup_printf(
        shrinks ? ngettext("%s shrinks a block and cuts off %s, the only pointer to %s.",
                           "%s shrinks a block and cuts off %s, the only pointers to %s.", count)
                : ngettext("%s frees the block that holds %s, the only pointer to %s.",
                           "%s frees the block that holds %s, the only pointers to %s.", count),
        self->line, owners, lost);
  if (way == HG_LOST_WITH_HOLDER)
    return g_strdup_printf(shrinks ? _("%s shrinks %s, which held the only pointer to %s.")
                                   : _("%s frees %s, which held the only pointer to %s."),
                           self->line, self->row->loss.label ? self->name : _("a block"), lost);
  if (way == HG_LOST_UNSTORED)
    return g_strdup_printf(_("%s keeps no pointer to %s."), self->line, lost);
  return g_strdup_printf(_("By the end, nothing points to %s."), lost);
}

/* It tells of the first time, and then adds up. */
static char *explain_leak(const Case *self) {
  const HgFinding *all = self->finding;
  if (self->row->loss.way == HG_LOST_SOMEWHERE && all->blocks) {
    g_autofree char *lost = describe_lost(self, all->blocks, all->bytes);
    return g_strdup_printf(_("By the end, nothing points to %s."), lost);
  }
  const Loss first = gather_loss(self);
  g_autofree char *sentence = explain_loss(self, &first);
  GString *text = g_string_new(sentence);
  g_ptr_array_unref(first.owners);
  hg_say_why_lost(text, self->program, all);
  if (all->blocks > first.blocks)
    hg_say(text,
           ngettext("In the whole run, that line loses %u such block (%s).",
                    "In the whole run, that line loses %u such blocks (%s).", all->blocks),
           all->blocks, HG_BYTES(all->bytes));
  return g_string_free(text, FALSE);
}

static char *explain_use_of_freed(const Case *self) {
  g_autofree char *freeing =
      place_of_step(self->recording,
                    hg_recording_block(self->recording, self->row->fault.block)->freed_step, FALSE);
  if (self->row->fault.access == HG_FAULT_FREE)
    return g_strdup_printf(_("%s frees %s again: %s had freed that block."), self->line, self->name,
                           freeing);
  if (self->row->fault.access == HG_FAULT_REALLOC)
    return g_strdup_printf(_("%s re-allocates %s, but %s had freed that block."), self->line,
                           self->name, freeing);
  return g_strdup_printf(self->row->fault.access == HG_FAULT_READ
                             ? _("%s reads %s through %s, but %s had freed that block.")
                             : _("%s writes %s through %s, but %s had freed that block."),
                         self->line, HG_BYTES(self->row->fault.size), self->name, freeing);
}

static char *explain_bad_free(const Case *self) {
  if (!self->row->fault.block)
    return g_strdup_printf(_("%s frees an address outside the heap, which malloc did not return."),
                           self->line);
  g_autofree char *site = place_of_allocation(self->recording, self->row->fault.block);
  g_autofree char *offset = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)self->row->fault.offset);
  return g_strdup_printf(_("%s frees a pointer to offset %s of the block allocated at %s. Only the "
                           "address that malloc returned can be freed."),
                         self->line, offset, site);
}

static char *explain_overflow(const Case *self) {
  if (!self->row->fault.block)
    return g_strdup_printf(_("%s reaches through a pointer to where no block is."), self->line);
  g_autofree char *site = place_of_allocation(self->recording, self->row->fault.block);
  g_autofree char *offset = g_strdup_printf("%" G_GINT64_FORMAT, (gint64)self->row->fault.offset);
  return g_strdup_printf(
      self->row->fault.access == HG_FAULT_READ
          ? _("%s reads %s at offset %s through %s, but the block allocated at %s has only %s.")
          : _("%s writes %s at offset %s through %s, but the block allocated at %s has only %s."),
      self->line, HG_BYTES(self->row->fault.size), offset, self->name, site,
      HG_BYTES(hg_recording_block(self->recording, self->row->fault.block)->size));
}

static char *explain_crash(const Case *self) {
  const int signal = (int)self->row->crash.signal;
  if (signal == SIGSEGV && self->row->crash.address_plus_one &&
      self->row->crash.address_plus_one <= NULL_PAGE)
    return g_strdup_printf(_("%s crashes: it follows a null pointer."), self->line);
  /* Where each line is followed, recursion without end has words of its own. */
  if ((signal == SIGSEGV || signal == SIGBUS) &&
      hg_recording_about(self->recording, self->finding->row).kind)
    return g_strdup_printf(_("%s crashes: it follows a pointer that holds no valid address. An "
                             "earlier finding, or a warning of the compiler, may say why."),
                           self->line);
  if (signal == SIGSEGV || signal == SIGBUS)
    return g_strdup_printf(
        _("%s crashes: it touches memory that is not the program's. A pointer may "
          "never have been set, or the recursion may have no end."),
        self->line);
  if (signal == SIGABRT && !hg_finding_line(self->recording, self->finding))
    return g_strdup(
        _("The program aborts, as it does when an assert fails or when malloc finds its "
          "heap damaged."));
  if (signal == SIGABRT)
    return g_strdup_printf(_("%s aborts the program, as a failed assert does."), self->line);
  if (signal == SIGFPE)
    return g_strdup_printf(_("%s crashes: it divides by zero, or the quotient is too large."),
                           self->line);
  if (signal == SIGILL || signal == SIGTRAP)
    return g_strdup_printf(_("%s crashes: %s."), self->line, g_strsignal(signal));
  g_autofree char *name = hg_name_signal(self->row->crash.signal);
  return g_strdup_printf(_("%s was running when the signal %s came."), self->line, name);
}

static char *explain_bad_access(const Case *self) {
  return g_strdup_printf(_("%s makes a bad access."), self->line);
}

static char *explain_endless(const Case *self) {
  return hg_explain_stop(self->recording);
}

static const struct {
  const char *code;
  const char *title;
  char *(*explain)(const Case *self);
} kinds[HG_N_FINDING_KINDS] = {
    [HG_FINDING_LEAK] = {"leak", N_("Leak"), explain_leak},
    [HG_FINDING_DOUBLE_FREE] = {"double-free", N_("Double free"), explain_use_of_freed},
    [HG_FINDING_BAD_FREE] = {"bad-free", N_("Bad free"), explain_bad_free},
    [HG_FINDING_USE_AFTER_FREE] = {"use-after-free", N_("Use after free"), explain_use_of_freed},
    [HG_FINDING_OVERFLOW] = {"overflow", N_("Overflow"), explain_overflow},
    [HG_FINDING_CRASH] = {"crash", N_("Crash"), explain_crash},
    [HG_FINDING_UNSET] = {"unset", N_("Never set"), explain_bad_access},
    [HG_FINDING_DEAD_LOCAL] = {"dead-local", N_("Dead local"), explain_bad_access},
    [HG_FINDING_OVERLAP] = {"overlap", N_("Overlap"), explain_bad_access},
    [HG_FINDING_MISMATCH] = {"mismatch", N_("Mismatch"), explain_bad_access},
    [HG_FINDING_ENDLESS] = {"endless", N_("No end"), explain_endless},
};

const char *hg_finding_code(HgFindingKind kind) {
  return kinds[kind].code;
}

char *hg_name_finding(const HgRecording *recording, const HgFinding *finding) {
  g_autofree char *place = place_of_step(recording, finding->step, FALSE);
  const char *title = _(kinds[finding->kind].title);
  return hg_finding_line(recording, finding) ? g_strdup_printf("%s, %s", title, place)
                                             : g_strdup(title);
}

static void clear_mention(gpointer mention) {
  g_free(((HgMention *)mention)->words);
}

GArray *hg_mentions_new(void) {
  GArray *mentions = g_array_new(FALSE, FALSE, sizeof(HgMention));
  g_array_set_clear_func(mentions, clear_mention);
  return mentions;
}

void hg_mentions_add(GArray *mentions, const char *words, guint32 step) {
  if (mentions)
    g_array_append_vals(mentions, &(HgMention){g_strdup(words), step}, 1);
}

static guint32 step_of_row(const HgRecording *recording, guint32 row) {
  guint32 low = 1;
  for (guint32 high = recording->steps->len - 1; low < high;) {
    const guint32 middle = high - (high - low) / 2;
    if (hg_recording_step(recording, middle)->first_row <= row)
      low = middle;
    else
      high = middle - 1;
  }
  return low;
}

static void mention_block(const Case *self, GArray *mentions) {
  const guint32 number = hg_row_block(self->row);
  if (!mentions || !number || self->recording->is_command)
    return;
  const HgRecordedBlock *block = hg_recording_block(self->recording, number);
  g_autofree char *site = place_of_allocation(self->recording, number);
  g_autofree char *freeing = place_of_step(self->recording, block->freed_step, FALSE);
  hg_mentions_add(mentions, site, step_of_row(self->recording, block->first_row));
  if (block->freed_step)
    hg_mentions_add(mentions, freeing, block->freed_step);
}

static void say_plainly(GString *text, const HgProgram *program, const HgFinding *finding,
                        GArray *mentions) {
  const HgRow *row = hg_recording_row(program->recording, finding->row);
  g_autofree char *line = place_of_step(program->recording, finding->step, TRUE);
  const Case self = {
      program->recording, finding, row, line, label_text(program, hg_row_label(row)), program};
  g_autofree char *sentence = kinds[finding->kind].explain(&self);
  hg_say(text, "%s", sentence);
  if (hg_finding_line(program->recording, finding))
    hg_mentions_add(mentions, line, finding->step);
  mention_block(&self, mentions);
}

char *hg_explain_finding(const HgProgram *program, const HgFinding *finding, GArray *mentions) {
  GString *text = g_string_new(NULL);
  hg_say_misuse(text, program, finding, mentions);
  if (!text->len)
    say_plainly(text, program, finding, mentions);
  /* Of a C program, only the first time is recorded for each place in the code. */
  if (finding->kind != HG_FINDING_LEAK && finding->times > 1 &&
      hg_finding_line(program->recording, finding) &&
      !hg_recording_about(program->recording, finding->row).kind)
    hg_say(text, _("That happens %s times."), HG_COUNT(finding->times));
  return g_string_free(text, FALSE);
}
