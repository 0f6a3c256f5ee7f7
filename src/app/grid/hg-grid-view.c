/* Draws the grid and its legend, and animates a step. */
#include "app/grid/hg-grid-view.h"

#include <glib/gi18n.h>

#include "app/grid/hg-grid-input.h"
#include "app/hg-settings.h"
#include "app/hg-theme.h"
#include "app/widgets/hg-widgets.h"
#include "draw/hg-export.h"
#include "explain/hg-explain.h"
#include "history/hg-symbols.h"
#include "replay/hg-recording.h"

#define NARROW_WIDTH 470
/* A heap of up to so many bytes is seen whole, byte by byte. */
#define SMALL_HEAP 256

struct _HgGridView {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgPicture *picture;
  HgPicture *legend;
  GtkWidget *scrollbar;
  GtkAdjustment *rows;
  GtkWidget *tools;
  GtkWidget *hole_arrows;
  GtkWidget *zoom_tools;
  GtkMenuButton *go_to;
  GtkEditable *destination;
  HgGridViewport viewport;
  HgGridMenu menu;
  HgGridInput input;
  GArray *text_boxes; /* HgBox: the picture's labels, which the preview keeps off */
  gboolean presenting;
  struct {
    guint tick;
    gint64 start;
    double seconds;
    double progress;
  } animation;
};

G_DEFINE_FINAL_TYPE(HgGridView, hg_grid_view, GTK_TYPE_BOX)

static HgGrid make_grid(const HgGridView *self, HgCanvas *canvas, const HgGeometry *geometry) {
  return (HgGrid){canvas,
                  geometry,
                  hg_session_history(self->session),
                  g_settings_get_boolean(hg_settings(), "show-hole-list"),
                  (HgColoring)g_settings_get_enum(hg_settings(), "color-by"),
                  hg_questioner_keeps_secrets(self->models->questioner),
                  hg_selection_block(self->models->selection),
                  hg_questioner_speaks_of_whole_blocks(self->models->questioner)};
}

static void draw_grid(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  const HgGridView *self = owner;
  const HgGeometry geometry = hg_grid_viewport_geometry(&self->viewport);
  const HgGrid grid = make_grid(self, canvas, &geometry);
  canvas->text_boxes = g_array_set_size(self->text_boxes, 0);
  if (self->animation.tick)
    hg_grid_draw_transition(&grid, self->animation.progress);
  else
    hg_grid_draw(&grid);
  if (hg_block_filter_is_set(hg_selection_lit(self->models->selection)))
    hg_grid_light_blocks(&grid, hg_selection_lit(self->models->selection));
}

static void highlight_block(const HgGrid *grid, const HgHeap *heap, HgBlockId id,
                            HgHighlight highlight) {
  const HgBlock *block = hg_heap_block(heap, id);
  hg_grid_highlight(grid, (HgRange){block->start, block->size}, highlight);
}

/* Where the request that waits in the program would go, or else that of the Bytes field. Returns
 * its name, or NULL if there is nothing to show. */
static char *plan_request(const HgGridView *self, HgPlacement *plan) {
  const HgMachine *machine = hg_session_machine(self->session);
  if (self->presenting || !self->menu.edits_program ||
      hg_history_phase(hg_session_history(self->session)) ||
      hg_questioner_keeps_secrets(self->models->questioner))
    return NULL;
  const HgStatement *waiting = hg_machine_waiting_request(machine);
  const HgStatement typed = {hg_selection_request_size(self->models->selection),
                             .op = HG_OP_REQUEST, .policy = (gint8)hg_machine_policy(machine)};
  if (!hg_machine_plan(machine, waiting ? waiting : &typed, plan) ||
      !hg_heap_totals(hg_machine_heap(machine))->size)
    return NULL;
  return waiting ? hg_describe_statement(hg_machine_program(machine), hg_machine_steps(machine) + 1)
                 : g_strdup(HG_SIZE(hg_machine_unit(machine), typed.size));
}

