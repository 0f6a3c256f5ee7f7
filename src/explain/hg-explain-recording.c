/* A step and a block of a recording, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "explain/hg-explain-values.h"
#include "replay/hg-replay-recording.h"

#define MAX_SENTENCES 3
#define MOST_MEMBERS_LISTED 12
#define LONGEST_VALUE 80

static const char *label_of(const HgMachine *machine, HgName label) {
  const char *text = hg_names_text(hg_machine_program(machine)->names, label);
  return text + (*text == '.');
}

static void say_findings(GString *text, const HgMachine *machine) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const guint32 step = hg_machine_steps(machine);
  const guint32 end = hg_recording_step_end(recording, step);
  const HgRow *said[MAX_SENTENCES];
  for (guint32 i = hg_recording_step(recording, step)->first_row, count = 0;
       i < end && count < MAX_SENTENCES; i++) {
    const HgRow *row = hg_recording_row(recording, i);
    gboolean is_news = hg_row_is_finding(row);
    for (guint32 k = 0; k < count; k++)
      is_news = is_news && !hg_losses_are_alike(recording, said[k], row);
    if (!is_news)
      continue;
    const HgFinding finding = {hg_recording_classify(recording, row, step), step, .row = i};
    g_autofree char *sentence = hg_explain_finding(hg_machine_program(machine), &finding, NULL);
    hg_say(text, "%s", sentence);
    said[count++] = row;
  }
}

/* Of the block that a command's step makes or frees. */
static guint32 site_in_step(const HgProgram *program, guint32 step) {
  const HgRecording *recording = program->recording;
  if (hg_program_statement(program, step - 1)->op == HG_OP_LINE)
    return 0;
  const HgRow *call = hg_recording_row(recording, hg_recording_step(recording, step)->first_row);
  return hg_recording_block(recording, hg_row_block(call))->site;
}

static char *describe_origin(const HgProgram *program, guint32 step) {
  return hg_recording_site_to_string(program->recording, site_in_step(program, step));
}

char *hg_describe_call(const HgProgram *program, guint32 step) {
  const HgStatement *statement = hg_program_statement(program, step - 1);
  const char *site = hg_site_short_name(hg_site(program->sites, site_in_step(program, step)));
  if (statement->op == HG_OP_LINE)
    return g_strdup(hg_recording_step(program->recording, step)->line ? "free" : "exit");
  if (statement->op == HG_OP_FREE)
    return g_strconcat("free  ", site, NULL);
  return g_strdup_printf("%s(%s)  %s", statement->op == HG_OP_MALLOC ? "malloc" : "realloc",
                         HG_NUMBER(statement->size), site);
}

static void say_command_step(GString *text, HgMachine *machine) {
  g_autofree char *origin = describe_origin(hg_machine_program(machine), hg_machine_steps(machine));
  if (hg_machine_outcome(machine)->effect) {
    hg_say_effect(text, machine, origin, origin);
    hg_say_consequences(text, machine);
  } else {
    hg_say(text, "%s",
           hg_machine_statement(machine)->op == HG_OP_LINE
               ? _("The program ends.")
               : _("A block of 0 bytes takes no room."));
  }
}

void hg_say_recorded_step(GString *text, HgMachine *machine) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const guint32 step = hg_machine_steps(machine);
  g_autofree char *stop = step + 1 == recording->steps->len ? hg_explain_stop(recording) : NULL;
  const gsize start = text->len;
  if (stop) {
    hg_say(text, "%s", stop);
    return;
  }
  say_findings(text, machine);
  if (step == recording->last_followed_step)
    hg_say(text, "%s",
           _("From here on, only allocations, frees and bad accesses are followed, and no "
             "variables are shown."));
  if (text->len > start)
    return;
  if (recording->is_command) {
    say_command_step(text, machine);
    return;
  }
  const guint32 dangling = hg_machine_outcome(machine)->dangling;
  hg_say_line(text, hg_machine_program(machine), step);
  if (dangling)
    hg_say(
        text,
        ngettext("That leaves %u pointer dangling.", "That leaves %u pointers dangling.", dangling),
        dangling);
}

char *hg_explain_recorded_placement(HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  if (!outcome->placement.block.size || outcome->placement.grown)
    return NULL;
  const HgName name = hg_machine_statement(machine)->target.name;
  GString *text = g_string_new(NULL);
  hg_say_placement(text, machine, name ? label_of(machine, name) : _("the new block"));
  return g_string_free(text, FALSE);
}

static void append_values(GString *text, const HgMoment *moment, HgDatum block) {
  const HgMemory *memory = moment->memory;
  const gboolean is_record = hg_type_is_record(hg_datum_type(memory, block));
  const guint64 count = is_record ? hg_datum_count(memory, block) : 1;
  g_string_append_printf(text, "\n%s", hg_datum_type(memory, block)->name);
  for (guint64 i = 0; i < MIN(count, MOST_MEMBERS_LISTED); i++) {
    const HgDatum part = is_record ? hg_datum_part(memory, block, i) : block;
    g_autofree char *value = hg_describe_value(moment, part, LONGEST_VALUE);
    g_string_append_c(text, '\n');
    if (is_record)
      g_string_append_printf(text,
                             g_str_has_prefix(value, "→") ? "%s " : "%s = ", part.field->name);
    g_string_append(text, value);
  }
  if (count > MOST_MEMBERS_LISTED)
    g_string_append(text, "\n…");
}

void hg_append_recorded_block(GString *text, const HgMachine *machine, HgBlockId id) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const HgMemory *memory = hg_memory_of(hg_machine_program(machine));
  const guint32 number = hg_machine_block_number(machine, id);
  const guint32 site = hg_recording_block(recording, number)->site;
  g_autofree char *line = hg_recording_site_to_string(recording, site);
  g_string_append_c(text, '\n');
  /* Translators: "Allocated at line 4, in main". */
  g_string_append_printf(text, _("Allocated at %s, in %s"), line,
                         hg_recording_site(recording, site)->function);
  const HgMoment moment = {memory, hg_machine_steps(machine)};
  if (hg_memory_find_block(memory, number) && hg_memory_has_values_at(memory, moment.step))
    append_values(text, &moment, hg_datum_of(memory, hg_memory_find_block(memory, number)));
}
