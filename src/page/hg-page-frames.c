/* Goes through the steps, and has each drawn and explained as the window would. */
#include "page/hg-page-frames.h"

#include <glib/gi18n.h>
#include <math.h>

#include "diagram/hg-diagrammer.h"
#include "draw/hg-export.h"
#include "explain/hg-explain.h"
#include "page/hg-json-text.h"
#include "page/hg-shape-book.h"
#include "values/hg-memory-program.h"

#define GRID_WIDTH 680
#define GRID_HEIGHT 470
#define MARGIN 12
#define LONGEST_TEXT ((gsize)256 << 10)
#define MOST_OUTPUT_AT_ONCE 8192

enum {
  GRID,
  DIAGRAM,
  N_PICTURES
};

typedef struct {
  const HgPage *page;
  HgHistory *history;
  HgDiagrammer *diagrammer;
  HgShapeBook *book;
  GArray *pictures[N_PICTURES]; /* of the frame before */
  gsize output_shown;
  GString *out;
} Writer;

gboolean hg_page_has_grid(const HgPage *page) {
  return !page->program->recording || page->program->recording->is_command;
}

gboolean hg_page_has_diagram(const HgPage *page) {
  return hg_program_has_diagram(page->program);
}

gboolean hg_page_lists_steps(const HgPage *page) {
  if (page->program->recording)
    return page->program->recording->is_command;
  return !page->text || page->program->is_trace ||
         strnlen(page->text, LONGEST_TEXT) == LONGEST_TEXT;
}

static void append_box(GString *out, HgBox box) {
  g_string_append_printf(out, "[%ld,%ld,%ld,%ld],", lround(box.x), lround(box.y), lround(box.width),
                         lround(box.height));
}

/* Takes the shapes. */
static void write_picture(Writer *self, guint which, HgBox bounds, HgBox focus, GArray *shapes) {
  g_string_append_c(hg_json_next(self->out), '[');
  append_box(self->out, bounds);
  append_box(self->out, focus);
  hg_write_changes(self->pictures[which], shapes, self->out);
  g_string_append_c(self->out, ']');
  g_array_unref(self->pictures[which]);
  self->pictures[which] = shapes;
}

static void draw_grid(HgCanvas *canvas, gconstpointer data) {
  HgGrid grid = *(const HgGrid *)data;
  grid.canvas = canvas;
  hg_grid_draw(&grid);
  hg_grid_draw_legend(&grid,
                      (HgBox){MARGIN, hg_box_bottom(grid.geometry->area), GRID_WIDTH - 2 * MARGIN,
                              HG_LEGEND_HEIGHT},
                      NULL);
}

static void write_grid(Writer *self) {
  const HgGeometry geometry =
      hg_grid_fit_sheet(self->history, (HgBox){0, 0, GRID_WIDTH, GRID_HEIGHT});
  const HgGrid grid = {NULL, &geometry, self->history, self->page->shows_hole_list,
                       .coloring = self->page->coloring};
  write_picture(self, GRID,
                (HgBox){0, 0, GRID_WIDTH, hg_box_bottom(geometry.area) + HG_LEGEND_HEIGHT},
                (HgBox){0}, hg_shape_book_trace(self->book, draw_grid, &grid));
}

static void draw_diagram(HgCanvas *canvas, gconstpointer data) {
  HgDiagramPicture picture = *(const HgDiagramPicture *)data;
  picture.canvas = canvas;
  hg_diagram_draw(&picture);
}

/* Returns why it is empty; NULL if it is not. */
static const char *write_diagram(Writer *self) {
  HgMachine *machine = hg_history_shown_machine(self->history);
  const gboolean is_collecting = hg_history_phase(self->history) != 0;
  if (self->diagrammer && !hg_diagrammer_serves(self->diagrammer, machine))
    g_clear_pointer(&self->diagrammer, hg_diagrammer_free);
  if (!self->diagrammer)
    self->diagrammer = hg_diagrammer_new(machine);
  const HgMemory *memory = hg_diagrammer_memory(self->diagrammer);
  g_autoptr(HgDiagram) diagram =
      hg_diagrammer_lay_out(self->diagrammer, hg_memory_step_for(machine, is_collecting),
                            (HgDiagramOptions){.keeps_secrets = is_collecting});
  const HgDiagramPicture picture = {NULL, memory, diagram, .history = self->history};
  write_picture(self, DIAGRAM, hg_box_grown(diagram->bounds, MARGIN), diagram->focus,
                hg_shape_book_trace(self->book, draw_diagram, &picture));
  if (!hg_diagram_explain_emptiness(diagram, memory))
    return NULL;
  return hg_memory_has_values_at(memory, diagram->step)
             ? hg_diagram_explain_emptiness(diagram, memory)
             : _("Values were not recorded for this step.");
}

