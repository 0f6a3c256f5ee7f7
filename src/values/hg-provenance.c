/* Looks back through a run for where a value came from. */
#include "values/hg-provenance.h"

/* From a read to the step in which its copy appears, there may be a return and the caller's line.
 */
#define STEPS_TO_COPY 3
#define MOST_LINES_WITHOUT_CODE 200
#define MOST_FINDINGS_COMPARED 400

guint32 hg_variable_line(const HgMemory *memory, const HgObject *variable) {
  const HgMemoryStep *step = hg_memory_step(memory, variable->born);
  const guint32 next_line =
      hg_memory_step(memory, MIN(variable->born + 1, hg_memory_last_step(memory)))->line;
  g_autofree char *name = g_regex_escape_string(variable->name, -1);
  g_autofree char *pattern = g_strdup_printf(
      "^(?:(?!//|/\\*).)*[\\w,*][\\s*(]*\\b%s\\b\\s*[,;=[)]|^\\s*%s\\s*[,;[]", name, name);
  for (guint32 line = step->line; line < MIN(next_line, step->line + MOST_LINES_WITHOUT_CODE);
       line++) {
    g_autofree char *text = hg_memory_source_line(memory, step->file, line);
    if (g_regex_match_simple(pattern, text, G_REGEX_RAW, 0))
      return line;
  }
  return step->line;
}

static gboolean has_initializer(const HgMemory *memory, const HgObject *variable) {
  g_autofree char *line = hg_memory_line_text(memory, variable->born);
  g_autofree char *name = g_regex_escape_string(variable->name, -1);
  g_autofree char *pattern = g_strdup_printf("\\b%s\\s*(\\[[^]]*]\\s*)*=[^=]", name);
  return g_regex_match_simple(pattern, line, G_REGEX_RAW, 0);
}

/* A local that is declared without a value also comes to be with its frame. */
static gboolean is_parameter(const HgMemory *memory, const HgObject *variable) {
  const HgMemoryStep *heading = hg_memory_step(memory, variable->born);
  g_autofree char *name = g_regex_escape_string(variable->name, -1);
  g_autofree char *pattern = g_strdup_printf("^[^{]*\\b%s\\b", name);
  for (guint32 line = heading->line; line < heading->line + MOST_LINES_WITHOUT_CODE; line++) {
    g_autofree char *text = hg_memory_source_line(memory, heading->file, line);
    if (g_regex_match_simple(pattern, text, G_REGEX_RAW, 0))
      return TRUE;
    if (strchr(text, '{'))
      break;
  }
  return FALSE;
}

static HgProvenance trace_variable(const HgMemory *memory, const HgObject *variable) {
  const HgCallFrame *frame = hg_memory_frame(memory, variable->frame);
  if (!variable->frame)
    return (HgProvenance){HG_FROM_START, 0};
  if (variable->born == frame->born && frame->depth > 1 &&
      (g_str_equal(variable->name, "this") || is_parameter(memory, variable)))
    return (HgProvenance){HG_FROM_ARGUMENT, variable->born - 1};
  return (HgProvenance){
      has_initializer(memory, variable) ? HG_FROM_ASSIGNMENT : HG_FROM_DECLARATION, variable->born};
}

/* Back to the block of its chain of reallocs that first had that offset. */
static HgProvenance trace_block(const HgMemory *memory, const HgObject *block, guint64 offset) {
  for (guint32 former = 0;
       (former = hg_recording_block(memory->recording, block->block)->former);) {
    const guint32 object = hg_memory_find_block(memory, former);
    if (!object || offset >= hg_memory_object(memory, object)->size)
      return (HgProvenance){HG_FROM_REALLOC, block->born};
    block = hg_memory_object(memory, object);
  }
  return (HgProvenance){block->cleared ? HG_FROM_CALLOC : HG_FROM_MALLOC, block->born};
}

/* The last read that was meant to fill it, after the step of `known`. */
static HgProvenance find_failed_input(const HgMoment *moment, HgDatum datum, HgProvenance known) {
  const HgRecording *recording = moment->memory->recording;
  const guint64 address = hg_memory_object(moment->memory, datum.object)->address + datum.offset;
  for (guint32 step = moment->step; step >= MAX(known.step, 1); step--) {
    for (guint32 i = hg_recording_step(recording, step)->first_row;
         i < hg_recording_step_end(recording, step); i++) {
      const HgRow *row = hg_recording_row(recording, i);
      if (row->kind == HG_ROW_UNREAD && row->unread.address == address)
        return (HgProvenance){
            row->unread.has_input_ended ? HG_FROM_ENDED_INPUT : HG_FROM_MISMATCHED_INPUT, step};
    }
  }
  return known;
}

