/* heapgrid: reads the command line and opens the window. */
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <gtksourceview/gtksource.h>

#include "app/hg-settings.h"
#include "app/hg-theme.h"
#include "app/hg-window.h"
#include "base/hg-error.h"
#include "config.h"
#include "formats/hg-c-text.h"
#include "formats/hg-file.h"
#include "formats/hg-options.h"

#define EXIT_USAGE 2

static gboolean is_whole_number(const char *text) {
  return *text && strspn(text, "0123456789") == strlen(text);
}

/* As the folder of `first` sees it. */
static char *locate_beside(const char *path, const char *first) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *first_folder = g_path_get_dirname(first);
  return g_str_equal(folder, first_folder) ? g_path_get_basename(path)
                                           : hg_file_absolute_path(path, NULL);
}

static HgLoad *load_c(char **paths, const HgOverrides *overrides) {
  g_autoptr(GStrvBuilder) sources = g_strv_builder_new();
  g_autoptr(GStrvBuilder) traces = g_strv_builder_new();
  for (char **path = paths + 1; *path; path++) {
    g_autofree char *beside = locate_beside(*path, paths[0]);
    if (hg_path_is_source(*path) || hg_path_is_header(*path))
      g_strv_builder_add(sources, beside);
    else
      g_strv_builder_add(traces, *path);
  }
  HgLoad *load = hg_load_file(paths[0], overrides);
  load->other_files = g_strv_builder_end(sources);
  load->traces = g_strv_builder_end(traces);
  return load;
}

/* [ROWS COLUMNS] [FILE], or MAIN.c OTHER.c…, or ALLOCATOR.c TRACE… */
static HgLoad *parse_operands(char **operands, HgOverrides *overrides, GError **error) {
  const guint count = operands ? g_strv_length(operands) : 0;
  if (count >= 2 && hg_path_is_source(operands[0]))
    return load_c(operands, overrides);
  if (count > 3 ||
      (count >= 2 && !(is_whole_number(operands[0]) && is_whole_number(operands[1])))) {
    hg_fail(error, _("expected [ROWS COLUMNS] [FILE]; see “heapgrid --help”"));
    return NULL;
  }
  if (count >= 2) {
    const char *rows = operands[0] + strspn(operands[0], "0");
    g_autofree char *shape = *rows ? g_strconcat(rows, "x", operands[1], NULL) : g_strdup("0");
    if (!(overrides->has_shape = hg_shape_parse(shape, &overrides->shape, error)))
      return NULL;
  }
  if (count % 2 == 0)
    return hg_setup_finish(&(HgSetup){HG_DEFAULT_SHAPE, .layout = hg_layout_preset(HG_PRESET_PLAIN),
                                      .size_is_assumed = TRUE},
                           overrides, error)
               ? hg_load_empty(overrides)
               : NULL;
  HgLoad *load = hg_load_file(operands[count - 1], overrides);
  load->print_summary = TRUE;
  return load;
}

static gboolean print_version(void) {
  puts("heapgrid " HG_VERSION);
  exit(EXIT_SUCCESS);
}

static HgLoad *parse_arguments(int *argc, char ***argv, GError **error) {
  HgOverrides overrides = HG_NO_OVERRIDES;
  g_auto(GStrv) operands = NULL;
  const GOptionEntry entries[] = {{"version", 0, G_OPTION_FLAG_NO_ARG, G_OPTION_ARG_CALLBACK,
                                   print_version, N_("Print the version"), NULL},
                                  {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands,
                                   NULL, N_("[ROWS COLUMNS] [FILE]")},
                                  G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_set_summary(context,
                               _("See how a memory allocator and a garbage collector work"));
  hg_options_add_overrides(context, &overrides, TRUE);
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  return g_option_context_parse(context, argc, argv, error)
             ? parse_operands(operands, &overrides, error)
             : NULL;
}

/* A logout or a kill: keep the work, then end as the signal would have. */
static gboolean on_termination(gpointer signal_number) {
  GtkApplication *application = GTK_APPLICATION(g_application_get_default());
  for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
    if (HG_IS_WINDOW(item->data))
      hg_window_secure_work(item->data);
  }
  signal(*(const int *)signal_number, SIG_DFL);
  raise(*(const int *)signal_number);
  return G_SOURCE_REMOVE;
}

static void on_activate(GtkApplication *application, HgLoad **load) {
  static int terminations[] = {SIGTERM, SIGHUP, SIGINT};
  if (!*load)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS(terminations); i++)
    g_unix_signal_add(terminations[i], on_termination, &terminations[i]);
  gtk_source_init();
  gtk_window_set_default_icon_name(HG_APP_ID);
  hg_theme_init();
  if (hg_addresses_are_in_hex())
    g_settings_set_boolean(hg_settings(), "hex-addresses", TRUE);
  HgWindow *window = hg_window_new(application);
  hg_files_load(hg_window_files(window), g_steal_pointer(load));
  gtk_window_present(GTK_WINDOW(window));
}

static gboolean open_display(GError **error) {
  gtk_disable_setlocale();
  return gtk_init_check() ||
         hg_fail(error, _("cannot open a display. Start it from a graphical session, or use "
                          "heapgrid-cli, which needs none."));
}

int main(int argc, char **argv) {
  g_autoptr(GError) error = NULL;
  hg_options_init(argv[0]);
  g_set_prgname("heapgrid");
  g_set_application_name("Heapgrid");
  HgLoad *load = parse_arguments(&argc, &argv, &error);
  if (!load || !open_display(&error) || !hg_settings_open(&error)) {
    fprintf(stderr, "heapgrid: %s\n", error->message);
    g_clear_pointer(&load, hg_load_free);
    return EXIT_USAGE;
  }

  g_autoptr(GtkApplication) application = gtk_application_new(HG_APP_ID, G_APPLICATION_NON_UNIQUE);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), &load);
  const int status = g_application_run(G_APPLICATION(application), 0, NULL);
  hg_settings_close();
  return status;
}
