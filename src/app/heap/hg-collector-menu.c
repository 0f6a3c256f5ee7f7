/* The collector menu's items, and their actions. */
#include "app/heap/hg-collector-menu.h"

#include <glib/gi18n.h>

static void choose(const HgModels *models, HgCollecting collecting) {
  if (!hg_session_set_collecting(models->session, collecting))
    return;
  /* Translators: "The collector is now Copying. Copy what the names reach to the other half of the
   * heap." */
  hg_messages_say(models->messages, HG_MESSAGE_NOTICE, _("The collector is now %s. %s."),
                  hg_collector_title(collecting.kind), hg_collector_description(collecting.kind));
  if (collecting.is_automatic)
    hg_messages_remark(models->messages, _("It runs by itself when a request finds no room."));
}

static HgCollecting present_choice(const HgModels *models) {
  return hg_session_program(models->session)->setup.collecting;
}

static void on_kind(G_GNUC_UNUSED GSimpleAction *action, GVariant *kind, gpointer models) {
  HgCollecting collecting = present_choice(models);
  collecting.kind = (HgCollectorKind)g_variant_get_uint32(kind);
  choose(models, collecting);
}

static void on_automatic(G_GNUC_UNUSED GSimpleAction *action, GVariant *is_automatic,
                         gpointer models) {
  HgCollecting collecting = present_choice(models);
  collecting.is_automatic = g_variant_get_boolean(is_automatic);
  choose(models, collecting);
}

static void set_state(GActionMap *actions, const char *name, GVariant *state) {
  g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(actions, name)), state);
}

static void on_changed(gpointer actions, HgChange change) {
  const HgCollecting collecting = present_choice(g_object_get_data(actions, "models"));
  if (!(change & HG_CHANGE_TEXT))
    return;
  set_state(actions, "kind", g_variant_new_uint32(collecting.kind));
  set_state(actions, "automatic", g_variant_new_boolean(collecting.is_automatic));
}

void hg_collector_menu_attach(GtkMenuButton *button, const HgModels *models) {
  static const GActionEntry entries[] = {
      {"kind", .parameter_type = "u", .state = "uint32 0", .change_state = on_kind},
      {"automatic", .state = "false", .change_state = on_automatic}};
  g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
  g_autoptr(GMenu) menu = g_menu_new();
  g_autoptr(GMenu) options = g_menu_new();
  g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries),
                                  (gpointer)models);
  for (HgCollectorKind kind = 0; kind < HG_N_COLLECTORS; kind++) {
    g_autofree char *action = g_strdup_printf("collector.kind(uint32 %u)", kind);
    g_menu_append(menu, hg_collector_title(kind), action);
  }
  g_menu_append(options, _("Collect When There Is No Room"), "collector.automatic");
  g_menu_append_section(menu, NULL, G_MENU_MODEL(options));
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
  /* Not sooner, or GTK 4.8 does not tell a screen reader that the items can be checked. */
  gtk_widget_insert_action_group(GTK_WIDGET(button), "collector", G_ACTION_GROUP(actions));
  g_object_set_data(G_OBJECT(actions), "models", (gpointer)models);
  hg_session_watch(models->session, on_changed, actions);
}
