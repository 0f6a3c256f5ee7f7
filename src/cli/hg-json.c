/* Prints steps, blocks and figures as JSON. */
#include "cli/hg-json.h"

#include <stdio.h>

#include "explain/hg-explain.h"
#include "history/hg-symbols.h"
#include "replay/hg-recording.h"
#include "values/hg-provenance.h"

void hg_json_string(const char *text) {
  putchar('"');
  for (; *text; text++) {
    if (*text == '"' || *text == '\\')
      putchar('\\');
    if ((guchar)*text < ' ')
      printf("\\u%04x", (guint)*text);
    else
      putchar(*text);
  }
  putchar('"');
}

void hg_json_bytes(const char *bytes, gssize length) {
  g_autofree char *text = g_utf8_make_valid(bytes, length);
  hg_json_string(text);
}

void hg_json_real(double value) {
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  fputs(g_ascii_formatd(buffer, sizeof buffer, "%.6f", value), stdout);
}

static void member(const char *key, guint64 value) {
  printf(", \"%s\": %s", key, HG_NUMBER(value));
}

void hg_json_stats(const HgFigures *figures) {
  printf("\"stats\": {\"requested\": %s", HG_NUMBER(figures->requested));
  member("free", figures->free);
  member("holes", figures->holes);
  member("largest_hole", figures->largest_hole);
  member("peak_requested", figures->peak_requested);
  member("footprint", figures->footprint);
  member("used", figures->used);
  member("used_blocks", figures->used_blocks);
  member("garbage", figures->garbage);
  member("overhead", figures->overhead);
  member("padding", figures->padding);
  member("examined", figures->examined);
  member("refusals", figures->refusals);
  member("collections", figures->collections);
  member("visited", figures->visited);
  member("moved", figures->moved);
  fputs(", \"fragmentation\": ", stdout);
  hg_json_real(figures->fragmentation);
  fputs(", \"utilization\": ", stdout);
  hg_json_real(figures->utilization);
  fputs(", \"waste\": ", stdout);
  hg_json_real(figures->waste);
  putchar('}');
}

static void print_blocks(const HgPointers *pointers) {
  const HgHeap *heap = pointers->heap;
  static const char *const states[] = {"free", "used", "garbage", "reserve"};
  const HgLayout *layout = hg_heap_layout(heap);
  fputs("\"blocks\": [", stdout);
  for (HgBlockId id = hg_heap_first(heap); id; id = hg_heap_block(heap, id)->next) {
    const HgBlock *block = hg_heap_block(heap, id);
    printf("%s\n  {\"start\": %s, \"size\": %s, \"state\": \"%s\"", block->prev ? "," : "",
           HG_NUMBER(block->start), HG_NUMBER(block->size), states[block->state]);
    if (pointers->orphans && hg_state_is_allocated(block->state))
      member("count", hg_pointers_count(pointers, id));
    if (layout->header + layout->footer && block->state != HG_BLOCK_RESERVE)
      printf(", \"tag\": \"%s\"", HG_TAG(layout, hg_heap_tag(heap, id)));
    putchar('}');
  }
  fputs("],\n ", stdout);
}

static void print_symbols(HgMachine *machine) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  hg_symbols_list(machine, HG_SYMBOLS_BY_BYTES_OF_NAME, rows);
  fputs("\"symbols\": [", stdout);
  for (guint i = 0; i < rows->len; i++) {
    const HgSymbol symbol = hg_symbols_read(machine, g_array_index(rows, HgSymbolRow, i));
    printf("%s\n  {\"name\": ", i ? "," : "");
    hg_json_string(symbol.name);
    printf(", \"state\": \"%s\"", hg_symbol_state_name(symbol.state));
    if (symbol.state == HG_SYMBOL_LIVE) {
      member("address", symbol.address);
      member("size", symbol.size);
    }
    putchar('}');
  }
  fputs("],\n ", stdout);
}

static void print_place(const HgCallSite *place) {
  fputs("\"function\": ", stdout);
  hg_json_string(place->function);
  fputs(", \"file\": ", stdout);
  hg_json_string(place->file);
  member("line", place->line);
}

/* A recording without stacks knows just the site. */
static void print_stack(const HgRecording *recording, const HgRecordedBlock *block) {
  fputs(", \"stack\": [{", stdout);
  if (!block->stack)
    print_place(hg_recording_site(recording, block->site));
  for (guint32 stack = block->stack; stack; stack = hg_recording_stack(recording, stack)->caller) {
    fputs(stack == block->stack ? "" : "}, {", stdout);
    print_place(hg_recording_frame(recording, hg_recording_stack(recording, stack)->frame));
  }
  fputs("}]", stdout);
}