static void draw_overlay(gpointer owner, HgCanvas *canvas, G_GNUC_UNUSED HgBox box) {
  const HgGridView *self = owner;
  const HgGeometry geometry = hg_grid_viewport_geometry(&self->viewport);
  const HgGrid grid = make_grid(self, canvas, &geometry);
  HgHeap *heap = hg_session_heap(self->session);
  if (self->input.dragged.size) {
    hg_grid_highlight(&grid, self->input.dragged, HG_HIGHLIGHT_SELECTION);
    return;
  }
  if (self->animation.tick || hg_history_phase(hg_session_history(self->session)))
    return;

  HgPlacement plan;
  g_autofree char *request = plan_request(self, &plan);
  if (request)
    hg_grid_draw_preview(&grid, plan.block, self->text_boxes);
  guint64 address = 0;
  if (self->input.hovering && hg_geometry_address(&geometry, self->input.pointer, &address))
    highlight_block(&grid, heap, hg_heap_block_at(heap, address), HG_HIGHLIGHT_HOVER);
  highlight_block(&grid, heap, hg_selection_block(self->models->selection), HG_HIGHLIGHT_SELECTION);
  const GArray *marks = hg_questioner_marks(self->models->questioner);
  if (marks || !hg_block_filter_is_set(hg_selection_lit(self->models->selection)))
    hg_grid_draw_marks(&grid, marks, self->text_boxes);
}

static void draw_legend(gpointer owner, HgCanvas *canvas, HgBox box) {
  const HgGridView *self = owner;
  const HgGeometry geometry = hg_grid_viewport_geometry(&self->viewport);
  const HgGrid grid = make_grid(self, canvas, &geometry);
  g_autofree char *request = plan_request(self, &(HgPlacement){0});
  hg_grid_draw_legend(&grid, box, request);
}

/* The menu and the keys have them all the time. */
static void show_tools(const HgGridView *self) {
  gtk_widget_set_visible(self->hole_arrows, hg_session_has_had_holes(self->session));
  if (self->viewport.zoom != HG_ZOOM_FIT ||
      hg_heap_totals(hg_session_heap(self->session))->size > SMALL_HEAP)
    gtk_widget_set_visible(self->zoom_tools, TRUE);
}

static void redraw(HgGridView *self) {
  hg_picture_invalidate(self->picture);
  hg_picture_invalidate(self->legend);
}

/* In a narrow view the legend gets a row of its own, rather than print too small to read. */
static gboolean arrange_footer(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                               G_GNUC_UNUSED gpointer data) {
  const HgGridView *self = HG_GRID_VIEW(widget);
  gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_parent(self->tools)),
                                 gtk_widget_get_width(widget) < NARROW_WIDTH
                                     ? GTK_ORIENTATION_VERTICAL
                                     : GTK_ORIENTATION_HORIZONTAL);
  return G_SOURCE_REMOVE;
}

static void on_resized(HgGridView *self) {
  gtk_widget_add_tick_callback(GTK_WIDGET(self), arrange_footer, NULL, NULL);
  if (self->models)
    hg_grid_viewport_refresh(&self->viewport);
}

HgGridViewport *hg_grid_view_viewport(HgGridView *self) {
  return &self->viewport;
}

void hg_grid_view_set_editing(HgGridView *self, gboolean edits_program) {
  self->menu.edits_program = edits_program;
}

static void go_to(HgGridView *self, guint64 address, const char *name) {
  hg_selection_set(self->models->selection,
                   hg_heap_block_at(hg_session_heap(self->session), address), name);
  hg_grid_viewport_close_in_on(&self->viewport, address);
  hg_grid_view_focus(self);
}

