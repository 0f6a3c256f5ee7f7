/* The options that override a file's set-up. */
#include "formats/hg-options.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

#include "config.h"

#define EXIT_UNREADABLE 2

static const char *started_as;

/* Not every system has /proc. */
static char *find_own_file(void) {
  char *linked = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *found = linked || !started_as ? NULL : g_find_program_in_path(started_as);
  return found ? realpath(found, NULL) : linked;
}

char *hg_options_find_uninstalled(const char *relative_path) {
  g_autofree char *program = find_own_file();
  g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
  g_autofree char *path = folder ? g_build_filename(folder, relative_path, NULL) : NULL;
  return path && g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

/* GLib would abort, with a message meant for programmers. */
static void on_fatal_error(const char *domain, GLogLevelFlags level, const char *message,
                           gpointer data) {
  if (!strstr(message, "failed to allocate")) {
    g_log_default_handler(domain, level, message, data);
    return;
  }
  fprintf(stderr, "%s: %s\n", g_get_prgname(), _("there is not enough memory for this input"));
  _Exit(EXIT_UNREADABLE);
}

static void ignore_signal(G_GNUC_UNUSED int number) {
}

void hg_options_init(const char *program) {
  /* Not to stdout, where results go. */
  g_log_writer_default_set_use_stderr(TRUE);
  /* So that a write past "ulimit -f" fails, and does not end the program. With a handler in place
   * of SIG_IGN, child processes get the default again. */
  signal(SIGXFSZ, ignore_signal);
  started_as = program;
  g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_fatal_error, NULL);
  g_autofree char *uninstalled = hg_options_find_uninstalled("po");
  setlocale(LC_ALL, "");
  /* In the C locale GLib would print every name outside ASCII as question marks. */
  if (g_strcmp0(setlocale(LC_CTYPE, NULL), "C") == 0)
    setlocale(LC_CTYPE, "C.UTF-8");
  bindtextdomain(GETTEXT_PACKAGE, uninstalled ? uninstalled : HG_LOCALE_DIR);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}

static gboolean take_override(const char *option, const char *value, gpointer data,
                              GError **error) {
  HgOverrides *overrides = data;
  gboolean ok = FALSE;
  if (strcmp(option, "--heap") == 0)
    ok = overrides->has_shape = hg_shape_parse(value, &overrides->shape, error);
  else if (strcmp(option, "--layout") == 0)
    ok = overrides->has_layout = hg_layout_parse(value, &overrides->layout, error);
  else if (strcmp(option, "--collector") == 0)
    ok = overrides->has_collecting = hg_collecting_parse(value, &overrides->collecting, error);
  else
    ok = hg_policy_parse(value, &overrides->policy, error);
  if (!ok)
    g_prefix_error(error, "%s: ", option);
  return ok;
}

static gboolean take_hex(G_GNUC_UNUSED const char *option, G_GNUC_UNUSED const char *value,
                         G_GNUC_UNUSED gpointer data, G_GNUC_UNUSED GError **error) {
  hg_show_addresses_in_hex(TRUE);
  return TRUE;
}

void hg_options_add_overrides(GOptionContext *context, HgOverrides *overrides,
                              gboolean with_policy) {
  GOptionEntry entries[] = {
      {"heap", 0, 0, G_OPTION_ARG_CALLBACK, take_override,
       N_("The heap: bytes (100, 1M), rows by columns (10x10), or grow"), N_("SIZE")},
      {"layout", 0, 0, G_OPTION_ARG_CALLBACK, take_override,
       N_("plain, tags, csapp, csapp-book, segregated or buddy, and settings "
          "such as header=8,order=lifo"),
       N_("LAYOUT")},
      {"collector", 0, 0, G_OPTION_ARG_CALLBACK, take_override,
       N_("sweep, count, compact or copy; with “,auto” it runs when there is no room"),
       N_("COLLECTOR")},
      {"hex", 0, G_OPTION_FLAG_NO_ARG, G_OPTION_ARG_CALLBACK, take_hex,
       N_("Show addresses in hexadecimal"), NULL},
      {"policy", 0, 0, G_OPTION_ARG_CALLBACK, take_override,
       N_("first, best, worst or next, for every request"), N_("POLICY")},
      G_OPTION_ENTRY_NULL};
  if (!with_policy)
    entries[4] = entries[5];
  GOptionGroup *group = g_option_group_new(NULL, NULL, NULL, overrides, NULL);
  g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
  g_option_group_add_entries(group, entries);
  g_option_context_set_main_group(context, group);
}
