/* Keeps a layout's preset and its settings in step. */
#include "app/widgets/hg-layout-editor.h"

#include <glib/gi18n.h>

#include "app/widgets/hg-widgets.h"

struct _HgLayoutEditor {
  GtkBox parent_instance;
  GtkDropDown *preset;
  GtkLabel *summary;
  GtkGrid *settings;
  GtkWidget *fields[HG_N_SETTINGS];
  HgLayout bounded; /* whose list of bounds the classes offer */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HgLayoutEditor, hg_layout_editor, GTK_TYPE_BOX)

static guint changed_signal;

static void on_setting_changed(HgLayoutEditor *self) {
  if (!self->updating)
    g_signal_emit(self, changed_signal, 0);
}

HgLayout hg_layout_editor_get(HgLayoutEditor *self) {
  HgLayout layout = {.preset = (HgPreset)gtk_drop_down_get_selected(self->preset)};
  for (HgSetting setting = 0; setting < HG_N_SETTINGS; setting++) {
    GtkWidget *field = self->fields[setting];
    layout.settings[setting] = hg_setting_words(setting)
                                   ? gtk_drop_down_get_selected(GTK_DROP_DOWN(field))
                                   : hg_spin_button_read(GTK_SPIN_BUTTON(field));
  }
  if (layout.classes == HG_CLASSES_BOUNDED)
    memcpy(layout.bounds, self->bounded.bounds, sizeof layout.bounds);
  return layout;
}

static void offer_bounds(HgLayoutEditor *self, const HgLayout *layout) {
  g_autofree char *text = hg_layout_setting_text(layout, HG_SETTING_CLASSES);
  GListModel *model = gtk_drop_down_get_model(GTK_DROP_DOWN(self->fields[HG_SETTING_CLASSES]));
  self->bounded = *layout;
  gtk_string_list_splice(GTK_STRING_LIST(model), HG_CLASSES_BOUNDED,
                         g_list_model_get_n_items(model) - HG_CLASSES_BOUNDED,
                         (const char *[]){text, NULL});
}

void hg_layout_editor_set(HgLayoutEditor *self, const HgLayout *layout) {
  self->updating = TRUE;
  if (layout->classes == HG_CLASSES_BOUNDED)
    offer_bounds(self, layout);
  gtk_drop_down_set_selected(self->preset, layout->preset);
  gtk_label_set_text(self->summary, hg_preset_summary(layout->preset));
  for (HgSetting setting = 0; setting < HG_N_SETTINGS; setting++) {
    GtkWidget *field = self->fields[setting];
    if (hg_setting_words(setting))
      gtk_drop_down_set_selected(GTK_DROP_DOWN(field), (guint)layout->settings[setting]);
    else
      gtk_spin_button_set_value(GTK_SPIN_BUTTON(field), (double)layout->settings[setting]);
  }
  self->updating = FALSE;
  on_setting_changed(self);
}

static void on_preset_changed(HgLayoutEditor *self) {
  if (self->updating)
    return;
  const HgLayout layout = hg_layout_preset((HgPreset)gtk_drop_down_get_selected(self->preset));
  hg_layout_editor_set(self, &layout);
}

static GtkWidget *make_field(HgLayoutEditor *self, HgSetting setting) {
  const char *const *words = hg_setting_words(setting);
  if (words) {
    GtkWidget *choice = gtk_drop_down_new_from_strings(words);
    hg_widget_set_button_name(choice, hg_setting_name(setting));
    g_signal_connect_swapped(choice, "notify::selected", G_CALLBACK(on_setting_changed), self);
    return choice;
  }
  const gboolean positive = setting == HG_SETTING_ALIGN || setting == HG_SETTING_MIN;
  GtkWidget *spin = gtk_spin_button_new_with_range(positive, (double)HG_MAX_HEAP_SIZE, 1);
  g_object_set(spin, "width-chars", 5, "max-width-chars", 5, NULL);
  hg_widget_set_name(spin, hg_setting_name(setting));
  g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(on_setting_changed), self);
  return spin;
}

static void hg_layout_editor_class_init(HgLayoutEditorClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HG_RESOURCE("widgets/layout-editor.ui"));
  gtk_widget_class_bind_template_child(widget_class, HgLayoutEditor, preset);
  gtk_widget_class_bind_template_child(widget_class, HgLayoutEditor, summary);
  gtk_widget_class_bind_template_child(widget_class, HgLayoutEditor, settings);
  gtk_widget_class_bind_template_callback(widget_class, on_preset_changed);
  changed_signal = g_signal_new("changed", HG_TYPE_LAYOUT_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void hg_layout_editor_init(HgLayoutEditor *self) {
  static const char *const meanings[HG_N_SETTINGS] = {
      N_("Tag bytes at the start of a block"),
      N_("Tag bytes at the end of a block"),
      N_("Block sizes are a multiple of this"),
      N_("The smallest block; a smaller remainder stays as padding"),
      N_("The first address"),
      N_("Which end of a hole is taken"),
      N_("The order of the hole list"),
      N_("Whether neighbouring holes merge"),
      N_("A list of holes for each power of two, or up to each of these sizes"),
      N_("Whether a block takes just what it needs of a hole, or halves it"),
      N_("A growing heap starts with this many bytes, and grows by no fewer"),
      N_("Whether realloc resizes a block where it is, if it can"),
      N_("Whether bit 1 of a tag says that the block before is used"),
      N_("Whether all blocks have a footer, or only the holes")};
  self->updating = TRUE;
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkStringList) presets = gtk_string_list_new(NULL);
  for (HgPreset preset = 0; preset < HG_N_PRESETS; preset++)
    gtk_string_list_append(presets, hg_preset_name(preset));
  hg_drop_down_fill(self->preset, presets, _("Layout"));
  for (HgSetting setting = 0; setting < HG_N_SETTINGS; setting++) {
    GtkWidget *label = hg_label_new(hg_setting_name(setting), 0, NULL);
    self->fields[setting] = make_field(self, setting);
    gtk_widget_set_hexpand(label, TRUE);
    gtk_widget_set_tooltip_text(label, _(meanings[setting]));
    gtk_widget_set_tooltip_text(self->fields[setting], _(meanings[setting]));
    gtk_grid_attach(self->settings, label, 0, (int)setting, 1, 1);
    gtk_grid_attach(self->settings, self->fields[setting], 1, (int)setting, 1, 1);
  }
  offer_bounds(self, &(HgLayout){.classes = HG_CLASSES_BOUNDED, .bounds = {32, 64, 256}});
  const HgLayout plain = hg_layout_preset(HG_PRESET_PLAIN);
  hg_layout_editor_set(self, &plain);
}
