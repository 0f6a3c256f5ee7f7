/* Turns the buttons and fields into statements, and keeps them in step with the session. */
#include "app/heap/hg-controls.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/heap/hg-collector-menu.h"
#include "app/heap/hg-policy-bar.h"
#include "app/widgets/hg-widgets.h"
#include "formats/hg-line-parser.h"

typedef enum {
  NAME_SUGGESTED,
  NAME_SELECTED,
  NAME_TYPED,
} NameOrigin;

struct _HgControls {
  GtkBox parent_instance;
  const HgModels *models;
  HgSession *session;
  HgPolicyBar *policy_bar;
  GtkEditable *name;
  GtkSpinButton *bytes;
  GtkWidget *null;
  GtkWidget *compact;
  GtkWidget *collection;
  GtkWidget *collect;
  GtkMenuButton *collectors;
  NameOrigin name_origin;
  HgUnit unit;
  double unreadable_at; /* the value of Bytes when its text last made no sense, or -1 */
};

G_DEFINE_FINAL_TYPE(HgControls, hg_controls, GTK_TYPE_BOX)

/* Name, without the size that "x:5" puts after it; that or Bytes is the size. */
static char *read_request(HgControls *self, char **size_text) {
  char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
  char *colon = hg_session_has_name(self->session, name) ? NULL : strrchr(name, ':');
  *size_text =
      g_strstrip(g_strdup(colon ? colon + 1 : gtk_editable_get_text(GTK_EDITABLE(self->bytes))));
  if (colon)
    *colon = '\0';
  return g_strchomp(name);
}

static void publish_request(HgControls *self) {
  if (!self->session)
    return;
  g_autofree char *size_text = NULL;
  g_autofree char *name = read_request(self, &size_text);
  guint64 size = 0;
  hg_selection_set_request(self->models->selection, name,
                           hg_parse_size(size_text, &size, NULL) ? size : 0);
}

static void set_name(HgControls *self, const char *name, NameOrigin origin) {
  if (strcmp(gtk_editable_get_text(self->name), name) != 0)
    gtk_editable_set_text(self->name, name);
  self->name_origin = origin;
}

/* Selected while it has the focus, so that typing replaces the suggestion. The selection must never
 * be empty on the way: X's late news of that would cancel the new one. */
static void suggest_name(HgControls *self) {
  g_autofree char *name = hg_session_unused_name(self->session);
  if (gtk_widget_is_focus(GTK_WIDGET(gtk_editable_get_delegate(self->name))) &&
      (self->name_origin != NAME_SUGGESTED ||
       strcmp(gtk_editable_get_text(self->name), name) != 0)) {
    int end = 0;
    gtk_editable_insert_text(self->name, name, -1, &end);
    gtk_editable_select_region(self->name, 0, end);
    gtk_editable_delete_text(self->name, end, -1);
  }
  set_name(self, name, NAME_SUGGESTED);
}

static void on_name_changed(HgControls *self) {
  self->name_origin = NAME_TYPED;
  publish_request(self);
}

/* Cuts "x.next" in two, unless the whole is already a name. */
static const char *split_field(HgControls *self, char *name) {
  char *dot = strchr(name, '.');
  if (!dot || hg_session_has_name(self->session, name))
    return NULL;
  *dot = '\0';
  if (hg_session_has_name(self->session, name) ||
      (*name && hg_name_is_plain(name) && dot[1] && hg_name_is_plain(dot + 1)))
    return dot + 1;
  *dot = '.';
  return NULL;
}

static void act_on_name(HgControls *self, HgOp op) {
  if (op != HG_OP_MALLOC && self->name_origin == NAME_SUGGESTED) {
    hg_messages_say(self->models->messages, HG_MESSAGE_NOTICE,
                    _("Click a block or a row of the symbol table first, or type its name."));
    return;
  }
  g_autofree char *size_text = NULL;
  g_autofree char *name = read_request(self, &size_text);
  g_autoptr(GError) error = NULL;
  HgAction action = {.statement.op = (guint8)op, .name = name};
  if ((op == HG_OP_MALLOC || op == HG_OP_REALLOC) &&
      !hg_parse_size(size_text, &action.statement.size, &error)) {
    hg_messages_say(self->models->messages, HG_MESSAGE_ERROR, _("Nothing was done: %s."),
                    error->message);
    return;
  }
  const char *cursor = size_text;
  hg_scan_size(&cursor, size_text + strlen(size_text), &(guint64){0}, &action.unit);
  action.field = split_field(self, name);
  hg_session_act(self->session, &action);
}

static void on_allocate(HgControls *self) {
  act_on_name(self, HG_OP_MALLOC);
}

static void on_reallocate(HgControls *self) {
  act_on_name(self, HG_OP_REALLOC);
}

static void on_free(HgControls *self) {
  act_on_name(self, HG_OP_FREE);
}

static void on_null(HgControls *self) {
  act_on_name(self, HG_OP_NULL);
}

