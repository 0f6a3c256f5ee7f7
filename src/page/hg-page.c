/* Puts a page together from its template, its style, its script and its data. */
#include "page/hg-page.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "document/hg-caption.h"
#include "explain/hg-explain.h"
#include "formats/hg-file.h"
#include "formats/hg-source-encoding.h"
#include "formats/hg-text.h"
#include "page/hg-json-text.h"
#include "page/hg-page-frames.h"
#include "page/hg-page-steps.h"
#include "values/hg-provenance.h"

GResource *hg_page_get_resource(void);

#define MOST_STEPS 5000
#define MOST_STEPS_WITH_GRID 1000
#define FEWEST_STEPS 4
#define MOST_BYTES ((gsize)6 << 20)
#define MOST_FINDINGS 100
#define LONGEST_CALLER 80

gboolean hg_path_is_page(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && (g_ascii_strcasecmp(dot, ".html") == 0 || g_ascii_strcasecmp(dot, ".htm") == 0);
}

static void write_member(GString *out, const char *key, const char *text) {
  g_string_append_printf(hg_json_next(out), "\"%s\":", key);
  hg_append_json_string(out, text);
}

static void write_file(GString *out, const char *name, const char *bytes) {
  g_autoptr(GString) text = g_string_new(bytes);
  hg_source_decode(text);
  hg_text_normalize_line_breaks(text);
  g_string_append_c(hg_json_next(out), '{');
  write_member(out, "name", name);
  write_member(out, "text", text->str);
  g_string_append_c(out, '}');
}

/* The first step is 0, which has no line. */
static void write_list_of_steps(const HgPage *page, const GArray *steps, GString *out) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 1; i < steps->len; i++) {
    hg_caption_append_step(text, page->program, g_array_index(steps, guint32, i));
    g_string_append_c(text, '\n');
  }
  write_file(out, page->title, text->str);
}

static void write_files(const HgPage *page, const GArray *steps, GString *out) {
  const HgRecording *recording = page->program->recording;
  g_string_append_printf(hg_json_next(out), "\"listsSteps\":%s,\"files\":[",
                         hg_page_lists_steps(page) ? "true" : "false");
  if (hg_page_lists_steps(page))
    write_list_of_steps(page, steps, out);
  else if (!recording)
    write_file(out, page->title, page->text);
  for (guint32 i = 1; recording && !recording->is_command && i < recording->files->len; i++)
    write_file(out, hg_recording_file(recording, i)->name,
               hg_recording_file(recording, i)->text->str);
  g_string_append_c(out, ']');
}

static void write_findings(const HgProgram *program, GString *out) {
  const HgRecording *recording = program->recording;
  g_string_append(hg_json_next(out), "\"findings\":[");
  g_autofree guint32 *leaders = recording ? hg_find_leading_findings(program) : NULL;
  for (guint i = 0; recording && i < MIN(recording->findings->len, MOST_FINDINGS); i++) {
    const HgFinding *finding = hg_recording_finding(recording, i);
    g_autofree char *title = hg_name_finding(recording, finding);
    g_autoptr(GPtrArray) lines =
        hg_describe_callers(recording, hg_finding_stack(recording, finding), LONGEST_CALLER);
    g_autofree char *cause =
        hg_name_finding(recording, hg_recording_finding(recording, leaders[i]));
    /* Translators: %s is like "Overflow, line 7". */
    g_ptr_array_insert(lines, 0,
                       leaders[i] == i ? hg_explain_finding(program, finding, NULL)
                                       : g_strdup_printf(_("It follows from: %s"), cause));
    g_autofree char *message = g_strjoinv("\n", (char **)lines->pdata);
    g_string_append_printf(hg_json_next(out), "{\"step\":%u", finding->step);
    write_member(out, "title", title);
    write_member(out, "message", message);
    g_string_append_c(out, '}');
  }
  g_string_append_c(out, ']');
}

static void write_verdict(const HgPage *page, const GArray *steps, GString *out) {
  const HgRecording *recording = page->program->recording;
  g_autofree char *ending =
      recording ? hg_explain_summary(recording) : hg_explain_warnings(page->program);
  g_autofree char *checks =
      recording && !recording->findings->len ? hg_explain_checks(recording) : NULL;
  g_autoptr(GString) text = g_string_new(ending);
  write_member(out, "checks", checks ? checks : "");
  if (steps->len <= hg_program_length(page->program))
    hg_say(text,
           _("The run is long, so this page has only %s of its %s steps: the first, the last, and "
             "those around its findings."),
           HG_COUNT(steps->len - 1), HG_COUNT(hg_program_length(page->program)));
  write_member(out, "verdict", text->str);
}

