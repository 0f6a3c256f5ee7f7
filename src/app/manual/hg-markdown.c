/* Turns md4c's callbacks into labels, grids and pictures. */
#include "app/manual/hg-markdown.h"

#include <md4c.h>

#include "app/widgets/hg-widgets.h"

#define WIDEST_PICTURE 700
#define CELL_CHARACTERS 60

typedef struct {
  const HgMarkdownContext *context;
  GtkBox *column;
  GString *markup; /* of the block that is being read */
  GtkGrid *table;
  int row;
  int cell;
  guint next_number;  /* in a numbered list; otherwise 0 */
  char *bullet;       /* while an item's text is being read */
  GtkWidget *picture; /* while its description is */
} Builder;

/* Of what has been read since the last one. */
static GtkWidget *take_label(Builder *self, const char *css_class) {
  GtkWidget *label = hg_label_new("", 0, css_class);
  gtk_label_set_markup(GTK_LABEL(label), g_strchomp(self->markup->str));
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "yalign", 0.0, "selectable",
               TRUE, "focusable", FALSE, NULL);
  g_signal_connect_swapped(label, "activate-link", self->context->follow_link,
                           self->context->owner);
  g_string_truncate(self->markup, 0);
  return label;
}

static void add_heading(Builder *self, unsigned level) {
  GtkWidget *label = take_label(self, level == 1 ? "title-1" : level == 2 ? "title-2" : "heading");
  g_autoptr(GString) anchor = g_string_new(NULL);
  for (const char *at = gtk_label_get_text(GTK_LABEL(label)); *at; at++) {
    if (g_ascii_isalnum(*at) || strchr(" -_", *at))
      g_string_append_c(anchor, *at == ' ' ? '-' : g_ascii_tolower(*at));
  }
  gtk_widget_set_name(label, anchor->str);
  gtk_widget_set_margin_top(label, 10);
  gtk_box_append(self->column, label);
}

static void add_paragraph(Builder *self) {
  g_autofree char *bullet = g_steal_pointer(&self->bullet);
  if (!self->markup->len)
    return;
  GtkWidget *label = take_label(self, NULL);
  if (!bullet) {
    gtk_box_append(self->column, label);
    return;
  }
  GtkBox *item = g_object_new(GTK_TYPE_BOX, "spacing", 8, "margin-start", 10, NULL);
  gtk_box_append(item, g_object_new(GTK_TYPE_LABEL, "label", bullet, "yalign", 0.0, NULL));
  gtk_box_append(item, label);
  gtk_box_append(self->column, GTK_WIDGET(item));
}

static void add_cell(Builder *self, gboolean is_heading) {
  GtkWidget *label = take_label(self, is_heading ? "heading" : NULL);
  const glong length = g_utf8_strlen(gtk_label_get_text(GTK_LABEL(label)), -1);
  g_object_set(label, "max-width-chars", CELL_CHARACTERS, "width-chars", (int)MIN(length, 10),
               NULL);
  gtk_grid_attach(self->table, label, self->cell++, self->row, 1, 1);
}

static int enter_block(MD_BLOCKTYPE type, void *detail, void *builder) {
  Builder *self = builder;
  if (type != MD_BLOCK_P)
    add_paragraph(self);
  if (type == MD_BLOCK_UL || type == MD_BLOCK_OL)
    self->next_number = type == MD_BLOCK_OL ? ((const MD_BLOCK_OL_DETAIL *)detail)->start : 0;
  if (type == MD_BLOCK_LI)
    self->bullet = self->next_number ? g_strdup_printf("%u.", self->next_number++) : g_strdup("•");
  if (type == MD_BLOCK_TABLE) {
    self->table = g_object_new(GTK_TYPE_GRID, NULL);
    self->row = 0;
    gtk_box_append(self->column, GTK_WIDGET(self->table));
  }
  return 0;
}

