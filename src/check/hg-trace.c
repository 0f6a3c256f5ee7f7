/* Traces from programs, to programs and to text. */
#include "check/hg-trace.h"

#include <glib/gi18n.h>

#include "base/hg-error.h"
#include "explain/hg-explain.h"
#include "replay/hg-recording.h"

HgTrace *hg_trace_new(const char *name) {
  HgTrace *self = g_new(HgTrace, 1);
  *self = (HgTrace){g_strdup(name), g_array_new(FALSE, FALSE, sizeof(HgTrialCall)),
                    .names = g_ptr_array_new_with_free_func(g_free)};
  g_ptr_array_add(self->names, g_strdup("NULL"));
  return self;
}

void hg_trace_free(gpointer trace) {
  HgTrace *self = trace;
  g_free(self->name);
  g_free(self->warnings);
  g_array_unref(self->calls);
  g_ptr_array_unref(self->names);
  g_free(self);
}

/* `slot` holds the block that a name stands for. A new block is named `name`, or by its number. */
static void add_call(HgTrace *self, HgTrialOp op, guint32 *slot, guint64 size, const char *name) {
  if (op == HG_TRIAL_MALLOC || (op == HG_TRIAL_REALLOC && !*slot)) {
    *slot = self->names->len;
    g_ptr_array_add(self->names, name ? g_strdup(name) : g_strdup_printf("p%u", *slot - 1));
  }
  const HgTrialCall call = {op == HG_TRIAL_FREE ? 0 : size, *slot, .op = (guint16)op};
  g_array_append_val(self->calls, call);
  if (op == HG_TRIAL_FREE)
    *slot = 0;
}

HgTrialCall *hg_trace_add(HgTrace *self, HgTrialOp op, guint32 *slot, guint64 size) {
  add_call(self, op, slot, size, NULL);
  return &g_array_index(self->calls, HgTrialCall, self->calls->len - 1);
}

static void add_recorded_calls(HgTrace *self, const HgRecording *recording) {
  g_autofree guint32 *slots = g_new0(guint32, recording->blocks->len);
  for (guint32 i = 0; i < recording->rows->len; i++) {
    const HgRow *row = hg_recording_row(recording, i);
    if (row->kind == HG_ROW_MALLOC) {
      add_call(self, HG_TRIAL_MALLOC, &slots[row->call.new_block], row->call.size, NULL);
    } else if (row->kind == HG_ROW_REALLOC) {
      slots[row->call.new_block] = slots[row->call.old_block];
      add_call(self, HG_TRIAL_REALLOC, &slots[row->call.new_block], row->call.size, NULL);
    } else if (row->kind == HG_ROW_FREE) {
      add_call(self, HG_TRIAL_FREE, &slots[row->call.old_block], 0, NULL);
    }
  }
}

static gboolean is_plain_call(const HgStatement *statement) {
  return (statement->op == HG_OP_MALLOC || statement->op == HG_OP_FREE ||
          (statement->op == HG_OP_REALLOC && !statement->source.name)) &&
         !statement->target.field && !statement->negative_size;
}

HgTrace *hg_trace_from_program(const char *name, const HgProgram *program, GError **error) {
  static const HgTrialOp ops[] = {[HG_OP_MALLOC] = HG_TRIAL_MALLOC,
                                  [HG_OP_REALLOC] = HG_TRIAL_REALLOC,
                                  [HG_OP_FREE] = HG_TRIAL_FREE};
  g_autoptr(HgTrace) self = hg_trace_new(name);
  g_autofree guint32 *slots = g_new0(guint32, hg_names_count(program->names) + 1);
  self->warnings = program->recording ? NULL : hg_explain_warnings(program);
  if (program->recording)
    add_recorded_calls(self, program->recording);
  for (guint32 i = 0; !program->recording && i < hg_program_length(program); i++) {
    const HgStatement *statement = hg_program_statement(program, i);
    if (!is_plain_call(statement)) {
      hg_fail(
          error,
          _("line %u is no malloc, realloc or free of a name, and an allocator takes nothing else"),
          statement->line);
      return NULL;
    }
    add_call(self, ops[statement->op], &slots[statement->target.name], statement->size,
             hg_names_text(program->names, statement->target.name));
  }
  return g_steal_pointer(&self);
}

