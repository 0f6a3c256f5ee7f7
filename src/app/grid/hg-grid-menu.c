/* Fills the grid's menus. Each item is one statement. */
#include "app/grid/hg-grid-menu.h"

#include <glib/gi18n.h>

#define MAX_FIELDS_LISTED 4

/* op, name, field, source, source's field, size, address. An empty name is none. */
#define STATEMENT_TYPE "(ysssstt)"

static const char *or_empty(const char *text) {
  return text ? text : "";
}

static const char *or_null(const char *text) {
  return *text ? text : NULL;
}

static void on_statement(G_GNUC_UNUSED GSimpleAction *simple, GVariant *parameter, gpointer data) {
  const char *texts[4];
  HgStatement statement = {.policy = HG_POLICY_NONE};
  g_variant_get(parameter, "(y&s&s&s&stt)", &statement.op, &texts[0], &texts[1], &texts[2],
                &texts[3], &statement.size, &statement.address);
  hg_session_act(((const HgGridMenu *)data)->session,
                 &(HgAction){statement, or_null(texts[0]), or_null(texts[1]), or_null(texts[2]),
                             .source_field = or_null(texts[3])});
}

/* Takes the label. Underscores in it are the user's, not mnemonics. */
static void add_item(GMenu *menu, char *label, const char *action, GVariant *target) {
  g_autoptr(GString) escaped = g_string_new(label);
  g_free(label);
  g_string_replace(escaped, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(escaped->str, NULL);
  g_menu_item_set_action_and_target_value(item, action, target);
  g_menu_append_item(menu, item);
}

static void add_statement(GMenu *menu, char *label, HgAction action) {
  add_item(menu, label, "grid.statement",
           g_variant_new(STATEMENT_TYPE, action.statement.op, or_empty(action.name),
                         or_empty(action.field), or_empty(action.source),
                         or_empty(action.source_field), action.statement.size,
                         action.statement.address));
}

static HgAction simple_action(HgOp op, const char *name, guint64 size) {
  return (HgAction){.statement = {.op = (guint8)op, .size = size}, .name = name};
}

static const char *text_of(const HgGridMenu *self, HgName name) {
  return name ? hg_names_text(hg_session_names(self->session), name) : NULL;
}

/* An assignment from the block, by a name or by a field of a named block; `source` is NULL if it
 * lies deeper than that. */
static HgAction assignment_from(const HgGridMenu *self, HgBlockId block) {
  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self->session));
  HgAction action = {.statement.op = HG_OP_ASSIGN};
  if (!hg_state_is_allocated(hg_heap_block(pointers->heap, block)->state))
    return action;
  const HgBlockLinks *links = hg_block_links(pointers, block);
  action.source = text_of(self, hg_pointer(pointers, links->holders)->owner);
  for (HgPointerId id = links->referrers; id && !action.source;
       id = hg_next_alias(pointers, links->referrers, id)) {
    const HgPointer *field = hg_pointer(pointers, id);
    action.source =
        text_of(self, hg_pointer(pointers, hg_block_links(pointers, field->owner)->holders)->owner);
    action.source_field = text_of(self, field->field);
  }
  return action;
}

static void on_pick(G_GNUC_UNUSED GSimpleAction *simple, GVariant *field, gpointer data) {
  HgGridMenu *self = data;
  g_free(self->pick_name);
  g_free(self->pick_field);
  self->pick_name = g_strdup(hg_selection_name(self->models->selection));
  self->pick_field = g_variant_dup_string(field, NULL);
  gtk_widget_set_cursor_from_name(GTK_WIDGET(self->picture), "crosshair");
  hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                  _("Click the block that %s.%s should point to, or choose it with the arrow keys "
                    "and Enter. Escape cancels."),
                  self->pick_name, self->pick_field);
}

void hg_grid_menu_forget_pick(HgGridMenu *self) {
  g_clear_pointer(&self->pick_name, g_free);
  gtk_widget_set_cursor(GTK_WIDGET(self->picture), NULL);
}

void hg_grid_menu_finish_pick(HgGridMenu *self, HgBlockId target) {
  g_autofree char *name = g_steal_pointer(&self->pick_name);
  HgAction action = assignment_from(self, target);
  action.name = name;
  action.field = self->pick_field;
  gtk_widget_set_cursor(GTK_WIDGET(self->picture), NULL);
  if (action.source)
    hg_session_act(self->session, &action);
  else
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                    _("No pointer was set: that takes a block with a name, or one field away from "
                      "a name."));
}

