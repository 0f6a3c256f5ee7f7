/* A step and a block of a recording, in words. */
#include <glib/gi18n.h>

#include "explain/hg-explain-private.h"
#include "replay/hg-replay-recording.h"

#define MAX_SENTENCES 3
#define VALUE_BYTES 128
#define MAX_VALUES 12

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
    g_autofree char *sentence = hg_explain_finding(hg_machine_program(machine), &finding);
    hg_say(text, "%s", sentence);
    said[count++] = row;
  }
}

static void say_pointer(GString *text, const HgMachine *machine, const HgRow *row,
                        const char *name) {
  const HgValue value = hg_machine_recorded_block(machine, hg_row_target(row));
  const guint64 offset = row->kind == HG_ROW_POINT ? row->variable.offset : 0;
  const guint64 address = value.block ? hg_heap_pointer(hg_machine_heap(machine), value.block) : 0;
  if (value.block && offset)
    hg_say(text, _("%s now points %s into the block at %s."), name, HG_BYTES(offset),
           ADDRESS(address));
  else if (value.block)
    hg_say(text, _("%s now points to the block at %s."), name, ADDRESS(address));
  else if (value.freed_step)
    hg_say(text, _("%s now dangles too: step %u freed the block that it points to."), name,
           value.freed_step);
  else if (row->kind == HG_ROW_HOLD && row->variable.holding == HG_HOLDS_NULL)
    hg_say(text, _("%s is now null."), name);
  else if (row->kind == HG_ROW_HOLD && row->variable.holding == HG_HOLDS_NOTHING_YET)
    hg_say(text, _("%s is not set yet."), name);
  else
    hg_say(text, _("%s now points to no block."), name);
}

/* Returns whether it said anything. */
static gboolean say_change(GString *text, const HgMachine *machine, const HgRow *row) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const gsize before = text->len;
  const char *name = hg_row_is_variable(row) || row->kind == HG_ROW_LINK
                         ? label_of(machine, hg_row_label(row))
                         : "";
  const HgBlockId owner = row->kind == HG_ROW_LINK
                              ? hg_machine_recorded_block(machine, row->link.block).block
                              : HG_NONE;
  /* The sentence on the call has named the first pointer to its block. */
  if (!*name || (hg_machine_statement(machine)->size &&
                 hg_row_label(row) == hg_machine_statement(machine)->target.name))
    return FALSE;
  if (row->kind == HG_ROW_ENTER) {
    hg_say(text, _("%s is called."), name);
  } else if (row->kind == HG_ROW_DROP &&
             hg_recording_label(recording, hg_row_label(row))->kind == HG_LABEL_FRAME) {
    hg_say(text, _("%s returns."), name);
  } else if (owner) {
    /* Translators: a field, as in "next, in the block at 16,". */
    g_autofree char *field =
        g_strdup_printf(_("%s, in the block at %s,"), name,
                        ADDRESS(hg_heap_pointer(hg_machine_heap(machine), owner)));
    say_pointer(text, machine, row, field);
  } else if (row->kind == HG_ROW_POINT || row->kind == HG_ROW_HOLD) {
    say_pointer(text, machine, row, name);
  }
  return text->len > before;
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
  return hg_site_to_string(hg_site(program->sites, site_in_step(program, step)));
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

void hg_say_recorded_step(GString *text, HgMachine *machine) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const guint32 step = hg_machine_steps(machine);
  const HgRecordedStep *place = hg_recording_step(recording, step);
  const HgName target = hg_machine_statement(machine)->target.name;
  g_autofree char *origin =
      recording->is_command ? describe_origin(hg_machine_program(machine), step) : NULL;
  const char *name = origin ? origin : _("a block without a name");
  name = target ? label_of(machine, target) : name;
  g_autofree char *stop = step + 1 == recording->steps->len ? hg_explain_stop(recording) : NULL;
  if (stop) {
    hg_say(text, "%s", stop);
    return;
  }
  say_findings(text, machine);
  if (step == recording->last_followed_step)
    hg_say(
        text, "%s",
        _("From here on, only calls and bad accesses are followed, and no variables are shown."));
  guint said = text->len ? MAX_SENTENCES : 0;
  if (hg_machine_outcome(machine)->effect && !said) {
    hg_say_effect(text, machine, name, name);
    hg_say_consequences(text, machine);
    said++;
  }
  for (guint32 i = place->first_row;
       i < hg_recording_step_end(recording, step) && said < MAX_SENTENCES; i++)
    said += say_change(text, machine, hg_recording_row(recording, i)) ? 1 : 0;
  g_autofree char *line = hg_recording_place_to_string(recording, place->file, place->line, TRUE);
  if (text->len == 0 && recording->is_command)
    hg_say(text, "%s",
           hg_machine_statement(machine)->op == HG_OP_LINE
               ? _("The program ends.")
               : _("A block of 0 bytes takes no room."));
  if (text->len == 0)
    hg_say(text,
           place->output_end > place[-1].output_end ? _("%s prints.") : _("%s changes no pointer."),
           line);
}

typedef struct {
  guint8 bytes[VALUE_BYTES + 8];
  guint32 targets[VALUE_BYTES / 8];
} Contents;

