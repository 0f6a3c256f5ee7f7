/* What someone's own allocator did, and did wrong, in words. */
#include <glib/gi18n.h>
#include <signal.h>

#include "explain/hg-explain-private.h"
#include "replay/hg-trial-heap.h"

#define LONGEST_QUOTATION 200

const char *hg_trial_error_title(HgTrialError error) {
  static const char *const titles[HG_N_TRIAL_ERRORS] = {"",
                                                        N_("Failed start"),
                                                        N_("No space"),
                                                        N_("Misaligned payload"),
                                                        N_("Payload outside the heap"),
                                                        N_("Overlap"),
                                                        N_("Damaged payload"),
                                                        N_("Data lost by realloc"),
                                                        N_("Failed heap check"),
                                                        N_("Crash"),
                                                        N_("Timeout"),
                                                        N_("Memory not cleared"),
                                                        N_("No reuse")};
  return _(titles[error]);
}

static gboolean is_first_of_block(const HgTrial *trial, guint32 step) {
  for (guint32 each = step; each-- > 1;) {
    if (hg_trial_call(trial, each)->block == hg_trial_call(trial, step)->block)
      return FALSE;
  }
  return TRUE;
}

char *hg_describe_trial_call(const HgTrial *trial, guint32 step) {
  if (step == 0)
    return g_strdup(_("The initialization"));
  const HgTrialCall *call = hg_trial_call(trial, step);
  const char *name = trial->names->pdata[call->block];
  if (call->op == HG_TRIAL_FREE)
    return g_strdup_printf("free(%s)", name);
  if (call->flags & HG_CALL_CLEARED)
    return g_strdup_printf("%s = calloc(%u, %s)", name, hg_calloc_count(call->size),
                           HG_NUMBER(call->size / hg_calloc_count(call->size)));
  if (call->op == HG_TRIAL_REALLOC && is_first_of_block(trial, step))
    return g_strdup_printf("%s = realloc(NULL, %s)", name, HG_NUMBER(call->size));
  return g_strdup_printf(call->op == HG_TRIAL_MALLOC ? "%s = malloc(%s)" : "realloc(%s, %s)", name,
                         HG_NUMBER(call->size));
}

/* An offset, if the heap ever reaches it. */
static const char *format_place(char buffer[HG_NUMBER_LENGTH], const HgTrial *trial,
                                guint64 address) {
  guint64 offset = 0;
  return hg_trial_offset(trial, address, &offset) ? hg_format_address(buffer, 0, offset)
                                                  : hg_format_hex(buffer, address);
}
#define PLACE(address) format_place((char[HG_NUMBER_LENGTH]){0}, trial, (address))

/* What a call returned. A bare 0 would read as null. */
static char *describe_result(const HgTrial *trial, guint64 address) {
  guint64 offset = 0;
  return g_strdup_printf(hg_trial_offset(trial, address, &offset) ? _("a pointer to offset %s")
                                                                  : _("the address %s"),
                         PLACE(address));
}

/* " (mm.c:141)"; empty if the line is not known. */
static char *name_line(const HgTrial *trial) {
  const HgFrame *frame = hg_trial_culprit(trial);
  return frame ? g_strdup_printf(" (%s:%u)", frame->file, frame->line) : g_strdup("");
}

static void say_callers(GString *text, const HgTrial *trial) {
  g_autoptr(GString) callers = g_string_new(NULL);
  for (guint i = 1; i < trial->frames->len; i++) {
    const HgFrame *frame = &g_array_index(trial->frames, HgFrame, i);
    g_string_append_printf(callers, "%s%s:%u", i > 1 ? " ← " : "", frame->function, frame->line);
  }
  if (callers->len)
    hg_say(text, _("That is in %s, called from %s."), hg_trial_culprit(trial)->function,
           callers->str);
}

/* Where a block's payload lay before the last step. */
static HgRange find_victim(const HgTrial *trial) {
  for (guint32 step = hg_trial_last_step(trial); step-- > 1;) {
    if (hg_trial_call(trial, step)->block == trial->fault.victim)
      return (HgRange){hg_trial_step(trial, step)->payload, hg_trial_call(trial, step)->size};
  }
  return (HgRange){0};
}