static void on_destination(HgGridView *self) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->destination)));
  const HgName name = hg_names_find(hg_session_names(self->session), text);
  const HgSymbol symbol =
      hg_symbols_read(hg_session_machine(self->session), (HgSymbolRow){name, HG_NONE});
  guint64 address = 0;
  gtk_menu_button_popdown(self->go_to);
  if (symbol.block)
    go_to(self, symbol.address, text);
  else if (hg_parse_size(text, &address, NULL) &&
           hg_heap_block_at(hg_session_heap(self->session), address))
    go_to(self, address, NULL);
  else
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR,
                    _("“%s” is neither an address in the heap nor a name that holds a block."),
                    text);
}

static gboolean pop_up_when_placed(GtkWidget *button, G_GNUC_UNUSED GdkFrameClock *clock,
                                   G_GNUC_UNUSED gpointer data) {
  if (gtk_widget_get_mapped(button) && !gtk_widget_get_width(button))
    return G_SOURCE_CONTINUE;
  gtk_menu_button_popup(GTK_MENU_BUTTON(button));
  return G_SOURCE_REMOVE;
}

void hg_grid_view_ask_destination(HgGridView *self) {
  gtk_widget_set_visible(self->zoom_tools, TRUE);
  gtk_widget_add_tick_callback(GTK_WIDGET(self->go_to), pop_up_when_placed, NULL, NULL);
}

void hg_grid_view_export(const HgGridView *self, const char *path, GError **error) {
  const HgGrid grid = make_grid(self, NULL, NULL);
  hg_export_grid(path, grid.history, grid.show_hole_list, grid.coloring, error);
}

void hg_grid_view_focus(HgGridView *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
}

void hg_grid_view_set_presenting(HgGridView *self, gboolean presenting, double legend_scale) {
  self->presenting = presenting;
  gtk_widget_set_visible(self->tools, !presenting);
  gtk_widget_set_size_request(GTK_WIDGET(self->legend), -1, (int)(HG_LEGEND_HEIGHT * legend_scale));
}

static gboolean animate(GtkWidget *widget, G_GNUC_UNUSED GdkFrameClock *clock,
                        G_GNUC_UNUSED gpointer data) {
  HgGridView *self = HG_GRID_VIEW(widget);
  self->animation.progress = (double)(g_get_monotonic_time() - self->animation.start) /
                             (self->animation.seconds * G_USEC_PER_SEC);
  if (self->animation.progress >= 1)
    self->animation.tick = 0;
  hg_picture_invalidate(self->picture);
  return self->animation.tick != 0;
}

static void stop_animation(HgGridView *self) {
  if (!self->animation.tick)
    return;
  gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->animation.tick);
  self->animation.tick = 0;
  hg_picture_invalidate(self->picture);
}

static void start_animation(HgGridView *self) {
  const double speed = hg_theme_animation_speed();
  const double seconds = hg_transition_length(hg_session_history(self->session));
  if (speed <= 0 || seconds <= 0 || !gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  self->animation.start = g_get_monotonic_time();
  self->animation.seconds = seconds / speed;
  self->animation.progress = 0;
  self->animation.tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), animate, NULL, NULL);
}

static void describe_selection(HgGridView *self) {
  const HgBlockId block = hg_selection_block(self->models->selection);
  g_autofree char *text =
      block ? hg_questioner_describe_block(self->models->questioner, block) : NULL;
  hg_widget_set_description(self->picture,
                            text ? text : _("The arrow keys move from block to block."));
}

static void redraw_overlay(HgGridView *self) {
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
}

static void on_request_changed(HgGridView *self) {
  redraw_overlay(self);
  hg_picture_invalidate(self->legend);
}

static void on_changed(gpointer widget, HgChange change) {
  HgGridView *self = widget;
  const HgOutcome *outcome = hg_machine_outcome(hg_session_machine(self->session));
  if (change & HG_CHANGE_REPLACED) {
    self->viewport.zoom = HG_ZOOM_FIT;
    gtk_widget_set_visible(self->zoom_tools, FALSE);
  }
  if (change & HG_CHANGE_STEP) {
    stop_animation(self);
    describe_selection(self);
    show_tools(self);
    hg_grid_menu_forget_pick(&self->menu);
    hg_grid_viewport_refresh(&self->viewport);
  }
  if (change & HG_CHANGE_FORWARD) {
    hg_grid_viewport_reveal(&self->viewport,
                            hg_outcome_has_address(outcome) ? outcome->value.block : HG_NONE);
    start_animation(self);
  }
}