/* From its own rows, and those of the blocks that realloc made it from. */
static Contents read_contents(const HgRecording *recording, guint32 number, guint32 end) {
  Contents contents = {0};
  gboolean known[VALUE_BYTES / 8] = {0};
  for (guint32 i = end; number && i-- > 0;) {
    const HgRow *row = hg_recording_row(recording, i);
    if (i == hg_recording_block(recording, number)->first_row)
      number = hg_recording_block(recording, number)->former;
    if (row->kind != HG_ROW_DATA || row->data.block != number || row->data.offset >= VALUE_BYTES ||
        known[row->data.offset / 8])
      continue;
    const guint64 word = GUINT64_TO_LE(row->data.value);
    known[row->data.offset / 8] = TRUE;
    contents.targets[row->data.offset / 8] = row->data.target;
    memcpy(contents.bytes + row->data.offset / 8 * 8, &word, sizeof word);
  }
  return contents;
}

static char *format_pointer(const HgMachine *machine, guint32 target, guint64 word) {
  const HgValue value = hg_machine_recorded_block(machine, target);
  if (value.block)
    return g_strconcat("→ ", ADDRESS(hg_heap_pointer(hg_machine_heap(machine), value.block) + word),
                       NULL);
  if (value.freed_step)
    return g_strdup_printf(_("dangling (%s)"), ADDRESS(value.stale_address + word));
  return g_strdup(word || target ? _("not heap") : "null");
}

static char *format_text(const guint8 *bytes, gsize size) {
  g_autofree char *raw = g_strndup((const char *)bytes, size);
  g_autofree char *escaped = g_strescape(raw, NULL);
  return g_strconcat("\"", escaped, "\"", NULL);
}

static char *format_value(const HgMachine *machine, const Contents *contents,
                          const HgMember *member, guint64 offset) {
  union {
    guint64 word;
    double real;
    float short_real;
  } value = {0};
  const guint unused_bits = 64 - 8 * (guint)MIN(member->size, 8);
  memcpy(&value, contents->bytes + offset, MIN(member->size, 8));
  switch (member->kind) {
  case HG_MEMBER_POINTER:
    return format_pointer(machine, contents->targets[offset / 8], GUINT64_FROM_LE(value.word));
  case HG_MEMBER_TEXT:
    return format_text(contents->bytes + offset, MIN(member->size, VALUE_BYTES - offset));
  case HG_MEMBER_REAL:
    return g_strdup_printf("%g",
                           member->size == sizeof(float) ? (double)value.short_real : value.real);
  case HG_MEMBER_SIGNED:
    return g_strdup_printf("%" G_GINT64_FORMAT,
                           (gint64)(GUINT64_FROM_LE(value.word) << unused_bits) >> unused_bits);
  default:
    return g_strdup(HG_NUMBER(GUINT64_FROM_LE(value.word)));
  }
}

static void append_values(GString *text, const HgMachine *machine, const HgRecordedBlock *block,
                          const Contents *contents) {
  const HgType *type = hg_recording_type(hg_machine_program(machine)->recording, block->type);
  const guint64 end = MIN(block->size, VALUE_BYTES);
  const guint count = type->members->len;
  if (count == 1 && type->size == 1 &&
      g_array_index(type->members, HgMember, 0).kind == HG_MEMBER_TEXT) {
    g_autofree char *string = format_text(contents->bytes, end);
    g_string_append_printf(text, "\n%s", string);
    return;
  }
  for (guint i = 0; count && i / count * MIN(type->size, end) < end; i++) {
    const HgMember *member = &g_array_index(type->members, HgMember, i % count);
    const guint64 offset = i / count * type->size + MIN(member->offset, end);
    if (i == MAX_VALUES || offset >= end)
      break;
    g_autofree char *value = format_value(machine, contents, member, offset);
    g_autofree char *index =
        block->size > type->size || !*member->name
            ? g_strdup_printf("[%u]%s", i / count, *member->name && *member->name != '[' ? "." : "")
            : g_strdup("");
    g_string_append_printf(text, "\n%s%s = %s", index, member->name, value);
  }
  if (block->size > end || block->size / type->size * count > MAX_VALUES)
    g_string_append(text, "\n…");
}

void hg_append_recorded_block(GString *text, const HgMachine *machine, HgBlockId id) {
  const HgRecording *recording = hg_machine_program(machine)->recording;
  const guint32 number = hg_machine_block_number(machine, id);
  const HgRecordedBlock *block = hg_recording_block(recording, number);
  const HgCallSite *site = hg_recording_site(recording, block->site);
  const HgType *type = hg_recording_type(recording, block->type);
  g_autofree char *line = hg_recording_site_to_string(recording, block->site);
  g_string_append_c(text, '\n');
  /* Translators: "Allocated at line 4, in main". */
  g_string_append_printf(text, _("Allocated at %s, in %s"), line, site->function);
  if (!block->type)
    return;
  g_string_append_printf(text, "\n%s", type->name);
  if (block->size / type->size > 1)
    g_string_append_printf(text, "[%s]", HG_NUMBER(block->size / type->size));
  const guint32 step = hg_machine_steps(machine);
  const Contents contents =
      read_contents(recording, number, hg_recording_step_end(recording, step));
  if (!recording->last_followed_step || step <= recording->last_followed_step ||
      step + 1 == recording->steps->len)
    append_values(text, machine, block, &contents);
}