static void say_bad_result(GString *text, const HgTrial *trial, const char *call) {
  const HgTrialFault *fault = &trial->fault;
  const HgRange victim = find_victim(trial);
  g_autofree char *result = describe_result(trial, fault->address);
  if (fault->error == HG_TRIAL_MISALIGNED)
    hg_say(text, _("%s returned %s, which is no multiple of %u."), call, result, trial->alignment);
  else if (fault->error == HG_TRIAL_OVERLAP)
    hg_say(text, _("%s returned %s, which overlaps the payload of %s, from %s to %s."), call,
           result, (const char *)trial->names->pdata[fault->victim], PLACE(victim.start),
           PLACE(victim.start + victim.size - 1));
  else
    hg_say(text, _("%s returned %s, but that payload does not lie within the heap, which has %s."),
           call, result, HG_BYTES(MAX(trial->heap_size, trial->fixed_size)));
}

static void say_no_space(GString *text, const HgTrial *trial, const char *call, const char *line) {
  if (trial->fault.cause == HG_CAUSE_MEMORY_LIMIT)
    hg_say(text, _("%s was ended at the limit of 1 GiB of memory in use%s."), call, line);
  else if (trial->fixed_size)
    hg_say(text, _("%s returned null, though its heap of %s should have had room."), call,
           HG_BYTES(trial->fixed_size));
  else if (trial->fault.cause == HG_CAUSE_HEAP_FULL)
    hg_say(text,
           _("%s returned null: the heap could not grow from %s, though at most %s were ever "
             "requested at once."),
           call, HG_BYTES(trial->heap_size), HG_BYTES(trial->peak_requested));
  else
    hg_say(text, _("%s returned null, though it was never refused more heap."), call);
}

static void say_ending(GString *text, const HgTrial *trial, const char *subject, const char *line) {
  const HgTrialFault *fault = &trial->fault;
  if (fault->cause == HG_CAUSE_EXIT)
    hg_say(text, _("%s called exit%s."), subject, line);
  else if (fault->cause == HG_CAUSE_RUN_LIMIT)
    hg_say(text,
           _("%s was under way when the trace reached its limit of time%s. The allocator is too "
             "slow for it."),
           subject, line);
  else if (fault->cause == HG_CAUSE_WILD_POINTER)
    hg_say(text,
           _("%s crashed on a pointer that is no address%s. It may have been read from a payload, "
             "or from a tag."),
           subject, line);
  else if (fault->signal == SIGALRM)
    hg_say(text,
           _("%s never returned%s. A list may lead round in a circle, a size may be 0, or a lock "
             "may never have been released."),
           subject, line);
  else if (fault->signal == SIGSEGV)
    hg_say(text, _("%s crashed on the address %s%s."), subject,
           hg_format_hex((char[HG_NUMBER_LENGTH]){0}, fault->address), line);
  else
    hg_say(text, _("%s crashed%s: %s."), subject, line, g_strsignal((int)fault->signal));
}

static void say_checker(GString *text, const HgTrial *trial, const char *call, const char *line) {
  hg_say(text, _("The allocator's own heap checker failed after %s."), call);
  if (trial->fault.cause || trial->fault.signal)
    say_ending(text, trial, _("The checker"), line);
}

static void say_output(GString *text, const char *output) {
  const char *last = strrchr(output, '\n');
  g_autofree char *quotation =
      g_utf8_substring(last ? last + 1 : output, 0,
                       MIN(g_utf8_strlen(last ? last + 1 : output, -1), LONGEST_QUOTATION));
  if (*quotation)
    hg_say(text, _("It printed: “%s”"), quotation);
}

