/* Chooses the subcommand. */
#include <errno.h>
#include <glib/gi18n.h>

#include "cli/hg-cli.h"
#include "config.h"
#include "formats/hg-options.h"

static const struct {
  const char *name;
  const char *operands;
  const char *summary;
  HgExit (*run)(GOptionContext *context, char ***args);
} commands[] = {
    {"run", N_("FILE"), N_("Run a program or a trace; print its map, symbols and figures"),
     hg_cli_run},
    {"shell", N_("SIZE"), N_("Take statements one at a time"), hg_cli_shell},
    {"compare", N_("FILE"), N_("Run a file under each policy"), hg_cli_compare},
    {"study", "", N_("Run the simulation study"), hg_cli_study},
    {"render", N_("FILE -o OUT"),
     N_("Draw a file's heap as PNG, SVG or PDF, or all its steps as a web page"), hg_cli_render},
    {"show", N_("FILE"), N_("Print the variables and blocks at a step, with their values"),
     hg_cli_show},
    {"diagnose", N_("FILE.c…|FOLDER [-- ARGUMENT…]"),
     N_("Build and run a C or C++ program, and name its memory bugs"), hg_cli_diagnose},
    {"record", N_("-o OUT [FILE.c…|FOLDER] [-- ARGUMENT…]"),
     N_("Record the heap of a C or C++ program, or of any command"), hg_cli_record},
    {"rows", N_("FILE"), N_("Print a recording as rows of text"), hg_cli_rows},
    {"check", N_("FILE.c…|FOLDER [TRACE…]"), N_("Check your own malloc, step by step"),
     hg_cli_check},
    {"quiz", N_("[FILE]"), N_("Make questions with an answer key, as text, PDF or GIFT"),
     hg_cli_quiz},
};

static void print_usage(FILE *out) {
  fprintf(out, "%s\n\n", _("Usage: heapgrid-cli COMMAND [OPTION…]"));
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
    fprintf(out, "  %-9s %s\n", commands[i].name, _(commands[i].summary));
  fprintf(out, "\n%s\n",
          _("“heapgrid-cli COMMAND --help” lists a command's options; --version prints the "
            "version.\nExit status: 0 all went well; 1 a statement was refused, a bug was found or "
            "a trace failed; 2 bad usage, unreadable input or a failed build."));
}

static HgExit dispatch(char **argv) {
  const char *name = argv[0];
  if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, name)) {
    print_usage(stdout);
    return HG_EXIT_OK;
  }
  if (strcmp(name, "--version") == 0) {
    puts("heapgrid-cli " HG_VERSION);
    return HG_EXIT_OK;
  }
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (strcmp(name, commands[i].name) != 0)
      continue;
    g_autofree char *program = g_strconcat("heapgrid-cli ", name, NULL);
    g_set_prgname(program);
    g_autoptr(GOptionContext) context =
        g_option_context_new(*commands[i].operands ? _(commands[i].operands) : NULL);
    g_option_context_set_summary(context, _(commands[i].summary));
    g_auto(GStrv) args = g_strdupv(argv);
    return commands[i].run(context, &args);
  }
  return hg_cli_fail(_("there is no command “%s”; see “heapgrid-cli --help”"), name);
}

int main(int argc, char **argv) {
  hg_options_init(argv[0]);
  if (argc < 2) {
    print_usage(stderr);
    return HG_EXIT_USAGE;
  }
  const HgExit status = dispatch(argv + 1);
  if (fflush(stdout) != 0 || ferror(stdout))
    return (int)hg_cli_fail(_("cannot write the output: %s"), g_strerror(errno));
  return (int)status;
}
