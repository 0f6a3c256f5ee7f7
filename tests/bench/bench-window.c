/* From a statement or a seek to the painted frame, in the real window with a million blocks. */
#include <gtksourceview/gtksource.h>

#include "app/hg-settings.h"
#include "app/hg-theme.h"
#include "app/hg-window.h"
#include "bench.h"

#define BLOCKS 1000000
#define REPEATS 21
/* Long enough for the tables, which wait for a pause, to catch up. */
#define REST_SECONDS 0.6

static void set_flag(gboolean *flag) {
  *flag = TRUE;
}

static void wait_for_frame(HgWindow *window) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(window));
  gboolean painted = FALSE;
  const gulong handler =
      g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);
  while (!painted)
    g_main_context_iteration(NULL, TRUE);
  gdk_display_sync(gdk_display_get_default());
  g_signal_handler_disconnect(clock, handler);
}

/* Returns the longest time for which the window could not have taken input. */
static double rest(void) {
  double longest = 0;
  for (const double end = bench_seconds() + REST_SECONDS; bench_seconds() < end;) {
    const double start = bench_seconds();
    if (!g_main_context_iteration(NULL, FALSE))
      g_usleep(1000);
    longest = MAX(longest, bench_seconds() - start);
  }
  return longest;
}

static void measure(HgWindow *window, gboolean seeking, GRand *rand) {
  double times[REPEATS];
  double stalls[REPEATS];
  for (gsize i = 0; i < REPEATS; i++) {
    const double start = bench_seconds();
    if (seeking)
      hg_session_seek(hg_window_session(window), g_rand_int_range(rand, 1, BLOCKS));
    else
      hg_session_act(hg_window_session(window),
                     &(HgAction){.statement = {.op = i % 2 ? HG_OP_FREE : HG_OP_MALLOC, .size = 8},
                                 .name = "clicked"});
    wait_for_frame(window);
    times[i] = bench_seconds() - start;
    stalls[i] = rest();
  }
  bench_report(seeking ? "a seek to its frame" : "a click to its frame", times, REPEATS,
               seeking ? 100 : 50);
  printf("  then the tables catch up: median %.1f ms\n", 1e3 * bench_median(stalls, REPEATS));
}

static void on_activate(GtkApplication *application) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(BENCH_SEED);
  g_autoptr(GString) text = bench_trace(BLOCKS, FALSE, rand);
  g_auto(HgProblems) problems = {0};
  gtk_source_init();
  hg_theme_init();
  HgWindow *window = hg_window_new(application);
  gtk_window_present(GTK_WINDOW(window));
  hg_session_replace(
      hg_window_session(window),
      hg_document_open(text, hg_read_program(text, &HG_NO_OVERRIDES, &problems, NULL), NULL));
  rest();
  rest();
  measure(window, FALSE, rand);
  measure(window, TRUE, rand);
  gtk_window_destroy(GTK_WINDOW(window));
}

int main(void) {
  g_autoptr(GError) error = NULL;
  if (!hg_settings_open(&error))
    g_error("%s", error->message);
  g_settings_set_int(hg_settings(), "window-width", 1920);
  g_settings_set_int(hg_settings(), "window-height", 1080);
  g_autoptr(GtkApplication) application =
      gtk_application_new("org.heapgrid.Heapgrid", G_APPLICATION_NON_UNIQUE);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
  return g_application_run(G_APPLICATION(application), 0, NULL);
}
