/* Follows the desktop's theme, and derives the palette from it. */
#include "app/hg-theme.h"

#include "app/hg-resources.h"
#include "app/hg-settings.h"

#define DESKTOP_SCHEMA "org.gnome.desktop.interface"

static GSettings *desktop;
static gboolean dark_at_start;

static GSettings *open_desktop_settings(void) {
  GSettingsSchemaSource *source = g_settings_schema_source_get_default();
  g_autoptr(GSettingsSchema) schema =
      source ? g_settings_schema_source_lookup(source, DESKTOP_SCHEMA, TRUE) : NULL;
  return schema && g_settings_schema_has_key(schema, "color-scheme")
             ? g_settings_new(DESKTOP_SCHEMA)
             : NULL;
}

/* GTK 4.20 has this in place of the dark-theme property. */
static void set_interface_color_scheme(gboolean dark, gboolean chosen_by_user) {
  static const char property[] = "gtk-interface-color-scheme";
  GtkSettings *settings = gtk_settings_get_default();
  GParamSpec *spec = g_object_class_find_property(G_OBJECT_GET_CLASS(settings), property);
  const GEnumValue *value =
      spec && G_IS_PARAM_SPEC_ENUM(spec)
          ? g_enum_get_value_by_nick(G_PARAM_SPEC_ENUM(spec)->enum_class, dark ? "dark" : "light")
          : NULL;
  if (value && (dark || chosen_by_user))
    g_object_set(settings, property, value->value, NULL);
  else if (value)
    gtk_settings_reset_property(settings, property);
}

static void apply_color_scheme(void) {
  g_autofree char *chosen = g_settings_get_string(hg_settings(), "color-scheme");
  g_autofree char *system = desktop ? g_settings_get_string(desktop, "color-scheme") : NULL;
  const gboolean dark = strcmp(chosen, "system") == 0
                            ? dark_at_start || g_strcmp0(system, "prefer-dark") == 0
                            : strcmp(chosen, "dark") == 0;
  g_object_set(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", dark, NULL);
  set_interface_color_scheme(dark, strcmp(chosen, "system") != 0);
}

/* The display owns it. */
static GtkCssProvider *add_style_sheet(void) {
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  return provider;
}

void hg_theme_set_presentation_text(int pixels) {
  static GtkCssProvider *sheet;
  static int current;
  if (pixels == current)
    return;
  current = pixels;
  sheet = sheet ? sheet : add_style_sheet();
  g_autofree char *css = g_strdup_printf(".presenting .content { font-size: %dpx; }", pixels);
  gtk_css_provider_load_from_data(sheet, css, -1);
}

void hg_theme_init(void) {
  gtk_css_provider_load_from_resource(add_style_sheet(), HG_RESOURCE("style.css"));
  g_object_get(gtk_settings_get_default(), "gtk-application-prefer-dark-theme", &dark_at_start,
               NULL);
  desktop = open_desktop_settings();
  if (desktop)
    g_signal_connect(desktop, "changed::color-scheme", G_CALLBACK(apply_color_scheme), NULL);
  g_signal_connect(hg_settings(), "changed::color-scheme", G_CALLBACK(apply_color_scheme), NULL);
  apply_color_scheme();
}

static gboolean is_high_contrast(void) {
  g_autofree char *configured = NULL;
  g_object_get(gtk_settings_get_default(), "gtk-theme-name", &configured, NULL);
  const char *name = g_getenv("GTK_THEME") ? g_getenv("GTK_THEME") : configured;
  return name && g_regex_match_simple("HighContrast|[-:]hc\\b", name, 0, 0);
}

static HgColor channel(float value) {
  return (HgColor)(CLAMP(value, 0, 1) * 255 + 0.5F);
}

HgPalette hg_theme_palette(GtkWidget *widget) {
  GdkRGBA base = {1, 1, 1, 1};
  gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), "theme_base_color", &base);
  HgPalette palette = hg_palette(base.red + base.green + base.blue < 1.5F, is_high_contrast());
  palette.paper = channel(base.red) << 16 | channel(base.green) << 8 | channel(base.blue);
  return palette;
}

double hg_theme_animation_speed(void) {
  gboolean enabled = FALSE;
  g_object_get(gtk_settings_get_default(), "gtk-enable-animations", &enabled, NULL);
  return enabled ? g_settings_get_double(hg_settings(), "animation-speed") : 0;
}

GdkRGBA hg_theme_rgba(HgColor color, float alpha) {
  return (GdkRGBA){(float)(color >> 16) / 255, (float)(color >> 8 & 0xff) / 255,
                   (float)(color & 0xff) / 255, alpha};
}