/* Copying what is unset to where that is so already changes nothing, and leaves only its line. */
static HgProvenance find_unset_copy(const HgMoment *moment, HgDatum datum, HgProvenance known) {
  const HgMemory *memory = moment->memory;
  const HgObject *object = hg_memory_object(memory, datum.object);
  const guint32 written =
      hg_memory_read_word(memory, object, datum.offset / HG_WORD_SIZE, moment->step).step;
  g_autoptr(GArray) expressions = hg_expressions_of_line(&(HgMoment){memory, written});
  g_autofree char *line = hg_memory_line_text(memory, written);
  const gboolean calls_copier = strstr(line, "memcpy") || strstr(line, "memmove");
  /* Of "a[i++] = 0", the element that is named afterwards is not the one that was written. */
  if (strstr(line, "++") || strstr(line, "--"))
    return known;
  for (guint i = 0; written > known.step && written < moment->step && i < expressions->len; i++) {
    const HgExpression *expression = hg_expression(expressions, i);
    const gboolean is_named =
        hg_datum_covers(memory, expression->datum, datum.object, datum.offset);
    if (calls_copier ? is_named || expression->target.object == datum.object
                     : is_named && expression->is_assigned)
      return (HgProvenance){HG_FROM_ASSIGNMENT, written};
  }
  return known;
}

HgProvenance hg_datum_provenance(const HgMoment *moment, HgDatum datum) {
  const HgMemory *memory = moment->memory;
  const HgObject *object = hg_memory_object(memory, datum.object);
  const guint32 last_followed = memory->recording->last_followed_step;
  if (!datum.object || (last_followed && moment->step >= last_followed))
    return (HgProvenance){HG_FROM_UNKNOWN, 0};
  const guint32 written = hg_datum_last_written(memory, datum, moment->step);
  HgProvenance known = {HG_FROM_ASSIGNMENT, written};
  if (written == object->born)
    known =
        object->block ? trace_block(memory, object, datum.offset) : trace_variable(memory, object);
  if (hg_datum_read(memory, datum, moment->step).state != HG_SCALAR_UNSET)
    return known;
  return find_failed_input(moment, datum, find_unset_copy(moment, datum, known));
}

/* What tells whether one finding follows from another. */
typedef struct {
  const HgFinding *finding;
  guint32 object;
  guint32 site;        /* of a block */
  HgDatum datum;       /* what is unset; for a crash, its pointer */
  HgProvenance origin; /* of that */
  guint32 line;
} Trace;

static Trace trace_finding(const HgProgram *program, const HgFinding *finding) {
  if (finding->kind == HG_FINDING_LEAK || finding->kind == HG_FINDING_ENDLESS)
    return (Trace){.finding = finding};
  g_auto(HgMisuse) misuse = hg_misuse_new(program, finding->step, finding->row);
  const HgObject *object = hg_memory_object(misuse.moment.memory, misuse.object);
  const HgDatum datum = finding->kind == HG_FINDING_UNSET ? misuse.datum : misuse.base;
  return (Trace){finding,
                 misuse.object,
                 object->block ? object->source : 0,
                 datum,
                 hg_datum_provenance(&misuse.moment, datum),
                 hg_finding_line(program->recording, finding)};
}

static gboolean has_value_from(const Trace *later, const Trace *earlier) {
  const HgSourceOfValue source = later->origin.source;
  return (source == HG_FROM_ASSIGNMENT || source == HG_FROM_ARGUMENT) &&
         later->origin.step - earlier->finding->step <=
             (source == HG_FROM_ARGUMENT ? 1 : STEPS_TO_COPY);
}

static gboolean is_about_freed(HgFindingKind kind) {
  return kind == HG_FINDING_USE_AFTER_FREE || kind == HG_FINDING_DOUBLE_FREE;
}

static gboolean follows_from(const Trace *later, const Trace *earlier) {
  const HgFindingKind kind = later->finding->kind;
  const HgFindingKind cause = earlier->finding->kind;
  const gboolean shares_object = later->object && later->object == earlier->object;
  const gboolean shares_site = later->site && later->site == earlier->site;
  if (!earlier->line || !later->line)
    return FALSE;
  if (kind == HG_FINDING_CRASH)
    return later->finding->step - earlier->finding->step <= 1 || has_value_from(later, earlier) ||
           (cause == HG_FINDING_DEAD_LOCAL && !later->datum.object &&
            later->finding->step - earlier->finding->step <= STEPS_TO_COPY) ||
           (later->datum.object && hg_datum_equals(later->datum, earlier->datum));
  if (kind == HG_FINDING_UNSET && cause == HG_FINDING_UNSET)
    return has_value_from(later, earlier) ||
           ((shares_object || shares_site) && later->datum.field == earlier->datum.field);
  if (is_about_freed(kind))
    return is_about_freed(cause) && shares_object;
  return kind == cause && (shares_object || shares_site);
}

guint32 *hg_find_leading_findings(const HgProgram *program) {
  const HgRecording *recording = program->recording;
  const guint32 count = recording->findings->len;
  const guint32 compared = recording->is_command ? 0 : MIN(count, MOST_FINDINGS_COMPARED);
  guint32 *leaders = g_new(guint32, count + 1);
  g_autofree Trace *traces = g_new(Trace, compared + 1);
  for (guint32 i = 0; i < count; i++) {
    leaders[i] = i;
    if (i < compared)
      traces[i] = trace_finding(program, hg_recording_finding(recording, i));
    for (guint32 k = 0; i < compared && k < i && leaders[i] == i; k++)
      leaders[i] = follows_from(&traces[i], &traces[k]) ? leaders[k] : i;
  }
  return leaders;
}