char *hg_explain_fault(const HgTrial *trial) {
  const HgTrialFault *fault = &trial->fault;
  const char *victim = trial->names->pdata[fault->victim];
  g_autofree char *call = hg_describe_trial_call(trial, hg_trial_last_step(trial));
  g_autofree char *line = name_line(trial);
  GString *text = g_string_new(NULL);
  if (fault->error == HG_TRIAL_INIT)
    hg_say(text, _("The initialization said that it failed."));
  else if (fault->error == HG_TRIAL_NO_SPACE)
    say_no_space(text, trial, call, line);
  else if (fault->error <= HG_TRIAL_OVERLAP)
    say_bad_result(text, trial, call);
  else if (fault->error == HG_TRIAL_CORRUPT)
    /* Translators: the last %s is like " (mm.c:141)", or empty; so in the sentences that follow. */
    hg_say(text, _("%s wrote at %s, inside %s's payload%s."), call, PLACE(fault->address), victim,
           line);
  else if (fault->error == HG_TRIAL_REALLOC_DATA)
    hg_say(text,
           _("%s did not keep the data: byte %s of the payload, now at %s, is not as it was%s."),
           call, HG_NUMBER(fault->offset), PLACE(fault->address), line);
  else if (fault->error == HG_TRIAL_NOT_CLEARED)
    hg_say(text, _("%s has to return zeros, but byte %s of its payload is not 0."), call,
           HG_NUMBER(fault->offset));
  else if (fault->error == HG_TRIAL_NO_REUSE)
    hg_say(text,
           _("No memory that was freed was ever given out again: the heap grew to %s, though at "
             "most %s were requested at once."),
           HG_BYTES(trial->heap_size), HG_BYTES(trial->peak_requested));
  else if (fault->error == HG_TRIAL_CHECKER)
    say_checker(text, trial, call, line);
  else
    say_ending(text, trial, call, line);
  say_callers(text, trial);
  if (hg_trial_last_step(trial) &&
      hg_trial_call(trial, hg_trial_last_step(trial))->flags & HG_CALL_SCARCE)
    hg_say(text, "%s",
           _("This trace lets the memory run out, and a request then has to return null."));
  if (trial->calls->len && hg_trial_call(trial, 1)->flags & HG_CALL_RESTARTED)
    hg_say(text, "%s",
           _("Before this trace the allocator was used and then set up again, as its driver does, "
             "so the initialization has to reset every variable."));
  say_output(text, trial->output);
  return g_string_free(text, FALSE);
}

static guint64 count_words_written(const HgTrial *trial, guint32 step) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);
  guint64 words = 0;
  for (guint32 i = step ? hg_trial_step(trial, step - 1)->words_end : 0;
       i < hg_trial_step(trial, step)->words_end; i++) {
    HgWordRun *run = &g_array_index(trial->words, HgWordRun, i);
    words += g_hash_table_add(seen, &run->address) ? run->count : 0;
  }
  return words;
}

char *hg_explain_trial_step(const HgMachine *machine) {
  const HgTrial *trial = hg_machine_program(machine)->trial;
  const guint32 step = hg_machine_steps(machine);
  if (hg_trial_fails_at(trial, step)) {
    g_autofree char *fault = hg_explain_fault(trial);
    g_autofree char *origin = hg_explain_origin(trial);
    return g_strjoin(" ", fault, origin, NULL);
  }
  if (trial->origin.flaw.kind && trial->origin.step == step)
    return hg_explain_origin(trial);
  g_autofree char *call = hg_describe_trial_call(trial, step);
  const guint64 written = count_words_written(trial, step) * HG_WORD_BYTES;
  const guint64 growth =
      hg_trial_extent(trial, step) - (step ? hg_trial_extent(trial, step - 1) : 0);
  GString *text = g_string_new(NULL);
  g_autofree char *result = describe_result(trial, hg_trial_step(trial, step)->payload);
  if (hg_trial_step(trial, step)->payload)
    hg_say(text, _("%s returned %s, and wrote %s of bookkeeping."), call, result,
           HG_BYTES(written));
  else if (step && !hg_trial_step(trial, step)->has_returned)
    hg_say(text, _("%s was refused, as it may be when memory runs out."), call);
  else
    hg_say(text, _("%s wrote %s of bookkeeping."), call, HG_BYTES(written));
  if (growth)
    hg_say(text, _("The heap reaches %s further."), HG_BYTES(growth));
  return g_string_free(text, FALSE);
}