HgTrace *hg_trace_from_calls(const char *name, const GArray *calls) {
  HgTrace *self = hg_trace_new(name);
  guint32 highest = 0;
  for (guint i = 0; i < calls->len; i++)
    highest = MAX(highest, g_array_index(calls, HgTrialCall, i).block);
  g_autofree guint32 *slots = g_new0(guint32, highest + 1);
  for (guint i = 0; i < calls->len; i++) {
    const HgTrialCall *call = &g_array_index(calls, HgTrialCall, i);
    hg_trace_add(self, (HgTrialOp)call->op, &slots[call->block], call->size)->flags = call->flags;
  }
  return self;
}

HgTrace *hg_trace_from_words(const char *name, const char *words) {
  HgTrace *self = hg_trace_new(name);
  g_auto(GStrv) calls = g_strsplit(words, " ", -1);
  guint32 slots[10] = {0};
  for (char **call = calls; *call; call++) {
    const gboolean is_calloc = **call == 'c';
    const HgTrialOp op =
        is_calloc ? HG_TRIAL_MALLOC : (HgTrialOp)strcspn("arf", (char[]){**call, 0});
    hg_trace_add(self, op, &slots[(*call)[1] - '0'],
                 (*call)[2] ? g_ascii_strtoull(*call + 3, NULL, 10) : 0)
        ->flags = is_calloc ? HG_CALL_CLEARED : 0;
  }
  return self;
}

HgProgram *hg_trace_to_program(const HgTrace *self, HgTrial *trial) {
  static const HgOp ops[] = {HG_OP_MALLOC, HG_OP_REALLOC, HG_OP_FREE};
  HgProgram *program = hg_program_new();
  program->setup.shape = (HgShape){HG_HEAP_GROWS, 0};
  program->setup.rules = HG_RULES_TRACE;
  hg_program_set_trial(program, trial ? hg_trial_ref(trial) : NULL);
  for (guint32 i = 0; i < (trial ? hg_trial_last_step(trial) : self->calls->len); i++) {
    const HgTrialCall *call = &g_array_index(self->calls, HgTrialCall, i);
    const char *name = self->names->pdata[call->block];
    const HgStatement statement = {
        call->size, .target.name = hg_names_intern(program->names, name, strlen(name)),
        .line = i + 1, .op = (guint8)ops[call->op]};
    g_array_append_val(program->statements, statement);
  }
  return program;
}

guint64 hg_trace_peak(const HgTrace *self) {
  g_autofree guint64 *sizes = g_new0(guint64, self->names->len);
  guint64 peak = 0;
  for (guint64 i = 0, live = 0; i < self->calls->len; i++) {
    const HgTrialCall *call = &g_array_index(self->calls, HgTrialCall, i);
    live += call->size - sizes[call->block];
    sizes[call->block] = call->size;
    peak = MAX(peak, live);
  }
  return peak;
}

GString *hg_trace_to_text(const HgTrace *self, HgLabKind lab) {
  GString *text = g_string_new(NULL);
  /* CS:APP has a heap size first and a weight last. CMU has the weight first, and later the peak.
   */
  if (lab != HG_LAB_CS107)
    g_string_printf(
        text, "%s\n%u\n%u\n%s\n", HG_NUMBER(lab == HG_LAB_CSAPP ? hg_trace_peak(self) : 1),
        self->names->len - 1, self->calls->len,
        HG_NUMBER(lab == HG_LAB_CMU_RECENT ? hg_trace_peak(self) : lab == HG_LAB_CSAPP));
  for (guint i = 0; i < self->calls->len; i++) {
    const HgTrialCall *call = &g_array_index(self->calls, HgTrialCall, i);
    g_string_append_printf(text, "%c %d", "arf"[call->op], (int)call -> block - 1);
    if (call->op != HG_TRIAL_FREE)
      g_string_append_printf(text, " %s", HG_NUMBER(call->size));
    g_string_append_c(text, '\n');
  }
  return text;
}