static void print_findings(const HgProgram *program) {
  const HgRecording *recording = program->recording;
  printf("\"complete\": %s,\n ", hg_recording_is_complete(recording) ? "true" : "false");
  g_autofree guint32 *leaders = hg_find_leading_findings(program);
  fputs("\"findings\": [", stdout);
  for (guint i = 0; i < recording->findings->len; i++) {
    const HgFinding *finding = hg_recording_finding(recording, i);
    const guint32 block = hg_finding_block(program, finding);
    printf("%s\n  {\"kind\": \"%s\"", i ? "," : "", hg_finding_code(finding->kind));
    if (hg_finding_line(recording, finding)) {
      member("line", hg_finding_line(recording, finding));
      fputs(", \"file\": ", stdout);
      hg_json_string(
          hg_recording_file(recording, hg_recording_step(recording, finding->step)->file)->name);
    }
    member("step", finding->step);
    if (leaders[i] != i)
      member("follows", leaders[i]);
    if (block)
      member("allocated",
             hg_recording_site(recording, hg_recording_block(recording, block)->site)->line);
    if (finding->kind == HG_FINDING_LEAK) {
      member("bytes", finding->bytes);
      member("blocks", finding->blocks);
      if (recording->is_command)
        print_stack(recording, hg_recording_block(recording, block));
    }
    g_autofree char *message = hg_explain_finding(program, finding, NULL);
    fputs(", \"message\": ", stdout);
    hg_json_string(message);
    putchar('}');
  }
  fputs("],\n ", stdout);
}

static void print_sites(const GArray *sites) {
  fputs("\"sites\": [", stdout);
  for (guint i = 1; i < sites->len; i++) {
    const HgCallSite *site = hg_site(sites, i);
    printf("%s\n  {", i > 1 ? "," : "");
    print_place(site);
    member("calls", site->usage.calls);
    member("bytes", site->usage.bytes);
    member("never_freed", site->usage.never_freed);
    member("at_peak", site->usage.at_peak);
    putchar('}');
  }
  fputs("],\n ", stdout);
}

/* What is the program's own, and not the replay's, is given for the whole run. */
static void tell_of_whole_run(const HgRecording *recording, HgFigures *figures) {
  printf("\"replayed\": {\"calls\": %u, \"of\": %u},\n ", recording->replayed_calls,
         recording->calls);
  figures->peak_requested = recording->peak.most;
  figures->requested = recording->peak.live;
  figures->used_blocks = recording->live_blocks;
  figures->garbage = 0;
  for (guint i = 0; i < recording->findings->len; i++)
    figures->garbage += hg_recording_finding(recording, i)->bytes;
}

void hg_json_state(HgMachine *machine) {
  HgFigures figures = hg_machine_figures(machine);
  g_autofree char *layout = hg_layout_to_string(hg_heap_layout(hg_machine_heap(machine)));
  printf("\"heap\": %s, \"policy\": \"%s\", \"layout\": \"%s\",\n ", HG_NUMBER(figures.size),
         hg_policy_name(hg_machine_policy(machine)), layout);
  print_blocks(hg_machine_pointers(machine));
  print_symbols(machine);
  const HgProgram *program = hg_machine_program(machine);
  if (program->recording)
    print_findings(program);
  if (program->recording || hg_program_has_sites(program))
    print_sites(program->sites);
  if (program->recording && hg_recording_is_replayed_in_part(program->recording))
    tell_of_whole_run(program->recording, &figures);
  hg_json_stats(&figures);
}

void hg_json_step(HgMachine *machine) {
  const HgOutcome *outcome = hg_machine_outcome(machine);
  printf("{\"line\": %u, \"ok\": %s", hg_machine_statement(machine)->line,
         outcome->refusal ? "false" : "true");
  if (outcome->refusal)
    printf(", \"error\": \"%s\"", hg_refusal_code(outcome->refusal));
  const HgHeap *heap = hg_machine_heap(machine);
  /* A block that was placed may have been freed again by its count. */
  const guint64 start = outcome->placement.block.size
                            ? outcome->placement.block.start
                            : hg_heap_block(heap, outcome->value.block)->start;
  if (hg_outcome_has_address(outcome))
    member("address", start + hg_heap_layout(heap)->header);
  if (hg_outcome_has_address(outcome) && hg_machine_program(machine)->setup.regions.count)
    member("region", hg_heap_region_at(heap, start));
  if (outcome->effect != HG_EFFECT_COLLECTED && (outcome->has_collected || outcome->cascade.freed))
    member("collected", outcome->collection.bytes + outcome->cascade.bytes);
  if (outcome->effect == HG_EFFECT_COLLECTED || outcome->effect == HG_EFFECT_COMPACTED)
    member("bytes", outcome->bytes);
  member("examined", outcome->placement.search.examined);
  putchar('}');
}
