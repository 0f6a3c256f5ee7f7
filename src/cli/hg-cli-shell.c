/* The contiguous-allocation exercise. Its replies are matched by graders, so they are fixed. */
#include <errno.h>
#include <glib/gi18n.h>
#include <unistd.h>

#include "cli/hg-cli.h"
#include "explain/hg-explain.h"
#include "formats/hg-c-text.h"
#include "formats/hg-line-parser.h"
#include "formats/hg-options.h"
#include "formats/hg-problems.h"
#include "formats/hg-summary.h"
#include "formats/hg-text.h"
#include "formats/hg-untangle.h"

/* Still over the limit when decoding has shrunk every character to one byte. */
#define MAX_LINE_KEPT (4 * HG_MAX_LINE_LENGTH)

typedef struct {
  HgProgram *program;
  HgMachine *machine;
  guint32 lines;
  gboolean wide; /* the input is UTF-16 */
  gboolean after_return;
  gboolean in_comment;
  gboolean done;
  HgExit status;
} Shell;

static void print_help(void) {
  puts(_("RQ P1 200 F      give P1 200 bytes by first (F), best (B), worst (W) or next (N) fit\n"
         "RL P1            release all of P1's blocks\n"
         "C                compact\n"
         "STAT             list the blocks\n"
         "X                exit\n"
         "Any other statement works too:\n"
         "  x = malloc(5)   x = malloc(5) at 40   realloc(x, 7)   free(x)   x = null\n"
         "  y = x   x.next = y   release(20, 10)   gc()   policy best"));
}

static void execute(Shell *shell, HgStatement *statement) {
  if (statement->op == HG_OP_ASSIGN && !statement->source.field &&
      !hg_variable(hg_machine_pointers(shell->machine), statement->source.name)->declared &&
      hg_name_may_mean_null(hg_names_text(shell->program->names, statement->source.name)))
    statement->op = HG_OP_NULL;
  g_array_append_vals(shell->program->statements, statement, 1);
  const HgOutcome *outcome = hg_machine_step(shell->machine);
  const gboolean fixed_reply = statement->op == HG_OP_REQUEST || statement->op == HG_OP_FREE ||
                               statement->op == HG_OP_COMPACT;
  if (statement->op == HG_OP_REQUEST)
    puts(outcome->refusal ? "Memory Allocation Failed" : "Memory Allocation Granted");
  g_autofree char *owner = hg_place_to_string(shell->program->names, statement->target);
  if (statement->op == HG_OP_FREE)
    printf("Released %u blocks of memory of %s\n", outcome->blocks, owner);
  if (fixed_reply && !outcome->refusal)
    return;
  g_autofree char *explanation = hg_explain_step(shell->machine);
  fflush(stdout);
  fprintf(outcome->refusal ? stderr : stdout, "%s\n", explanation);
  if (outcome->refusal)
    shell->status = MAX(shell->status, HG_EXIT_REFUSED);
}

static void report(Shell *shell, HgProblems *problems) {
  g_autofree char *text = hg_problems_report(problems, "<stdin>");
  fflush(stdout);
  fputs(text, stderr);
  hg_problems_clear(problems);
  shell->status = MAX(shell->status, HG_EXIT_REFUSED);
}

static void take_statement(Shell *shell, HgScanner *scanner) {
  HgLine line;
  if (!hg_parse_line(scanner, shell->program->names, &line))
    return;
  if (line.kind == HG_LINE_STATEMENT) {
    execute(shell, &line.statement);
  } else if (line.kind == HG_LINE_STAT) {
    hg_summary_print_map(stdout, shell->machine);
  } else if (line.kind == HG_LINE_QUIT) {
    shell->done = TRUE;
  } else if (line.kind != HG_LINE_BLANK &&
             (line.kind != HG_LINE_HEAP || line.shape.size != shell->program->setup.shape.size)) {
    scanner->at = scanner->start;
    hg_scanner_fail(scanner, _("expected a statement: the shell is set up on the command line"));
  }
}

static void take_line(Shell *shell, HgScanner *scanner) {
  HgScanner ahead = *scanner;
  if ((hg_scanner_keyword(&ahead, "help") || hg_scanner_accept(&ahead, "?")) &&
      hg_scanner_at_end(&ahead)) {
    print_help();
    return;
  }
  while (!shell->done && !scanner->complaint && !hg_scanner_at_end(scanner))
    take_statement(shell, scanner);
}

