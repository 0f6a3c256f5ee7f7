/* heapgrid-cli quiz. */
#include <glib/gi18n.h>

#include "cli/hg-cli.h"
#include "cli/hg-json.h"
#include "draw/hg-worksheet.h"

typedef struct {
  char *topic;
  char *seed;
  char *count;
  char *output;
  gboolean json;
} Options;

static void clear_options(Options *options) {
  g_free(options->topic);
  g_free(options->seed);
  g_free(options->count);
  g_free(options->output);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static void print_json(const GPtrArray *quiz) {
  for (guint i = 0; i < quiz->len; i++) {
    const HgQuizItem *item = quiz->pdata[i];
    g_autofree char *text = hg_quiz_item_text(item);
    fputs(i ? ",\n {\"program\": " : "[{\"program\": ", stdout);
    hg_json_string(item->scenario->text->str);
    fputs(", \"question\": ", stdout);
    hg_json_string(text);
    printf(", \"answer\": %s, \"explanation\": ", HG_NUMBER(item->answer));
    hg_json_string(item->explanation);
    putchar('}');
  }
  puts("]");
}

static void print_text(const GPtrArray *quiz, const char *title) {
  printf("%s\n\n", title);
  for (guint i = 0; i < quiz->len; i++) {
    const HgQuizItem *item = quiz->pdata[i];
    printf("%u. %s\n   %s\n   %s\n\n", i + 1, item->rules, item->heap, item->question);
  }
  printf("%s\n\n", _("Answer Key"));
  for (guint i = 0; i < quiz->len; i++) {
    const HgQuizItem *item = quiz->pdata[i];
    printf("%u. %s\n   %s\n", i + 1, HG_NUMBER(item->answer), item->explanation);
  }
}

static HgExit deliver(const Options *options, const GPtrArray *quiz, const char *title) {
  g_autoptr(GError) error = NULL;
  if (options->output && !hg_worksheet_write(options->output, quiz, title, &error))
    return hg_cli_fail("%s: %s", options->output, error->message);
  if (options->json)
    print_json(quiz);
  else if (!options->output)
    print_text(quiz, title);
  return HG_EXIT_OK;
}

static HgExit quiz_program(const Options *options, const char *path, guint count) {
  if (options->topic || options->seed)
    return hg_cli_fail(_("a file's questions have no topic and no seed"));
  if (options->output && hg_cli_is_same_file(path, options->output))
    return hg_cli_fail(_("the quiz would overwrite %s"), path);
  g_autoptr(HgProgram) program = hg_cli_load(path, &HG_NO_OVERRIDES);
  if (!program)
    return HG_EXIT_USAGE;
  g_autoptr(GPtrArray) quiz = hg_quiz_from_program(program, count);
  g_autofree char *title = g_filename_display_basename(path);
  return quiz->len
             ? deliver(options, quiz, title)
             : hg_cli_fail(
                   _("%s has no request or collection to ask about, on a heap of 2 to 40 blocks"),
                   title);
}

HgExit hg_cli_quiz(GOptionContext *context, char ***args) {
  g_auto(Options) options = {0};
  const GOptionEntry entries[] = {
      {"topic", 0, 0, G_OPTION_ARG_STRING, &options.topic,
       N_("fits, tags, buddy or gc; otherwise they take turns"), N_("TOPIC")},
      {"seed", 0, 0, G_OPTION_ARG_STRING, &options.seed,
       N_("Each seed gives questions of its own, always the same"), "N"},
      {"count", 0, 0, G_OPTION_ARG_STRING, &options.count, N_("How many questions"), "N"},
      {"json", 0, 0, G_OPTION_ARG_NONE, &options.json, N_("Print JSON"), NULL},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output,
       N_("The worksheet to write: a .pdf, or a .gift for Moodle"), N_("OUT")},
      G_OPTION_ENTRY_NULL};
  if (!hg_cli_parse(context, entries, args, 0, 1))
    return HG_EXIT_USAGE;
  guint64 seed = 1;
  guint64 count = HG_QUIZ_COUNT;
  HgTopic topic = 0;
  while (topic < HG_N_TOPICS && g_strcmp0(options.topic, hg_topic_name(topic)) != 0)
    topic++;
  if (options.topic && topic == HG_N_TOPICS)
    return hg_cli_fail(_("--topic must be fits, tags, buddy or gc"));
  if (options.seed && !g_ascii_string_to_unsigned(options.seed, 10, 0, G_MAXUINT32, &seed, NULL))
    return hg_cli_fail(_("--seed must be from 0 to %u"), G_MAXUINT32);
  if (options.count &&
      !g_ascii_string_to_unsigned(options.count, 10, 1, HG_MAX_QUIZ_COUNT, &count, NULL))
    return hg_cli_fail(_("--count must be from 1 to %u"), HG_MAX_QUIZ_COUNT);
  if ((*args)[1])
    return quiz_program(&options, (*args)[1], (guint)count);
  g_autoptr(GPtrArray) quiz = hg_quiz_new(topic, (guint32)seed, (guint)count);
  g_autofree char *title = hg_worksheet_title(topic, (guint32)seed);
  return deliver(&options, quiz, title);
}