static void write_text(const Writer *self, const char *key, const char *text) {
  if (!text || !*text)
    return;
  g_string_append_printf(hg_json_next(self->out), "\"%s\":", key);
  hg_append_json_string(self->out, text);
}

/* What has been printed since the frame before. A character that is not yet whole waits. */
static void write_output(Writer *self, guint32 step) {
  const HgRecording *recording = self->page->program->recording;
  const char *bytes = recording->output->str;
  gsize end = hg_recording_step(recording, step)->output_end;
  while (end > self->output_shown && ((guchar)bytes[end] & 0xc0) == 0x80)
    end--;
  if (end <= self->output_shown)
    return;
  const gsize start = MAX(self->output_shown, end - MIN(end, MOST_OUTPUT_AT_ONCE));
  g_autofree char *printed = g_utf8_make_valid(bytes + start, (gssize)(end - start));
  /* A terminal's colours and moves of the cursor. */
  g_autoptr(GRegex) codes =
      strchr(printed, '\033') ? g_regex_new("\033\\[[0-9;?]*[A-Za-z]", 0, 0, NULL) : NULL;
  g_autofree char *plain =
      codes ? g_regex_replace_literal(codes, printed, -1, 0, "", 0, NULL) : NULL;
  g_autofree char *text =
      g_strconcat(start > self->output_shown ? "\n…\n" : "", plain ? plain : printed, NULL);
  write_text(self, "output", text);
  self->output_shown = end;
}

/* `index` is the step's place among those of the page. */
static void write_frame(Writer *self, guint index) {
  const HgProgram *program = self->page->program;
  const guint32 step = hg_history_position(self->history);
  const guint phase = hg_history_phase(self->history);
  guint32 line = step ? hg_program_statement(program, step - 1)->line : 0;
  guint32 file =
      program->recording && step ? hg_recording_step(program->recording, step)->file - 1 : 0;
  if (hg_page_lists_steps(self->page)) {
    line = index;
    file = 0;
  }
  g_string_append_printf(hg_json_next(self->out), "\n{\"step\":%u,\"line\":%u", step, line);
  if (file)
    g_string_append_printf(self->out, ",\"file\":%u", file);
  if (phase)
    g_string_append_printf(self->out, ",\"phase\":%u", phase);
  if (hg_machine_outcome(hg_history_machine(self->history))->refusal)
    g_string_append(self->out, ",\"refused\":true");
  g_autofree char *sentence = step ? hg_explain_shown(self->history) : NULL;
  write_text(self, "says", sentence);
  if (program->recording)
    write_output(self, step);
  g_string_append(self->out, ",\"pictures\":[");
  if (hg_page_has_grid(self->page))
    write_grid(self);
  const char *emptiness = hg_page_has_diagram(self->page) ? write_diagram(self) : NULL;
  g_string_append_c(self->out, ']');
  write_text(self, "emptiness", emptiness);
  g_string_append_c(self->out, '}');
}

gboolean hg_page_write_frames(const HgPage *page, const GArray *steps, gsize most_bytes,
                              GString *out) {
  g_autoptr(HgHistory) history = hg_history_new(page->program, HG_POLICY_NONE);
  g_autoptr(HgShapeBook) book = hg_shape_book_new();
  Writer self = {page, history, .book = book, .out = out,
                 .pictures = {g_array_new(FALSE, FALSE, sizeof(guint32)),
                              g_array_new(FALSE, FALSE, sizeof(guint32))}};
  const gsize start = out->len;
  guint written = 0;
  hg_history_set_limits(history, G_MAXUINT32, 0);
  g_string_append(hg_json_next(out), "\"frames\":[");
  for (; written < steps->len && out->len - start + hg_shape_book_size(book) <= most_bytes;
       written++) {
    hg_history_seek(history, g_array_index(steps, guint32, written));
    const HgPhases *phases = hg_history_phases(history);
    const guint count = phases ? phases->phases->len : 0;
    for (guint phase = 1; phase <= count + 1; phase++) {
      hg_history_set_phase(history, phase % (count + 1));
      write_frame(&self, written);
    }
  }
  g_string_append_c(out, ']');
  hg_shape_book_write(book, out);
  g_clear_pointer(&self.diagrammer, hg_diagrammer_free);
  for (guint i = 0; i < N_PICTURES; i++)
    g_array_unref(self.pictures[i]);
  return written == steps->len;
}