/* Carries an open block comment over from one text to the next. */
static GString *blank_comments(Shell *shell, GString *text) {
  guint32 unclosed_line = 0;
  g_string_prepend(text, shell->in_comment ? "/* " : "");
  GString *code = hg_blank_block_comments(text->str, text->len, &unclosed_line);
  shell->in_comment = unclosed_line != 0;
  return code;
}

static void take_text(Shell *shell, GString *text) {
  HgProblems problems = {0};
  g_autoptr(GError) error = NULL;
  if (!hg_text_decode(text, &error)) {
    hg_problems_add(&problems, ++shell->lines, error->message);
    report(shell, &problems);
    return;
  }
  g_autoptr(GString) code = blank_comments(shell, text);
  for (HgScanner scanner = hg_scanner_new(code->str, code->len);
       !shell->done && hg_scanner_next_line(&scanner);) {
    HgScanner numbered = scanner;
    numbered.line = ++shell->lines;
    if ((gsize)(scanner.end - scanner.start) > HG_MAX_LINE_LENGTH)
      hg_problems_add(&problems, numbered.line, _("the line is longer than the limit of 64 KiB"));
    else
      take_line(shell, &numbered);
    if (numbered.complaint)
      hg_problems_take(&problems, &numbered);
    if (problems.count && hg_text_looks_like_c(scanner.start, (gsize)(scanner.end - scanner.start)))
      hg_problems_blame_c(&problems);
    if (problems.count)
      report(shell, &problems);
  }
}

/* By the first two bytes: a byte-order mark, or an ASCII character beside a zero. */
static gboolean starts_wide(const GString *text) {
  return text->len == 2 && (!text->str[0] != !text->str[1] || g_str_equal(text->str, "\xff\xfe") ||
                            g_str_equal(text->str, "\xfe\xff"));
}

/* Whether input that opens with a line end goes on as UTF-16. A terminal is not waited for. */
static gboolean zero_follows(const Shell *shell, const GString *text) {
  return shell->lines == 0 && text->len == 1 && !isatty(STDIN_FILENO) &&
         ungetc(getchar(), stdin) == '\0';
}

/* A line; but all that is left once the input shows itself to be UTF-16, which no one types. */
static gboolean read_input(Shell *shell, GString *text) {
  g_string_truncate(text, 0);
  gsize length = 0;
  for (int c = 0; (c = getchar_unlocked()) != EOF;) {
    const gboolean ends_crlf = shell->after_return && c == '\n';
    shell->after_return = !shell->wide && c == '\r';
    if (ends_crlf)
      continue;
    if (++length == HG_MAX_FILE_SIZE) {
      shell->status = hg_cli_fail(_("the file is larger than the limit of 256 MiB"));
      return FALSE;
    }
    if (shell->wide || text->len < MAX_LINE_KEPT)
      g_string_append_c(text, (char)c);
    shell->wide = shell->wide || (shell->lines == 0 && starts_wide(text));
    if ((c == '\n' || c == '\r') && !shell->wide && !zero_follows(shell, text))
      break;
  }
  if (ferror(stdin))
    shell->status = hg_cli_fail("<stdin>: %s", g_strerror(errno));
  return text->len > 0 && !ferror(stdin);
}

static void converse(Shell *shell) {
  const gboolean interactive = isatty(STDIN_FILENO);
  g_autoptr(GString) text = g_string_new(NULL);
  while (!shell->done) {
    if (interactive)
      fputs("allocator> ", stdout);
    fflush(stdout);
    if (!read_input(shell, text))
      break;
    take_text(shell, text);
  }
  if (interactive && !shell->done)
    putchar('\n');
}

HgExit hg_cli_shell(GOptionContext *context, char ***args) {
  HgOverrides overrides = HG_NO_OVERRIDES;
  hg_options_add_overrides(context, &overrides, TRUE);
  if (!hg_cli_parse(context, (const GOptionEntry[]){G_OPTION_ENTRY_NULL}, args, 0, 1))
    return HG_EXIT_USAGE;
  const char *size = (*args)[1];
  if (!size && !overrides.has_shape)
    return hg_cli_fail(_("the shell needs a heap size, as in “heapgrid-cli shell 1M”"));

  g_autoptr(HgProgram) program = hg_program_new();
  g_autoptr(GError) error = NULL;
  if ((size && !hg_shape_parse(size, &program->setup.shape, &error)) ||
      !hg_setup_finish(&program->setup, &overrides, &error))
    return hg_cli_fail("%s", error->message);
  g_autoptr(HgMachine) machine = hg_machine_new(program, HG_POLICY_NONE);
  Shell shell = {program, .machine = machine};
  converse(&shell);
  return shell.status;
}