static int leave_block(MD_BLOCKTYPE type, void *detail, void *builder) {
  Builder *self = builder;
  if (type == MD_BLOCK_H) {
    add_heading(self, ((const MD_BLOCK_H_DETAIL *)detail)->level);
  } else if (type == MD_BLOCK_CODE) {
    gtk_box_append(self->column, take_label(self, "code"));
  } else if (type == MD_BLOCK_TH || type == MD_BLOCK_TD) {
    add_cell(self, type == MD_BLOCK_TH);
  } else if (type == MD_BLOCK_TR) {
    self->row++;
    self->cell = 0;
  } else {
    add_paragraph(self);
  }
  return 0;
}

static GtkWidget *new_picture(const Builder *self, MD_ATTRIBUTE source) {
  g_autofree char *path =
      g_strdup_printf("%s/%.*s", self->context->folder, (int)source.size, source.text);
  GtkWidget *picture = gtk_picture_new_for_resource(path);
  GdkPaintable *image = gtk_picture_get_paintable(GTK_PICTURE(picture));
  const int width = MIN(gdk_paintable_get_intrinsic_width(image), WIDEST_PICTURE);
  gtk_widget_set_size_request(picture, -1,
                              (int)(width / gdk_paintable_get_intrinsic_aspect_ratio(image)));
  return picture;
}

static const char *tag_of(MD_SPANTYPE type) {
  return type == MD_SPAN_A ? "a" : type == MD_SPAN_EM ? "i" : type == MD_SPAN_STRONG ? "b" : "tt";
}

static int enter_span(MD_SPANTYPE type, void *detail, void *builder) {
  Builder *self = builder;
  if (type == MD_SPAN_IMG) {
    add_paragraph(self);
    self->picture = new_picture(self, ((const MD_SPAN_IMG_DETAIL *)detail)->src);
  } else if (type == MD_SPAN_A) {
    const MD_ATTRIBUTE link = ((const MD_SPAN_A_DETAIL *)detail)->href;
    g_autofree char *target = g_markup_escape_text(link.text, link.size);
    g_string_append_printf(self->markup, "<a href=\"%s\">", target);
  } else {
    g_string_append_printf(self->markup, "<%s>", tag_of(type));
  }
  return 0;
}

static int leave_span(MD_SPANTYPE type, G_GNUC_UNUSED void *detail, void *builder) {
  Builder *self = builder;
  if (type != MD_SPAN_IMG) {
    g_string_append_printf(self->markup, "</%s>", tag_of(type));
    return 0;
  }
  GtkWidget *caption = take_label(self, "dim-label");
  gtk_picture_set_alternative_text(GTK_PICTURE(self->picture),
                                   gtk_label_get_text(GTK_LABEL(caption)));
  gtk_box_append(self->column, g_steal_pointer(&self->picture));
  gtk_box_append(self->column, caption);
  return 0;
}

static int add_text(MD_TEXTTYPE type, const MD_CHAR *text, MD_SIZE size, void *builder) {
  const Builder *self = builder;
  g_autofree char *escaped = g_markup_escape_text(text, size);
  g_string_append(self->markup, type == MD_TEXT_SOFTBR ? " " : escaped);
  return 0;
}

GtkWidget *hg_markdown_new(const char *text, const HgMarkdownContext *context) {
  static const MD_PARSER parser = {.flags = MD_FLAG_TABLES | MD_FLAG_NOHTML,
                                   .enter_block = enter_block,
                                   .leave_block = leave_block,
                                   .enter_span = enter_span,
                                   .leave_span = leave_span,
                                   .text = add_text};
  g_autoptr(GString) markup = g_string_new(NULL);
  Builder self = {context, GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 10)), .markup = markup};
  gtk_widget_add_css_class(GTK_WIDGET(self.column), "markdown");
  md_parse(text, (MD_SIZE)strlen(text), &parser, &self);
  return GTK_WIDGET(self.column);
}
