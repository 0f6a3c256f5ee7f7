/* Turns clicks, drags and keys into selections, answers and statements. */
#include "app/grid/hg-grid-input.h"

#include <math.h>

#include "explain/hg-explain.h"

#define DRAG_THRESHOLD 12

static HgBlockId block_under(const HgGridInput *self, HgPoint point, guint64 *address) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self->viewport);
  HgHeap *heap = hg_session_heap(self->session);
  if (!hg_geometry_address(&geometry, point, address)) {
    const HgBlockId leaf = hg_grid_leaf_at(
        &(HgGrid){.geometry = &geometry, .history = hg_session_history(self->session)}, point);
    *address = hg_heap_block(heap, leaf)->start;
    return leaf;
  }
  /* A block thinner than a pixel is drawn two wide, and should be as easy to hit. */
  const HgBlockId id = hg_heap_block_at(heap, *address);
  const HgBlock *block = hg_heap_block(heap, id);
  const guint64 slack = (guint64)(2 * (double)geometry.cell_bytes / geometry.cell_width);
  return block->state == HG_BLOCK_FREE && block->prev && *address - block->start < slack
             ? block->prev
             : id;
}

static gboolean on_tooltip(HgGridInput *self, int x, int y, gboolean keyboard,
                           GtkTooltip *tooltip) {
  guint64 address = 0;
  const HgBlockId block = keyboard ? hg_selection_block(self->models->selection)
                                   : block_under(self, (HgPoint){x, y}, &address);
  if (!block || self->dragged.size || hg_history_phase(hg_session_history(self->session)) ||
      gtk_widget_get_visible(GTK_WIDGET(self->menu->popover)))
    return FALSE;
  const HgLifetime *lifetime = hg_grid_menu_lifetime_of(self->menu, block);
  g_autofree char *facts = hg_questioner_describe_block(self->models->questioner, block);
  g_autofree char *steps = lifetime ? hg_explain_lifetime(hg_session_program(self->session),
                                                          lifetime->born, lifetime->died)
                                    : NULL;
  g_autofree char *word =
      keyboard ? NULL : hg_explain_word(hg_session_machine(self->session), address);
  g_autofree char *text = g_strjoin("\n", facts, word ? word : steps, NULL);
  gtk_tooltip_set_text(tooltip, text);
  gtk_tooltip_set_tip_area(tooltip, &(GdkRectangle){x - 8, y - 8, 16, 16});
  return TRUE;
}

/* The motion that leaves a tooltip's area hides it and asks for no other, so ask a frame later. */
static gboolean renew_tooltip(GtkWidget *picture, G_GNUC_UNUSED GdkFrameClock *clock,
                              G_GNUC_UNUSED gpointer data) {
  gtk_widget_trigger_tooltip_query(picture);
  return G_SOURCE_REMOVE;
}

static void on_motion(HgGridInput *self, double x, double y) {
  guint64 address = 0;
  const HgBlockId before = self->hovering ? block_under(self, self->pointer, &address) : HG_NONE;
  self->hovering = TRUE;
  self->pointer = (HgPoint){x, y};
  gtk_widget_add_tick_callback(GTK_WIDGET(self->picture), renew_tooltip, NULL, NULL);
  if (block_under(self, self->pointer, &address) != before)
    gtk_widget_queue_draw(GTK_WIDGET(self->picture));
}

static void on_leave(HgGridInput *self) {
  self->hovering = FALSE;
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
}

static gboolean on_scroll(HgGridInput *self, G_GNUC_UNUSED double dx, double dy,
                          GtkEventControllerScroll *controller) {
  if (gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_SURFACE)
    dy /= 40;
  if (!(gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller)) &
        GDK_CONTROL_MASK)) {
    const double rows = MAX(gtk_adjustment_get_page_size(self->viewport->rows) / 8, 1);
    gtk_adjustment_set_value(self->viewport->rows,
                             gtk_adjustment_get_value(self->viewport->rows) + dy * rows);
    return TRUE;
  }
  self->wheel += dy;
  if (fabs(self->wheel) >= 1) {
    hg_grid_viewport_zoom_at(self->viewport, self->wheel < 0 ? 1 : -1, self->pointer);
    self->wheel = 0;
  }
  return TRUE;
}

/* What is clicked on must be the heap that the click will act on. */
static void finish_collection(const HgGridInput *self) {
  if (hg_history_phase(hg_session_history(self->session)))
    hg_session_seek_by(self->session, 0);
}