static void write_words(const HgPage *page, GString *out) {
  const char *const words[][2] = {
      {"first", _("First Step")},
      {"back", _("Step Back")},
      {"forward", _("Step Forward")},
      {"last", _("Last Step")},
      {"slider", _("Timeline")},
      {"source", _("Source file")},
      {"output", _("Output")},
      {"findings", _("Findings")},
      {"checks", _("What was checked")},
      {"fit", _("Zoom to Fit")},
      {"start", _("Step with the buttons, the slider or the arrow keys.")},
      /* Translators: here and in the next, the page fills in what is between braces. */
      {"position", _("Step {step} of {last}")},
      {"gap", _("Steps {from} to {to} are left out of this page.")}};
  g_string_append(hg_json_next(out), "\"words\":{");
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    write_member(out, words[i][0], words[i][1]);
  g_string_append(out, "},\"pictures\":[");
  if (hg_page_has_grid(page))
    hg_append_json_string(out, _("Grid"));
  if (hg_page_has_diagram(page))
    hg_append_json_string(hg_json_next(out), _("Diagram"));
  g_string_append_printf(
      out, "],\"hasGrid\":%s,\"openingPicture\":%d", hg_page_has_grid(page) ? "true" : "false",
      hg_page_has_grid(page) && hg_page_has_diagram(page) && page->prefers_diagram);
}

/* With fewer steps each time, until it is small enough. */
static GString *make_data(const HgPage *page) {
  for (guint32 most = hg_page_has_grid(page) ? MOST_STEPS_WITH_GRID : MOST_STEPS;; most /= 4) {
    g_autoptr(GArray) steps = hg_page_choose_steps(page, most);
    g_autoptr(GString) out = g_string_new("{");
    if (!hg_page_write_frames(page, steps, most > FEWEST_STEPS ? MOST_BYTES : G_MAXSIZE, out))
      continue;
    g_string_append_printf(out, ",\"openingStep\":%u", page->opening_step);
    write_files(page, steps, out);
    write_findings(page->program, out);
    write_verdict(page, steps, out);
    write_words(page, out);
    return g_string_append_c(g_steal_pointer(&out), '}');
  }
}

/* It ends with a zero, and lasts as long as the program. */
static const char *resource_text(const char *name) {
  g_autofree char *path = g_strconcat("/org/heapgrid/Heapgrid/page/", name, NULL);
  g_autoptr(GBytes) bytes = g_resource_lookup_data(hg_page_get_resource(), path, 0, NULL);
  return g_bytes_get_data(bytes, NULL);
}

/* The page's policy lets no other script run. */
static char *hash_script(const char *script) {
  guint8 digest[32];
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(sum, (const guchar *)script, -1);
  g_checksum_get_digest(sum, digest, &(gsize){sizeof digest});
  return g_base64_encode(digest, sizeof digest);
}

gboolean hg_page_write(const HgPage *page, const char *path, GError **error) {
  g_autoptr(GString) data = make_data(page);
  g_autofree char *valid_title = g_utf8_make_valid(page->title, -1);
  g_autofree char *title = g_markup_escape_text(valid_title, -1);
  g_autofree char *hash = hash_script(resource_text("page.js"));
  g_autofree char *needs_script =
      g_markup_escape_text(_("This page needs JavaScript to show its steps."), -1);
  /* Translators: the code of your language, as HTML has it. */
  const char *const parts[][2] = {{"LANGUAGE", C_("language code", "en")},
                                  {"TITLE", title},
                                  {"HASH", hash},
                                  {"NEEDS_SCRIPT", needs_script},
                                  {"STYLE", resource_text("page.css")},
                                  {"SCRIPT", resource_text("page.js")},
                                  {"DATA", data->str}};
  /* Every other piece of the template is a name. What is put in is not looked at again. */
  g_auto(GStrv) pieces = g_strsplit(resource_text("page.html"), "@", -1);
  g_autoptr(GString) html = g_string_new(NULL);
  for (guint i = 0; pieces[i]; i++) {
    const char *piece = pieces[i];
    for (gsize k = 0; i % 2 && k < G_N_ELEMENTS(parts); k++)
      piece = g_str_equal(pieces[i], parts[k][0]) ? parts[k][1] : piece;
    g_string_append(html, piece);
  }
  return hg_file_write(path, html, error);
}