/* Left alone, a spin button swaps text that it cannot read for its old value, and Allocate would
 * then use a size that was never asked for. */
static int on_bytes_input(HgControls *self, double *value) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->bytes))));
  guint64 size = 0;
  const gboolean usable = hg_parse_size(text, &size, NULL) && size <= HG_MAX_HEAP_SIZE;
  *value = usable ? (double)size : gtk_spin_button_get_value(self->bytes);
  self->unreadable_at = usable ? -1 : *value;
  return TRUE;
}

static gboolean on_bytes_output(HgControls *self) {
  const double value = gtk_spin_button_get_value(self->bytes);
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->bytes))));
  guint64 typed = 0;
  if (self->unreadable_at != value &&
      (!hg_parse_size(text, &typed, NULL) || (double)typed != value))
    gtk_editable_set_text(GTK_EDITABLE(self->bytes), HG_LITERAL(self->unit, (guint64)value));
  return TRUE;
}

/* Keeps the number that is shown, and changes what it counts. */
static void follow_unit(HgControls *self, gboolean is_new_document) {
  const double old = (double)hg_unit_bytes(self->unit);
  self->unit = hg_session_unit(self->session);
  const double step = (double)hg_unit_bytes(self->unit);
  gtk_spin_button_set_increments(self->bytes, step, 10 * step);
  const HgShape *shape = &hg_session_program(self->session)->setup.shape;
  const gboolean is_too_large =
      shape->size && gtk_spin_button_get_value(self->bytes) > (double)shape->size;
  if ((is_new_document || is_too_large) && step != old)
    gtk_spin_button_set_value(self->bytes,
                              MAX(round(gtk_spin_button_get_value(self->bytes) / old), 1) * step);
}

static void on_selection_changed(HgControls *self) {
  const char *selected = hg_selection_name(self->models->selection);
  if (selected)
    set_name(self, selected, NAME_SELECTED);
  else if (self->name_origin == NAME_SELECTED)
    suggest_name(self);
}

static void on_changed(gpointer widget, HgChange change) {
  HgControls *self = widget;
  gtk_widget_set_visible(self->compact,
                         hg_session_has_had_holes(self->session) &&
                             hg_machine_can_compact(hg_session_machine(self->session)));
  if (change & HG_CHANGE_TEXT) {
    const gboolean has_pointers = hg_program_knows_pointers(hg_session_program(self->session));
    gtk_widget_set_visible(self->null, has_pointers);
    gtk_widget_set_tooltip_text(
        self->collect,
        hg_collector_description(hg_session_program(self->session)->setup.collecting.kind));
    gtk_widget_set_visible(self->collection, has_pointers);
    follow_unit(self, (change & HG_CHANGE_REPLACED) != 0);
  }
  if (change & HG_CHANGE_REPLACED || hg_session_has_allocated(self->session, change) ||
      (change & HG_CHANGE_STEP && self->name_origin == NAME_SUGGESTED))
    suggest_name(self);
}

void hg_controls_start(HgControls *self, const HgModels *models) {
  self->models = models;
  self->session = models->session;
  hg_collector_menu_attach(self->collectors, models);
  hg_policy_bar_set_session(self->policy_bar, models->session);
  hg_listen(models->selection, "changed", on_selection_changed, self);
  hg_session_watch(models->session, on_changed, self);
}

void hg_controls_focus_name(HgControls *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->name));
}

static void hg_controls_class_init(HgControlsClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HG_TYPE_POLICY_BAR);
  gtk_widget_class_set_template_from_resource(widget_class, HG_RESOURCE("heap/controls.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgControls, policy_bar);
  gtk_widget_class_bind_template_child(widget_class, HgControls, name);
  gtk_widget_class_bind_template_child(widget_class, HgControls, bytes);
  gtk_widget_class_bind_template_child(widget_class, HgControls, null);
  gtk_widget_class_bind_template_child(widget_class, HgControls, compact);
  gtk_widget_class_bind_template_child(widget_class, HgControls, collection);
  gtk_widget_class_bind_template_child(widget_class, HgControls, collect);
  gtk_widget_class_bind_template_child(widget_class, HgControls, collectors);
  gtk_widget_class_bind_template_callback(widget_class, on_allocate);
  gtk_widget_class_bind_template_callback(widget_class, on_reallocate);
  gtk_widget_class_bind_template_callback(widget_class, on_free);
  gtk_widget_class_bind_template_callback(widget_class, on_null);
  gtk_widget_class_bind_template_callback(widget_class, on_name_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_bytes_input);
  gtk_widget_class_bind_template_callback(widget_class, on_bytes_output);
  gtk_widget_class_bind_template_callback(widget_class, publish_request);
}

static void hg_controls_init(HgControls *self) {
  self->unreadable_at = -1;
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_swapped(gtk_editable_get_delegate(GTK_EDITABLE(self->bytes)), "activate",
                           G_CALLBACK(on_allocate), self);
}