void hg_grid_menu_act_on_selection(HgGridMenu *self, HgOp op) {
  const char *name = hg_selection_name(self->models->selection);
  g_autofree char *unused = name ? hg_session_unused_name(self->session) : NULL;
  HgAction action = simple_action(op, name, 0);
  /* Enter on a block must not cost that block its name. */
  if (op == HG_OP_MALLOC)
    action = simple_action(op, name ? unused : hg_selection_request_name(self->models->selection),
                           hg_selection_request_size(self->models->selection));
  if (action.name || !self->edits_program)
    hg_session_act(self->session, &action);
  else
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                    _("Only a block with a name can be freed. Run GC frees garbage."));
}

static void add_pointer_items(const HgGridMenu *self, GMenu *menu, const char *name,
                              HgBlockId block) {
  static const char *const usual_fields[] = {"next", "prev", "left", "right"};
  g_autoptr(GMenu) others = g_menu_new();
  for (gsize i = 0; i < G_N_ELEMENTS(usual_fields); i++)
    add_item(i ? others : menu, g_strdup_printf(_("Point %s.%s At…"), name, usual_fields[i]),
             "grid.pick", g_variant_new_string(usual_fields[i]));
  g_menu_append_submenu(menu, _("Other Fields"), G_MENU_MODEL(others));

  const HgPointers *pointers = hg_machine_pointers(hg_session_machine(self->session));
  const HgPointerId first = hg_block_links(pointers, block)->fields;
  HgPointerId id = first;
  for (guint i = 0; id && i < MAX_FIELDS_LISTED; i++, id = hg_next_sibling(pointers, first, id)) {
    HgAction action = simple_action(HG_OP_NULL, name, 0);
    action.field = text_of(self, hg_pointer(pointers, id)->field);
    add_statement(menu, g_strdup_printf(_("Null %s.%s"), name, action.field), action);
  }
}

static gboolean has_pointers(const HgGridMenu *self) {
  return hg_program_knows_pointers(hg_session_program(self->session));
}

static void add_named_items(const HgGridMenu *self, GMenu *menu, const char *name) {
  const guint64 size = hg_selection_request_size(self->models->selection);
  HgAction request = simple_action(HG_OP_REQUEST, name, size);
  add_statement(menu, g_strdup(C_("verb", "Free")), simple_action(HG_OP_FREE, name, 0));
  add_statement(
      menu, g_strdup_printf(_("Re-allocate to %s"), HG_SIZE(hg_session_unit(self->session), size)),
      simple_action(HG_OP_REALLOC, name, size));
  if (has_pointers(self))
    add_statement(menu, g_strdup(_("Null")), simple_action(HG_OP_NULL, name, 0));
  add_statement(
      menu,
      g_strdup_printf(_("Add a Block of %s (RQ)"), HG_SIZE(hg_session_unit(self->session), size)),
      request);
}

/* The next request at this address, or as much of it as the hole has room for. */
static void add_hole_item(const HgGridMenu *self, GMenu *menu, const HgBlock *hole,
                          guint64 address) {
  const HgLayout *layout = hg_heap_layout(hg_session_heap(self->session));
  const guint64 tags = hg_layout_overhead(layout);
  const guint64 end = hole->start + hole->size;
  const HgUnit unit = hg_session_unit(self->session);
  address -= MIN((address - layout->base) % MAX(layout->align, hg_unit_bytes(unit)),
                 address - hole->start);
  if (address - hole->start < layout->min || end - address < MAX(layout->min, tags + 1))
    address = hole->start;
  const guint64 room = MAX(end - address, tags + 1) - tags;
  HgAction action =
      simple_action(HG_OP_MALLOC_AT, hg_selection_request_name(self->models->selection),
                    CLAMP(hg_selection_request_size(self->models->selection), 1, room));
  action.statement.address = address;
  add_statement(menu,
                g_strdup_printf(_("Allocate %s at %s"), HG_SIZE(unit, action.statement.size),
                                HG_ADDRESS(unit, address)),
                action);
}

const HgLifetime *hg_grid_menu_lifetime_of(const HgGridMenu *self, HgBlockId block) {
  return has_pointers(self) && self->edits_program
             ? NULL
             : hg_lifetimes_cache_of_block(self->models->lifetimes, block);
}

