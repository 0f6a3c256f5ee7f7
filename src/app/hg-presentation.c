/* Fills the caption, fits the text to the screen, and takes the keys of a slide show. */
#include "app/hg-presentation.h"

#include <glib/gi18n.h>

#include "app/hg-theme.h"
#include "app/widgets/hg-widgets.h"
#include "document/hg-caption.h"
#include "explain/hg-explain.h"

#define MAX_ROOTS 40

struct _HgPresentation {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  GtkStack *views;
  GtkLabel *caption;
  GtkLabel *roots;
  gboolean presenting;
};

G_DEFINE_FINAL_TYPE(HgPresentation, hg_presentation, GTK_TYPE_BOX)

static GtkWindow *window_of(HgPresentation *self) {
  return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

/* The symbol table in one line, with the names that hold nothing last. */
static char *list_roots(HgSession *session) {
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HgSymbolRow));
  GString *text = g_string_new(_("Roots"));
  hg_symbols_list(hg_session_machine(session), HG_SYMBOLS_NULL_LAST, rows);
  g_string_append(text, rows->len ? ":" : ": –");
  for (guint i = 0; i < MIN(rows->len, MAX_ROOTS); i++) {
    const HgSymbol symbol = hg_session_read_symbol(session, g_array_index(rows, HgSymbolRow, i));
    g_autofree char *address = hg_symbol_address_text(&symbol, hg_session_unit(session));
    g_string_append_printf(text, "%s  %s → %s", i ? "," : "", symbol.name, address);
  }
  return g_string_free(text, FALSE);
}

static gboolean is_about_collector(const HgMachine *machine) {
  return hg_machine_outcome(machine)->has_collected ||
         !hg_collecting_is_default(hg_machine_program(machine)->setup.collecting);
}

static void update(HgPresentation *self) {
  const gboolean is_shown = self->presenting && hg_views_current(self->views).kind->shows_document;
  gtk_widget_set_visible(GTK_WIDGET(self), is_shown);
  if (!is_shown)
    return;
  const HgWorkspaceKind *workspace = hg_heap_view_workspace(hg_views_heap(self->views))->kind;
  /* The diagram has its own variables, and no policy. */
  const gboolean shows_heap =
      hg_views_heap_is_current(self->views) &&
      hg_pictures_shown(hg_heap_view_pictures(hg_views_heap(self->views))) != HG_PICTURE_DIAGRAM;
  const HgHistory *history = hg_session_history(self->session);
  const HgMachine *machine = hg_history_machine(history);
  gtk_widget_set_visible(GTK_WIDGET(self->roots),
                         shows_heap && workspace->has_variables &&
                             hg_program_knows_pointers(hg_machine_program(machine)));
  if (gtk_widget_get_visible(GTK_WIDGET(self->roots)))
    hg_label_take_text(self->roots, list_roots(self->session));
  GString *text = g_string_new(NULL);
  g_string_printf(text, _("Step %u of %u"), hg_history_position(history),
                  hg_history_length(history));
  const HgSetup *setup = &hg_machine_program(machine)->setup;
  if (hg_views_heap_is_current(self->views) && is_about_collector(machine))
    g_string_append_printf(text, "  ·  %s", hg_collector_title(setup->collecting.kind));
  else if (shows_heap && workspace->has_policy)
    g_string_append_printf(text, "  ·  %s",
                           hg_name_chooser(&setup->layout, hg_machine_policy(machine)));
  if (hg_machine_steps(machine))
    hg_caption_append_step(g_string_append(text, "  ·  "), hg_machine_program(machine),
                           hg_machine_steps(machine));
  hg_label_take_text(self->caption, g_string_free(text, FALSE));
}

static void fit_text(HgPresentation *self) {
  GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window_of(self)));
  const int size = MIN(gdk_surface_get_width(surface) / 56, gdk_surface_get_height(surface) / 32);
  if (self->presenting)
    hg_theme_set_presentation_text(size);
  hg_views_present(self->views, self->presenting ? MAX(size, 1) : 0);
}

gboolean hg_presentation_is_on(const HgPresentation *self) {
  return self->presenting;
}

void hg_presentation_toggle(HgPresentation *self) {
  self->presenting = !self->presenting;
  hg_widget_set_class(window_of(self), "presenting", self->presenting);
  g_object_set(window_of(self), "fullscreened", self->presenting, NULL);
  fit_text(self);
  update(self);
  g_signal_emit_by_name(self, "toggled");
  hg_views_focus(self->views);
}

/* Slide keys, and a presenter's clicker, must never change the program. */
static gboolean on_key(HgPresentation *self, guint key, G_GNUC_UNUSED guint code,
                       GdkModifierType state) {
  static const struct {
    guint key;
    const char *action;
  } keys[] = {
      {GDK_KEY_Right, "forward"},  {GDK_KEY_Down, "forward"},     {GDK_KEY_space, "forward"},
      {GDK_KEY_Return, "forward"}, {GDK_KEY_KP_Enter, "forward"}, {GDK_KEY_Left, "back"},
      {GDK_KEY_Up, "back"},        {GDK_KEY_BackSpace, "back"},   {GDK_KEY_Delete, "back"},
      {GDK_KEY_KP_Delete, "back"}, {GDK_KEY_Home, "first"},       {GDK_KEY_End, "last"},
      {GDK_KEY_Escape, "present"}};
  GtkWidget *focus = gtk_window_get_focus(window_of(self));
  const gboolean in_menu = focus && gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER);
  const gboolean is_asking =
      hg_views_heap_is_current(self->views) && hg_questioner_question(self->models->questioner);
  const gboolean answers =
      is_asking && key != GDK_KEY_BackSpace && key != GDK_KEY_Delete && key != GDK_KEY_KP_Delete;
  if (!self->presenting || in_menu || state & (GDK_CONTROL_MASK | GDK_ALT_MASK) ||
      ((!hg_views_current(self->views).kind->shows_document || answers) && key != GDK_KEY_Escape))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
    if (keys[i].key == key) {
      g_action_group_activate_action(G_ACTION_GROUP(window_of(self)), keys[i].action, NULL);
      return TRUE;
    }
  }
  return FALSE;
}

static void on_realize(HgPresentation *self) {
  hg_listen(gtk_native_get_surface(GTK_NATIVE(window_of(self))), "layout", fit_text, self);
}

void hg_presentation_start(HgPresentation *self, const HgModels *models, GtkStack *views) {
  GtkEventController *keys = gtk_event_controller_key_new();
  self->models = models;
  self->session = models->session;
  self->views = views;
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  hg_listen(keys, "key-pressed", on_key, self);
  gtk_widget_add_controller(GTK_WIDGET(window_of(self)), keys);
  hg_listen(window_of(self), "realize", on_realize, self);
  hg_listen(views, "notify::visible-child", update, self);
  hg_listen(hg_heap_view_pictures(hg_views_heap(views)), "switched", update, self);
  hg_listen(models->session, "changed", update, self);
  update(self);
}

static GtkLabel *add_line(HgPresentation *self) {
  GtkWidget *label = hg_label_new("", 0.5F, "paper");
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_box_append(GTK_BOX(self), label);
  return GTK_LABEL(label);
}

static void hg_presentation_class_init(HgPresentationClass *class) {
  hg_signal_new(class, "toggled");
}

static void hg_presentation_init(HgPresentation *self) {
  gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
  self->caption = add_line(self);
  self->roots = add_line(self);
  gtk_widget_add_css_class(GTK_WIDGET(self->caption), "caption-line");
}