static void on_drag_begin(HgGridInput *self, double x, double y) {
  finish_collection(self);
  const HgBlockId block = block_under(self, (HgPoint){x, y}, &self->drag_anchor);
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
  self->drag_began =
      block && !self->menu->pick_name && hg_questioner_allows_clicks(self->models->questioner) &&
      self->menu->edits_program && hg_heap_cuts_anywhere(hg_session_heap(self->session));
  if (hg_questioner_question(self->models->questioner))
    hg_questioner_choose(self->models->questioner, block);
  else if (self->menu->pick_name)
    hg_grid_menu_finish_pick(self->menu, block);
  else
    hg_selection_set(self->models->selection, block, NULL);
}

static HgPoint drag_point(GtkGestureDrag *gesture, double dx, double dy) {
  HgPoint start = {0, 0};
  gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y);
  return (HgPoint){start.x + dx, start.y + dy};
}

static void on_drag_update(HgGridInput *self, double dx, double dy, GtkGestureDrag *gesture) {
  if (!self->drag_began || (!self->dragged.size && hypot(dx, dy) < DRAG_THRESHOLD))
    return;
  const HgGeometry geometry = hg_grid_viewport_geometry(self->viewport);
  const HgRange heap = geometry.extent.heap;
  const guint64 align = hg_heap_layout(hg_session_heap(self->session))->align;
  const guint64 unit = (geometry.cell_bytes + align - 1) / align * align;
  guint64 address = 0;
  hg_geometry_address(&geometry, drag_point(gesture, dx, dy), &address);
  /* Cells are counted from the start of the region in which the drag began. */
  const HgRegions *apart = &geometry.extent.apart;
  const guint32 region = hg_region_at(apart, self->drag_anchor - heap.start);
  const HgRange within = apart->count ? (HgRange){heap.start + hg_region_start(apart, region),
                                                  hg_region_size(apart, region)}
                                      : heap;
  address = CLAMP(address, within.start, within.start + within.size - 1);
  const guint64 from = (MIN(address, self->drag_anchor) - within.start) / unit * unit;
  const guint64 to = ((MAX(address, self->drag_anchor) - within.start) / unit + 1) * unit;
  self->dragged = (HgRange){within.start + from, MIN(to, within.size) - from};
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
}

static void on_drag_end(HgGridInput *self, double dx, double dy, GtkGestureDrag *gesture) {
  HgHeap *heap = hg_session_heap(self->session);
  const HgRange range = self->dragged;
  if (!self->drag_began || range.size == 0)
    return;
  guint64 used = 0;
  guint64 garbage = 0;
  hg_heap_occupancy(heap, range.start, range.size, 1, &used, &garbage);
  if (used) {
    hg_grid_menu_offer_release(self->menu, range, drag_point(gesture, dx, dy));
    return;
  }
  const guint64 tags = hg_layout_overhead(hg_heap_layout(heap));
  self->dragged.size = 0;
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
  hg_session_act(self->session,
                 &(HgAction){.statement = {.op = HG_OP_MALLOC_AT,
                                           .size = MAX(range.size, tags + 1) - tags,
                                           .address = range.start},
                             .name = hg_selection_request_name(self->models->selection)});
}

static void on_secondary_click(HgGridInput *self, G_GNUC_UNUSED int count, double x, double y) {
  finish_collection(self);
  guint64 address = 0;
  const HgBlockId block = block_under(self, (HgPoint){x, y}, &address);
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
  hg_selection_set(self->models->selection, block, NULL);
  if (block && hg_questioner_allows_clicks(self->models->questioner))
    hg_grid_menu_show(self->menu, address, (HgPoint){x, y});
}

/* The block that an arrow key, Home or End leads to. */
static HgBlockId neighbour(const HgGridInput *self, HgBlockId from, guint key) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self->viewport);
  const HgRange all = geometry.extent.heap;
  HgHeap *heap = hg_session_heap(self->session);
  const HgBlock *block = hg_heap_block(heap, from);
  if (key == GDK_KEY_Home || key == GDK_KEY_End)
    return hg_heap_block_at(heap, key == GDK_KEY_Home ? all.start : all.start + all.size - 1);
  if (!from)
    return hg_heap_block_at(heap, hg_geometry_visible(&geometry).start);
  if (key == GDK_KEY_Left || key == GDK_KEY_Right)
    return key == GDK_KEY_Left ? block->prev : block->next;
  const HgRegions *apart = &geometry.extent.apart;
  const guint32 region =
      hg_region_at(apart, block->start - all.start) + (key == GDK_KEY_Up ? -1U : 1);
  if (apart->count)
    return region < apart->count
               ? hg_heap_block_at(heap, all.start + hg_region_start(apart, region))
               : HG_NONE;
  if (key == GDK_KEY_Up)
    return hg_heap_block_at(heap, block->start - geometry.row_bytes);
  const guint64 rows = (block->size + geometry.row_bytes - 1) / geometry.row_bytes;
  return hg_heap_block_at(heap, block->start + rows * geometry.row_bytes);
}