static void on_seek(G_GNUC_UNUSED GSimpleAction *simple, GVariant *step, gpointer data) {
  hg_session_seek(((const HgGridMenu *)data)->session, g_variant_get_uint32(step));
}

static void add_step_items(const HgGridMenu *self, GMenu *menu, HgBlockId block) {
  const HgLifetime *lifetime = hg_grid_menu_lifetime_of(self, block);
  if (lifetime)
    add_item(menu, g_strdup(_("Go to Its Allocation")), "grid.seek",
             g_variant_new_uint32(lifetime->born));
  if (lifetime && lifetime->died <= hg_history_length(hg_session_history(self->session)))
    add_item(menu, g_strdup(_("Go to Its Free")), "grid.seek",
             g_variant_new_uint32(lifetime->died));
}

static void pop_up(HgGridMenu *self, GMenu *menu, HgPoint point) {
  gtk_popover_menu_set_menu_model(GTK_POPOVER_MENU(self->popover), G_MENU_MODEL(menu));
  gtk_popover_set_pointing_to(self->popover, &(GdkRectangle){(int)point.x, (int)point.y, 1, 1});
  gtk_popover_popup(self->popover);
}

void hg_grid_menu_show(HgGridMenu *self, guint64 address, HgPoint point) {
  const HgHeap *heap = hg_session_heap(self->session);
  const HgBlockId block = hg_selection_block(self->models->selection);
  const char *name = hg_selection_name(self->models->selection);
  const HgBlockState state = (HgBlockState)hg_heap_block(heap, block)->state;
  g_autoptr(GMenu) menu = g_menu_new();
  add_step_items(self, menu, block);
  if (!self->edits_program) {
    if (g_menu_model_get_n_items(G_MENU_MODEL(menu)))
      pop_up(self, menu, point);
    return;
  }
  g_autoptr(GMenu) pointers = g_menu_new();
  if (state == HG_BLOCK_FREE && hg_heap_cuts_anywhere(heap)) {
    add_hole_item(self, menu, hg_heap_block(heap, block), address);
  } else if (state == HG_BLOCK_USED && name) {
    add_named_items(self, menu, name);
    add_pointer_items(self, pointers, name, block);
  }

  g_autofree char *unused = hg_session_unused_name(self->session);
  HgAction alias = assignment_from(self, block);
  alias.name = unused;
  if (alias.source)
    add_statement(pointers, g_strdup_printf(_("Point a New Name, %s, Here"), unused), alias);
  else if (hg_state_is_allocated(state))
    add_statement(pointers, g_strdup(_("Run GC")), simple_action(HG_OP_GC, NULL, 0));
  if (has_pointers(self))
    g_menu_append_section(menu, NULL, G_MENU_MODEL(pointers));
  if (g_menu_model_get_n_items(G_MENU_MODEL(menu)))
    pop_up(self, menu, point);
}

void hg_grid_menu_offer_release(HgGridMenu *self, HgRange range, HgPoint point) {
  g_autoptr(GMenu) menu = g_menu_new();
  HgAction action = simple_action(HG_OP_RELEASE, NULL, range.size);
  action.statement.address = range.start;
  add_statement(menu,
                g_strdup_printf(_("Release %s at %s"),
                                HG_SIZE(hg_session_unit(self->session), range.size),
                                HG_ADDRESS(hg_session_unit(self->session), range.start)),
                action);
  pop_up(self, menu, point);
}

void hg_grid_menu_init(HgGridMenu *self, const HgModels *models, GtkBox *parent,
                       HgPicture *picture) {
  static const GActionEntry entries[] = {
      {"statement", on_statement, .parameter_type = STATEMENT_TYPE},
      {"seek", on_seek, .parameter_type = "u"},
      {"pick", on_pick, .parameter_type = "s"},
  };
  g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(group), entries, G_N_ELEMENTS(entries), self);
  gtk_widget_insert_action_group(GTK_WIDGET(parent), "grid", G_ACTION_GROUP(group));
  *self = (HgGridMenu){
      models, models->session, picture,
      g_object_new(GTK_TYPE_POPOVER_MENU, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL),
      .edits_program = TRUE};
  gtk_box_append(parent, GTK_WIDGET(self->popover));
}

void hg_grid_menu_clear(HgGridMenu *self) {
  g_clear_pointer(&self->pick_name, g_free);
  g_clear_pointer(&self->pick_field, g_free);
}