static void on_selection_changed(HgGridView *self) {
  stop_animation(self);
  describe_selection(self);
  hg_grid_viewport_reveal(&self->viewport, hg_selection_block(self->models->selection));
  /* In a C program the selection has arrows. */
  if (hg_session_program(self->session)->recording &&
      !hg_program_is_command(hg_session_program(self->session)))
    redraw(self);
  else
    redraw_overlay(self);
}

static void on_lit(HgGridView *self) {
  if (hg_block_filter_is_set(hg_selection_lit(self->models->selection)))
    hg_grid_viewport_frame(&self->viewport, hg_selection_lit(self->models->selection));
  redraw(self);
}

static void on_block_chosen(HgGridView *self) {
  describe_selection(self);
  redraw_overlay(self);
}

static void on_question_changed(HgGridView *self) {
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  if (question)
    stop_animation(self);
  if (question && !hg_question_wants_number(question) && gtk_widget_get_visible(GTK_WIDGET(self)))
    hg_grid_view_focus(self);
  redraw(self);
}

void hg_grid_view_set_models(HgGridView *self, const HgModels *models) {
  self->models = models;
  self->session = models->session;
  self->viewport = (HgGridViewport){models,     self->picture,   self->legend,
                                    self->rows, self->scrollbar, HG_ZOOM_FIT};
  hg_grid_menu_init(&self->menu, models, GTK_BOX(self), self->picture);
  hg_grid_input_init(&self->input, &self->viewport, &self->menu);
  hg_picture_set_funcs(self->picture, draw_grid, draw_overlay, self);
  hg_picture_set_funcs(self->legend, draw_legend, NULL, self);
  g_signal_connect_object(hg_settings(), "changed::show-hole-list", G_CALLBACK(redraw), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(hg_settings(), "changed::color-by", G_CALLBACK(redraw), self,
                          G_CONNECT_SWAPPED);
  hg_listen(self->rows, "changed", show_tools, self);
  hg_listen(models->selection, "changed", on_selection_changed, self);
  hg_listen(models->selection, "lit", on_lit, self);
  hg_listen(models->selection, "request-changed", on_request_changed, self);
  hg_listen(models->questioner, "changed", on_question_changed, self);
  hg_listen(models->questioner, "chosen", on_block_chosen, self);
  hg_listen(models->lifetimes, "ready", gtk_widget_trigger_tooltip_query, self->picture);
  hg_session_watch(models->session, on_changed, self);
}

static void finalize(GObject *object) {
  g_array_unref(HG_GRID_VIEW(object)->text_boxes);
  hg_grid_menu_clear(&HG_GRID_VIEW(object)->menu);
  G_OBJECT_CLASS(hg_grid_view_parent_class)->finalize(object);
}

static void hg_grid_view_class_init(HgGridViewClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  g_type_ensure(HG_TYPE_PICTURE);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("grid/grid-view.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgGridView, picture);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, legend);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, scrollbar);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, rows);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, tools);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, hole_arrows);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, zoom_tools);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, go_to);
  gtk_widget_class_bind_template_child(widget_class, HgGridView, destination);
  gtk_widget_class_bind_template_callback(widget_class, on_resized);
  gtk_widget_class_bind_template_callback(widget_class, redraw);
  gtk_widget_class_bind_template_callback(widget_class, on_destination);
}

static void hg_grid_view_init(HgGridView *self) {
  self->text_boxes = g_array_new(FALSE, FALSE, sizeof(HgBox));
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_widget_set_size_request(GTK_WIDGET(self->legend), -1, HG_LEGEND_HEIGHT);
}