static void show_menu_by_key(HgGridInput *self, HgBlockId block) {
  const HgGeometry geometry = hg_grid_viewport_geometry(self->viewport);
  const guint64 start = hg_heap_block(hg_session_heap(self->session), block)->start;
  const HgPoint corner = hg_geometry_point(&geometry, start);
  if (block)
    hg_grid_menu_show(self->menu, start,
                      (HgPoint){corner.x + 8, corner.y + geometry.row_height / 2});
}

/* Space chooses the selected block. Enter gives the answer, which for a request is that block. */
static gboolean answer_by_key(HgGridInput *self, guint key, gboolean enter) {
  const HgQuestion *question = hg_questioner_question(self->models->questioner);
  if (!question || !(enter || key == GDK_KEY_space))
    return FALSE;
  if (key == GDK_KEY_space || question->ask == HG_ASK_HOLE)
    hg_questioner_choose(self->models->questioner, hg_selection_block(self->models->selection));
  else if (!hg_question_wants_number(question))
    hg_questioner_answer(self->models->questioner, 0);
  return TRUE;
}

static gboolean on_key(HgGridInput *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType state) {
  const HgBlockId selected = hg_selection_block(self->models->selection);
  const gboolean enter = key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;
  if (state & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  if (answer_by_key(self, key, enter))
    return TRUE;
  const gboolean acts = enter || key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete ||
                        key == GDK_KEY_Menu || key == GDK_KEY_F10;
  if (acts && !hg_questioner_allows_clicks(self->models->questioner))
    return FALSE;
  if (!selected && hg_session_program(self->session)->recording &&
      (key == GDK_KEY_Left || key == GDK_KEY_Right)) {
    hg_session_step(self->session, key == GDK_KEY_Right);
  } else if ((key >= GDK_KEY_Home && key <= GDK_KEY_Down) || key == GDK_KEY_End) {
    const HgBlockId next = neighbour(self, selected, key);
    hg_selection_set(self->models->selection, next ? next : selected, NULL);
  } else if (key == GDK_KEY_Delete || key == GDK_KEY_KP_Delete) {
    hg_grid_menu_act_on_selection(self->menu, HG_OP_FREE);
  } else if (self->menu->pick_name && (enter || key == GDK_KEY_Escape)) {
    hg_grid_menu_finish_pick(self->menu, enter ? selected : HG_NONE);
  } else if (enter) {
    hg_grid_menu_act_on_selection(self->menu, HG_OP_MALLOC);
  } else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && state & GDK_SHIFT_MASK)) {
    show_menu_by_key(self, selected);
  } else if (key == GDK_KEY_plus || key == GDK_KEY_equal || key == GDK_KEY_minus) {
    hg_grid_viewport_zoom(self->viewport, key == GDK_KEY_minus ? -1 : 1);
  } else if (key == GDK_KEY_space) {
    hg_session_step(self->session, !(state & GDK_SHIFT_MASK));
  } else if (key == GDK_KEY_Escape && selected) {
    hg_selection_set(self->models->selection, HG_NONE, NULL);
  } else {
    return FALSE;
  }
  return TRUE;
}

static void on_menu_closed(HgGridInput *self) {
  self->dragged.size = 0;
  gtk_widget_queue_draw(GTK_WIDGET(self->picture));
  gtk_widget_grab_focus(GTK_WIDGET(self->picture));
}

void hg_grid_input_init(HgGridInput *self, HgGridViewport *viewport, HgGridMenu *menu) {
  *self = (HgGridInput){menu->models, menu->session, menu->picture, viewport, .menu = menu};
  g_signal_connect_swapped(menu->popover, "closed", G_CALLBACK(on_menu_closed), self);
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkEventController *scroll =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
  GtkEventController *click =
      g_object_new(GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL);
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_secondary_click), self);
  g_signal_connect_swapped(self->picture, "query-tooltip", G_CALLBACK(on_tooltip), self);
  GtkEventController *const controllers[] = {motion, scroll, keys, drag, click};
  for (gsize i = 0; i < G_N_ELEMENTS(controllers); i++)
    gtk_widget_add_controller(GTK_WIDGET(self->picture), controllers[i]);
}