static void say_shares(GString *text, const HgTrialHeap *heap) {
  const HgBlockFormat *format = heap->format;
  const guint64 tag_bytes = MAX(format->header, format->used_has_footer ? format->footer_back : 0);
  g_autoptr(GArray) blocks = hg_trial_heap_blocks(heap);
  struct {
    guint64 payloads, tags, padding, holes, unmerged;
  } sum = {0};
  for (guint i = 0; i < blocks->len; i++) {
    const HgOwnBlock *block = &g_array_index(blocks, HgOwnBlock, i);
    const gboolean has_next = i + 1 < blocks->len && !block[1].follows_gap;
    const guint64 requested = heap->requested[block->number];
    if (block->number) {
      const guint64 spare = block->size - MIN(block->size, requested);
      sum.payloads += requested;
      sum.tags += MIN(spare, tag_bytes);
      sum.padding += spare - MIN(spare, tag_bytes);
    } else if (block->is_hole && has_next) {
      sum.holes += block->size;
      sum.unmerged += block[1].is_hole || (i && block[-1].is_hole) ? block->size : 0;
    }
  }
  const guint64 counted = sum.payloads + sum.tags + sum.padding + sum.holes;
  hg_say(text,
         _("The payloads take %s, their tags %s, their padding %s, and the holes between them %s."),
         HG_BYTES(sum.payloads), HG_BYTES(sum.tags), HG_BYTES(sum.padding), HG_BYTES(sum.holes));
  if (sum.unmerged)
    hg_say(text, _("Of those holes, %s lie side by side and were not merged."),
           HG_BYTES(sum.unmerged));
  if (heap->trial->heap_size > counted && !heap->trial->fixed_size)
    hg_say(text, _("The other %s are growth that is not used at this step."),
           HG_BYTES(heap->trial->heap_size - counted));
}

char *hg_explain_waste(HgMachine *machine) {
  const HgTrial *trial = hg_machine_program(machine)->trial;
  g_auto(HgTrialHeap) own = {0};
  GString *text = g_string_new(NULL);
  if (trial->format.is_known && hg_trial_heap_open(&own, trial, &trial->format)) {
    hg_trial_heap_advance(&own, hg_machine_steps(machine));
    say_shares(text, &own);
    return g_string_free(text, FALSE);
  }
  HgHeap *heap = hg_machine_heap(machine);
  const HgHeapTotals *totals = hg_heap_totals(heap);
  const HgBlock *last = hg_heap_block(heap, hg_heap_block_at(heap, totals->size - 1));
  const guint64 at_end = last->state == HG_BLOCK_FREE ? last->size : 0;
  const guint64 size = trial->heap_size;
  hg_say(text, _("The payloads take %s; %s lie between them, and %s after the last."),
         HG_BYTES(totals->requested), HG_BYTES(totals->free - at_end), HG_BYTES(at_end));
  if (size > totals->size)
    hg_say(text, _("Later the heap grows by %s more."), HG_BYTES(size - totals->size));
  return g_string_free(text, FALSE);
}

char *hg_explain_word(const HgMachine *machine, guint64 offset) {
  const HgTrial *trial = hg_machine_program(machine)->trial;
  HgHeap *heap = hg_machine_heap(machine);
  if (!trial || hg_heap_block(heap, hg_heap_block_at(heap, offset))->state != HG_BLOCK_FREE)
    return NULL;
  offset -= offset % trial->word_size;
  g_autofree HgHeapWord *words = hg_trial_read(trial, hg_machine_steps(machine), offset, 2);
  const gboolean is_wide = trial->word_size > HG_WORD_BYTES;
  const guint64 value = words[0].value | (is_wide ? (guint64)words[1].value << 32 : 0);
  g_autofree char *written = g_strdup_printf(_("last written in step %s"),
                                             HG_COUNT(MAX(words[0].step, words[is_wide].step)));
  const char *const histories[] = {_("never written"), _("left over from a payload"), written,
                                   _("changed in this step")};
  /* Translators: "The word at 24 is 0x21 (33): changed in this step". */
  return g_strdup_printf(_("The word at %s is %s (%s): %s"), HG_ADDRESS(0, offset),
                         hg_format_hex((char[HG_NUMBER_LENGTH]){0}, value), HG_NUMBER(value),
                         histories[MAX(words[0].state, words[is_wide].state)]);
}
